"""How the views describe suppliers, stops and routes. All of it is plain text."""

from __future__ import annotations

import math

from gui.session.document import Document
from tdvrp.display.units import Units, fixed, plural
from tdvrp.model import Supplier
from tdvrp.schedule.results import RouteSchedule, Schedule, Stop


def one_line(text: str) -> str:
    return " ".join(text.split())


def route_title(route: RouteSchedule) -> str:
    return one_line(" · ".join(filter(None, [route.route.label, route.route.driver])))


def route_hours(route: RouteSchedule, units: Units) -> str:
    return f"{units.time(route.depart)}–{units.time(route.back)}" if route.stops else ""


def load_share(route: RouteSchedule) -> float | None:
    """How full the vehicle is, by weight or by volume, whichever is more. None if it has no limit."""
    limits = (route.vehicle.max_weight, route.vehicle.max_volume)
    shares = [load / limit for load, limit in zip(route.load, limits, strict=True) if 0 < limit < math.inf]
    return max(shares, default=None)


def route_figures(route: RouteSchedule, units: Units) -> str:
    return f"{plural(len(route.stops), 'stop')} · {units.distance(route.distance)} · {units.load(route.load)}"


def route_details(route: RouteSchedule, units: Units) -> str:
    if not route.stops:
        return f"{route_title(route)}\nNo stops yet. Drag some here."
    share = load_share(route)
    lines = [
        route_title(route) + (" (locked)" if route.route.locked else ""),
        f"Out {route_hours(route, units)} ({units.duration(route.duration)})",
        route_figures(route, units) + ("" if share is None else f" ({share:.0%} full)"),
        f"Driving {units.duration(route.driving)}, waiting {units.duration(route.waiting)}",
    ]
    if route.rest:
        lines.append(f"Break {units.time(route.rest.start)}–{units.time(route.rest.end)}")
    return "\n".join([*lines, *(violation.message for violation in route.violations)])


def supplier_details(supplier: Supplier, units: Units) -> str:
    lines = [supplier.label, supplier.address, f"Open {units.windows(supplier.windows)} · {units.load(supplier.load)}"]
    return "\n".join(filter(None, lines))


def stop_details(route: RouteSchedule, index: int, units: Units) -> str:
    stop: Stop = route.stops[index]
    pinned = " (pinned)" if stop.id in route.route.pinned else ""
    lines = [
        supplier_details(stop.supplier, units),
        f"Stop {index + 1} of {route.route.label}{pinned}",
        f"Arrives {units.time(stop.arrive)}, loads {units.time(stop.start)}–{units.time(stop.finish)}",
    ]
    return "\n".join([*lines, *(broken.message for broken in route.violations if broken.supplier_id == stop.id)])


def place_details(document: Document, supplier: Supplier) -> str:
    """The supplier, and what the plan does with it."""
    units, schedule = document.units, document.schedule
    details = supplier_details(supplier, units)
    if supplier.skipped:
        return f"{details}\nSkipped today"
    if schedule is None:
        return details
    for route in schedule.routes:
        if supplier.id in route.route.stops:
            return stop_details(route, route.route.stops.index(supplier.id), units)
    reasons = (f"Unassigned. {entry.reason} {entry.remedy}" for entry in schedule.unassigned if entry.id == supplier.id)
    return "\n".join([details, *reasons])


def totals(schedule: Schedule, units: Units) -> str:
    return (
        f"{plural(schedule.vehicles, 'van')} · {'' if units.real else 'distance '}{units.distance(schedule.distance)}"
    )


def verdict(schedule: Schedule) -> str:
    parts = [
        f"{plural(len(schedule.violations), 'rule')} broken" if schedule.violations else "",
        f"{fixed(len(schedule.unassigned))} unassigned" if schedule.unassigned else "",
    ]
    return " · ".join(filter(None, parts)) or "all on time"
