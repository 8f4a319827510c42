"""The dispatcher's pages: the whole day, and all that is wrong with it."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QPointF, QRectF, QSizeF
from PySide6.QtGui import QPainter

from tdvrp.analysis.risk import Risk
from tdvrp.display.region import region
from tdvrp.display.units import Units, fixed, format_number, plural
from tdvrp.exports import wording
from tdvrp.exports.pack import page as ink
from tdvrp.exports.pack.flow import Column, Flow, Table, Text
from tdvrp.exports.pack.maps import Maps, route_pen
from tdvrp.exports.pack.page import Page
from tdvrp.model import Problem, Project
from tdvrp.model.presets import PRESET_TITLES
from tdvrp.roads.describe import describe_roads
from tdvrp.schedule import Schedule

_TITLE = "Dispatch summary"
_MAP_HEIGHT, _SMALL_MAP_HEIGHT = 95.0, 68.0
_LIKELY_LATE = 0.1
_MOST_LATE_STOPS = 10


def summary_pages(project: Project, schedule: Schedule, risk: Risk | None, maps: Maps, paper: QSizeF) -> list[Page]:
    """The map shrinks if that keeps a small day on one page."""
    lay_out = partial(_lay_out, project, schedule, risk, maps, paper)
    pages = lay_out(_MAP_HEIGHT)
    return min(pages, lay_out(_SMALL_MAP_HEIGHT), key=len) if len(pages) == 2 else pages


def _lay_out(
    project: Project, schedule: Schedule, risk: Risk | None, maps: Maps, paper: QSizeF, map_height: float
) -> list[Page]:
    problem, units = project.problem, Units.of(project.problem)
    date = wording.long_date(problem)
    flow = Flow(paper, _TITLE, wording.joined(_TITLE, problem.name, date))
    flow.title(_TITLE, date, problem.name)
    served = sum(len(route.stops) for route in schedule.routes)
    flow.figures(
        [
            ("Vehicles", fixed(schedule.vehicles)),
            ("Suppliers served", f"{fixed(served)} of {fixed(served + len(schedule.unassigned))}"),
            ("Distance", units.distance(schedule.distance)),
            ("Working time", units.duration(schedule.duration)),
            ("Load", units.weight(sum(route.load[0] for route in schedule.routes))),
            ("Cost", units.cost(schedule.cost)),
        ]
    )
    if project.plan_is_stale:
        flow.notice("Out of date", [wording.OUT_OF_DATE])
    if schedule.unassigned or schedule.violations:
        flow.notice(wording.verdict(schedule), ["Each is listed below."])
    else:
        flow.paragraph(wording.verdict(schedule), ink.STRONG)
    tags = _tags(schedule)
    if any(supplier.position for supplier in problem.suppliers if not supplier.skipped):
        area = flow.take(map_height)
        flow.page.drawings.append(partial(maps.paint_overview, schedule, tags, area))
    flow.paragraph(_basis(problem))
    _add_routes(flow, units, schedule, tags, risk)
    _add_unassigned(flow, units, schedule)
    _add_broken_rules(flow, schedule)
    if skipped := [supplier.label for supplier in problem.suppliers if supplier.skipped]:
        flow.y += 3
        flow.paragraph(f"Skipped today: {'; '.join(skipped)}.", ink.BODY)
    if risk:
        _add_risk(flow, problem, schedule, risk)
    return flow.pages


def _tags(schedule: Schedule) -> dict[int, str]:
    """Each vehicle's own number, unless two types share one."""
    numbers = {index: route.route.number for index, route in enumerate(schedule.routes) if route.stops}
    if len(set(numbers.values())) < len(numbers):
        numbers = {index: place for place, index in enumerate(numbers, 1)}
    return {index: str(number) for index, number in numbers.items()}


