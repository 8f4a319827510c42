"""What the printed pack and the exports say in the same words."""

from __future__ import annotations

import re
from collections.abc import Sequence

from tdvrp.display.region import WEEKDAYS, region
from tdvrp.display.units import Units, plural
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
    date = problem.date
    return f"{WEEKDAYS[date.weekday()]} {region().date(date)}" if date else ""


def meaning_of_hours(problem: Problem) -> str:
    return f"Loading must {'start and finish' if problem.finish_by_closing else 'start'} within the opening hours."


def vehicle_and_driver(route: RouteSchedule) -> str:
    return joined(route.label, route.driver)


def revision(problem: Problem, time: float | None = None) -> str:
    """Such as "Revised 11:05": at this time, or else at the now of a day under way. Empty with neither."""
    time = problem.under_way.now if time is None and problem.under_way else time
    return "" if time is None else f"Revised {Units.of(problem).time(time)}"


def is_out_of_service(problem: Problem, route: RouteSchedule) -> bool:
    log = problem.under_way.log_of(route.vehicle.name, route.route.number) if problem.under_way else None
    return bool(log and log.out_of_service)


def job_of(supplier: Supplier) -> str:
    """The kind of work: "pickup", "delivery", or "delivery and pickup"."""
    return " and ".join(["delivery"] * supplier.delivers + ["pickup"] * supplier.collects)


def names_of(call: Sequence[Visit]) -> str:
    return ", ".join(dict.fromkeys(visit.place.label for visit in call))


def status_of(visit: Visit) -> str:
    """Empty while it lies ahead."""
    return "Failed" if visit.activity.failed else "Done" * visit.is_done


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
    if visit.supplier is None:
        return []
    return [violation.message for violation in route.violations if violation.supplier_id == visit.place.id]


def broken_by_vehicle(route: RouteSchedule) -> list[str]:
    """The broken rules that belong to none of its stops."""
    stops = {activity.id for activity in route.activities if activity.kind == "stop"}
    return [violation.message for violation in route.violations if violation.supplier_id not in stops]


def break_at(visit: Visit, units: Units) -> str:
    """Empty unless the driver's break is taken here."""
    if visit.rest is None:
        return ""
    return f"{units.time(visit.rest.start)}–{units.time(visit.rest.leave - visit.rest.held)}, {break_order(visit)}"


def break_order(visit: Visit) -> str:
    return f"{'before' if visit.rests_first else 'after'} {'loading' if visit.supplier else 'unloading'}"


def cautions(route: RouteSchedule) -> list[str]:
    """The route's warnings other than grace, which each stop says for itself."""
    return [warning.message for warning in route.warnings if warning.rule != "grace"]


def left_aside(problem: Problem) -> list[str]:
    """A line each for the suppliers that were skipped on purpose, and those whose weekday it is not."""
    groups = {
        "Skipped today": [one.label for one in problem.suppliers if one.skipped and not one.fault],
        "Not due today": [one.label for one in not_due(problem)],
    }
    return [f"{title}: {'; '.join(names)}." for title, names in groups.items() if names]


def not_due(problem: Problem) -> list[Supplier]:
    return [one for one in problem.suppliers if not one.skipped and not problem.is_active(one)]


def verdict(schedule: Schedule) -> str:
    """Whether the plan can go out as it is."""
    faulty = sum(entry.kind == "fault" for entry in schedule.unassigned)
    counts = (
        (len(schedule.unassigned) - faulty, "supplier", "unassigned"),
        (faulty, "faulty row", "skipped"),
        (len(schedule.violations), "rule", "broken"),
    )
    if faults := [f"{plural(count, noun)} {state}" for count, noun, state in counts if count]:
        return " and ".join(filter(None, [", ".join(faults[:-1]), faults[-1]])) + "."
    if not schedule.vehicles:
        return "There is nothing to collect."
    late = sum(activity.grace > TOLERANCE for route in schedule.routes for activity in route.activities)
    grace = f" Grace after closing is used at {plural(late, 'stop')}." * bool(late)
    return f"Every supplier is served, and no rule is broken.{grace}"
