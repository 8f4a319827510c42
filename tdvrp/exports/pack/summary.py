"""The dispatcher's pages: the whole day, and all that is wrong with it."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter, QPen

from tdvrp.analysis.risk import RISKY_SHARE, Risk
from tdvrp.analysis.saving import SAVING_HEADINGS, Saving, describe_saving, saving_of, saving_rows
from tdvrp.display.units import fixed, format_number, plural
from tdvrp.exports import wording
from tdvrp.exports.pack import page as ink
from tdvrp.exports.pack.contents import Contents
from tdvrp.exports.pack.flow import Figure, Flow
from tdvrp.exports.pack.page import Page
from tdvrp.exports.pack.table import Column, Content, Table, Text, add_table, without_empty
from tdvrp.exports.remarks import HEADING
from tdvrp.exports.setbacks import called_off, is_cut_short
from tdvrp.exports.visits import (
    collected_on,
    count_calls,
    delivered_on,
    dock_arrivals,
    driven_routes,
    has_dock_work,
    has_goods,
    visits_of,
)
from tdvrp.model import Load, Problem
from tdvrp.model.presets import PRESET_TITLES
from tdvrp.roads.describe import describe_roads
from tdvrp.schedule import Schedule, Unassigned

_TITLE = "Dispatch summary"
_MAP_HEIGHTS = (95.0, 80.0, 65.0, 50.0)
_MOST_LATE_STOPS = 10
_NAME_WIDTH = 32.0


def summary_pages(contents: Contents) -> list[Page]:
    """The summary. Its map shrinks if that keeps a small day on one page."""
    lay_out = partial(_lay_out, contents, saving_of(contents.project, contents.schedule))
    pages = lay_out(_MAP_HEIGHTS[0])
    smaller = map(lay_out, _MAP_HEIGHTS[1:] if len(pages) == 2 else ())
    return next((fewer for fewer in smaller if len(fewer) == 1), pages)


def _lay_out(contents: Contents, saving: Saving | None, map_height: float) -> list[Page]:
    problem, schedule = contents.problem, contents.schedule
    flow = Flow(contents.paper, _TITLE, wording.joined(_TITLE, problem.name, wording.long_date(problem)))
    _add_head(flow, contents)
    tags = _tags(schedule)
    shown = [entry.supplier for entry in schedule.unassigned]
    shown += [stop.supplier for route in schedule.routes for stop in route.stops]
    if any(supplier.position for supplier in shown):
        area = flow.take(map_height)
        flow.page.drawings.append(partial(contents.maps.paint_overview, schedule, tags, area))
    flow.paragraph(_basis(problem))
    _add_routes(flow, contents, tags)
    _add_unassigned(flow, contents)
    _add_rules(flow, problem, schedule)
    if remarks := contents.remarks.listed(problem):
        flow.heading(f"{HEADING} ({fixed(len(remarks))})")
        add_table(
            flow, [Column("Van or supplier", wraps=True, least=50), Column("Goods", wraps=True, least=90)], remarks
        )
    for line in wording.left_aside(problem):
        flow.y += 2
        flow.paragraph(line, ink.BODY)
    if has_dock_work(problem, schedule):
        _add_dock(flow, contents)
    if saving:
        flow.heading("Saving", room=50)
        flow.paragraph(describe_saving(saving, contents.units), ink.BODY)
        columns = [Column(title, align=bool(place)) for place, title in enumerate(SAVING_HEADINGS)]
        add_table(flow, columns, saving_rows(saving, contents.units))
    if contents.risk:
        _add_risk(flow, contents, contents.risk)
    return flow.pages


def _add_head(flow: Flow, contents: Contents) -> None:
    problem, schedule, units = contents.problem, contents.schedule, contents.units
    flow.title(_TITLE, wording.long_date(problem), problem.name, contents.stamp)
    served = sum(len(route.stops) for route in schedule.routes)
    wanted = served + len(schedule.unassigned) + len(called_off(problem, "failed"))
    flow.figures(
        [
            Figure("Vehicles", fixed(schedule.vehicles)),
            Figure("Suppliers served", f"{fixed(served)} of {fixed(wanted)}"),
            Figure("Distance", units.distance(schedule.distance)),
            Figure("Working time", units.duration(schedule.duration)),
            *contents.load_figures(*schedule.routes),
            Figure("Cost", units.cost(schedule.cost)),
        ]
    )
    if contents.project.plan_is_stale:
        flow.notice("Out of date", [wording.OUT_OF_DATE])
    if wording.faults_of(problem, schedule):
        flow.notice(wording.verdict(problem, schedule), [schedule.shortfall, "Each is listed below."])
    else:
        at_risk = sum(contents.risk.at_risk) if contents.risk else 0
        caution = f" {plural(at_risk, 'vehicle')} {'is' if at_risk == 1 else 'are'} at risk of running late."
        flow.paragraph(wording.verdict(problem, schedule) + caution * bool(at_risk), ink.STRONG)


def _tags(schedule: Schedule) -> dict[int, str]:
    """Each route's mark on the map: its vehicle's own number, unless two types share one."""
    numbers = {index: route.route.number for index, route in driven_routes(schedule).items()}
    if len(set(numbers.values())) < len(numbers):
        numbers = {index: place for place, index in enumerate(numbers, 1)}
    return {index: str(number) for index, number in numbers.items()}


def _amounts(contents: Contents, load: Load) -> list[Text]:
    """A load in a cell, a line for each unit."""
    parts = contents.units.load_parts(load)
    return [Text(part, ink.DETAIL if place else ink.BODY) for place, part in enumerate(parts)]


def _in_a_line(contents: Contents, load: Load) -> Content:
    parts = contents.units.load_parts(load)
    return ", ".join(parts) if len(parts) <= 2 else _amounts(contents, load)


def _add_routes(flow: Flow, contents: Contents, tags: dict[int, str]) -> None:
    problem, units, routes = contents.problem, contents.units, contents.schedule.routes
    has_trips, delivers = any(route.trips > 1 for route in routes), has_goods(delivered_on(problem, routes))
    rows: list[list[Content]] = []
    for index, tag in tags.items():
        route = routes[index]
        alerts = wording.joined(
            wording.vehicle_status(problem, route),
            f"{plural(len(route.violations), 'rule')} broken" * bool(route.violations),
            "Uses grace" * bool(route.grace),
            "At risk" * bool(contents.risk and contents.risk.at_risk[index] and not route.violations),
        )
        rows.append(
            [
                Text(tag, ink.ALERT),
                [Text(wording.vehicle_and_driver(route)), Text(alerts, ink.ALERT)],
                fixed(route.trips) * has_trips,
                fixed(count_calls(problem, route)),
                Text(units.time(route.depart), ink.STRONG),
                "" if is_cut_short(problem, route) else units.time(route.back),
                units.duration(route.duration),
                units.distance(route.distance),
                _amounts(contents, delivered_on(problem, [route])),
                _amounts(contents, collected_on(problem, [route])),
            ]
        )
    titles = "Trips", "Stops", "Leave", "Back", "Time", "Distance", "Deliver", "Collect" if delivers else "Load"
    columns = [Column("On map", least=18), Column("Vehicle and driver", wraps=True, least=_NAME_WIDTH)]
    columns, rows = without_empty([*columns, *(Column(title, 1, least=12) for title in titles)], rows)
    if rows:
        table = Table(flow, columns, rows)
        for index, cells in zip(tags, rows, strict=True):
            table.add(replace(table.row(cells), decorate=partial(_add_line_sample, contents.maps.route_pen(index))))


def _add_line_sample(line: QPen, page: Page, area: QRectF) -> None:
    def draw(painter: QPainter) -> None:
        painter.setPen(line)
        painter.drawLine(area.topLeft() + QPointF(8.5, 3), area.topLeft() + QPointF(16.5, 3))

    page.drawings.append(draw)


def _add_dock(flow: Flow, contents: Contents) -> None:
    problem, units = contents.problem, contents.units
    arrivals = dock_arrivals(problem, contents.schedule)
    has_several = sum(not depot.is_home for depot in problem.depots) > 1
    marks = contents.maps.depot_marks
    rows: list[list[Content]] = []
    for route, visit in arrivals:
        goes_on = visit.activity.kind == "unload" and visit.leave < route.back
        rows.append(
            [
                Text(units.time(visit.arrive), ink.STRONG),
                f"{marks[visit.place.id]} {visit.place.label}" * has_several,
                wording.vehicle_and_driver(route),
                f"{visit.trip} of {route.trips}" * (route.trips > 1),
                _in_a_line(contents, visit.activity.put_down),
                _in_a_line(contents, visit.activity.taken_on),
                units.time(visit.leave) * goes_on,
                wording.status_of(visit),
            ]
        )
    columns = [
        Column("Arrive"),
        Column("Depot", wraps=True, least=_NAME_WIDTH),
        Column("Vehicle and driver", wraps=True, least=_NAME_WIDTH),
        *(Column(title, 1, least=18) for title in ("Trip", "Unload", "Load", "Leave", "Status")),
    ]
    if rows:
        flow.heading("Arrivals at the dock")
        add_table(flow, *without_empty(columns, rows))


def _add_unassigned(flow: Flow, contents: Contents) -> None:
    """Lists those left out. Suppliers with one reason follow each other, and it is given once."""
    problem, unassigned = contents.problem, contents.schedule.unassigned
    groups: dict[tuple[str, str], list[Unassigned]] = {}
    for entry in unassigned:
        groups.setdefault((entry.reason, entry.remedy), []).append(entry)
    rows: list[list[Content]] = []
    for (reason, remedy), entries in groups.items():
        for place, supplier in enumerate(entry.supplier for entry in entries):
            reach = Text(wording.joined(supplier.contact, supplier.phone), ink.DETAIL)
            goods = contents.units.load_parts(problem.collected(supplier))
            goods += [f"deliver {part}" for part in contents.units.load_parts(problem.delivered(supplier))]
            why = [Text(text, ink.DETAIL) for text in (("As above.", "") if place else (reason, remedy))]
            who = [Text(supplier.label, ink.ALERT, searchable=True), reach]
            rows.append([who, [Text(part, ink.DETAIL) for part in goods], *why])
    if rows:
        flow.heading(f"Unassigned suppliers ({fixed(len(unassigned))})")
        who_column, *why_columns = (
            Column(title, wraps=True, least=40) for title in ("Supplier", "Why", "What would help")
        )
        add_table(flow, [who_column, Column("Load"), *why_columns], rows)


def _add_rules(flow: Flow, problem: Problem, schedule: Schedule) -> None:
    broken = [(route.label, violation.message) for route in schedule.routes for violation in route.violations]
    warned = [(route.label, warning) for route in schedule.routes for warning in wording.warnings_of(problem, route)]
    for heading, title, rows in (
        ("Broken rules", "What is wrong, and by how much", broken),
        ("Warnings", "Worth a look", warned),
    ):
        if rows:
            flow.heading(f"{heading} ({fixed(len(rows))})")
            add_table(flow, [Column("Vehicle", least=25), Column(title, wraps=True, least=120)], rows)


def _add_risk(flow: Flow, contents: Contents, risk: Risk) -> None:
    units = contents.units
    flow.heading("Risk of running late")
    likely = [
        (risk.late_chance[visit.place.id], route, visit, visit.supplier)
        for route in contents.schedule.routes
        for visit in visits_of(contents.problem, route)
        if visit.supplier and visit.is_served and visit.place.id in risk.tight_stops
    ]
    likely.sort(key=lambda entry: -entry[0])
    count = f"{plural(len(likely), 'stop')} {'has' if len(likely) == 1 else 'have'}" if likely else "No stop has"
    cut = f"; these are the {_MOST_LATE_STOPS} likeliest" * (len(likely) > _MOST_LATE_STOPS)
    flow.paragraph(
        f"{count} a chance of over {RISKY_SHARE:.0%} of being late{cut}. "
        f"Late stops on an average day: {format_number(risk.expected_late_stops, 1)}.",
        ink.BODY,
    )
    meaning = (
        " A vehicle is at risk if it misses a closing time, a cut-off, its break or the end of its shift that often."
    )
    flow.paragraph(risk.assumptions + meaning * any(risk.at_risk))
    rows: list[list[Content]] = [
        [
            supplier.label,
            f"{route.label}, stop {visit.number}",
            units.time(visit.arrive),
            [Text(units.window(window)) for window in supplier.windows],
            Text(f"{chance:.0%}", ink.ALERT),
        ]
        for chance, route, visit, supplier in likely[:_MOST_LATE_STOPS]
    ]
    names = [Column(title, wraps=True, least=_NAME_WIDTH) for title in ("Supplier", "Vehicle")]
    add_table(flow, [*names, Column("Arrive"), Column("Open"), Column("Chance late", 1)], rows)


def _basis(problem: Problem) -> str:
    title = PRESET_TITLES.get(problem.traffic.name, problem.traffic.name)
    traffic = "Speeds are the same all day." if problem.traffic.is_free_flow else f"Traffic: {title}."
    return f"{describe_roads(problem)} {traffic} {wording.meaning_of_hours(problem)}"