def _add_routes(flow: Flow, units: Units, schedule: Schedule, tags: dict[int, str], risk: Risk | None) -> None:
    clock = 18 if region().twelve_hours else 16
    widths = {
        "Stops": 11,
        "Leave": clock,
        "Latest safe departure": clock + 1,
        "Back": clock,
        "Time": 21,
        "Distance": 18,
    }
    widths["Load"] = 30 if any(route.load[1] for route in schedule.routes) else 20
    columns = [Column("On map", 18), Column("Vehicle and driver"), *(Column(*pair, 1) for pair in widths.items())]
    table = Table(flow, columns)
    for index, tag in tags.items():
        route = schedule.routes[index]
        safe = risk.latest_safe_departure[index] if risk else None
        too_late = safe is None or round(safe) < round(route.depart)
        who = [Text(wording.joined(route.route.label, route.route.driver))]
        if route.violations:
            who.append(Text(f"{plural(len(route.violations), 'rule')} broken", ink.ALERT))
        row = table.row(
            Text(tag, ink.ALERT),
            who,
            fixed(len(route.stops)),
            units.time(route.depart),
            Text("none" if safe is None else units.time(safe), ink.STRONG if too_late else ink.BODY),
            units.time(route.back),
            units.duration(route.duration),
            units.distance(route.distance),
            units.load(route.load),
        )
        table.add(replace(row, decorate=partial(_add_line_sample, index)))


def _add_line_sample(index: int, page: Page, area: QRectF) -> None:
    def draw(painter: QPainter) -> None:
        painter.setPen(route_pen(index))
        painter.drawLine(area.topLeft() + QPointF(7.5, 3), area.topLeft() + QPointF(16.5, 3))

    page.drawings.append(draw)


def _add_unassigned(flow: Flow, units: Units, schedule: Schedule) -> None:
    if not schedule.unassigned:
        return
    flow.heading(f"Unassigned suppliers ({fixed(len(schedule.unassigned))})")
    table = Table(flow, [Column("Supplier"), Column("Load", 20), Column("Why"), Column("What would help")])
    for entry in schedule.unassigned:
        supplier = entry.supplier
        who = [
            Text(supplier.label, ink.ALERT, searchable=True),
            Text(wording.joined(supplier.contact, supplier.phone), ink.DETAIL),
        ]
        details = units.load(supplier.load), entry.reason, entry.remedy
        table.add(table.row(who, *(Text(detail, ink.DETAIL) for detail in details)))


def _add_broken_rules(flow: Flow, schedule: Schedule) -> None:
    if not schedule.violations:
        return
    flow.heading(f"Broken rules ({fixed(len(schedule.violations))})")
    table = Table(flow, [Column("Vehicle", 34), Column("What is wrong, and by how much")])
    for route in schedule.routes:
        for violation in route.violations:
            table.add(table.row(route.route.label, violation.message))


def _add_risk(flow: Flow, problem: Problem, schedule: Schedule, risk: Risk) -> None:
    units = Units.of(problem)
    flow.heading("Risk of running late")
    likely = [
        (chance, route, number, stop)
        for route in schedule.routes
        for number, stop in enumerate(route.stops, 1)
        if (chance := risk.late_chance.get(stop.id, 0.0)) >= _LIKELY_LATE
    ]
    likely.sort(key=lambda entry: -entry[0])
    count = f"{plural(len(likely), 'stop')} {'has' if len(likely) == 1 else 'have'}" if likely else "No stop has"
    cut = f"; these are the {_MOST_LATE_STOPS} likeliest" * (len(likely) > _MOST_LATE_STOPS)
    flow.paragraph(
        f"{count} a chance of {_LIKELY_LATE:.0%} or more of being late{cut}. "
        f"Late stops on an average day: {format_number(risk.expected_late_stops, 1)}.",
        ink.BODY,
    )
    flow.paragraph(
        f"{risk.assumptions} In the list of vehicles, a latest safe departure is bold if it is before the planned "
        'one, and "none" if no time is that safe.'
    )
    columns = [Column("Supplier"), Column("Vehicle", 38), Column("Arrive", 17), Column("Open", 40)]
    table = Table(flow, [*columns, Column("Chance late", 20, 1)])
    for chance, route, number, stop in likely[:_MOST_LATE_STOPS]:
        visit = f"{route.route.label}, stop {number}", units.time(stop.arrive), units.windows(stop.supplier.windows)
        table.add(table.row(stop.supplier.label, *visit, Text(f"{chance:.0%}", ink.ALERT)))


def _basis(problem: Problem) -> str:
    title = PRESET_TITLES.get(problem.traffic.name, problem.traffic.name)
    traffic = "Speeds are the same all day." if problem.traffic.is_free_flow else f"Traffic: {title}."
    return f"{describe_roads(problem)} {traffic} {wording.meaning_of_hours(problem)}"
