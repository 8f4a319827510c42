"""From rows to calls: an order's lines become one order, and the orders at one site become one call."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import replace
from itertools import count, zip_longest

from tdvrp.display.units import format_number
from tdvrp.formats.cells import quoted
from tdvrp.importing.applying.table import Table
from tdvrp.importing.findings import listing
from tdvrp.model import Supplier, Window
from tdvrp.model.basics import LARGEST_AMOUNT

_MOST_ORDERS_LISTED = 30


def free_id(wanted: str, used: set[str], mark: str = "-") -> str:
    """`wanted` with the first number that makes it new. It is added to `used`."""
    free = next(name for number in count(2) if (name := f"{wanted}{mark}{number}") not in used)
    used.add(free)
    return free


def merge_lines(table: Table, suppliers: dict[int, Supplier]) -> dict[int, int]:
    """Merges rows that repeat an id at one place into the first of them. Gives each merged row's first row."""
    by_id: dict[str, list[int]] = {}
    for row in (row for row in suppliers if row not in table.bare):
        by_id.setdefault(suppliers[row].id, []).append(row)
    used, orders = set(by_id), list[list[int]]()
    for rows in (rows for rows in by_id.values() if len(rows) > 1):
        own, seen = list[list[int]](), set[object]()
        for row in rows:
            line, cells = suppliers[row], row if table.lines else tuple(table.grid.row(row))
            here = [order for order in own if _is_at(suppliers[order[0]], line)]
            is_copy = cells in seen and "repeated_loads" not in table.choices
            seen.add(cells)
            # Numbers may start afresh each day.
            is_elsewhere = not here and any(_share_a_day(table, order[0], row, suppliers) for order in own)
            if is_copy or (is_elsewhere and table.choices.get("repeated_ids") != "apart"):
                cause = f"The id {quoted(line.id)} is used in row {rows[0] + 1} too."
                if is_copy:
                    table.fault(row, "id", cause, "Delete the copy.", "Or say --repeated-loads add.")
                else:
                    table.fault(row, "id", cause, "Give each row its own id.", "Or say --repeated-ids apart.")
                suppliers[row] = replace(line, id=free_id(line.id, used))
            elif order := next((order for order in here if _is_line_of(table, order[0], row, suppliers)), None):
                order.append(row)
            else:
                first = suppliers[here[0][0]] if here else line
                place = {"position": first.position, "address": first.address, "name": first.name}
                suppliers[row] = replace(line, id=free_id(line.id, used, "/"), **place) if own else line  # type: ignore[arg-type]
                if own and not table.options.whole_week:
                    table.note("Rows with one id, but with another place, hours or rules, are separate visits.")
                own.append([row])
        orders += [order for order in own if len(order) > 1]
    is_once = _are_loads_repeated(table, [[suppliers[row] for row in order] for order in orders])
    for order in orders:
        lines = [suppliers.pop(row) if row != order[0] else suppliers[row] for row in order]
        merged = _merged(lines)
        suppliers[order[0]] = replace(merged, load=lines[0].load, deliver=lines[0].deliver) if is_once else merged
    if further := [row for order in orders for row in order[1:] if not table.lines]:
        table.note(f"Added to the first row with the same id, as lines of its order: {table.rows_named(further)}.")
    return {row: order[0] for order in orders for row in order[1:]}


def _share_a_day(table: Table, first: int, row: int, suppliers: Mapping[int, Supplier]) -> bool:
    days, others = suppliers[first].days, suppliers[row].days
    is_apart = table.spans.get(first) != table.spans.get(row) or (days and others and days.isdisjoint(others))
    return not (table.options.whole_week and is_apart)


def _is_at(first: Supplier, line: Supplier) -> bool:
    """An export may give the place in an order's first line only."""
    pairs = (first.position, line.position), (first.address, line.address), (first.name, line.name)
    return all(not theirs or theirs == mine for mine, theirs in pairs)


def _is_line_of(table: Table, first: int, row: int, suppliers: Mapping[int, Supplier]) -> bool:
    is_bare = not suppliers[row].position and not suppliers[row].address
    pairs = zip(_rules(table, first, suppliers[first]), _rules(table, row, suppliers[row]), strict=True)
    return all(mine == theirs or (is_bare and not theirs) for mine, theirs in pairs)


def _rules(table: Table, row: int, one: Supplier) -> tuple[Hashable, ...]:
    """What two rows must share to be served in one call."""
    route = (table.text(row, name) for name in ("vehicle", "route", "driver"))
    times = one.windows, one.days, one.due_at_depot, one.ready_at_depot, one.grace
    return (
        *times,
        one.skipped,
        one.only_vehicles,
        one.usual_vehicle,
        table.options.whole_week and table.spans.get(row),
        *route,
    )


