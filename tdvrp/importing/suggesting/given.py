"""What the user has said already: in a mapping for this layout, and in flags, which are edits to it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from tdvrp.errors import bad_input
from tdvrp.formats.cells import quoted
from tdvrp.formats.grids.renaming import place_of
from tdvrp.importing.columns import ROLES, adds_up, columns_for, field_of, label_of
from tdvrp.importing.findings import listing
from tdvrp.importing.mapping import ColumnMapping, Mapping, SheetMapping, word_key
from tdvrp.importing.options import ReadOptions
from tdvrp.importing.suggesting.study import Study

_ALIASES = {"weight": "load", "latitude": "lat", "longitude": "lon", "lng": "lon"}
_ALIASES |= {name: f"{name}_minutes" for name in ("service", "setup", "grace")}


def likeness(sheet: SheetMapping, titles: Sequence[str]) -> float:
    """The share of headers that two layouts have in common. With no headers, only the width can tell."""
    ours, theirs = ({word_key(title) for title in own if title} for own in (sheet.titles, titles))
    if not ours and not theirs:
        return float(len(sheet.columns) == len(titles) > 0)
    return len(ours & theirs) / max(len(ours), len(theirs))


def pair_sheets(known: Mapping, studies: Sequence[Study]) -> dict[int, SheetMapping]:
    """The known sheet for each study that has one. Names often change from day to day, so they only break ties."""
    offers = [
        (-score, sheet.name != study.grid.name, number, study.index)
        for number, sheet in enumerate(known.sheets)
        for study in studies
        if (score := likeness(sheet, study.titles)) >= 0.5
    ]
    pairs: dict[int, int] = {}
    for *_, number, index in sorted(offers):
        if index not in pairs and number not in pairs.values():
            pairs[index] = number
    return {index: known.sheets[number] for index, number in pairs.items()}


def adopt(study: Study, sheet: SheetMapping, options: ReadOptions, *, is_own: bool) -> None:
    """Takes over a known sheet's columns by their headers. A header in the place of a lost one is taken as renamed."""
    study.known, study.role = sheet if is_own else replace(sheet, header_rows=None, left_out=None), sheet.role
    left = dict(enumerate(sheet.columns))
    new = []
    for place, title in enumerate(study.titles):
        same = (at for at in (place, *left) if at in left and word_key(left[at].header) == word_key(title))
        if (at := next(same, None)) is None:
            new += [place] * bool(study.sample(place))
        elif (column := left.pop(at)).field is not None:
            study.said[place] = column
    if is_own or sheet.role in (None, "nothing", "legs"):
        return
    for place in new:
        if place in left and (old := left.pop(place)).field:
            study.said[place] = old
            study.renamed[place] = old.header
        elif options.ignore_rest:
            study.said[place] = ColumnMapping(field="")
        study.new.append(place)
    study.lost = [column for column in left.values() if column.field]


def question_changes(study: Study, options: ReadOptions) -> None:
    """Asks about the columns that the known layout lacks, and the fields that this file lacks."""
    if options.ignore_rest:
        return
    for place in study.new:
        name, other = study.fields.get(place), "To go on as it is, use --ignore-rest."
        if place in study.renamed:
            cause = f"Column {study.named(place)} stands where {quoted(study.renamed[place])} was."
        else:
            cause, other = f"Column {study.named(place)} is new.", "To leave it out, use --ignore-rest."
        if not any((study.index, place) in getattr(doubt, "about", ()) for doubt in study.doubts.faults):
            study.doubt(
                cause, f"To read it as {name}, use {study.flag(name, place)}. {other}" if name else other, place
            )
    for column in study.lost:
        field = field_of(study.role or "", column.field or "")
        is_replaced = any(study.fields.get(place) == column.field for place in (*study.new, *study.flagged))
        if field and not is_replaced and column.field not in study.refused:
            cause = f"Column {quoted(column.header)} is gone. It was {quoted(label_of(field))}."
            study.doubt(cause, "To do without it, use --ignore-rest.")


def give_columns(studies: Sequence[Study], role: str, options: ReadOptions, *, is_strict: bool) -> None:
    """Edits one role's sheets by `--column`. A letter means the first sheet. With `is_strict`, one must fit."""
    for given, header in options.columns.items():
        prefix, _, name = given.rpartition(".")
        if prefix and prefix not in ROLES:
            raise bad_input(f"The planner has no column {quoted(given)}.", f"Before the point, use {', '.join(ROLES)}.")
        if (prefix or "sites") != role:
            continue
        name = _ALIASES.get(name, name)
        if (field := field_of(role, name)) is None:
            remedy = f"With --column, use one of: {', '.join(columns_for(role))}."
            raise bad_input(f"The planner has no column {quoted(given)}.", remedy)
        found = [(study, _places(study, header, by_letter=study is studies[0])) for study in studies]
        owner, places = next((pair for pair in found if pair[1]), (None, []))
        if header and owner is None and is_strict:
            titles = listing([title for study in studies for title in study.titles if title], 30)
            raise bad_input(f"The sheet has no column {quoted(header)}.", f"With --column, name one of: {titles}.")
        if len(places) > 1 and not adds_up(field):
            raise bad_input(f"Several columns cannot be added into {quoted(name)}.", "Name one.")
        for study in studies if owner or not header else ():
            study.say(name, places if study is owner else [])


def _places(study: Study, header: str, *, by_letter: bool) -> list[int]:
    titles = set(map(word_key, study.titles))
    parts = [header] if word_key(header) in titles else header.split("+")
    places = [
        place_of(part, study.titles) for part in parts if by_letter or (word_key(part) in titles and len(part) > 2)
    ]
    return [place for place in places if place is not None] if None not in places and len(places) == len(parts) else []


def with_constants(sheet: SheetMapping, options: ReadOptions) -> SheetMapping:
    if options.service_minutes is None or sheet.role != "sites":
        return sheet
    return replace(sheet, constants=sheet.constants | {"service_minutes": f"{options.service_minutes:.12g}"})
