"""The rows of a sheet as suppliers."""

from __future__ import annotations

import datetime
import re
from collections.abc import Collection
from dataclasses import dataclass, field, replace
from itertools import count

from tdvrp.errors import Fault, bad_input
from tdvrp.formats.cells import number_readings, quoted
from tdvrp.formats.sheet.guessing import has_places, question_columns
from tdvrp.formats.sheet.odd_rows import marked_depots, set_aside_remarks
from tdvrp.formats.table.amounts import CUBIC_METRES, KILOGRAMS, read_amounts, read_durations
from tdvrp.formats.table.findings import CellFault, listing, rows_named
from tdvrp.formats.table.headers import words_of
from tdvrp.formats.table.hours import Hours
from tdvrp.formats.table.positions import ADDRESS_COLUMNS, POSITION_COLUMNS, Positions, choose_columns, read_positions
from tdvrp.formats.table.table import MOST_COLUMNS, Table
from tdvrp.formats.table.values import parse_features, parse_flag
from tdvrp.formats.table.vocabulary import DELIVERY_WORDS
from tdvrp.model import DAY, Supplier, Window
from tdvrp.model.problem import MOST_SUPPLIERS

_PRIORITY_WORDS = (
    "low l niedrig basse faible baja baixa",
    "normal medium standard m n mittel normale moyenne media",
    "high h hoch haute alta yes express",
    "urgent critical c dringend urgente critique critica",
)
_PRIORITIES = {word: level for level, words in enumerate(_PRIORITY_WORDS) for word in words.split()}
_COUNTED = "pallets paletten palettes palets paletes units pieces parcels packages boxes cases colis bultos volumes"
_CANCELLED = re.compile("cancel|stornier|annul|anulad", re.IGNORECASE)
_MOST_OTHER_ROWS = 1000


@dataclass(frozen=True)
class Rows:
    """Every row as a supplier, the depot's too, by its index in the grid."""

    suppliers: dict[int, Supplier] = field(default_factory=dict)
    depots: list[int] = field(default_factory=list)
    positions: Positions = field(default_factory=lambda: Positions({}))
    date: datetime.date | None = None
    days: Collection[str] = ()


def read_rows(table: Table, *, taken_ids: Collection[str] = (), need_places: bool = True) -> Rows:
    """A row with a fault is kept as a skipped supplier, with what it said in its notes."""
    if table.width > MOST_COLUMNS:
        raise bad_input(f"The sheet has more than the limit of {MOST_COLUMNS:,} columns.", "Delete the unused ones.")
    if need_places:
        question_columns(table)
        if not has_places(table):
            return Rows()
    if table.is_cut_short or not _has_dates(table):
        _require_few_rows(table, spare=_MOST_OTHER_ROWS)
    position_columns = choose_columns(table)
    table.tidy(*POSITION_COLUMNS)
    set_aside_remarks(table)
    depots = marked_depots(table)
    hours = Hours(table)
    hours.choose_day(kept=depots)
    if any(getattr(fault, "option", None) == "date" for fault in table.findings.faults):
        return Rows(days=hours.days)
    _require_few_rows(table, spare=len(depots) or bool(table.options.depot_row))
    positions = read_positions(table, position_columns)
    windows = _without_closures(table, hours.windows())
    weights = read_amounts(table, "load", KILOGRAMS, table.options.weight_unit)
    volumes = read_amounts(table, "volume", CUBIC_METRES)
    services = read_durations(table, "service")
    needs, priorities = read_features(table, "needs"), _read_priorities(table)
    skipped, active = table.read("skip", parse_flag), table.read("active", parse_flag)
    cancelled = {row for row, text in table.texts("status").items() if _CANCELLED.match(text)}
    ids = _read_ids(table, depots, taken_ids)
    suppliers = {
        row: Supplier(
            id=ids[row],
            name=" ".join(table.text(row, "name").split()),
            position=positions.points.get(row),
            load=(weights.get(row, 0.0), volumes[row]) if row in volumes else (weights.get(row, 0.0),),
            windows=windows.get(row, ()),
            service=services.get(row, 0.0),
            needs=needs.get(row, frozenset()),
            priority=priorities.get(row, 0),
            skipped=skipped.get(row, False) or not active.get(row, True) or row in cancelled,
            address=_address(table, row),
            contact=table.text(row, "contact"),
            phone=table.text(row, "phone"),
            notes=table.text(row, "notes"),
        )
        for row in table.rows
    }
    _check_places(table, suppliers, depots, position_columns if need_places else None)
    _note_gaps(table, [row for row in table.rows if row not in depots and row + 1 != table.options.depot_row])
    return Rows(_with_faults_noted(table, suppliers), depots, positions, hours.date, hours.days)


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


