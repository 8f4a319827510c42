"""The pages that one driver takes."""

from __future__ import annotations

from collections.abc import Iterable
from functools import partial

from tdvrp.display.units import fixed, plural
from tdvrp.exports import wording
from tdvrp.exports.navigation import Stage, stages
from tdvrp.exports.pack import page as ink
from tdvrp.exports.pack.codes import add_strip, strip_height
from tdvrp.exports.pack.contents import Contents
from tdvrp.exports.pack.flow import Figure, Flow
from tdvrp.exports.pack.page import Page, text_width
from tdvrp.exports.pack.route_rows import Entry, route_table
from tdvrp.exports.pack.table import Table
from tdvrp.exports.setbacks import is_cut_short, is_out_of_service
from tdvrp.exports.visits import count_calls, has_goods, visits_of
from tdvrp.exports.wording import joined
from tdvrp.schedule import RouteSchedule

ONE_PAGE_STOPS = 10
# What a short route gives up, after its map, to stay on one page: the size of its type, and lastly its codes.
_ECONOMIES = ((1.0, True), (0.92, True), (0.85, True), (0.8, True), (0.85, False), (0.78, False))
_TINIEST_MAP, _SMALLEST_MAP, _LARGEST_MAP = 32.0, 50.0, 125.0
# Its margin, heads and codes, and the gap left by a row that did not fit.
_LOST_TO_A_NEW_PAGE = 75.0
_WIDEST_DRIVER_FIGURE = 55.0
_TALLEST_GROUP = 70.0


def route_pages(contents: Contents, index: int) -> list[Page]:
    """The sheet of the route at this place in the plan."""
    route = contents.schedule.routes[index]
    is_short = count_calls(contents.problem, route) <= ONE_PAGE_STOPS
    if is_short and (page := _on_one_page(contents, index)):
        return [page]
    flow, table, entries, spare = _begin(contents, route)
    _add_map(flow, contents, index, _map_height(flow, spare, len(route.stops)))
    _add_rows(flow, table, entries)
    if route.trips > 1 and len(flow.pages) > 1:
        return min(_turning_between_trips(contents, index) or flow.pages, flow.pages, key=len)
    return flow.pages


def _on_one_page(contents: Contents, index: int) -> Page | None:
    """The sheet as one page, unless its notes and warnings are too long for any."""
    for scale, has_codes in _ECONOMIES:
        flow, table, entries, spare = _begin(contents, contents.schedule.routes[index], scale, has_codes)
        if spare >= 0 and len(flow.pages) == 1:
            if spare >= _TINIEST_MAP:
                _add_map(flow, contents, index, min(spare, _LARGEST_MAP))
            for entry in entries:
                table.add(entry.row)
            add_strip(flow, _stages(entries) * has_codes)
            return flow.page
    return None


def _turning_between_trips(contents: Contents, index: int) -> list[Page]:
    """The sheet with as many whole trips on its first page as leave room for the map. Empty if not even one does."""
    flow, table, entries, _ = _begin(contents, contents.schedule.routes[index])
    for first in reversed([at for at, entry in enumerate(entries) if entry.begins_trip][1:]):
        if (spare := _spare(flow, table, entries[:first])) >= _SMALLEST_MAP:
            _add_map(flow, contents, index, min(spare, _LARGEST_MAP))
            _add_rows(flow, table, entries[:first])
            flow.turn_page()
            _add_rows(flow, table, entries[first:])
            return flow.pages
    return []


def _begin(
    contents: Contents, route: RouteSchedule, scale: float = 1.0, has_codes: bool = True
) -> tuple[Flow, Table, list[Entry], float]:
    """A sheet with its head written, its rows, and the height that they would leave on its first page."""
    running_head = joined(wording.vehicle_and_driver(route), wording.long_date(contents.problem))
    flow = Flow(contents.paper, route.label, running_head)
    _add_head(flow, contents, route)
    table, entries = route_table(flow, contents, route, scale)
    return flow, table, entries, _spare(flow, table, entries, has_codes)


def _spare(flow: Flow, table: Table, entries: list[Entry], has_codes: bool = True) -> float:
    needed = table.header.height + sum(entry.row.height for entry in entries)
    return flow.room - needed - has_codes * strip_height(flow, _stages(entries)) - 0.5


