"""What the printed pack and the exports say in the same words."""

from __future__ import annotations

import re
from collections.abc import Sequence

from tdvrp.display.dates import day_name
from tdvrp.display.units import Units, plural
from tdvrp.exports.setbacks import called_off, is_out_of_service, late_back, stranded_on
from tdvrp.exports.visits import Visit, collected_on, delivered_on, has_goods
from tdvrp.model import TOLERANCE, Problem, Supplier
from tdvrp.schedule import RouteSchedule, Schedule

OUT_OF_DATE = "The day was edited after it was planned. The figures follow the edits, but the routes may not suit them."

_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029]+")
# Left open in a name, these would reverse the figures that follow it.
_DIRECTION_OVERRIDES = re.compile("[\u202a-\u202e\u2066-\u2069]")
_NO_CHARACTERS = re.compile("[\ud800-\udfff\ufffe\uffff]")


def clean(text: str) -> str:
    """One line that XML, UTF-8 and a font can all carry."""
    return _NO_CHARACTERS.sub("\ufffd", _DIRECTION_OVERRIDES.sub("", _CONTROLS.sub(" ", text))).strip()


def joined(*parts: str) -> str:
    return " · ".join(filter(None, parts))


def long_date(problem: Problem) -> str:
    return day_name(problem.date) if problem.date else ""


def meaning_of_hours(problem: Problem) -> str:
    return f"Loading must {'start and finish' if problem.finish_by_closing else 'start'} within the opening hours."


def vehicle_and_driver(route: RouteSchedule) -> str:
    return joined(route.label, route.driver)


def revision(problem: Problem, time: float | None = None) -> str:
    """Such as "Revised 11:05": at this time, or else at the now of a day under way. Empty with neither."""
    time = problem.under_way.now if time is None and problem.under_way else time
    return "" if time is None else f"Revised {Units.of(problem).time(time)}"


def job_of(supplier: Supplier) -> str:
    """The kind of work: "pickup", "delivery", or "delivery and pickup"."""
    return " and ".join(["delivery"] * supplier.delivers + ["pickup"] * supplier.collects)


def names_of(call: Sequence[Visit]) -> str:
    return ", ".join(dict.fromkeys(visit.place.label for visit in call))


def status_of(visit: Visit) -> str:
    """Empty while it lies ahead."""
    if visit.activity.failed:
        return "Cancelled" if visit.is_cancelled else "Failed"
    if visit.is_stranded:
        return "Stranded"
    return "Done" if visit.is_done else ""


def vehicle_status(problem: Problem, route: RouteSchedule) -> str:
    """Empty unless the van is out of service or back late."""
    late = late_back(problem, route)
    return joined(
        "Out of service" if is_out_of_service(problem, route) else "",
        f"Back {Units.of(problem).duration(late)} late" if late else "",
    )


def breakdown(problem: Problem, route: RouteSchedule) -> str:
    """Empty unless the van is out of service."""
    if not is_out_of_service(problem, route):
        return ""
    if not (names := dict.fromkeys(supplier.label for supplier in stranded_on(problem, route))):
        return f"{route.label} is out of service."
    load = Units.of(problem).load(route.activities[-1].load)
    goods = f"the goods from {'; '.join(names)}"
    on_board = f"{load}, including {goods}" if has_goods(route.activities[-1].load) else goods
    return f"{route.label} is out of service. Stranded on board: {on_board}."


def late_return(problem: Problem, route: RouteSchedule) -> str:
    """Empty unless the van is back after its day ends."""
    units, late, closes = Units.of(problem), late_back(problem, route), problem.working_hours(route.vehicle).closes
    return f"{route.label} is back {units.duration(late)} after its day ends at {units.time(closes)}." if late else ""


def mishaps(problem: Problem, route: RouteSchedule) -> list[str]:
    """A breakdown, and a late return that breaks no rule only because it can no longer be changed."""
    is_settled = route.is_used and route.activities[-1].is_past
    return list(filter(None, [breakdown(problem, route), late_return(problem, route) if is_settled else ""]))


def warnings_of(problem: Problem, route: RouteSchedule) -> list[str]:
    """All that breaks no rule, but is worth a look."""
    return [*mishaps(problem, route), *(warning.message for warning in route.warnings)]


def handling(visit: Visit, units: Units) -> list[str]:
    """What is put down and taken on, such as "Unload 900 kg" and "Load 2 pallets"."""
    verbs = ("Deliver", "Collect") if visit.supplier else ("Unload", "Load")
    loads = visit.activity.put_down, visit.activity.taken_on
    return [f"{verb} {units.load(load)}" for verb, load in zip(verbs, loads, strict=True) if has_goods(load)]


def goods_of(problem: Problem, routes: Sequence[RouteSchedule]) -> list[str]:
    """What these routes collect and deliver in all."""
    loads = {"Collect": collected_on(problem, routes), "Deliver": delivered_on(problem, routes)}
    return [f"{verb} {Units.of(problem).load(load)}" for verb, load in loads.items() if has_goods(load)]


