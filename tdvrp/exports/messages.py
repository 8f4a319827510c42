"""Text messages for drivers and suppliers. They are only written here; the dispatcher sends them."""

from __future__ import annotations

from collections.abc import Sequence

from tdvrp.display.units import Units
from tdvrp.exports import wording
from tdvrp.exports.navigation import stages, waypoint_of
from tdvrp.exports.setbacks import called_off
from tdvrp.exports.visits import Visit, calls_of, has_goods, visits_of
from tdvrp.model import Problem, Supplier
from tdvrp.schedule import RouteSchedule


def driver_message(problem: Problem, route: RouteSchedule) -> str:
    """What a driver has yet to do, a line for each call, and links that lead through them all."""
    units, visits = Units.of(problem), visits_of(problem, route)
    calls = calls_of(visit for visit in visits if not visit.is_done and not visit.activity.failed)
    head = ", ".join(filter(None, [route.label, route.driver]))
    if problem.under_way:
        head += f", as of {units.time(problem.under_way.now)}"
    elif problem.date:
        head += f", {wording.long_date(problem)}"
    lines = [f"{head}:" if any(call[0].supplier for call in calls) else f"{head}: no more stops."]
    for call in calls:
        lines.append(_call_line(call, visits[0], units))
        # Even a break before loading follows the arrival, so that the times never run backwards.
        lines += [f"Break {wording.break_at(visit, units)}" for visit in call if visit.rest]
    found = stages(filter(None, (waypoint_of(problem, call, visits[0].place) for call in calls)))
    lines += [f"Directions ({stage.caption.lower()}): {stage.link}" for stage in found]
    return "\n".join(map(wording.clean, lines))


def _call_line(call: Sequence[Visit], start: Visit, units: Units) -> str:
    first = call[0]
    time = units.time(first.leave if first.activity.kind == "start" else first.arrive)
    what = f"{first.number}. {wording.names_of(call)}" if first.supplier else wording.movement(first, start)
    where = first.place.address if first.supplier or (first.is_at_dock and first.place != start.place) else ""
    parts = [f"{time} " + ", ".join(filter(None, [what, where]))]
    if units.time(first.activity.start) != time and first.supplier:
        parts.append(f"Start at {units.time(first.activity.start)}")
    for visit in call:
        parts += [*wording.handling(visit, units), wording.grace_used(visit, units)]
    suppliers = [visit.supplier for visit in call if visit.supplier]
    parts += dict.fromkeys(text for one in suppliers for text in (one.notes, one.phone and f"Tel. {one.phone}"))
    return ". ".join(filter(None, (part.strip().removesuffix(".") for part in parts))) + "."


def supplier_message(problem: Problem, route: RouteSchedule | None, supplier_id: str) -> str:
    """When a supplier should now expect the van, or that there is no time yet if it is not on this route."""
    visits = visits_of(problem, route) if route else []
    visit = next((visit for visit in visits if visit.is_served and visit.place.id == supplier_id), None)
    return arrival_message(problem, visit) if visit else no_time_message(problem, problem.supplier(supplier_id))


def arrival_message(problem: Problem, visit: Visit) -> str:
    """A supplier's message. It gives the start of loading, since the wait outside the gate is of no use to them."""
    units, activity, supplier = Units.of(problem), visit.activity, problem.supplier(visit.place.id)
    time = units.time(activity.start).replace(" +1", " the next day")
    if visit.is_done:
        return f"Your {_job(problem, supplier)} was made at {time}."
    work = [f"deliver {units.load(activity.put_down)}"] * supplier.delivers
    work += [
        f"collect {units.load(activity.taken_on) if has_goods(activity.taken_on) else 'your goods'}"
    ] * supplier.collects
    expect = "now expect" if problem.under_way else "expect"
    overdue = activity.grace + activity.late
    remark = f" That is {units.duration(overdue)} later than your opening hours allow." * bool(overdue)
    return f"For your {_job(problem, supplier)}, we {expect} to {' and '.join(work)} at about {time}.{remark}"


def no_time_message(problem: Problem, supplier: Supplier) -> str:
    if supplier in called_off(problem, "failed"):
        return f"We called, but could not make your {_job(problem, supplier)}."
    if supplier in called_off(problem, "cancelled"):
        return f"Your {_job(problem, supplier)} is cancelled."
    return f"We have no time yet for your {_job(problem, supplier)}."


def _job(problem: Problem, supplier: Supplier) -> str:
    return wording.job_of(supplier) + (f" on {wording.long_date(problem)}" if problem.date else "")