def _are_loads_repeated(table: Table, orders: list[list[Supplier]]) -> bool:
    """Some exports write the whole order's weight in each of its lines."""
    weights = [
        {(line.load, line.deliver) for line in lines} for lines in orders if lines[0].weight or any(lines[0].deliver)
    ]
    if "repeated_loads" in table.choices or not weights or any(len(own) > 1 for own in weights) or table.lines:
        return table.choices.get("repeated_loads") == "once"
    table.findings.ask(
        "repeated_loads",
        "All lines of an order have the same weight. It could be each line's own, or the whole order's.",
    )
    return False


def _merged(parts: Sequence[Supplier]) -> Supplier:
    def added(amounts: list[tuple[float, ...]]) -> tuple[float, ...]:
        return tuple(min(round(sum(column), 9), LARGEST_AMOUNT) for column in zip_longest(*amounts, fillvalue=0.0))

    def counted(counts: list[Mapping[str, float]]) -> dict[str, float]:
        return {unit: added([(one.get(unit, 0.0),) for one in counts])[0] for unit in set().union(*counts)}

    def joined(texts: list[str]) -> str:
        return "; ".join(dict.fromkeys(filter(None, texts)))

    return replace(
        parts[0],
        load=added([part.load for part in parts]),
        deliver=added([part.deliver for part in parts]),
        counts=counted([part.counts for part in parts]),
        deliver_counts=counted([part.deliver_counts for part in parts]),
        service=max(part.service for part in parts),
        setup=max(part.setup for part in parts),
        needs=frozenset().union(*(part.needs for part in parts)),
        priority=max(part.priority for part in parts),
        contact=joined([part.contact for part in parts]),
        phone=joined([part.phone for part in parts]),
        notes=joined([part.notes for part in parts]),
    )


def merge_sites(table: Table, suppliers: dict[int, Supplier], fits: Callable[[Supplier], bool]) -> dict[int, Supplier]:
    """Orders with one name, place and hours as one call, as far as it `fits` a van."""
    if table.choices.get("orders") != "merged":
        return suppliers
    are_unnamed = not table.texts("name") or table.options.orders == "merged"
    calls: dict[int, list[Supplier]] = {}
    wholes: dict[int, Supplier] = {}
    firsts: dict[Hashable, int] = {}
    sharing = Counter((one.position, one.address.casefold(), one.name.casefold()) for one in suppliers.values())
    for row, one in suppliers.items():
        place = one.position, one.address.casefold(), one.name.casefold()
        site = place, _rules(table, row, one) if sharing[place] > 1 else ()
        can_join = (one.position or one.address) and (one.name or are_unnamed) and not (one.skipped or one.fault)
        first = firsts.get(site) if can_join else None
        if first is not None and fits(whole := _merged([wholes[first], one])):
            calls[first].append(one)
            wholes[first] = whole
        else:
            firsts[site], calls[row], wholes[row] = row, [one], one
            if not can_join:
                del firsts[site]
    joined = [row for row in suppliers if row not in calls]
    if joined:
        table.note(
            f"Joined to an earlier order at the same site, with one loading time: {table.rows_named(joined)}.",
            flag_advice="If they are not one call, use --orders.",
        )
    return {row: _with_orders_listed(orders) if len(orders) > 1 else orders[0] for row, orders in calls.items()}


def _with_orders_listed(orders: list[Supplier]) -> Supplier:
    def named(order: Supplier) -> str:
        weight = order.weight + sum(order.deliver[:1])
        return f"{order.id} ({format_number(weight)} kg)" if weight else order.id

    call = _merged(orders)
    listed = f"Orders {listing([named(order) for order in orders], _MOST_ORDERS_LISTED)}."
    return replace(call, notes=f"{listed} {call.notes}".strip())


def split_visits(
    table: Table, suppliers: dict[int, Supplier], windows: Mapping[int, Mapping[int, tuple[Window, ...]]]
) -> dict[int, tuple[Supplier, ...]]:
    """Each row's calls. Under "Pickup 1" and "Pickup 2" a row has two, where "Window 2" would be a choice."""
    calls: dict[int, tuple[Supplier, ...]] = {row: (one,) for row, one in suppliers.items()}
    twice = [row for row in suppliers if len(windows.get(row, ())) > 1]
    if not twice or table.choices.get("visits") != "each":
        return calls
    used = {one.id for one in suppliers.values()}
    table.note(
        f"A visit in each window, with the row's load: {table.rows_named(twice)}.",
        flag_advice="If one will do, use --visits.",
    )
    return calls | {
        row: tuple(
            replace(
                suppliers[row], id=free_id(suppliers[row].id, used, "/") if later else suppliers[row].id, windows=own
            )
            for later, own in enumerate(windows[row].values())
        )
        for row in twice
    }
