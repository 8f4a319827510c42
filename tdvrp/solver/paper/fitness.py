"""From a chromosome to routes and their fitness. With one depot and no trips, a job's number is its place's."""

from __future__ import annotations

from tdvrp.solver.kernels.compiler import kernel, leaf
from tdvrp.solver.kernels.records import LEEWAY, NEVER, Day, Record
from tdvrp.solver.kernels.route.travel import arrive, class_of, leave_by
from tdvrp.solver.kernels.route.visits import reach_by, serve
from tdvrp.solver.paper.records import NULL, Pool


@kernel
def leave_after(day: Day, vehicle: Record, origin: int, target: int, leave: float) -> float:
    """When a vehicle that leaves `origin` is done at `target`; NEVER if it comes too late."""
    arrival = arrive(day, leave, day.time[origin, target] * vehicle.pace, class_of(day, origin, target))
    if target:
        return serve(day, day.jobs[target], arrival)
    return arrival if arrival <= vehicle.ends else NEVER


@kernel
def latest_before(day: Day, vehicle: Record, origin: int, target: int, arrival: float) -> float:
    """The latest arrival at `origin`, or departure if that is the depot, that reaches `target` by `arrival`."""
    leave = leave_by(day, arrival, day.time[origin, target] * vehicle.pace, class_of(day, origin, target))
    return reach_by(day, day.jobs[origin], leave) if origin else leave


@leaf
def has_room(vehicle: Record, stop: Record, weight: float, volume: float) -> bool:
    return weight + stop.weight <= vehicle.max_weight and volume + stop.volume <= vehicle.max_volume


@kernel
def leave_if_last(day: Day, vehicle: Record, origin: int, place: int, leave: float) -> float:
    """As `leave_after`, but NEVER too if the vehicle could not then get home."""
    leave = leave_after(day, vehicle, origin, place, leave)
    return leave if leave < NEVER and leave_after(day, vehicle, place, 0, leave) < NEVER else NEVER


@kernel
def judge(day: Day, pool: Pool, row: int) -> int:
    """Stores the row's fitness and its routes, and returns how much of `decoded` those fill."""
    vehicle = day.vehicles[pool.state.vehicle]
    written, first, routes, last, absent_prize = 0, 0, 0, 0, 0
    cost, leave, weight, volume = 0.0, 0.0, 0.0, 0.0
    is_open = False
    for index in range(pool.used[row]):
        place = pool.genes[row, index]
        has_spare = routes < pool.state.vehicle_count
        if place == NULL:
            is_open = is_open and not has_spare
            continue
        stop, ready = day.jobs[place], NEVER
        if is_open and has_room(vehicle, stop, weight, volume):
            ready = leave_if_last(day, vehicle, last, place, leave)
        if ready == NEVER:
            if has_spare and has_room(vehicle, stop, 0.0, 0.0):
                ready = leave_if_last(day, vehicle, 0, place, vehicle.starts)
            if ready == NEVER:
                absent_prize += stop.prize
                continue
            if routes:
                cost += _close_route(day, pool, first, written, leave)
                written += 1
            first, routes, weight, volume, is_open = written, routes + 1, 0.0, 0.0, True
        pool.decoded[written] = place
        written, last, leave, weight, volume = written + 1, place, ready, weight + stop.weight, volume + stop.volume
    if routes:
        cost += _close_route(day, pool, first, written, leave)
        written += 1
    pool.absent_prize[row], pool.cost[row] = absent_prize, cost
    return written


@kernel
def _close_route(day: Day, pool: Pool, first: int, end: int, leave: float) -> float:
    """The cost of `decoded[first:end]`, departing as late as does not delay the return."""
    vehicle = day.vehicles[pool.state.vehicle]
    pool.decoded[end] = NULL
    back = leave_after(day, vehicle, pool.decoded[end - 1], 0, leave)
    distance, latest, following = 0.0, back + LEEWAY, 0
    for index in range(end - 1, first - 2, -1):
        place = pool.decoded[index] if index >= first else 0
        distance += day.distance[place, following]
        if vehicle.time_cost:
            latest = latest_before(day, vehicle, place, following, latest)
        following = place
    duration = back - max(latest - LEEWAY, vehicle.starts)
    return vehicle.route_cost + vehicle.distance_cost * distance + vehicle.time_cost * duration
