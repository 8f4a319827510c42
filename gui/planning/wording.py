"""How the views describe suppliers, activities and routes. All of it is plain text."""

from __future__ import annotations

import math
from itertools import pairwise

from gui.planning.calls import Step, count_calls, first_open_slot, numbered_steps
from gui.session.document import Document
from tdvrp.display.units import Units, plural
from tdvrp.model import Depot, Problem, Supplier
from tdvrp.schedule.results import Activity, RouteSchedule, Schedule, Unassigned


def one_line(text: str) -> str:
    return " ".join(text.split())


def route_title(route: RouteSchedule) -> str:
    return one_line(" · ".join(filter(None, [route.label, route.driver])))


def route_hours(route: RouteSchedule, units: Units) -> str:
    return units.span(route.depart, route.back) if route.activities else ""


def absence(route: RouteSchedule, problem: Problem) -> str:
    """Why the van cannot drive, if it cannot."""
    if first_open_slot(problem, route) is None:
        return "Out of service"
    return "" if route.vehicle.available else "Not in today"


def load_share(route: RouteSchedule, problem: Problem) -> float | None:
    """How full the vehicle gets, in the unit that fills it most. None if it has no limit."""
    parts = zip(route.peak_load, problem.capacity(route.vehicle), strict=False)
    return max((load / limit for load, limit in parts if 0 < limit < math.inf), default=None)


def route_figures(route: RouteSchedule, units: Units) -> str:
    if not route.activities:
        return "no stops"
    trips = route.trips
    last = plural(trips, "trip") if trips > 1 else units.load(route.peak_load)
    return f"{plural(count_calls(route), 'stop')} · {units.distance(route.distance)} · {last}"


def route_details(route: RouteSchedule, problem: Problem) -> str:
    if not route.activities:
        return f"{route_title(route)}\nNo stops yet. Drag some here."
    units, is_set = Units.of(problem), route.route.departure is not None
    lines = [
        route_title(route) + " (locked)" * route.route.locked,
        f"Out {route_hours(route, units)} ({units.duration(route.duration)})" + ", leaving at a set time" * is_set,
        route_figures(route, units),
        f"At its fullest: {units.load_within(route.peak_load, problem.capacity(route.vehicle))}",
        f"Driving {units.duration(route.driving)}, waiting {units.duration(route.waiting)}",
        *(f"Break {units.span(one.start, one.leave)}" for one in route.activities if one.kind == "break"),
    ]
    return "\n".join([*lines, *(remark.message for remark in (*route.violations, *route.warnings))])


def activity_title(activity: Activity, units: Units) -> str:
    place = one_line(activity.place.label)
    return {
        "start": f"Leave {place}",
        "stop": place,
        "unload": f"{'Unload' if any(activity.put_down) or not any(activity.taken_on) else 'Load'} at {place}",
        "break": f"Break, {units.duration(activity.leave - activity.start)}",
        "end": f"End at {place}",
    }[activity.kind]


def goods_moved(activity: Activity, units: Units) -> str:
    """Such as "Delivers 20 kg · collects 100 kg". Empty if nothing is."""
    verbs = ("delivers", "collects") if activity.kind == "stop" else ("unloads", "loads")
    moves = zip(verbs, (activity.put_down, activity.taken_on), strict=True)
    return sentence(" · ".join(f"{verb} {units.load(load)}" for verb, load in moves if any(load)))


def sentence(text: str) -> str:
    return text[:1].upper() + text[1:]


def supplier_details(supplier: Supplier, problem: Problem) -> str:
    units = Units.of(problem)
    goods = [units.load(problem.collected(supplier))] * supplier.collects
    goods += [f"deliver {units.load(problem.delivered(supplier))}"] * supplier.delivers
    lines = [supplier.label, supplier.address, " · ".join([f"Open {units.windows(supplier.windows)}", *goods])]
    return "\n".join(filter(None, lines))


def depot_details(depot: Depot, units: Units) -> str:
    kind = "A driver's home" if depot.is_home else f"Open {units.window(depot.hours)}"
    return "\n".join(filter(None, [depot.label, depot.address, kind]))


def step_details(route: RouteSchedule, step: Step, problem: Problem) -> str:
    units, activity = Units.of(problem), step.activity
    hours = units.span(activity.start, activity.leave)
    if isinstance(activity.place, Supplier) and activity.kind == "stop":
        trip, pinned = f", trip {activity.trip}" * (route.trips > 1), " (pinned)" * (activity.id in route.route.pinned)
        lines = [
            supplier_details(activity.place, problem),
            f"{f'Stop {step.number}' if step.number else 'A stop'} of {route.label}{trip}{pinned}",
            f"Arrives {units.time(_arrival(route, activity))}, loads {hours}",
            *(one.message for one in (*route.violations, *route.warnings) if one.supplier_id == activity.id),
        ]
    else:
        lines = [activity_title(activity, units), f"{route.label}, {hours}", goods_moved(activity, units)]
    if activity.kind in ("start", "stop", "unload"):
        lines.append(f"Then on board: {units.load_within(activity.load, problem.capacity(route.vehicle))}")
    lines.append("Failed: nothing was loaded" if activity.failed else "Can no longer be moved" * activity.is_past)
    return "\n".join(filter(None, lines))


def _arrival(route: RouteSchedule, stop: Activity) -> float:
    """A driver who rests before loading has arrived when the break begins."""
    earlier = (before for before, after in pairwise(route.activities) if after is stop)
    rests = (before for before in earlier if before.kind == "break" and before.place == stop.place)
    return next(rests, stop).arrive


def why_unassigned(entry: Unassigned, schedule: Schedule) -> str:
    """A cause that lies with the whole day is said once, by `Schedule.shortfall`, and not for each supplier."""
    is_its_own = entry.kind != "no room" or not schedule.shortfall
    return f"{entry.reason} {entry.remedy}".strip() if is_its_own else ""


def place_details(document: Document, supplier: Supplier) -> str:
    """The supplier, and what the plan does with it."""
    problem, schedule = document.problem, document.schedule
    details = supplier_details(supplier, problem)
    if supplier.fault:
        return f"{details}\nLeft out, since its row is faulty. {supplier.fault}"
    if not problem.is_active(supplier):
        return f"{details}\n{'Skipped' if supplier.skipped else 'Not due'} today"
    if schedule is None:
        return details
    for route in (route for route in schedule.routes if supplier.id in route.route.stops):
        for step in numbered_steps(problem, route):
            if step.supplier_id == supplier.id and not step.activity.failed:
                return step_details(route, step, problem)
    entries = (entry for entry in schedule.unassigned if entry.id == supplier.id)
    return "\n".join([details, *(f"Unassigned. {one.reason} {one.remedy}" for one in entries)])


def totals(schedule: Schedule, units: Units) -> str:
    return (
        f"{plural(schedule.vehicles, 'van')} · {'' if units.real else 'distance '}{units.distance(schedule.distance)}"
    )
