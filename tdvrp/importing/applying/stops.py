"""The rows of a sheet as suppliers."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass, field, replace
from itertools import count

from tdvrp.errors import InputError, bad_input
from tdvrp.formats.cells import quoted
from tdvrp.importing.applying.days import Days, read_days
from tdvrp.importing.applying.fields import Columns, build, read_amounts, read_declared, read_field, squeezed
from tdvrp.importing.applying.hours import read_hours, read_windows
from tdvrp.importing.applying.orders import merge_lines
from tdvrp.importing.applying.positions import Positions, read_addresses, read_positions
from tdvrp.importing.applying.table import Table
from tdvrp.importing.columns import ADDRESS_COLUMNS, HOURS, MEASURES, count_unit, is_amount
from tdvrp.importing.findings import CellFault, listing
from tdvrp.importing.mapping import word_key
from tdvrp.importing.options import ROW_TYPES
from tdvrp.importing.values import parse_flag
from tdvrp.model import DAY, Supplier, Window
from tdvrp.model.basics import LARGEST_AMOUNT
from tdvrp.model.problem import MOST_SUPPLIERS

# Several lines may make one order, so a day can have more rows than suppliers.
MOST_DAY_ROWS = 7 * MOST_SUPPLIERS


@dataclass
class Stops:
    """What the rows say, column by column, and then as `suppliers` by each order's first row.

    `types` are those of `ROW_TYPES`, `windows` has each row's hours by the columns that they stand in, and `lines`
    gives the first row of each further line of an order.
    """

    types: dict[int, str] = field(default_factory=dict)
    days: Days = field(default_factory=Days)
    idle: frozenset[int] = frozenset()
    ids: dict[int, str] = field(default_factory=dict)
    positions: Positions = field(default_factory=lambda: Positions({}))
    goods: Columns = field(default_factory=dict)
    windows: dict[int, dict[int, tuple[Window, ...]]] = field(default_factory=dict)
    suppliers: dict[int, Supplier] = field(default_factory=dict)
    lines: dict[int, int] = field(default_factory=dict)


def too_many_rows() -> InputError:
    cause = f"The sheet has more rows than the limit of {MOST_SUPPLIERS:,} suppliers."
    return bad_input(cause, "Split it by region or by day.")


def read_outline(table: Table, idle: frozenset[int], taken_ids: Collection[str] = ()) -> Stops:
    """The quick part: which rows count, where they are and how much they have. Faults go to the table's findings."""
    types = _read_types(table)
    table.bare = {row for row, kind in types.items() if kind in ("depot", "home")}
    table.refresh()
    everything = table.rows
    stops = Stops(types, read_days(table), idle - set(table.bare))
    is_undecided = table.findings.asks("date")
    if len(table.rows) > MOST_DAY_ROWS:
        if not is_undecided:
            raise too_many_rows()
        return stops
    # The window keeps all days, so its numbers must not depend on the day.
    stops.ids = _read_ids(table, everything if table.options.for_window else table.rows, taken_ids)
    if len({stops.ids[row] for row in table.rows}) > MOST_SUPPLIERS + len(table.bare) and not (
        is_undecided or (table.options.whole_week and table.spans)
    ):
        raise too_many_rows()
    stops.positions = read_positions(table, table.choices.get("coordinates"))
    stops.goods = read_goods(table, types)
    return stops


def _read_types(table: Table) -> dict[int, str]:
    types = dict.fromkeys(table.rows, table.choices.get("goods", "pickup"))
    if table.choices.get("goods") == "delivery" and not table.options.goods:
        table.note("The rows were read as deliveries.", flag_advice="If they are not, use --goods.")
    for name, kinds in (("is_delivery", ("pickup", "delivery")), ("is_pickup", ("delivery", "pickup"))):
        types |= {row: kinds[is_so] for row, is_so in table.read(name, parse_flag).items()}
    marked = [row for row, is_depot in table.read("is_depot", parse_flag).items() if is_depot]
    labels = (pair for name in ("id", "name") if table.sheet.depots for pair in table.texts(name).items())
    if named := {row: text for row, text in labels if word_key(text) in table.sheet.depots}:
        table.note(f"Row {min(named) + 1}, {quoted(named[min(named)])}, was taken as the depot.")
    marked += named
    marked += [table.options.depot_row - 1] if table.options.depot_row else []
    for source, texts in table.parts("type"):
        kinds_by_text = {text: source.column.words.get(word_key(text)) for text in dict.fromkeys(texts.values())}
        types |= {row: kind for row, text in texts.items() if (kind := kinds_by_text[text])}
        for word in (word for word, kind in kinds_by_text.items() if kind == "depot" and "depot" not in word.lower()):
            table.note(f"A row of type {quoted(word)} was taken as a depot.")
        said = {*marked, *table.texts("is_pickup"), *table.texts("is_delivery")}
        if unknown := list(
            dict.fromkeys(text for row, text in texts.items() if kinds_by_text[text] is None and row not in said)
        ):
            words = listing(list(map(quoted, unknown)))
            cause = f"Column {quoted(source.title)} has {words}, which could be a pickup or a delivery."
            flags = " ".join(f"--type {quoted(word + '=delivery')}" for word in unknown[:8])
            table.ask(source, "types", cause, f"Say which with {flags}; it takes {', '.join(ROW_TYPES)}.")
    return types | {row: "depot" for row in marked if row in types}


