"""Every row of every day, as the entries of a register."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from tdvrp.importing.applying.routes import gives_routes
from tdvrp.importing.applying.stops import Stops, read_goods, read_opening_hours
from tdvrp.importing.applying.table import Table
from tdvrp.importing.columns import is_amount
from tdvrp.model import Problem, Supplier
from tdvrp.model.basics import WEEK
from tdvrp.model.splitting import split_loads
from tdvrp.register.building import Business, Entry
from tdvrp.register.goods import NO_GOODS
from tdvrp.register.sites import Hours


def entries_of(table: Table, stops: Stops, calls: Mapping[int, tuple[Supplier, ...]]) -> list[Entry]:
    """Rows that share an id and a place are one site, unless they are due on the same day."""
    weekly_hours, weekly_goods = _by_weekday(table, stops)
    sites: dict[object, dict[str, list[Entry]]] = {}
    entries = []
    for row, own in calls.items():
        first, last = table.spans.get(row, (None, None))
        for call in own:
            has_goods = not (row in stops.idle and table.spans)
            call = call if has_goods or call.fault else replace(call, skipped=False)
            hours = weekly_hours.get(row, {}) if len(own) == 1 else {}
            entry = Entry(supplier=call, from_date=first, by_date=last, hours=hours, has_goods=has_goods)
            # Today's routes know a row with no id by its own number.
            name = table.text(row, "id") or (call.name * (not gives_routes(table))) or row
            visits = sites.setdefault((name, call.position, call.address), {})
            free = (site for site, others in visits.items() if not any(_clash(entry, other) for other in others))
            visits.setdefault(site := next(free, call.id), []).append(entry)
            week = weekly_goods.get(row, {})
            alike = {frozenset(day for day in week if week[day] == goods) for goods in week.values()}
            parts = [replace(call, days=days, **week[min(days)]) for days in sorted(alike, key=min)]
            entries += [replace(entry, supplier=replace(part, id=site)) for part in parts or [call]]
    return entries


def _by_weekday(table: Table, stops: Stops) -> tuple[dict[int, dict[int, Hours]], dict[int, dict[int, dict[str, Any]]]]:
    """Each row's hours and goods on each of its weekdays, where it gives them so."""
    varying, usual = stops.days.varying, table.weekday_of
    timed = {row for name, weeks in varying.items() if table.field(name).kind in ("time", "windows") for row in weeks}
    weighed = {row for name, weeks in varying.items() if is_amount(name) for row in weeks}
    hours: dict[int, dict[int, Hours]] = {}
    goods: dict[int, dict[int, dict[str, Any]]] = {}
    for day in sorted(WEEK) if varying else ():
        table.weekday_of = dict.fromkeys(usual, day)
        table.refresh(*varying)
        due = {row for row in table.rows if day in stops.days.weekdays.get(row, WEEK)}
        windows, amounts = (
            read_opening_hours(table)[1] if timed else {},
            read_goods(table, stops.types) if weighed else {},
        )
        for row in timed & due:
            hours.setdefault(row, {})[day] = windows.get(row, ())
        for row in weighed & due:
            goods.setdefault(row, {})[day] = {key: own.get(row, getattr(NO_GOODS, key)) for key, own in amounts.items()}
    table.weekday_of = usual
    table.refresh(*varying)
    return hours, goods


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
    """Each load that no van of `planned` can carry, as several orders at its site."""
    bare, entries = replace(planned, date=None, suppliers=(), roads=type(planned.roads)()), []
    for entry in business.entries:
        whole = entry.supplier
        parts = split_loads(replace(bare, suppliers=(whole,)), [whole.id]).suppliers
        entries += [replace(entry, supplier=replace(part, id=whole.id, name=whole.name)) for part in parts]
    return replace(business, entries=tuple(entries))
