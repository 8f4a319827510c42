"""The pages that one driver takes."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from itertools import takewhile

from PySide6.QtCore import QPointF, QRectF, QSizeF

from tdvrp.display.region import region
from tdvrp.display.units import Units, fixed
from tdvrp.exports import wording
from tdvrp.exports.navigation import stages
from tdvrp.exports.pack import page as ink
from tdvrp.exports.pack.codes import add_strip, strip_height
from tdvrp.exports.pack.flow import Column, Flow, Row, Table, Text
from tdvrp.exports.pack.maps import Maps
from tdvrp.exports.pack.page import Page, text_width
from tdvrp.exports.wording import joined
from tdvrp.model import DAY, Point, Problem, Project, Supplier
from tdvrp.schedule import RouteSchedule

_HOURS_WIDTH, _LOAD_WIDTH, _SIGNATURE_WIDTH = 22.5, 19.0, 32.0
_OVERHANG = _HOURS_WIDTH + 2 * _LOAD_WIDTH
_STOP_HEIGHT = 10.0
_SMALLEST_MAP, _LARGEST_MAP = 50.0, 125.0
# Its margin, heads and codes, and the gap left by a row that did not fit.
_LOST_TO_A_NEW_PAGE = 75.0
_LONGEST_DRIVER_FIGURE = 40

# A stop's number and position, or None for the rows between stops.
_Target = tuple[int, Point | None] | None


def route_pages(project: Project, index: int, route: RouteSchedule, maps: Maps, paper: QSizeF) -> list[Page]:
    problem, label = project.problem, route.route.label
    flow = Flow(paper, label, joined(label, route.route.driver, wording.long_date(problem)))
    _add_head(flow, project, route)
    table = Table(flow, _columns(route))
    rows = _rows(table, problem, route)
    if any(stop.supplier.position for stop in route.stops):
        needed = sum(row.height for row, _ in rows) + table.header.height
        needed += strip_height(flow, stages(target for _, target in rows if target))
        area = flow.take(_map_height(flow, flow.room - needed - 0.5, len(route.stops)))
        flow.page.drawings.append(partial(maps.paint_route, index, route, area))
    _add_rows(flow, table, rows)
    return flow.pages


def _add_head(flow: Flow, project: Project, route: RouteSchedule) -> None:
    problem, units, driver = project.problem, Units.of(project.problem), wording.clean(route.route.driver)
    own_line = len(driver) > _LONGEST_DRIVER_FIGURE
    flow.title(route.route.label, wording.long_date(problem), joined(problem.name, f"Driver: {driver}" * own_line))
    figures = [
        ("Driver", driver or "________________"),
        ("Leave", units.time(route.depart)),
        ("Back", units.time(route.back)),
        ("Stops", fixed(len(route.stops))),
        ("Distance", units.distance(route.distance)),
        ("Load", units.load(route.load)),
    ]
    flow.figures(figures[own_line:])
    if project.plan_is_stale:
        flow.notice("Out of date", ["The day was edited after this route was planned. Check with the dispatcher."])
    if route.violations:
        marked = [str(number) for number, stop in enumerate(route.stops, 1) if wording.broken_at(route, stop)]
        see = [f"See the warning{'s at stops' if len(marked) > 1 else ' at stop'} {', '.join(marked)}."] * bool(marked)
        flow.notice("This route breaks a rule", wording.broken_by_vehicle(route) + see)


def _map_height(flow: Flow, spare: float, stops: int) -> float:
    """As large as costs no extra page, given the `spare` height on the first. Many stops need room for numbers."""
    least = min(max(_SMALLEST_MAP, 2.0 * stops), _LARGEST_MAP)
    while spare < least:
        spare += flow.bottom - _LOST_TO_A_NEW_PAGE
    return min(spare, _LARGEST_MAP)


def _columns(route: RouteSchedule) -> list[Column]:
    return [
        Column("Stop", 9 if len(route.stops) < 1000 else 11, 0.5),
        Column("Arrive", (22 if route.back > DAY else 19) + 3 * region().twelve_hours),
        Column("Supplier"),
        Column("Open", _HOURS_WIDTH),
        Column("Collect", _LOAD_WIDTH, 1),
        Column("On board", _LOAD_WIDTH, 1),
        Column("Tick and sign", _SIGNATURE_WIDTH, 0.5),
    ]


def _rows(table: Table, problem: Problem, route: RouteSchedule) -> list[tuple[Row, _Target]]:
    units, depot = Units.of(problem), problem.depot

    def between(time: float, what: str, detail: str = "", fill: str | None = None) -> tuple[Row, _Target]:
        texts = [Text(joined(what, detail), ink.ALERT if fill else ink.BODY, overhang=_OVERHANG)]
        return table.row("", Text(units.time(time), ink.STRONG), texts, "", "", "", "", fill=fill), None

    rows = [between(route.depart, f"Leave {depot.name or depot.id}", depot.address)]
    for index, stop in enumerate(route.stops):
        target = index + 1, stop.supplier.position if problem.geographic else None
        rows.append((_stop_row(table, problem, route, index), target))
        if (rest := route.rest) and rest.stop_index == index:
            when = f"at stop {index + 1}, {'before' if rest.before_loading else 'after'} loading"
            rows.append(between(rest.start, f"Break until {units.time(rest.end)} {when}", fill=ink.SHADE))
    return [*rows, between(route.back, f"Back at {depot.name or depot.id}")]


def _stop_row(table: Table, problem: Problem, route: RouteSchedule, index: int) -> Row:
    units, stop = Units.of(problem), route.stops[index]
    supplier, broken = stop.supplier, wording.broken_at(route, stop)
    times = [Text(units.time(stop.arrive), ink.STRONG)]
    if units.time(stop.start) != units.time(stop.arrive):
        times.append(Text(f"start {units.time(stop.start)}", ink.CAPTION))
    times.append(Text(f"leave {units.time(stop.leave)}", ink.CAPTION))
    hours = [
        Text(line) for window in supplier.windows for line in _hours_lines(units.window(window), table.room_in("Open"))
    ]
    hours = hours or [Text(units.windows(()))]
    collect, on_board = (
        [Text(units.weight(weight)), Text(units.volume(volume) * bool(volume), ink.DETAIL)]
        for weight, volume in ((supplier.weight, supplier.volume), stop.load)
    )
    name = Text(wording.clean(supplier.label) or "(no name)", ink.STRONG, searchable=True)
    name_lines, *beside = map(len, table.row("", "", name, hours, collect, on_board, "").cells[2:])
    # Below the hours and loads, their columns are free.
    narrow = max(max(beside) - name_lines, 0)
    about = _about(problem, supplier, broken, table.room_in("Supplier") + (0 if narrow else _OVERHANG))
    about[narrow:] = [text._replace(overhang=_OVERHANG) for text in about[narrow:]]
    row = table.row(Text(str(index + 1), ink.STRONG), times, [name, *about], hours, collect, on_board, "")
    return replace(row, least_height=_STOP_HEIGHT, decorate=partial(_decorate_stop, bool(broken)))


def _hours_lines(hours: str, room: float) -> list[str]:
    """Hours that are too wide for the column must wrap at the dash, not before a "+1" or "pm"."""
    opens, dash, closes = hours.partition("–")
    return [opens + dash, closes] if " " in hours and text_width(hours, ink.BODY) > room else [hours]


def _about(problem: Problem, supplier: Supplier, broken: list[str], room: float) -> list[Text]:
    """Address and contact share a line only if it has `room`, so that no phone number is cut in two."""
    where, position = supplier.address, supplier.position
    if problem.geographic and not where and position:
        where = f"{position.y:.5f}, {position.x:.5f}"
    reference = f"Ref. {supplier.id}" * (supplier.label != supplier.id)
    needs = f"Needs {' and '.join(sorted(supplier.needs))}" * bool(supplier.needs)
    off_map = position is None and any(other.position for other in problem.suppliers)
    reach = [where, joined(supplier.contact, supplier.phone, reference)]
    if text_width(joined(*reach), ink.DETAIL) <= room:
        reach = [joined(*reach)]
    texts = [
        *(Text(line, ink.DETAIL) for line in reach),
        Text(joined(needs, f"Note: {supplier.notes}" * bool(supplier.notes.strip())), ink.DETAIL),
        Text("It has no position, so it is not on the map." * off_map, ink.CAPTION),
        *(Text(f"Warning: {message}", ink.ALERT) for message in broken),
    ]
    return [text for text in texts if wording.clean(text.text)]


def _decorate_stop(flagged: bool, page: Page, area: QRectF) -> None:
    left = area.right() - _SIGNATURE_WIDTH
    page.rule(QPointF(left, area.top()), QPointF(left, area.bottom()))
    page.box(QRectF(left + 1.5, area.top() + 1.6, 4, 4), border=0.25)
    if flagged:
        page.box(QRectF(area.left(), area.top(), 1.2, area.height()), fill=ink.BLACK)


def _add_rows(flow: Flow, table: Table, rows: list[tuple[Row, _Target]]) -> None:
    """Each page ends with the codes for its own stops."""
    on_page: list[tuple[int, Point | None]] = []
    for place, (row, target) in enumerate(rows):
        new = [target] if target else []
        # A break, and the return to the depot, stay with the stop before them.
        followers = takewhile(lambda entry: entry[1] is None, rows[place + 1 : place + 3])
        height = row.height + sum(follower.height for follower, _ in followers)
        if on_page and not table.fits(height + strip_height(flow, stages(on_page + new))):
            page = flow.page
            add_strip(flow, stages(on_page))
            if flow.page is page:
                flow.turn_page()
            on_page = []
        table.add(row)
        on_page += new
    add_strip(flow, stages(on_page))
