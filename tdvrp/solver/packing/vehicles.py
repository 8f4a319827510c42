"""The classes of vehicle as kernel records, and what each may or should not visit."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from tdvrp.model import Problem, Supplier
from tdvrp.model.loads import no_limit
from tdvrp.schedule import Evaluator
from tdvrp.schedule.objective import BALANCE_POWER, preferences, rates
from tdvrp.solver.kernels.records import LEEWAY, NEVER, VEHICLE
from tdvrp.solver.packing.jobs import Jobs
from tdvrp.solver.vehicle_classes import VehicleClass

_UNLIMITED = 1 << 40


def pack_vehicles(evaluator: Evaluator, classes: Sequence[VehicleClass], jobs: Jobs, pace: float) -> np.ndarray:
    """All but the vehicle's rows of the matrices."""
    table = np.zeros(len(classes), VEHICLE)
    table["start_job"], table["end_job"], table["first_call"] = jobs.start_jobs, jobs.start_jobs + 1, jobs.first_calls
    for row, own in zip(table, classes, strict=True):
        vehicle = own.vehicle
        row["features"], row["pace"] = jobs.mask(vehicle.features), pace / vehicle.speed_factor
        row["unloading"] = jobs.table["service"][row["first_call"] :][: len(jobs.depots)].min(initial=NEVER)
        _fill_limits(row, evaluator.problem, own)
        _fill_break(row, evaluator.problem, own)
        _fill_costs(row, evaluator, own)
    return table


def _fill_limits(row: np.void, problem: Problem, own: VehicleClass) -> None:
    vehicle, state = own.vehicle, own.state
    hours, longest = problem.working_hours(vehicle), no_limit(vehicle.longest_shift)
    row["starts"], row["last_departure"] = state.departures.opens, state.departures.closes + LEEWAY
    ends = hours.closes
    if state.began is not None:
        ends, longest = min(ends, state.began + longest), np.inf
        row["has_left"], row["worked"] = True, state.departures.opens - state.began
    limits = {
        "max_weight": vehicle.max_weight,
        "max_volume": vehicle.max_volume,
        "max_distance": no_limit(vehicle.max_distance) - state.distance,
        "ends": ends,
        "longest_shift": longest,
    }
    for name, limit in limits.items():
        row[name] = min(limit + LEEWAY, NEVER)
    can_go = not state.is_finished and hours.opens - LEEWAY <= state.departures.opens <= state.leaves_by + LEEWAY
    row["max_trips"] = max((vehicle.trips or _UNLIMITED) - state.trips, 0) + state.is_mid_trip
    # Kernels count trips only on days that can have several, so a van with none left is barred here.
    row["max_stops"] = (vehicle.max_stops or _UNLIMITED) - state.stops if can_go and row["max_trips"] else 0
    row["is_mid_trip"] = state.is_mid_trip


def _fill_break(row: np.void, problem: Problem, own: VehicleClass) -> None:
    rest, state = problem.break_of(own.vehicle), own.state
    row["break_opens"] = row["break_due"] = NEVER
    if rest is None or state.rested:
        return
    opens, due = rest.since_departure or (rest.window.opens, rest.due)
    if state.began is not None:
        if rest.since_departure:
            opens, due = state.began + opens, state.began + due
        elif state.began >= due:
            return
        row["rests_at_start"] = state.stops > 0 or state.has_unloaded or state.is_mid_trip
    row["has_break"], row["follows_work"] = True, rest.after is not None and state.began is None
    row["break_opens"], row["break_due"], row["break_length"] = opens, due + LEEWAY, rest.length


def _fill_costs(row: np.void, evaluator: Evaluator, own: VehicleClass) -> None:
    """A vehicle on the road is paid for already, and is spared the drive that would end its day now."""
    rate, extra, state = rates(evaluator.problem, own.vehicle), preferences(evaluator.problem, own.vehicle), own.state
    row["route_cost"], row["distance_cost"], row["time_cost"] = rate.route + extra.route, rate.distance, rate.time
    if state.began is not None:
        ended = evaluator.route(state.past_of(own.example))
        spared = rate.distance * (ended.distance - state.distance) + rate.time * (ended.duration - row["worked"])
        row["route_cost"] = -spared - extra.length * ended.duration**BALANCE_POWER


def surcharges(
    problem: Problem, suppliers: Sequence[Supplier], classes: Sequence[VehicleClass], jobs: Jobs
) -> np.ndarray | None:
    """By job and class: the price of a stranger's call, or NEVER. None if every vehicle may do every job alike."""
    carriers = {stop: own for own in classes for stop in own.state.carried}
    named = [(job, one) for job, one in enumerate(suppliers, 1) if one.only_vehicles or one.usual_vehicle]
    if not (named or carriers or any(own.vehicle.unload_at for own in classes)):
        return None
    table, stranger = np.zeros((len(jobs.table), len(classes))), preferences(problem, problem.fleet[0]).stranger
    rows: dict[object, np.ndarray] = {}
    for job, supplier in named:
        key = names, usual = supplier.only_vehicles, supplier.usual_vehicle
        if key not in rows:
            is_barred = [bool(names) and not any(map(own.answers_to, names)) for own in classes]
            rows[key] = np.where(
                is_barred, NEVER, [stranger * (bool(usual) and not own.answers_to(usual)) for own in classes]
            )
        table[job] = rows[key]
    for job, supplier in enumerate(suppliers if carriers else (), 1):
        if supplier.id in carriers:
            table[job, [own is not carriers[supplier.id] for own in classes]] = NEVER
    for number, (own, first_call) in enumerate(zip(classes, jobs.first_calls, strict=True)):
        allowed = problem.unloading_depots(own.vehicle)
        for depot, place in enumerate(jobs.depots):
            table[first_call + depot, number] = 0.0 if place in allowed else NEVER
    return table


def may_call(jobs: np.ndarray, vehicles: np.ndarray, surcharge: np.ndarray | None) -> np.ndarray:
    """By each of the first jobs and by class: whether such a vehicle may do it."""
    is_equipped = jobs["needs"][:, None] & ~vehicles["features"] == 0
    return is_equipped if surcharge is None else is_equipped & (surcharge[: len(jobs)] < NEVER)
