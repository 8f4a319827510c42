"""The rows of a sheet as suppliers."""

from __future__ import annotations

import datetime
import re
from collections.abc import Collection
from dataclasses import dataclass, field, replace
from itertools import count

from tdvrp.errors import bad_input
from tdvrp.formats.cells import number_readings, quoted
from tdvrp.formats.lexicon import key_of, keys, words_of
from tdvrp.formats.rows.dates import SPAN_COLUMNS, choose_in_spans, read_spans
from tdvrp.formats.rows.days import Week, choose_numbered_day, choose_weekday, narrow_register, too_many_rows
from tdvrp.formats.rows.guessing import has_places, question_places, settle_columns
from tdvrp.formats.rows.loads import Goods, amount_columns, read_goods
from tdvrp.formats.rows.orders import merge_lines
from tdvrp.formats.rows.row_types import read_types, set_aside_remarks
from tdvrp.formats.rows.unused import question_unused
from tdvrp.formats.table.amounts import read_durations
from tdvrp.formats.table.findings import CellFault, rows_named
from tdvrp.formats.table.hours import Hours
from tdvrp.formats.table.positions import ADDRESS_COLUMNS, POSITION_COLUMNS, Positions, choose_columns, read_positions
from tdvrp.formats.table.table import MOST_COLUMNS, Table
from tdvrp.formats.table.values import parse_features, parse_flag, parse_names
from tdvrp.model import DAY, Supplier, Window
from tdvrp.model.problem import MOST_SUPPLIERS

# In a depot's row these columns mean nothing, so whatever they hold is no fault.
_ONLY_OF_JOBS = ("priority", "skip", "active", "days", "grace", "setup", "due_at_depot", "ready_at_depot")
_PRIORITY_WORDS = (
    "low l niedrig basse faible baja baixa",
    "normal medium standard m n mittel normale moyenne media",
    "high h hoch haute alta yes express",
    "urgent critical c dringend urgente critique critica",
)
_PRIORITIES = {word: level for level, words in enumerate(_PRIORITY_WORDS) for word in words.split()}


@dataclass(frozen=True)
class Rows:
    """Every order as a supplier, depots and homes too, by the index of its first row in the grid.

    `depots` includes `homes`. `lines` gives the first row of each further line of an order, `windows` each row's hours
    by the columns that they stand in, and `days` the answers that the option `date` could be given.
    """

    suppliers: dict[int, Supplier] = field(default_factory=dict)
    depots: list[int] = field(default_factory=list)
    homes: list[int] = field(default_factory=list)
    positions: Positions = field(default_factory=lambda: Positions({}))
    date: datetime.date | None = None
    days: Collection[str] = ()
    lines: dict[int, int] = field(default_factory=dict)
    windows: dict[int, dict[int, tuple[Window, ...]]] = field(default_factory=dict)
    weekly_hours: dict[int, dict[int, tuple[Window, ...]]] = field(default_factory=dict)
    weekly_goods: dict[int, dict[int, Goods]] = field(default_factory=dict)
    has_other_days: bool = False


