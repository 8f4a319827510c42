"""What differs between two states of a day: the effect of an event, or of replanning."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple, get_args

from tdvrp.display.message import Message, sentences
from tdvrp.display.units import Units
from tdvrp.model import TOLERANCE, Problem
from tdvrp.replanning.past import deliveries_on_board, log_of, van_of
from tdvrp.schedule import Activity, Schedule

# Most urgent first.
ChangeKind = Literal["no van", "late", "moved", "added", "removed", "on time", "time"]
# A smaller shift is not worth a phone call or a new sheet.
NOTABLE_MINUTES = 5.0
_ONE_CHANGE: dict[ChangeKind, str] = {
    "no van": "change:no_van", "late": "change:late", "moved": "change:moved", "added": "change:added",
    "removed": "change:removed", "on time": "change:on_time",
}  # fmt: skip
_COUNTED_CHANGES: dict[ChangeKind, str] = {
    "no van": "changes:no_van", "late": "changes:late", "moved": "changes:moved", "added": "changes:added",
    "removed": "changes:removed", "on time": "changes:on_time", "time": "changes:time",
}  # fmt: skip


@dataclass(frozen=True, kw_only=True)
class Change:
    """What became of one supplier's call. Vehicles are labels, empty for none; times are when loading starts."""

    kind: ChangeKind
    supplier: str
    old_vehicle: str
    new_vehicle: str
    old_time: float | None
    new_time: float | None
    late: float = 0.0


class _Call(NamedTuple):
    vehicle: str = ""
    time: float | None = None
    late: float = 0.0


def changes_between(before: Schedule, after: Schedule) -> tuple[Change, ...]:
    """Every supplier with another van or time, and every one that is now late or without a van; most urgent first."""
    old_calls, new_calls, without_van = _calls(before), _calls(after), dict.fromkeys(one.id for one in after.unassigned)
    changes = []
    for supplier_id in old_calls | new_calls | without_van:
        old, new = old_calls.get(supplier_id, _Call()), new_calls.get(supplier_id, _Call())
        if kind := "no van" if supplier_id in without_van else _kind(old, new):
            changes.append(
                Change(
                    kind=kind, supplier=supplier_id, old_vehicle=old.vehicle, new_vehicle=new.vehicle,
                    old_time=old.time, new_time=new.time, late=new.late,
                )
            )  # fmt: skip
    order = get_args(ChangeKind)
    return tuple(sorted(changes, key=lambda one: (order.index(one.kind), one.new_vehicle, one.new_time or 0.0)))


def _calls(schedule: Schedule) -> dict[str, _Call]:
    return {
        one.id: _Call(route.label, one.start, one.late)
        for route in schedule.routes
        for one in route.activities
        if one.kind == "stop" and not one.failed
    }


def _kind(old: _Call, new: _Call) -> ChangeKind | None:
    if new.time is None:
        return "removed"
    if old.time is None:
        return "late" if new.late > TOLERANCE else "added"
    if new.late > old.late + TOLERANCE or (new.late > TOLERANCE and new != old):
        return "late"
    if new.vehicle != old.vehicle:
        return "moved"
    if old.late > TOLERANCE >= new.late:
        return "on time"
    return "time" if abs(new.time - old.time) >= NOTABLE_MINUTES else None


def van_titles(schedule: Schedule) -> dict[str, str]:
    """Each van with its driver, as "Van 2 · Ben", by its label."""
    return {route.label: " · ".join(filter(None, (route.label, route.driver))) for route in schedule.routes}


def in_words(problem: Problem, change: Change, titles: dict[str, str]) -> tuple[str, str, str, str]:
    """The supplier, the van, the time, and what has changed."""
    units = Units.of(problem)
    times = ("" if time is None else units.time(time) for time in (change.old_time, change.new_time))
    vans = _from_to(*(titles.get(label, label) for label in (change.old_vehicle, change.new_vehicle)))
    return problem.supplier(change.supplier).label, vans, _from_to(*times), str(_describe(change, units))


def _from_to(old: str, new: str) -> str:
    return new if old in ("", new) else f"{old} → {new or Message('word:none')}"


def _describe(change: Change, units: Units) -> Message:
    if change.kind == "time" and change.new_time is not None and change.old_time is not None:
        shift = change.new_time - change.old_time
        return Message("change:later" if shift > 0 else "change:earlier", units, minutes=abs(shift))
    return Message(_ONE_CHANGE[change.kind], units, minutes=change.late)


def summarise(changes: tuple[Change, ...]) -> str:
    counts = Counter(change.kind for change in changes)
    parts = [Message(code, count=counts[kind]) for kind, code in _COUNTED_CHANGES.items() if counts[kind]]
    return sentences(*parts or [Message("changes:none")])


def describe_totals(problem: Problem, before: Schedule, after: Schedule) -> str:
    def totals(day: Schedule) -> Message:
        stops = Message("count:stops", count=sum(len(route.stops) for route in day.routes))
        vans, units = Message("count:vans", count=day.vehicles), Units.of(problem)
        return Message("changes:totals", units, stops=stops, vans=vans, distance=day.distance, duration=day.duration)

    return str(Message("changes:whole_day", new=totals(after), old=totals(before)))


def new_violations(before: Schedule, after: Schedule) -> Iterator[tuple[str, str]]:
    """The van and the message of each rule that is now broken, or more so, but for suppliers' hours."""
    known = {(route.label, one.rule): one.amount for route in before.routes for one in route.violations}
    for route in after.routes:
        for one in route.violations:
            if one.rule != "late" and one.amount > known.get((route.label, one.rule), -1.0) + TOLERANCE:
                yield route.label, one.message


class Stranded(NamedTuple):
    """Goods on a van that is out of service, in words. `time` is when they were collected."""

    supplier: str
    vehicle: str
    time: str
    goods: str


def stranded_goods(problem: Problem, schedule: Schedule) -> Iterator[Stranded]:
    units = Units.of(problem)
    for route in schedule.routes:
        log = log_of(problem, van_of(route.route))
        if not log.out_of_service:
            continue
        for one in _collected_on_board(problem, route.activities):
            goods = str(Message("stranded:collected", units, goods=one.taken_on))
            yield Stranded(one.place.label, route.label, units.time(one.start), goods)
        for supplier in (problem.supplier(one) for one in deliveries_on_board(log) if one in problem.numbers):
            goods = str(Message("stranded:to_deliver", units, goods=problem.delivered(supplier)))
            yield Stranded(supplier.label, route.label, "", goods)


def _collected_on_board(problem: Problem, activities: tuple[Activity, ...]) -> list[Activity]:
    collected: list[Activity] = []
    for one in activities:
        if one.kind in ("unload", "end") and one.is_past and any(one.put_down):
            collected = []
        elif one.kind == "stop" and not one.failed and (any(one.taken_on) or problem.supplier(one.id).collects):
            collected.append(one)
    return collected