def _has_dates(table: Table) -> bool:
    return any(name in table and table.holds(table.places[name], "date") for name in ("date", "open"))


def _require_few_rows(table: Table, spare: int) -> None:
    if table.is_cut_short or len(table.rows) > MOST_SUPPLIERS + spare:
        cause = f"The sheet has more rows than the limit of {MOST_SUPPLIERS:,} suppliers."
        raise bad_input(cause, "Split it by region or by day.")


def _read_ids(table: Table, depots: list[int], taken: Collection[str]) -> dict[int, str]:
    given = {row: " ".join(text.split()) for row, text in table.texts("id").items()}
    used, first_rows, ids = {*taken, *given.values()}, dict[str, int](), {}
    unused = (str(number) for number in count(1) if str(number) not in used)
    for row in table.rows:
        if row in depots or row + 1 == table.options.depot_row:
            ids[row] = given.get(row, "depot")
        elif row not in given:
            ids[row] = next(unused)
        elif (first := first_rows.setdefault(given[row], row)) == row:
            ids[row] = given[row]
        else:
            cause = f"The id {quoted(given[row])} is used in row {first + 1} too."
            table.fault(row, "id", cause, "Give each row its own id.")
            ids[row] = f"{given[row]} (row {row + 1})"
            while ids[row] in used:
                ids[row] += "'"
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
    address, more, street, number, postcode, city = (
        " ".join(re.sub(r",?\s*\n", ", ", text).split()) if (text := table.text(row, name)) else ""
        for name in ("address", "address2", "street", "house_number", "postcode", "city")
    )
    if not street:
        address, street = "", address
    parts = [address, f"{street} {number}".strip() * (not address or street not in address), more]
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
        (("load", "volume"), "load", "0 kg"),
        (("service",), "loading time", "0 minutes"),
        (("open", "close", "hours", "open2", "close2"), "opening hours", "any time"),
    ):
        if not any(name in table for name in names):
            table.note(f"No column gives the {what}, so {meaning} was assumed.")
        elif empty := [row for row in rows if not any(table.text(row, name) for name in names)]:
            table.note(f"No {what} in {rows_named(empty)}, so {meaning} was assumed.")
    if "load" in table and not table.options.weight_unit and table.units["load"] not in KILOGRAMS:
        title = table.title("load")
        if set(words_of(title)) & set(_COUNTED.split()) or re.search(r"[(\[]", title):
            table.note(f"Column {quoted(title)} is shown as kg. Give the vans' capacity in that column's own unit.")
    kinds = {text for text in set(table.texts("type").values()) if set(words_of(text)) & set(DELIVERY_WORDS.split())}
    if kinds:
        table.note(f"Rows of type {listing([quoted(kind) for kind in sorted(kinds)])} are planned as pickups.")


def _with_faults_noted(table: Table, suppliers: dict[int, Supplier]) -> dict[int, Supplier]:
    by_row: dict[int, list[Fault]] = {}
    for fault in table.findings.faults:
        if isinstance(fault, CellFault) and fault.row:
            by_row.setdefault(fault.row - 1, []).append(fault)
    for row in by_row.keys() & suppliers.keys():
        causes = " ".join(f"{fault.column}: {fault.cause}" for fault in by_row[row])
        said = "; ".join(f"{table.title_at(place)}: {text}" for place, text in enumerate(table.cells[row]) if text)
        notes = f"To mend. {causes} Row {row + 1} said: {said}"
        suppliers[row] = replace(suppliers[row], skipped=True, notes=notes)
    return suppliers