def _read_ids(table: Table, rows: list[int], taken: Collection[str]) -> dict[int, str]:
    given = {row: squeezed(text) for row, text in table.texts("id").items()}
    used = {*taken, *given.values()}
    unused = (str(number) for number in count(1) if str(number) not in used)
    if not given:
        table.note("The suppliers have no ids, so they were numbered in order.")
    elif unnamed := [row for row in table.rows if row not in given and row not in table.bare]:
        table.note(f"A free number was given as the id in {table.rows_named(unnamed)}.")
    rows = table.rows if given else rows
    return {row: given.get(row) or ("depot" if row in table.bare else next(unused)) for row in rows}


def read_goods(table: Table, types: dict[int, str]) -> Columns:
    """The fields of `Supplier` that hold amounts. In a row of deliveries, the usual columns hold what is delivered."""
    is_signed = table.choices.get("negative_loads") == "delivery"
    weights, volumes, brought, brought_volumes = (
        read_amounts(table, name, is_signed=is_signed and name == "load") for name in MEASURES
    )
    counted = [(*own, read_amounts(table, name)) for name in table.sources if (own := count_unit(name))]
    if "unit_weight" in table and "load" not in table:
        items = next((values for unit, is_delivered, values in counted if unit == "items" and not is_delivered), {})
        each = read_amounts(table, "unit_weight")
        weights = {row: round(min(weight * items.get(row, 1), LARGEST_AMOUNT), 9) for row, weight in each.items()}
        table.note(f"The weight is {quoted(table.title('unit_weight'))} times the number of items.")
    if negative := {row for row, weight in weights.items() if weight < 0}:
        table.note(
            f"Negative loads were read as deliveries: {table.rows_named(negative)}.",
            flag_advice="If not, use --negative-loads.",
        )
    loads, delivers = (
        measured({row: abs(weight) for row, weight in weights.items()}, volumes),
        measured(brought, brought_volumes),
    )
    counts: dict[bool, dict[int, dict[str, float]]] = {False: {}, True: {}}
    for unit, is_delivered, values in counted:
        for row in (row for row, value in values.items() if value):
            counts[is_delivered].setdefault(row, {})[unit] = values[row]
    delivers = {row: amounts for row, amounts in delivers.items() if any(amounts)}
    for row in (row for row in table.rows if types[row] == "delivery" or row in negative):
        if row not in delivers and row not in counts[True]:
            delivers[row], counts[True][row] = loads.pop(row, (0.0,)), counts[False].pop(row, {})
        elif row in negative:
            table.fault(row, "load", "The row has a negative load, and a delivery too.", "Keep one of them.")
    return {"load": loads, "deliver": delivers, "counts": counts[False], "deliver_counts": counts[True]}


def measured(
    weights: dict[int, float], volumes: dict[int, float], missing: float = 0.0
) -> dict[int, tuple[float, ...]]:
    alone: dict[int, tuple[float, ...]] = {row: (weight,) for row, weight in weights.items()}
    return alone | {row: (weights.get(row, missing), volume) for row, volume in volumes.items()}


def read_features(table: Table, name: str) -> dict[int, frozenset[str]]:
    """From a list in one cell, and from columns of yes and no."""
    features = read_field(table, table.field(name))
    for feature in ("tail_lift", "chilled"):
        for row, is_on in table.read(feature, parse_flag).items():
            features[row] = features.get(row, frozenset()).union([feature] * is_on)
    return features


def read_opening_hours(table: Table) -> tuple[dict[int, dict[int, tuple[Window, ...]]], dict[int, tuple[Window, ...]]]:
    """Each row's windows by their columns, and all together less any closure for lunch."""
    by_columns = read_windows(table, HOURS)
    windows = {row: tuple(window for own in groups.values() for window in own) for row, groups in by_columns.items()}
    for row, closures in read_hours(table, "break_open", "break_close", "break_hours").items():
        for shut, reopens in closures:
            halves = [
                (Window(a, min(b, shut)), Window(max(a, reopens), b)) for a, b in windows.get(row, (Window(0, DAY),))
            ]
            if left := tuple(half for pair in halves for half in pair if half.opens < half.closes):
                windows[row] = left
            else:
                table.fault(row, "break_open", "The break covers all of the opening hours.", "Correct or empty it.")
    return by_columns, windows