def read_rows(
    table: Table, *, taken_ids: Collection[str] = (), need_places: bool = True, idle: Collection[int] = ()
) -> Rows:
    """Faults are left in the table's findings. The rows of `idle` are skipped, since they have no order."""
    if table.width > MOST_COLUMNS:
        raise bad_input(f"The sheet has more than the limit of {MOST_COLUMNS:,} columns.", "Delete the unused ones.")
    settle_columns(table)
    if need_places and not has_places(table):
        question_places(table)
        return Rows()
    register = narrow_register(table) if table.unread else ()
    if table.unread:
        return Rows(days=register)
    position_columns = choose_columns(table)
    table.tidy(*POSITION_COLUMNS)
    set_aside_remarks(table)
    types = read_types(table)
    depots = [row for row, kind in types.items() if kind in ("depot", "home")]
    for name in _ONLY_OF_JOBS:
        table.rewritten[name] = dict.fromkeys(depots, "")
    count = len(table.rows)
    hours, week = _every_day(table, depots) if table.options.whole_week else _choose_day(table, depots)
    weekly_hours, weekly_goods = _by_weekday(table, week, types) if table.options.whole_week else ({}, {})
    question_unused(table)
    if table.findings.asks("date"):
        return Rows(days=register or week.choices)
    ids = table.texts("id")
    orders = {ids.get(row, row) for row in set(table.rows).difference(depots)}
    if (len(orders) > MOST_SUPPLIERS + bool(table.options.depot_row) and not table.spans) or len(
        depots
    ) > MOST_SUPPLIERS:
        raise too_many_rows()
    positions = read_positions(table, position_columns)
    unordered = [row for row in table.rows if row in idle and row not in depots]
    if unordered:
        table.note(f"Skipped, since the sheet of loads has nothing for them: {rows_named(unordered)}.")
    types |= dict.fromkeys(unordered, "skip")
    suppliers = _read_suppliers(table, types, _read_ids(table, depots, taken_ids), positions, hours, week)
    lines = merge_lines(table, suppliers, depots)
    _check_places(table, suppliers, depots, position_columns if need_places else None)
    _note_gaps(table, [row for row in suppliers if row not in depots and row + 1 != table.options.depot_row])
    homes = [row for row in depots if types[row] == "home"]
    has_other_days = bool(register or week.cells or week.days or count > len(table.rows) or len(hours.days) > 1)
    return Rows(
        suppliers, depots, homes, positions, week.date, register or week.choices, lines, hours.by_columns,
        weekly_hours, weekly_goods, has_other_days or any(map(table.texts, SPAN_COLUMNS)),
    )  # fmt: skip


def _every_day(table: Table, depots: list[int]) -> tuple[Hours, Week]:
    table.spans = {row: span for row, span in read_spans(table).items() if row not in depots}
    week = choose_weekday(table, depots)
    _show_first_day(table, week)
    hours = Hours(table)
    table.spans = table.spans or {row: span for row, span in hours.dates().items() if row not in depots}
    if len(set(table.texts("day_number").values())) > 1 and not table.spans and "days" not in table:
        raise bad_input("The rows are for numbered days, which no calendar has.", "Write weekdays or dates instead.")
    return hours, week


def _show_first_day(table: Table, week: Week) -> None:
    for name, weeks in week.cells.items():
        table.rewritten.setdefault(name, {}).update({row: next(iter(own.values()), "") for row, own in weeks.items()})


def _by_weekday(
    table: Table, week: Week, types: dict[int, str]
) -> tuple[dict[int, dict[int, tuple[Window, ...]]], dict[int, dict[int, Goods]]]:
    """Each row's hours and goods, where it gives them by weekday. The table is left with each row's first day."""
    hours: dict[int, dict[int, tuple[Window, ...]]] = {}
    goods: dict[int, dict[int, Goods]] = {}
    timed = {row for name, weeks in week.cells.items() if name != "load" for row in weeks}.intersection(table.rows)
    weighed = set(week.cells.get("load", ())).intersection(table.rows)
    for day in range(7) if week.cells else ():
        for name, weeks in week.cells.items():
            table.rewritten.setdefault(name, {}).update({row: own.get(day, "") for row, own in weeks.items()})
        windows = _without_closures(table, Hours(table).windows()) if timed else {}
        amounts = read_goods(table, {row for row, kind in types.items() if kind == "delivery"}) if weighed else {}
        for row in (row for row in timed if day in week.days.get(row, range(7))):
            hours.setdefault(row, {})[day] = windows.get(row, ())
        for row in (row for row in weighed if day in week.days.get(row, range(7))):
            goods.setdefault(row, {})[day] = amounts[row]
    _show_first_day(table, week)
    return hours, goods


def _choose_day(table: Table, depots: list[int]) -> tuple[Hours, Week]:
    if any(map(table.texts, SPAN_COLUMNS)):
        date, choices = choose_in_spans(table, depots)
        table.options = replace(table.options, date=date.isoformat() if date else "all")
        week = choose_weekday(table, depots)
        return Hours(table), replace(week, date=date, choices=choices)
    numbered = choose_numbered_day(table, depots)
    week = choose_weekday(table, depots)
    hours = Hours(table)
    hours.choose_day(depots, None if numbered else table.options.date)
    choices = tuple(hours.days) if len(hours.days) > 1 else numbered or week.choices
    if table.options.date and not (choices or hours.days):
        table.note("The sheet has no dates to choose from, so every row was read.")
    return hours, Week(week.days, hours.date or week.date, choices, week.cells)


