"""Writes events into a day under way. Routes change only as far as the event itself demands."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any, Literal

from tdvrp.display.units import Units
from tdvrp.errors import bad_input
from tdvrp.model import DAY, Done, Project, SpeedCurve, Supplier, VehicleLog, Window
from tdvrp.model.basics import require, require_amount
from tdvrp.model.edits import with_route
from tdvrp.model.under_way import Setback
from tdvrp.replanning import events
from tdvrp.replanning.advancing import advance
from tdvrp.replanning.past import (
    Van,
    calls_ahead,
    calls_in,
    find_van,
    label_of,
    log_of,
    plan_of,
    route_of,
    state_of,
    van_serving,
    with_log,
    with_state,
)
from tdvrp.replanning.retiming import arriving_at, count_begun, held_up, with_changed
from tdvrp.schedule import Evaluator

_MOST_EXTRA_DRIVING = 9.0


def record(
    project: Project, now: float, happened: Iterable[events.Event] = (), evaluator: Evaluator | None = None
) -> Project:
    """The day at `now`, with the plan taken as kept until then, except as the events say.

    `evaluator` is as for `advance`.
    """
    project = advance(project, now, evaluator)
    for event in happened:
        project = _apply(project, event)
    return project


def _apply(project: Project, event: events.Event) -> Project:
    problem, plan = project.problem, plan_of(project)
    match event:
        case events.Collected():
            return _collect(project, event)
        case events.Failed():
            return _fail(project, event)
        case events.Cancelled():
            return _cancel(project, event.supplier)
        case events.Delayed():
            return _delay(project, find_van(problem, plan, event.vehicle), event.minutes)
        case events.OutOfService():
            return _take_out(project, find_van(problem, plan, event.vehicle))
        case events.BackInService():
            return _put_back(project, find_van(problem, plan, event.vehicle))
        case events.SlowerTraffic():
            return _slow_down(project, event.extra)
        case events.NewOrder():
            return _add(project, event.supplier)
    raise bad_input(f"{event!r} is no event.", "Give one such as tdvrp.Delayed(vehicle, minutes).")


# Stops


def _collect(project: Project, event: events.Collected) -> Project:
    problem, now, units = project.problem, state_of(project.problem).now, Units.of(project.problem)
    van, supplier = _van_sent_to(project, event.supplier), problem.supplier(event.supplier)
    done = log_of(problem, van).done
    index = _index_of(done, supplier.id)
    at = event.at if event.at is not None else now if index is None else min(done[index].leave, now)
    require(at <= now, f"{units.time(at)} is still to come: it is now {units.time(now)}.", "Give an earlier time.")
    earliest = problem.horizon.opens
    require(
        at >= earliest, f"{units.time(at)} is before the day's start, {units.time(earliest)}.", "Give a later time."
    )
    if index is None or any(one.confirmed and one.leave > at for one in done[:index]):
        return _call_out_of_turn(project, van, _visit(supplier.id, at - supplier.service, at, load=event.load))
    old = done[index]
    start = min(at, max(at - (old.leave - old.start), done[index - 1].leave))
    load = old.load if event.load is None else event.load
    arrive = min(old.arrive, start) if old.arrive < old.start else start
    changed = replace(old, arrive=arrive, start=start, leave=at, load=load, confirmed=True)
    return _with_corrected(project, van, with_changed(problem, done, index, changed, now))


def _fail(project: Project, event: events.Failed) -> Project:
    problem, now = project.problem, state_of(project.problem).now
    van, supplier = _van_sent_to(project, event.supplier), problem.supplier(event.supplier)
    done = log_of(problem, van).done
    if (index := _index_of(done, supplier.id)) is None:
        project = _call_out_of_turn(project, van, _visit(supplier.id, now, now, failed=True))
    else:
        project = _called_in_vain(project, van, index, min(done[index].arrive, now))
    if event.retry_from is None:
        return _set_back(project, supplier.id, "failed", skipped=True)
    earliest, latest = max(event.retry_from, now), problem.horizon.closes
    hours = problem.opening_hours(supplier) or (Window(earliest, max(latest, earliest)),)
    windows = tuple(Window(max(opens, earliest), closes) for opens, closes in hours if closes > earliest)
    cause = f"{supplier.label} is closed from {Units.of(problem).time(earliest)} on."
    require(windows, cause, "Give an earlier time, or change its opening hours first.")
    return _set_back(project, supplier.id, "postponed", windows=windows)


def _cancel(project: Project, supplier_id: str) -> Project:
    problem, plan = project.problem, plan_of(project)
    label = problem.supplier(supplier_id).label
    if van := van_serving(plan, supplier_id):
        log = log_of(problem, van)
        if (index := _index_of(log.done, supplier_id)) is None:
            project = with_log(
                project, log, [one for one in calls_ahead(route_of(plan, van), log) if one != supplier_id]
            )
        else:
            remedy = "Mark it as failed if nothing was collected."
            require(not log.done[index].confirmed, f"{label} has been marked as collected.", remedy)
            project = _called_in_vain(project, van, index, log.done[index].arrive)
    return _set_back(project, supplier_id, "cancelled", skipped=True)


def _add(project: Project, order: Supplier) -> Project:
    problem, state = project.problem, state_of(project.problem)
    state = replace(state, new_orders=(*state.new_orders, order.id))
    return replace(project, problem=replace(problem, suppliers=(*problem.suppliers, order), under_way=state))


def _van_sent_to(project: Project, supplier_id: str) -> Van:
    label = project.problem.supplier(supplier_id).label
    if van := van_serving(plan_of(project), supplier_id):
        return van
    raise bad_input(f"{label} is on no route.", "Put it on the van that called there first.")


def _index_of(done: Sequence[Done], supplier_id: str) -> int | None:
    visits = (index for index, one in enumerate(done) if one.kind == "stop" and not one.failed)
    return next((index for index in visits if done[index].id == supplier_id), None)


def _visit(supplier_id: str, start: float, leave: float, **facts: Any) -> Done:
    return Done(kind="stop", id=supplier_id, arrive=start, start=start, leave=leave, confirmed=True, **facts)


def _called_in_vain(project: Project, van: Van, index: int, arrive: float) -> Project:
    """The van leaves at once, unless it has left already."""
    problem, now = project.problem, state_of(project.problem).now
    done = log_of(problem, van).done
    leave = max(arrive, min(done[index].leave, now))
    changed = replace(
        done[index], arrive=arrive, start=arrive, leave=leave, failed=True, load=None, confirmed=leave <= now
    )
    return _with_corrected(project, van, with_changed(problem, done, index, changed, now))


def _call_out_of_turn(project: Project, van: Van, visit: Done) -> Project:
    """The van was somewhere else than assumed, so what it was assumed to do from then on is still to be done."""
    problem = project.problem
    log = log_of(problem, van)
    ahead = calls_ahead(route_of(plan_of(project), van), log)
    done = [one for one in log.done if one.failed or one.kind != "stop" or one.id != visit.id] or [
        _early_start(project, van, visit)
    ]
    earlier = [one for index, one in enumerate(done) if one.leave <= visit.leave or not index]
    later = done[len(earlier) :]
    kept = max((index + 1 for index, one in enumerate(later) if one.confirmed), default=0)
    start = min(max(visit.start, earlier[-1].leave), visit.leave)
    done = [*earlier, replace(visit, arrive=start, start=start), *later[:kept]]
    done = with_changed(problem, done, len(earlier), done[len(earlier)], visit.leave)
    ahead = [call for call in (*calls_in(later[kept:]), *ahead) if call != visit.id]
    return with_log(project, replace(log, done=tuple(done), free_from=None), ahead)


def _early_start(project: Project, van: Van, visit: Done) -> Done:
    """The departure of a van that was thought not to have left."""
    start, first, *following = Evaluator(project.problem).route(route_of(plan_of(project), van)).activities
    left = visit.arrive - (first.arrive - start.leave)
    trip = (one.id for one in (first, *following) if one.kind == "stop" and one.trip == 1)
    deliveries = tuple(one for one in trip if project.problem.supplier(one).delivers)
    return Done(kind="start", id=start.id, arrive=left, start=left, leave=left, deliveries=deliveries)


def _with_corrected(project: Project, van: Van, done: Sequence[Done]) -> Project:
    """What the van turns out not to have set out for yet goes back to the rest of its route."""
    log, now = log_of(project.problem, van), state_of(project.problem).now
    count = len(done) if log.out_of_service else count_begun(done, now)
    ahead = [*calls_in(done[count:]), *calls_ahead(route_of(plan_of(project), van), log)]
    kept = tuple(done) if log.out_of_service else _standing_at_last(done[:count])
    return with_log(project, replace(log, done=kept), ahead)


def _standing_at_last(done: Sequence[Done]) -> tuple[Done, ...]:
    """The log of a van that has not left its last place. If that is a depot, its deliveries can still change."""
    return (*done[:-1], *(replace(one, deliveries=None) for one in done[-1:]))


def _set_back(
    project: Project, supplier_id: str, kind: Literal["cancelled", "failed", "postponed"], **changes: Any
) -> Project:
    problem, state = project.problem, state_of(project.problem)
    setbacks = {one.id: one for one in state.setbacks}
    first = setbacks.get(supplier_id) or problem.supplier(supplier_id)
    setbacks[supplier_id] = Setback(id=supplier_id, kind=kind, windows=first.windows)
    suppliers = tuple(replace(one, **changes) if one.id == supplier_id else one for one in problem.suppliers)
    state = replace(state, setbacks=tuple(setbacks.values()))
    return replace(project, problem=replace(problem, suppliers=suppliers, under_way=state))


# Vans and traffic


def _delay(project: Project, van: Van, minutes: float) -> Project:
    problem, plan, now = project.problem, plan_of(project), state_of(project.problem).now
    require_amount(minutes, "The delay", positive=True)
    require(minutes <= DAY or not problem.real_units, "The delay is over a day.", "Take the van out of service.")
    log, route = log_of(problem, van), route_of(plan, van)
    require(not log.out_of_service, f"{label_of(problem, van)} is out of service.", "Put it back in service first.")
    if log.done and log.done[-1].leave > now:
        return _with_corrected(project, van, held_up(problem, log.done, minutes, now))
    leaves = Evaluator(problem).route(route).depart if route.stops and not log.done else now
    free_from = max(leaves, now, log.free_from or now) + minutes
    project = with_log(project, replace(log, free_from=free_from), calls_ahead(route, log))
    return (
        _with_route_changed(project, van, departure=free_from)
        if route.departure is not None and not log.done
        else project
    )


def _take_out(project: Project, van: Van) -> Project:
    log, now = log_of(project.problem, van), state_of(project.problem).now
    done = tuple(one for one in log.done if one.start <= now)
    project = with_log(project, replace(log, done=done, free_from=None, out_of_service=True), ())
    return _with_route_changed(project, van, locked=False)


def _put_back(project: Project, van: Van) -> Project:
    log = log_of(project.problem, van)
    require(log.out_of_service, f"{label_of(project.problem, van)} is in service already.")
    now, done = state_of(project.problem).now, log.done
    if done and done[-1].deliveries is not None and not project.problem.depot_of(done[-1].id).is_home:
        # It broke down just after leaving a depot, so it goes on from there, and can be loaded afresh.
        done = (*done, Done(kind="unload", id=done[-1].id, arrive=now, start=now, leave=now))
    return with_log(project, replace(log, done=done, out_of_service=False, free_from=now), ())


def _with_route_changed(project: Project, van: Van, **changes: Any) -> Project:
    plan = plan_of(project)
    route = route_of(plan, van)
    return replace(project, plan=with_route(plan, plan.routes.index(route), replace(route, **changes)))


def _slow_down(project: Project, extra: float) -> Project:
    problem, state = project.problem, state_of(project.problem)
    require(0 <= extra <= _MOST_EXTRA_DRIVING, f"Driving cannot take {extra:.0%} longer.", "Give 0% to 900%.")
    factor, now = 1 / (1 + extra), state.now
    changes = [change for change in state.pace.changes if change < now]
    pace = SpeedCurve(changes=(*changes, now), factors=(*state.pace.factors[: len(changes) + 1], factor))
    stretch = state.pace.factor_at(now) / factor

    def on_slower_leg(log: VehicleLog) -> VehicleLog:
        index = next((index for index, one in enumerate(log.done) if one.leave > now), None)
        if index is None or log.done[index].arrive <= now:
            return log
        changed = arriving_at(problem, log.done[index], now + (log.done[index].arrive - now) * stretch)
        return replace(log, done=tuple(with_changed(problem, log.done, index, changed, now)))

    return with_state(project, replace(state, pace=pace, logs=tuple(map(on_slower_leg, state.logs))))