def _stages(entries: Iterable[Entry]) -> list[Stage]:
    return stages(entry.waypoint for entry in entries if entry.waypoint)


def _add_head(flow: Flow, contents: Contents, route: RouteSchedule) -> None:
    problem, units, driver = contents.problem, contents.units, wording.clean(route.driver)
    own_line = text_width(driver, ink.FIGURE) > _WIDEST_DRIVER_FIGURE
    subtitle = joined(problem.name, f"Driver: {driver}" * own_line)
    flow.title(route.label, wording.long_date(problem), subtitle, contents.stamp)
    calls = count_calls(problem, route)
    first, last = route.activities[0], route.activities[-1]
    back = Figure("Back" if last.place == first.place else "Finish", units.time(route.back))
    figures = [
        Figure("Driver", driver or "____________"),
        Figure("Leave", units.time(route.depart)),
        *([] if is_cut_short(problem, route) else [back]),
        *[Figure("Trips", fixed(route.trips))] * (route.trips > 1),
        Figure("Stops", fixed(calls), [plural(len(route.stops), "order")] * (calls < len(route.stops))),
        Figure("Distance", units.distance(route.distance)),
        *contents.load_figures(route),
    ]
    flow.figures(figures[own_line:])
    if is_out_of_service(problem, route):
        load = visits_of(problem, route)[-1].activity.load
        on_board = f"Still on board: {units.load(load)}." * has_goods(load)
        flow.notice("Out of service", ["This vehicle makes no further calls today.", on_board])
    elif contents.project.plan_is_stale:
        flow.notice("Out of date", ["The day was edited after this route was planned. Check with the dispatcher."])
    if remark := contents.remarks.vans.get(route.vehicle.name):
        flow.notice("Goods still on board", [remark])
    if last.is_past and (late := wording.late_return(problem, route)):
        flow.notice("Back late", [late])
    if route.violations:
        broken = (visit for visit in visits_of(problem, route) if wording.broken_at(route, visit))
        marked = list(dict.fromkeys(str(visit.number) for visit in broken))
        see = [f"See the warning{'s at stops' if len(marked) > 1 else ' at stop'} {', '.join(marked)}."] * bool(marked)
        flow.notice("This route breaks a rule", wording.broken_by_vehicle(route) + see)
    if undelivered := [warning.message for warning in route.warnings if warning.rule == "on board"]:
        flow.notice("Not delivered", undelivered)


def _add_map(flow: Flow, contents: Contents, index: int, height: float) -> None:
    route = contents.schedule.routes[index]
    if any(stop.supplier.position for stop in route.stops):
        area = flow.take(height)
        flow.page.drawings.append(partial(contents.maps.paint_route, index, route, area))


def _map_height(flow: Flow, spare: float, stops: int) -> float:
    """As large as costs no extra page, given the `spare` height on the first. Many stops need room for numbers."""
    least = min(max(_SMALLEST_MAP, 2.0 * stops), _LARGEST_MAP)
    while spare < least:
        spare += flow.bottom - _LOST_TO_A_NEW_PAGE
    return min(spare, _LARGEST_MAP)


def _add_rows(flow: Flow, table: Table, entries: list[Entry]) -> None:
    """Adds the rows over as many pages as they need, each ending with the codes for its own stops."""
    on_page: list[Entry] = []
    for group in _groups(entries):
        height = sum(entry.row.height for entry in group)
        if on_page and not table.fits(height + strip_height(flow, _stages(on_page + group))):
            page = flow.page
            add_strip(flow, _stages(on_page))
            if flow.page is page:
                flow.turn_page()
            on_page = []
        for entry in group:
            table.add(entry.row)
        on_page += group
    add_strip(flow, _stages(on_page))


def _groups(entries: list[Entry]) -> list[list[Entry]]:
    """The rows that stay together on a page, unless they are so many that much of a page would be left empty."""
    groups: list[list[Entry]] = []
    for entry in entries:
        if groups and groups[-1][-1].holds_on and sum(one.row.height for one in groups[-1]) < _TALLEST_GROUP:
            groups[-1].append(entry)
        else:
            groups.append([entry])
    return groups