def movement(visit: Visit, first: Visit) -> str:
    """What a van does at a place that is no stop. `first` is the start of its day."""
    name, activity = visit.place.label, visit.activity
    if activity.kind == "start":
        return f"Leave {name}"
    if activity.kind == "end":
        return f"{'Back' if visit.place == first.place else 'Finish'} at {name}"
    return f"{'Load' if visit.only_loads else 'Unload'} at {name}"


def cut_off(problem: Problem, supplier: Supplier) -> str:
    """Empty unless its goods are due at a depot."""
    if supplier.due_at_depot is None:
        return ""
    return f"Due at the depot by {Units.of(problem).time(problem.trip_hours(supplier).closes)}"


def grace_used(visit: Visit, units: Units) -> str:
    """Empty unless the stop is served in its grace period."""
    grace = visit.activity.grace
    return f"Uses {units.duration(grace)} of grace after closing." if grace > TOLERANCE else ""


def broken_at(route: RouteSchedule, visit: Visit) -> list[str]:
    if not visit.is_served:
        return []
    return [violation.message for violation in route.violations if violation.supplier_id == visit.place.id]


def cautions_at(route: RouteSchedule, visit: Visit) -> list[str]:
    """The route's warnings about this stop, other than grace, which `grace_used` words."""
    warnings = route.warnings if visit.is_served else ()
    return [one.message for one in warnings if one.supplier_id == visit.place.id and one.rule != "grace"]


def remarks_at(route: RouteSchedule, visit: Visit, units: Units) -> list[str]:
    """All that is wrong at a stop, or worth a look."""
    stranded = f"Its goods are on {route.label}, which is out of service." if visit.is_stranded else ""
    return list(
        filter(None, [*broken_at(route, visit), *cautions_at(route, visit), grace_used(visit, units), stranded])
    )


def broken_by_vehicle(route: RouteSchedule) -> list[str]:
    """The broken rules that belong to none of its stops."""
    return [violation.message for violation in route.violations if violation.supplier_id not in route.route.stops]


def break_at(visit: Visit, units: Units) -> str:
    """Empty unless the driver's break is taken here."""
    if visit.rest is None:
        return ""
    return f"{units.time(visit.rest.start)}–{units.time(visit.rest.leave - visit.rest.held)}, {break_order(visit)}"


def break_order(visit: Visit) -> str:
    return f"{'before' if visit.rests_first else 'after'} {'loading' if visit.supplier else 'unloading'}"


def cautions(route: RouteSchedule) -> list[str]:
    """The warnings that belong to none of its stops."""
    return [warning.message for warning in route.warnings if warning.supplier_id not in route.route.stops]


def left_aside(problem: Problem) -> list[str]:
    """A line each for the suppliers that failed, were cancelled or skipped, and those whose weekday it is not."""
    failed, cancelled = called_off(problem, "failed"), called_off(problem, "cancelled")
    named = {one.id for one in (*failed, *cancelled)}
    groups = {
        "Failed today": [one.label for one in failed],
        "Cancelled today": [one.label for one in cancelled],
        "Skipped today": [one.label for one in problem.suppliers if one.skipped and not (one.fault or one.id in named)],
        "Not due today": [one.label for one in not_due(problem)],
    }
    return [f"{title}: {'; '.join(names)}." for title, names in groups.items() if names]


def not_due(problem: Problem) -> list[Supplier]:
    return [one for one in problem.suppliers if not one.skipped and not problem.is_active(one)]


def faults_of(problem: Problem, schedule: Schedule) -> list[str]:
    """What is wrong with the day, counted: such as "2 suppliers unassigned"."""
    routes = schedule.routes
    faulty = sum(entry.kind == "fault" for entry in schedule.unassigned)
    counts = (
        (len(schedule.unassigned) - faulty, "supplier", "unassigned"),
        (faulty, "faulty row", "skipped"),
        (len(schedule.violations), "rule", "broken"),
        (sum(is_out_of_service(problem, route) for route in routes if route.is_used), "vehicle", "out of service"),
        (sum(len(stranded_on(problem, route)) for route in routes), "pickup", "stranded"),
        (len(called_off(problem, "failed")), "stop", "failed"),
        (sum(bool(late_back(problem, route)) for route in routes), "vehicle", "back late"),
    )
    return [f"{plural(count, noun)} {state}" for count, noun, state in counts if count]


def verdict(problem: Problem, schedule: Schedule) -> str:
    """Whether the plan can go out as it is."""
    if faults := faults_of(problem, schedule):
        return " and ".join(filter(None, [", ".join(faults[:-1]), faults[-1]])) + "."
    if not schedule.vehicles:
        return "There is nothing to collect."
    late = sum(activity.grace > TOLERANCE for route in schedule.routes for activity in route.activities)
    grace = f" Grace after closing is used at {plural(late, 'stop')}." * bool(late)
    return f"Every supplier is served, and no rule is broken.{grace}"
