"""What a report or a new plan changes, as a headline and the rows of a list."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from gui.widgets.listing import Row
from gui.widgets.theme import Tone
from tdvrp.display.message import Message
from tdvrp.model import Problem
from tdvrp.replanning.changes import (
    Change,
    ChangeKind,
    changes_between,
    in_words,
    new_violations,
    stranded_goods,
    summarise,
    van_titles,
)
from tdvrp.schedule import Schedule

_TONES: dict[ChangeKind, Tone] = {"no van": "bad", "late": "bad", "moved": "accent", "added": "accent"}


class ChangeList(NamedTuple):
    headline: str
    rows: list[Row]


def change_list(
    before: Problem, old: Schedule, after: Problem, new: Schedule, *, only_news: bool = False
) -> ChangeList:
    """With `only_news`, it leaves out who already had no van, and goods that were already stranded."""
    changes, goods = changes_between(old, new), list(stranded_goods(after, new))
    if only_news:
        waiting, stranded = {one.id for one in old.unassigned}, set(stranded_goods(before, old))
        changes = tuple(one for one in changes if one.kind != "no van" or one.supplier not in waiting)
        goods = [one for one in goods if one not in stranded]
    reasons = {one.id: one.reason for one in new.unassigned if one.impossible or not only_news}
    for entry in new.unassigned:
        if entry.offer:
            reasons[entry.id] = str(Message("offer:served_late", offer=entry.offer.summary(after), more=entry.reason))
    rows: list[Row] = [("bad", ("", label, "", text)) for label, text in new_violations(old, new)]
    rows += _rows(after, changes, van_titles(new), reasons)
    rows += [("warning", one) for one in goods]
    return ChangeList(summarise(changes), rows)


def _rows(
    problem: Problem, changes: tuple[Change, ...], titles: dict[str, str], reasons: dict[str, str]
) -> Iterator[Row]:
    for one in changes:
        *call, what = in_words(problem, one, titles)
        yield _TONES.get(one.kind), (*call, ". ".join(filter(None, (what, reasons.get(one.supplier)))))