def _read_suppliers(
    table: Table, types: dict[int, str], ids: dict[int, str], positions: Positions, hours: Hours, week: Week
) -> dict[int, Supplier]:
    windows = _without_closures(table, hours.windows())
    goods = read_goods(table, {row for row, kind in types.items() if kind == "delivery"})
    services = read_durations(table, "service")
    setups, graces = (read_durations(table, name, usual="minutes") for name in ("setup", "grace"))
    due, ready = (Hours(table, alone=name).times() for name in ("due_at_depot", "ready_at_depot"))
    needs, priorities = read_features(table, "needs"), _read_priorities(table)
    only = table.read("only_vehicle", parse_names)
    skipped, active = table.read("skip", parse_flag), table.read("active", parse_flag)
    cancelled = table.read("status", lambda text: key_of(text).startswith(tuple(keys("cancelled"))))
    return {
        row: Supplier(
            id=ids[row],
            name=" ".join(f"{table.text(row, 'name')} {table.text(row, 'last_name')}".split()),
            position=positions.points.get(row),
            **goods[row]._asdict(),
            windows=windows.get(row, ()),
            service=services.get(row, (table.options.service_minutes or 0.0) * (types[row] not in ("depot", "home"))),
            setup=setups.get(row, 0.0),
            grace=graces.get(row, 0.0),
            due_at_depot=due.get(row),
            ready_at_depot=ready.get(row),
            needs=needs.get(row, frozenset()),
            priority=priorities.get(row, 0),
            only_vehicles=only.get(row, frozenset()),
            usual_vehicle=" ".join(table.text(row, "usual_vehicle").split()),
            days=week.days.get(row, frozenset()),
            skipped=skipped.get(row, False)
            or not active.get(row, True)
            or cancelled.get(row, False)
            or types[row] == "skip",
            address=_address(table, row),
            contact=table.text(row, "contact"),
            phone=table.text(row, "phone"),
            notes=table.text(row, "notes"),
        )
        for row in table.rows
    }


def read_features(table: Table, name: str) -> dict[int, frozenset[str]]:
    """From a list in one cell, and from columns of yes and no."""
    features = table.read(name, parse_features)
    for feature in ("tail_lift", "chilled"):
        for row, is_on in table.read(feature, parse_flag).items():
            features[row] = features.get(row, frozenset()).union([feature] * is_on)
    return features


def _without_closures(table: Table, windows: dict[int, tuple[Window, ...]]) -> dict[int, tuple[Window, ...]]:
    """Some sheets give the whole day's hours, and then the lunch break."""
    for row, closures in Hours(table, "break_").windows().items():
        for shut, reopens in closures:
            before = windows.get(row, (Window(0, DAY),))
            halves = [(Window(a, min(b, shut)), Window(max(a, reopens), b)) for a, b in before]
            if left := tuple(half for pair in halves for half in pair if half.opens < half.closes):
                windows[row] = left
            else:
                table.fault(row, "break_open", "The break covers all of the opening hours.", "Correct or empty it.")
    return windows


def _read_ids(table: Table, depots: list[int], taken: Collection[str]) -> dict[int, str]:
    given = {row: " ".join(text.split()) for row, text in table.texts("id").items()}
    used, ids = {*taken, *given.values()}, {}
    unused = (str(number) for number in count(1) if str(number) not in used)
    for row in table.rows:
        if row in depots or row + 1 == table.options.depot_row:
            ids[row] = given.get(row, "depot")
        else:
            ids[row] = given.get(row) or next(unused)
    if not given:
        table.note("The suppliers have no ids, so they were numbered in order.")
    elif unnamed := [row for row in table.rows if row not in given and row not in depots]:
        table.note(f"A free number was given as the id in {rows_named(unnamed)}.")
    return ids