def read_suppliers(table: Table, stops: Stops, *, needs_places: bool) -> None:
    """Fills in the rest of `stops`."""
    stops.windows, windows = read_opening_hours(table)
    columns = read_declared(table, Supplier, besides=("id", "name", "address", "needs", "days")) | stops.goods
    names = table.texts("name") | {
        row: f"{table.text(row, 'name')} {last}" for row, last in table.texts("last_name").items()
    }
    ticks = (
        table.parse(source, texts, parse_flag) for source, texts in table.parts("active") if not source.column.days
    )
    off = [row for own in ticks for row, is_on in own.items() if not is_on]
    off += [row for row, text in table.texts("status").items() if text == "skip"]
    off += [row for row in table.rows if stops.types[row] == "skip" or row in stops.idle]
    columns |= {
        "name": {row: squeezed(name) for row, name in names.items()},
        "position": stops.positions.points,
        "address": read_addresses(table),
        "windows": windows,
        "needs": read_features(table, "needs"),
        "days": stops.days.weekdays,
        "skipped": columns.get("skipped", {}) | dict.fromkeys(off, True),
    }
    columns = {key: values for key, values in columns.items() if values}
    stops.suppliers = {row: build(table, row, Supplier, columns, id=stops.ids[row]) for row in table.rows}
    stops.lines = merge_lines(table, stops.suppliers)
    _check_places(table, stops, needs_places)
    _note_gaps(table, stops, columns)


def _check_places(table: Table, stops: Stops, needs_places: bool) -> None:
    unplaced = {row: one for row, one in stops.suppliers.items() if one.position is None and row not in table.bare}
    if by_address := [row for row, supplier in unplaced.items() if supplier.address]:
        table.note(f"An address and no position, so still to be located on a map: {table.rows_named(by_address)}.")
    columns = stops.positions.columns
    name = next(
        (name for name in (*ADDRESS_COLUMNS * (not stops.positions.points), *columns[::-1]) if name in table), ""
    )
    for row, supplier in unplaced.items() if needs_places else ():
        if not (supplier.address or supplier.skipped or any(table.text(row, own) for own in columns)):
            table.fault(row, name, "The row has neither a position nor an address.", "Fill one in.")


def _note_gaps(table: Table, stops: Stops, columns: Columns) -> None:
    rows = [row for row in stops.suppliers if row not in table.bare and row not in stops.idle]
    for names, what, meaning in (
        ([*filter(is_amount, table.sources), "unit_weight"], "load", "0 kg"),
        (["service_minutes"], "loading time", "0 minutes"),
        ([name for group in HOURS for name in group], "opening hours", "any time"),
    ):
        filled = set().union(*map(table.texts, names))
        if not any(name in table for name in names):
            table.note(f"No column gives the {what}, so {meaning} was assumed.")
        elif empty := [row for row in rows if row not in filled]:
            table.note(f"No {what} in {table.rows_named(empty)}, so {meaning} was assumed.")
    if idle := stops.idle.intersection(table.rows):
        table.note(f"Skipped, since the sheet of loads has nothing for them: {table.rows_named(idle)}.")
    if len(set(columns.get("priority", {}).values())) > 1:
        table.note("A higher priority number is served first when not all suppliers fit.")


def with_faults(table: Table, stops: Stops) -> dict[int, Supplier]:
    """The suppliers, with each faulty one skipped and its faults kept for the user to mend."""
    by_row: dict[int, list[CellFault]] = {}
    for fault in table.findings.faults:
        if isinstance(fault, CellFault):
            by_row.setdefault(stops.lines.get(fault.line, fault.line), []).append(fault)
    suppliers, titles = dict(stops.suppliers), table.sheet.titles
    # The other end of a faulty window is lost with it, and so is the other half of a position.
    kept = {
        (one.index, one.place) for name, own in table.sources.items() for one in own if table.field(name).kind != "time"
    }
    for row in by_row.keys() & suppliers.keys():
        texts = [text[0].upper() + text[1:] for text in map(str, dict.fromkeys(by_row[row]))]
        is_lost = any((fault.index, fault.place) not in kept for fault in by_row[row])
        if (is_lost or not (suppliers[row].position or suppliers[row].address)) and (
            line := table.line(row, table.index)
        ) is not None:
            cells = zip([*titles, *["more"] * table.grid.width], table.grid.row(line), strict=False)
            texts.append(f"The row said: {'; '.join(f'{title}: {text}' for title, text in cells if text)}")
        suppliers[row] = replace(suppliers[row], skipped=True, fault=" ".join(texts))
    return suppliers
