"""Every row of every day, as the entries of a register."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import replace

from tdvrp.formats.rows.orders import free_id
from tdvrp.formats.rows.suppliers import Rows
from tdvrp.formats.table.table import Table
from tdvrp.formats.weekdays import WEEK
from tdvrp.model import Problem, Supplier
from tdvrp.model.splitting import split_loads
from tdvrp.register.building import Business, Entry


def entries_of(
    table: Table, rows: Rows, calls: Mapping[int, tuple[Supplier, ...]], idle: frozenset[int]
) -> list[Entry]:
    """Rows that share an id are one site, unless they are due on the same day."""
    used = {call.id for own in calls.values() for call in own}
    sites: dict[object, dict[str, list[Entry]]] = {}
    entries = []
    for row, own in calls.items():
        first, last = table.spans.get(row, (None, None))
        for call in own:
            has_goods = not (row in idle and table.spans)
            call = call if has_goods or call.fault else replace(call, skipped=False)
            hours = rows.weekly_hours.get(row, {}) if len(own) == 1 else {}
            entry = Entry(supplier=call, from_date=first, by_date=last, hours=hours, has_goods=has_goods)
            key = table.text(row, "id") or ((call.name, call.position, call.address) if call.name else row)
            visits = sites.setdefault(key, {})
            site = next((site for site, others in visits.items() if not any(_clash(entry, one) for one in others)), "")
            site = site or (free_id(call.id, used, "/") if call.id in visits else call.id)
            visits.setdefault(site, []).append(entry)
            by_load: dict[tuple[float, ...], set[int]] = {}
            for day, goods in rows.weekly_goods.get(row, {}).items():
                by_load.setdefault(goods.load + goods.deliver, set()).add(day)
            parts = [
                replace(call, days=frozenset(days), **rows.weekly_goods[row][min(days)]._asdict())
                for days in by_load.values()
            ]
            entries += [replace(entry, supplier=replace(part, id=site)) for part in parts or [call]]
    return entries


def _clash(one: Entry, other: Entry) -> bool:
    if one.is_dated or other.is_dated:
        is_same_day = one.from_date == one.by_date == other.from_date == other.by_date
        return is_same_day and one.supplier.windows != other.supplier.windows
    return not (one.supplier.days or WEEK).isdisjoint(other.supplier.days or WEEK)


def outlasts_a_day(entries: Iterable[Entry]) -> bool:
    """Whether the entries say more than one day's suppliers can hold."""
    ids, spans, count = set(), set(), 0
    for entry in entries:
        if entry.from_date != entry.by_date or len(set(entry.hours.values())) > 1:
            return True
        ids.add(entry.supplier.id)
        spans.update([entry.from_date] * entry.is_dated)
        count += 1
    return len(spans) > 1 or len(ids) < count


def with_split_loads(business: Business, planned: Problem) -> Business:
    """Each load that no van of `planned` can carry in parts, and each further part at a site of its own."""
    taken, entries = {entry.supplier.id for entry in business.entries}, []
    bare = replace(planned, date=None, suppliers=(), roads=type(planned.roads)())
    for entry in business.entries:
        whole = entry.supplier
        first, *further = split_loads(replace(bare, suppliers=(whole,)), [whole.id]).suppliers
        parts = [replace(first, name=whole.name)]
        for part in further:
            while part.id in taken:
                part = replace(part, id=f"{part.id}'")
            parts.append(part)
        entries += [replace(entry, supplier=part) for part in parts]
    return replace(business, entries=tuple(entries))
