"""From grids to a suggested mapping."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace

from tdvrp.errors import bad_input
from tdvrp.formats.cells import quoted
from tdvrp.formats.grids.grid import Grid
from tdvrp.formats.lexicon import key_of
from tdvrp.importing.columns import ROLES, has_places, is_amount
from tdvrp.importing.findings import Question, listing
from tdvrp.importing.mapping import ColumnMapping, Mapping, SheetMapping, word_key
from tdvrp.importing.options import SHEET_CHOICES, ReadOptions
from tdvrp.importing.suggesting import contents, fields, given, joins, meanings, roles
from tdvrp.importing.suggesting.details import with_details
from tdvrp.importing.suggesting.headers import vocabulary_of
from tdvrp.importing.suggesting.study import MOST_COLUMNS, Study
from tdvrp.importing.values import join_key

_NO_OPTIONS, _NOTHING_KNOWN = ReadOptions(), Mapping()


def suggest(
    grids: Sequence[Grid],
    options: ReadOptions = _NO_OPTIONS,
    known: Mapping = _NOTHING_KNOWN,
    *,
    beside: int = 0,
    needs_places: bool = True,
) -> Mapping:
    """Completes what `known` and the flags say. The last `beside` grids come from files of vehicles or drivers."""
    studies = _studies(grids, options, known)
    filled = [study for study in studies if study.width]
    if not any(study.index < len(grids) - beside for study in filled):
        raise bad_input("The file is empty.", "Add a row of headers, and a row for each supplier.")
    for name, role in options.roles.items():
        if not (named := [study for study in filled if word_key(study.grid.name) == word_key(name)]):
            remedy = f"With --role, name one of: {listing([quoted(study.grid.name) for study in filled], 20)}."
            raise bad_input(f"The workbook has no sheet {quoted(name)} with anything in it.", remedy)
        if named[0].role != role:
            named[0].role, named[0].said, named[0].known = role, {}, SheetMapping()
    for study in (study for study in filled if study.role in (None, "sites") and study.index < len(grids) - beside):
        given.give_columns([study], "sites", options, is_strict=False)
    main = roles.choose_sites(filled, options, len(grids) - beside)
    if main.grid.width > MOST_COLUMNS:
        raise bad_input(f"The sheet has more than the limit of {MOST_COLUMNS:,} columns.", "Delete the unused ones.")
    # The flags were tried on every sheet only to find that of the suppliers.
    others = [study for study in filled if study is not main]
    for study in others:
        study.unsay()
    given.give_columns(
        [main, *(study for study in others if study.role in (None, "orders"))], "sites", options, is_strict=True
    )
    joins.join_others(main, filled, options)
    by_role = {role: [study for study in filled if study.role == role] for role in ROLES}
    for role in ROLES.keys() - {"sites"}:
        given.give_columns(by_role[role], role, options, is_strict=True)
    has_legs = bool(by_role["legs"])
    _read_columns(
        main, by_role, options, needs_places and not (has_legs and main.match("sites").places.keys() & {"id", "name"})
    )
    sheets = tuple(_sheet(study, [main, *by_role["orders"]], options) for study in studies)
    doubts = tuple(doubt for study in studies for doubt in study.doubts.faults if isinstance(doubt, Question))
    is_ours = main.is_exported or all(map(_is_ours, filled))
    return Mapping(sheets=sheets, encoding=options.encoding or known.encoding, doubts=doubts, is_ours=is_ours)


def headers_of(grids: Sequence[Grid]) -> list[list[str]]:
    """To recognise a layout by."""
    return [titles for grid in grids if any(titles := Study(0, grid, None).titles)]


def suggest_as(grid: Grid, role: str) -> Mapping:
    """For a file that can be only one kind of list, such as traffic periods."""
    study = Study(0, grid, None)
    study.read_as(role)
    return Mapping(sheets=(_sheet(study, [], _NO_OPTIONS),))


def _studies(grids: Sequence[Grid], options: ReadOptions, known: Mapping) -> list[Study]:
    # A mapping that is being edited has a sheet for each grid, and knows its rows.
    is_own = len(known.sheets) == len(grids) and all(sheet.header_rows is not None for sheet in known.sheets)
    named = [
        title
        for title in (*options.columns.values(), *(t for one in known.sheets for t in one.titles))
        if len(title) > 2
    ]
    studies = []
    for index, grid in enumerate(grids):
        header = known.sheets[index].header_rows if is_own else None
        study = Study(index, grid, header, named)
        # The row of headers is that of the suppliers, so a sheet that is plainly something else keeps its own.
        if options.header_row is not None and not roles.is_other(study):
            study = Study(index, grid, options.header_row)
        studies.append(study)
    pairs = dict(enumerate(known.sheets)) if is_own else given.pair_sheets(known, studies)
    for index, sheet in pairs.items():
        given.adopt(studies[index], sheet, options, is_own=is_own)
    for sheet in (one for one in known.sheets if one.role in ("orders", "fleet") and one not in pairs.values()):
        if pairs and not options.ignore_rest:
            cause = f"Sheet {quoted(sheet.name)}, which gave the {sheet.role}, is missing."
            studies[min(pairs)].doubt(cause, "To do without it, use --ignore-rest.", option="roles")
    if options.mapping and not any(sheet.role == "sites" for sheet in pairs.values()):
        raise bad_input("The mapping is for a sheet of suppliers with other headers.", "Leave out --mapping.")
    return studies


def _read_columns(main: Study, by_role: dict[str, list[Study]], options: ReadOptions, needs_places: bool) -> None:
    stops = [main, *by_role["orders"]]
    for study in stops:
        fields.read_stops(study, study.role or "")
    for study in (study for role in ("depots", "drivers", "holidays", "traffic") for study in by_role[role]):
        study.read_as(study.role or "")
        if study.role == "holidays" and "date" not in study:
            study.take("date", *[place for place in study.spare() if study.holds(place, "dates")][:1])
    for study in by_role["fleet"]:
        ids = (
            text
            for one in (main, *by_role["depots"])
            for row, text in one.cells("id").items()
            if one is not main or "depot" in one.cells("type").get(row, "").lower()
        )
        fields.read_fleet(study, set(ids))
        main.forget("capacity", "vehicle_count")
    for study in by_role["orders"]:
        _settle_join(main, study)
    if needs_places and not has_places(name for study in stops for name in study.fields.values()):
        contents.guess_places(main)
        if not has_places(main.fields.values()):
            return
    for study in stops:
        fields.settle_amounts(study, next(iter(by_role["fleet"]), None), options)
    for study in stops[::-1] if not main.is_doubted else ():
        others = {name for other in stops if other is not study for name in other.fields.values()}
        contents.guess_rest(study, others | ({"loads"} if any(map(is_amount, others)) else set()), options)
        texts = set(study.cells("priority").values())
        if texts and not any(key_of(text) in meanings.PRIORITIES or re.search(r"\d", text) for text in texts):
            study.forget("priority")  # classes of the firm's own, whose order only it knows
    for study in by_role["fleet"]:
        contents.guess_capacity(study, options)
    for study in (study for role, own in by_role.items() for study in own if role not in ("legs", "nothing")):
        fields.doubt_rivals(study)
        given.question_changes(study, options)


def _settle_join(main: Study, orders: Study) -> None:
    """An order keeps its own number only if that is as good an id as its site's, which would repeat."""
    keys = set(map(join_key, orders.cells("site").values())) if orders.amounts() and "type" in main else set()
    main.ordering.update(
        row for name in ("id", "name") for row, text in main.cells(name).items() if join_key(text) in keys
    )
    if "name" in main:
        orders.forget("name")
    if "id" in main and "id" in orders:
        rank, own = main.matches.ranks.get("id", -1), orders.matches.ranks.get("id", -1)
        if own > rank or (own == rank and orders.is_unique(orders.place("site"))):
            orders.forget("id")


