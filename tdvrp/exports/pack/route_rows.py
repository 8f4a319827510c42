"""The table on a driver's sheet: the day trip by trip, each with its loading list and its calls."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from operator import sub

from PySide6.QtCore import QPointF, QRectF

from tdvrp.display.units import plural
from tdvrp.exports import wording
from tdvrp.exports.navigation import Waypoint, waypoint_of
from tdvrp.exports.pack import page as ink
from tdvrp.exports.pack.contents import Contents
from tdvrp.exports.pack.flow import PAD_X, PAD_Y, Cell, Flow, Row
from tdvrp.exports.pack.page import Page, Style, wrap
from tdvrp.exports.pack.table import Column, Content, Table, Text
from tdvrp.exports.visits import Visit, calls_of, has_goods, total, visits_of
from tdvrp.exports.wording import joined
from tdvrp.model import Load, Supplier
from tdvrp.schedule import RouteSchedule

_SIGNATURE_WIDTH, _SUPPLIER_WIDTH, _CALL_HEIGHT, _BOX = 27.0, 40.0, 10.0, 3.4
_TRIP_SHADE = "#d9d9d9"
# A stop with less to spare is tight whatever the simulation says.
_TIGHT_MINUTES = 5.0


@dataclass(frozen=True)
class Entry:
    """A row, with the place that a navigation code leads to. Where it `holds_on`, no page ends after it."""

    row: Row
    waypoint: Waypoint | None = None
    holds_on: bool = False
    begins_trip: bool = False


@dataclass(frozen=True)
class _Draft:
    """A row before the columns are measured: the `cells` of a table row, or else a way to `make` it."""

    cells: Sequence[Content] = ()
    make: Callable[[Table], Row] | None = None
    finish: Callable[[Table, Row], Row] = lambda table, row: row
    waypoint: Waypoint | None = None
    holds_on: bool = False
    begins_trip: bool = False


def route_table(flow: Flow, contents: Contents, route: RouteSchedule, scale: float) -> tuple[Table, list[Entry]]:
    """The table and its rows. Opening hours take two lines before any type gets smaller."""
    for stacks_hours in (False, True):
        writer = _Writer(contents, route, flow.width, stacks_hours)
        drafts = list(writer.drafts())
        table = Table(flow, writer.columns, [draft.cells for draft in drafts if draft.cells], scale)
        if not table.is_shrunk:
            break
    rows = [draft.make(table) if draft.make else draft.finish(table, table.row(draft.cells)) for draft in drafts]
    return table, [
        Entry(row, draft.waypoint, draft.holds_on, draft.begins_trip) for row, draft in zip(rows, drafts, strict=True)
    ]


class _Writer:
    """Words the rows of one route."""

    def __init__(self, contents: Contents, route: RouteSchedule, width: float, stacks_hours: bool) -> None:
        self._contents, self._route, self._width, self._stacks_hours = contents, route, width, stacks_hours
        self._problem, self._units = contents.problem, contents.units
        self._visits = visits_of(self._problem, route)
        suppliers = [visit.supplier for visit in self._visits if visit.supplier]
        self._delivers = any(supplier.delivers for supplier in suppliers)
        self._collects = any(supplier.collects for supplier in suppliers)
        loads = ["Deliver"] * self._delivers + ["Collect"] * self._collects + ["On board"]
        self.columns = [
            Column("Stop", 0.5),
            Column("Arrive"),
            Column("Supplier", wraps=True, least=_SUPPLIER_WIDTH),
            Column("Open"),
            *(Column(title, 1) for title in loads),
            Column("Tick and sign", 0.5, least=_SIGNATURE_WIDTH),
        ]
        self._span = 1 + len(loads)

    def drafts(self) -> Iterator[_Draft]:
        calls, trips = calls_of(self._visits), self._route.trips
        for index, call in enumerate(calls):
            first, following = call[0], self._stops_after(calls[index + 1 :])
            is_last_but_one = index == len(calls) - 2 and not calls[-1][0].supplier
            if first.activity.kind == "start":
                yield from self._trip_head(first, following, trips)
            drafts = []
            for visit in call:
                own = self._stop(visit, visit.supplier, call) if visit.supplier else self._depot(visit)
                rest = [self._break(visit)] if visit.rest else []
                # Even a break before loading follows the arrival, so that the times never run backwards.
                drafts += [own, *rest]
            yield from (replace(draft, holds_on=True) for draft in drafts[:-1])
            waypoint = waypoint_of(self._problem, call, self._visits[0].place)
            yield replace(drafts[-1], waypoint=waypoint, holds_on=is_last_but_one or first.activity.kind == "start")
            if first.activity.kind == "unload":
                yield from self._trip_head(first, following, trips)

    @staticmethod
    def _stops_after(calls: Sequence[Sequence[Visit]]) -> list[Visit]:
        """The stops up to the next depot."""
        end = next((index for index, call in enumerate(calls) if not call[0].supplier), len(calls))
        return [visit for call in calls[:end] for visit in call]

    def _trip_head(self, depot: Visit, stops: list[Visit], trips: int) -> Iterator[_Draft]:
        if stops and trips > 1:
            title = joined(f"Trip {stops[0].trip} of {trips}", plural(len(calls_of(stops)), "stop"))
            yield _Draft(make=partial(self._band, title, ink.STRONG, _TRIP_SHADE), holds_on=True, begins_trip=True)
        deliveries = [
            (visit, visit.supplier) for visit in reversed(stops) if visit.supplier and visit.supplier.delivers
        ]
        if not deliveries:
            return
        goods = self._units.load(depot.activity.taken_on)
        order = ", last stop first" * (len(deliveries) > 1)
        title = f"Loading list at {depot.place.label}{order}: {goods}"
        yield _Draft(make=partial(self._band, title, ink.ALERT, None), holds_on=True)
        items = [self._item(visit, supplier) for visit, supplier in deliveries]
        listed = total(self._problem, [self._problem.delivered(supplier) for _, supplier in deliveries])
        if has_goods(others := tuple(map(sub, depot.activity.taken_on, listed))):
            items.append(f"For stops no longer on this trip: {self._units.load(others)}")
        half = math.ceil(len(items) / 2)
        for line in range(half):
            yield _Draft(make=partial(self._items, items[line::half], depot.is_done, line == half - 1))

    def _item(self, visit: Visit, supplier: Supplier) -> str:
        stop = f"Stop {visit.number}" if visit.is_served else f"Stop {visit.number}, {wording.status_of(visit).lower()}"
        ready = self._problem.trip_hours(supplier).opens
        return joined(
            f"{stop}: {self._units.load(self._problem.delivered(supplier))}",
            supplier.label,
            _reference(supplier),
            f"ready {self._units.time(ready)}" if math.isfinite(ready) else "",
        )

    def _band(self, text: str, style: Style, fill: str | None, table: Table) -> Row:
        lines = wrap(text, style.scaled(table.scale), self._width - 2 * PAD_X)
        return Row([Cell(lines, PAD_X)], fill=fill, is_ruled=bool(fill))

    def _items(self, items: list[str], is_done: bool, is_last: bool, table: Table) -> Row:
        """A line of the loading list, which runs down two columns."""
        lefts, indent = [PAD_X + side * self._width / 2 for side in range(len(items))], _BOX + 1.5
        style, room = ink.DETAIL.scaled(table.scale), self._width / 2 - indent - 2 * PAD_X

        def decorate(page: Page, area: QRectF) -> None:
            for left in lefts:
                _tick_box(page, area.left() + left, area.top() + PAD_Y, is_done)

        cells = [Cell(wrap(item, style, room), left + indent) for item, left in zip(items, lefts, strict=True)]
        return Row(cells, is_ruled=is_last, decorate=decorate)

    def _between(self, mark: str, times: list[Text], texts: list[Text], on_board: Content = "") -> list[Content]:
        """The cells of a row that is no stop."""
        texts = [text._replace(span=self._span) for text in texts]
        return [Text(mark, ink.ALERT), times, texts, *[""] * (self._span - 1), on_board, ""]

    def _break(self, visit: Visit) -> _Draft:
        assert visit.rest
        where = f"stop {visit.number}" if visit.number else visit.place.label
        until = self._units.time(visit.rest.leave - visit.rest.held)
        text = Text(f"Break until {until} at {where}, {wording.break_order(visit)}", ink.ALERT)
        return _Draft(self._between("", [Text(self._units.time(visit.rest.start), ink.STRONG)], [text]))

    def _depot(self, visit: Visit) -> _Draft:
        activity, kind = visit.activity, visit.activity.kind
        times = self._times([visit]) if kind == "unload" else [Text(self._units.time(activity.leave), ink.STRONG)]
        is_known = kind != "start" and any(
            one.place == visit.place for one in self._visits[: self._visits.index(visit)]
        )
        address = "" if is_known or not visit.is_at_dock else visit.place.address
        details = wording.handling(visit, self._units) if kind != "start" else []
        if activity.held or (visit.rest and visit.rest.held):
            details.append(f"The next goods are ready at {self._units.time(visit.leave)}")
        texts = [
            Text(joined(wording.movement(visit, self._visits[0]), address, wording.status_of(visit))),
            Text(joined(*details), ink.DETAIL),
        ]
        mark = self._contents.maps.depot_marks.get(visit.place.id, "") * bool(self._problem.other_depots)
        return _Draft(
            self._between(mark, times, texts, self._amounts(activity.load) if has_goods(activity.load) else "")
        )

    def _times(self, call: Sequence[Visit]) -> list[Text]:
        """When the van arrives, starts if that is later, and leaves."""
        time, first = self._units.time, call[0]
        times = [Text(time(first.arrive), ink.STRONG)]
        if time(first.activity.start) != time(first.arrive):
            times.append(Text(f"start {time(first.activity.start)}", ink.CAPTION))
        return [*times, Text(f"leave {time(call[-1].leave)}", ink.CAPTION)]

    def _amounts(self, load: Load, nothing: str = "") -> list[Text]:
        first, *others = self._units.load_parts(load) or [nothing]
        return [Text(first), *(Text(part, ink.DETAIL) for part in others)]

    def _hours(self, supplier: Supplier) -> list[Text]:
        hours = [self._units.window(window) for window in supplier.windows] or [self._units.windows(())]
        return [
            Text(line) for one in hours for line in one.replace("–", "–\n" if self._stacks_hours else "–").splitlines()
        ]

    def _stop(self, visit: Visit, supplier: Supplier, call: Sequence[Visit]) -> _Draft:
        """One order. A further order at the same gate repeats nothing that the one before has said."""
        activity, place = visit.activity, call.index(visit)
        before = call[place - 1].supplier if place else None
        alerts = self._alerts(visit)
        times = self._times(call)
        if before:
            waits = self._units.time(activity.start) != self._units.time(activity.arrive)
            times = [Text(f"start {self._units.time(activity.start)}" if waits else "same call", ink.CAPTION)]
        name = Text(wording.clean(supplier.label) or "(no name)", ink.STRONG, searchable=True)
        is_repeated = before is not None and before.label == supplier.label
        about = [text._replace(span=self._span) for text in (*self._about(visit, supplier, before), *alerts)]
        nothing = self._units.weight(0)
        cells: list[Content] = [
            Text("" if before else str(visit.number), ink.STRONG),
            times,
            [*[name] * (not is_repeated), *about],
            "" if before and before.windows == supplier.windows else self._hours(supplier),
            *[self._amounts(activity.put_down)] * self._delivers,
            *[self._amounts(activity.taken_on, nothing * supplier.collects)] * self._collects,
            self._amounts(activity.load, nothing),
            Text(wording.status_of(visit), ink.ALERT),
        ]

        def finish(table: Table, row: Row) -> Row:
            if wording.status_of(visit) and not visit.is_stranded:
                row = _faded(row)
            is_ticked = visit.is_done and visit.is_served and not visit.is_stranded
            decorate = partial(_decorate_stop, table.left_of(-1), is_ticked, bool(alerts) or visit.is_stranded)
            least = 0.0 if before else _CALL_HEIGHT * table.scale
            return replace(row, least_height=least, is_ruled=visit is call[-1], decorate=decorate)

        return _Draft(cells, finish=finish)

    def _about(self, visit: Visit, supplier: Supplier, before: Supplier | None) -> list[Text]:
        problem, where, position = self._problem, supplier.address, supplier.position
        if problem.geographic and not where and position and not before:
            where = joined(self._contents.maps.geometry.street_at(position), f"{position.y:.5f}, {position.x:.5f}")
        said = (before.address, before.contact, before.phone) if before else ()
        reach = [text for text in (where, supplier.contact, supplier.phone) if text not in said]
        if wording.status_of(visit):
            return [Text(_reference(supplier), ink.DETAIL)]
        needs = f"Needs {' and '.join(sorted(supplier.needs))}" * bool(supplier.needs)
        note = f"Note: {supplier.notes}" * bool(supplier.notes.strip())
        off_map = position is None and any(other.position for other in problem.suppliers)
        return [
            Text(joined(*reach, _reference(supplier)), ink.DETAIL),
            Text(joined(needs, wording.cut_off(problem, supplier), note), ink.DETAIL),
            Text("It has no position, so it is not on the map." * off_map, ink.CAPTION),
        ]

    def _alerts(self, visit: Visit) -> list[Text]:
        alerts = [f"Warning: {message}" for message in wording.broken_at(self._route, visit)]
        alerts += filter(None, [*wording.cautions_at(self._route, visit), wording.grace_used(visit, self._units)])
        risk, spare = self._contents.risk, visit.activity.spare
        is_tight = (risk and visit.place.id in risk.tight_stops) or (self._units.real and spare < _TIGHT_MINUTES)
        if is_tight and not alerts and not wording.status_of(visit):
            margin = "no time" if spare < 0.5 else self._units.duration(spare)
            alerts.append(f"Tight: {margin} to spare{', which delays often use up' * (spare >= _TIGHT_MINUTES)}.")
        return [Text(alert, ink.ALERT) for alert in alerts]


def _reference(supplier: Supplier) -> str:
    return f"Ref. {supplier.id}" * (supplier.label != supplier.id)


def _faded(row: Row) -> Row:
    def fade(cell: Cell) -> Cell:
        return cell._replace(lines=[replace(line, style=line.style._replace(colour=ink.FADED)) for line in cell.lines])

    return replace(row, cells=[*map(fade, row.cells[:-1]), row.cells[-1]])


def _tick_box(page: Page, left: float, top: float, is_ticked: bool) -> None:
    page.box(QRectF(left, top, _BOX, _BOX), border=0.25)
    if is_ticked:
        low = QPointF(left + 0.4 * _BOX, top + 0.8 * _BOX)
        page.rule(QPointF(left + 0.2 * _BOX, top + 0.5 * _BOX), low, ink.BLACK, 0.45)
        page.rule(low, QPointF(left + 0.85 * _BOX, top + 0.2 * _BOX), ink.BLACK, 0.45)


def _decorate_stop(signature: float, is_done: bool, is_flagged: bool, page: Page, area: QRectF) -> None:
    left = area.left() + signature
    page.rule(QPointF(left, area.top()), QPointF(left, area.bottom()))
    _tick_box(page, left + 1.5, area.top() + 1.4, is_done)
    if is_flagged:
        page.box(QRectF(area.left(), area.top(), 1.2, area.height()), fill=ink.BLACK)