def _read_priorities(table: Table) -> dict[int, int]:
    def parse(text: str) -> int:
        number = next(iter(number_readings(text.lstrip("Pp")).values()), _PRIORITIES.get("".join(words_of(text))))
        if number is None or number % 1 or abs(number) > 10**6:
            raise bad_input(f"{quoted(text)} is not a priority.", "Give a whole number, or low, normal or high.")
        return int(number)

    texts = set(table.texts("priority").values())
    has_words = any("".join(words_of(text)) in _PRIORITIES for text in texts)
    if texts and not has_words and not any(re.search(r"\d", text) for text in texts):
        table.forget("priority")  # classes of the firm's own, whose order only it knows
    priorities = table.read("priority", parse)
    if has_words:
        table.note("Priorities became numbers: low 0, normal or empty 1, high 2, urgent 3.")
        return dict.fromkeys(table.rows, 1) | priorities
    if len(set(priorities.values())) > 1:
        table.note("A higher priority number is served first when not all suppliers fit.")
    return priorities


def _address(table: Table, row: int) -> str:
    address, more, street, number, district, postcode, city = (
        " ".join(re.sub(r",?\s*\n", ", ", text).split()) if (text := table.text(row, name)) else ""
        for name in ("address", "address2", "street", "house_number", "district", "postcode", "city")
    )
    if not (address or street or postcode or city):
        return ""
    if not street:
        address, street = "", address
    parts = [address, f"{street} {number}".strip() * (not address or street not in address), more]
    parts.append(district * (district not in address + street))
    town = " ".join(
        part
        for part in ((city, postcode) if re.search("[A-Z]", postcode) else (postcode, city))
        if not re.search(rf"(?:, |\d ){re.escape(part)}\b", address + street)
    )
    return ", ".join(filter(None, [*parts, town.strip()]))


def _check_places(
    table: Table, suppliers: dict[int, Supplier], depots: list[int], columns: tuple[str, ...] | None
) -> None:
    unplaced = [row for row, supplier in suppliers.items() if supplier.position is None and row not in depots]
    if by_address := [row for row in unplaced if suppliers[row].address]:
        table.note(f"An address and no position, so still to be located on a map: {rows_named(by_address)}.")
    if columns is not None:
        name = columns[-1] if columns else next(name for name in ADDRESS_COLUMNS if name in table)
        for row in unplaced:
            if not (suppliers[row].address or suppliers[row].skipped or any(table.text(row, n) for n in columns)):
                table.fault(row, name, "The row has neither a position nor an address.", "Fill one in.")


def _note_gaps(table: Table, rows: list[int]) -> None:
    for names, what, meaning in (
        ([*amount_columns(table), "unit_weight"], "load", "0 kg"),
        (["service"], "loading time", f"{table.options.service_minutes or 0:g} minutes"),
        (["open", "close", "hours", "open2", "close2"], "opening hours", "any time"),
    ):
        if not any(name in table for name in names):
            table.note(f"No column gives the {what}, so {meaning} was assumed.")
        elif empty := [row for row in rows if not any(table.text(row, name) for name in names)]:
            table.note(f"No {what} in {rows_named(empty)}, so {meaning} was assumed.")


def with_faults(table: Table, rows: Rows) -> dict[int, Supplier]:
    """The suppliers, with each faulty one skipped and its faults kept for the user to mend."""
    by_row: dict[int, list[CellFault]] = {}
    for fault in table.findings.faults:
        if isinstance(fault, CellFault):
            by_row.setdefault(rows.lines.get(fault.line, fault.line), []).append(fault)
    suppliers = dict(rows.suppliers)
    for row in by_row.keys() & suppliers.keys():
        texts = [text[0].upper() + text[1:] for text in map(str, dict.fromkeys(by_row[row]))]
        is_shifted = any(fault.place not in table.places.values() for fault in by_row[row])
        # The other end of a faulty window is lost with it, and so is the other half of a position.
        hours = {table.places.get(end + number) for end in ("open", "close") for number in ("", "2", "3")}
        if (
            is_shifted
            or any(fault.place in hours for fault in by_row[row])
            or not (suppliers[row].position or suppliers[row].address)
        ):
            cells = (f"{table.title_at(place)}: {text}" for place, text in enumerate(table.cells[row]) if text)
            texts.append(f"The row said: {'; '.join(cells)}")
        suppliers[row] = replace(suppliers[row], skipped=True, fault=" ".join(texts))
    return suppliers