def _sheet(study: Study, stops: list[Study], options: ReadOptions) -> SheetMapping:
    known, role = study.known, study.role or "nothing"
    sheet = replace(known, name=study.grid.name, role=role, header_rows=study.header)
    if role in ("nothing", "legs"):
        # An untouched sheet of the template is as good as empty.
        is_blank = not study.rows and roles.is_other(study)
        columns = () if is_blank else tuple(ColumnMapping(header=title) for title in study.titles)
        return SheetMapping(name=sheet.name, role=role, columns=columns, header_rows=study.header)
    if sheet.left_out is None:
        sheet = replace(sheet, left_out=meanings.rows_to_leave_out(study))
    study.leave_out(sheet.left_out or frozenset())
    sheet = replace(sheet, columns=tuple(with_details(study, options)))
    for place, name in study.fields.items():
        column = sheet.columns[place]
        words = meanings.words_of_column(study, place, options)
        words |= column.words | {word: kind for word, kind in options.types.items() if name == "type"}
        if column.words and name == "type":
            # A word that was not there when the others were confirmed is asked about, unless it is plain.
            is_directed = {"pickup", "delivery"}.intersection(column.words.values()) and not options.goods
            words = {word: kind for word, kind in words.items() if kind or word in column.words or not is_directed}
        sheet = sheet.with_column(place, replace(column, words=words))
        if (
            name == "priority"
            and place not in study.said
            and any(key_of(word) in meanings.PRIORITIES for word in words)
        ):
            sheet = replace(sheet, constants={"priority": "1"} | sheet.constants)
    if role == "sites":
        flags = {name: choice for name in SHEET_CHOICES if (choice := getattr(options, name))}
        choices = meanings.choices_for(stops, options) | sheet.choices | flags
        depots = sheet.depots or (
            frozenset() if known.header_rows is not None and known.choices else meanings.depot_names(study, options)
        )
        sheet = replace(sheet, choices=choices, depots=depots)
    return given.with_constants(sheet, options)


def _is_ours(study: Study) -> bool:
    """Whether every header is our own, for the very column that it names."""
    if study.role == "nothing":
        return not study.rows
    columns = vocabulary_of(study.role or "").columns
    own = (
        study.fields.get(place) == title or (title in columns and not study.sample(place))
        for place, title in enumerate(study.titles)
    )
    return study.role == "legs" or (bool(study.header) and all(own))
