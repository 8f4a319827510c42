"""The first chromosomes: random orders, and plans built by Solomon's (1987) insertion heuristic."""

from __future__ import annotations

from tdvrp.solver.kernels.chance import below, uniform
from tdvrp.solver.kernels.compiler import entry, kernel
from tdvrp.solver.kernels.pointers import bare
from tdvrp.solver.kernels.records import NEVER, Day
from tdvrp.solver.kernels.route.travel import drive
from tdvrp.solver.kernels.route.visits import serve
from tdvrp.solver.paper.fitness import has_room, latest_before, leave_after
from tdvrp.solver.paper.operators import append
from tdvrp.solver.paper.records import NULL, Pool


@entry
def build_start(day_arrays: Day, pool_arrays: Pool, row: int, is_new: bool, effort: int) -> bool:
    """Inserts stops until about `effort` places have been tried, and is true once the chromosome is whole.

    With no effort it is finished at once: the stops left follow in random order.
    """
    day, pool = bare(day_arrays), bare(pool_arrays)
    state = pool.state
    if is_new:
        pool.used[row] = state.route_count = state.route_size = 0
        state.unplaced_count = day.rules.stop_count
        state.distance_share, state.remoteness_pull = uniform(state), 2 * uniform(state)
        for index in range(day.rules.stop_count):
            other = below(state, index + 1)
            pool.unplaced[index] = pool.unplaced[other]
            pool.unplaced[other] = index + 1
    tried = 0
    while effort and state.route_count < state.vehicle_count:
        if tried >= effort:
            return False
        tried += state.unplaced_count * (state.route_size + 1)
        if not _insert_best(day, pool):
            if not state.route_size:
                break
            _write_route(pool, row)
    _write_route(pool, row)
    for index in range(state.unplaced_count):
        append(pool, row, pool.unplaced[index])
    return True


@kernel
def _write_route(pool: Pool, row: int) -> None:
    for position in range(1, pool.state.route_size + 1):
        append(pool, row, pool.route[position])
    append(pool, row, NULL)
    pool.state.route_count += 1
    pool.state.route_size = 0


@kernel
def _insert_best(day: Day, pool: Pool) -> bool:
    """A route starts with a remote stop, then takes the one whose detour and delay are least for its remoteness."""
    state = pool.state
    vehicle, size = day.vehicles[state.vehicle], state.route_size
    if not size:
        pool.route[0] = pool.route[1] = 0
        pool.leave[0], pool.leave[1], pool.latest[1] = vehicle.starts, vehicle.starts, vehicle.ends
        state.weight = state.volume = 0.0
    best, best_index, best_position = NEVER, -1, 0
    for index in range(state.unplaced_count):
        place = pool.unplaced[index]
        stop = day.jobs[place]
        for position in range(size + 1 if has_room(vehicle, stop, state.weight, state.volume) else 0):
            before, after = pool.route[position], pool.route[position + 1]
            leave = leave_after(day, vehicle, before, place, pool.leave[position])
            if leave == NEVER:
                continue
            arrival = drive(day, vehicle, place, after, leave)
            if arrival > pool.latest[position + 1]:
                continue
            remoteness = day.time[0, place] * vehicle.pace
            if size:
                detour = (day.time[before, place] + day.time[place, after] - day.time[before, after]) * vehicle.pace
                delay = (serve(day, day.jobs[after], arrival) if after else arrival) - pool.leave[position + 1]
                score = delay + state.distance_share * (detour - delay) - state.remoteness_pull * remoteness
            else:
                score = -remoteness * (1 + uniform(state))
            if score < best:
                best, best_index, best_position = score, index, position + 1
    if best_index >= 0:
        _place(day, pool, best_index, best_position)
    return best_index >= 0


@kernel
def _place(day: Day, pool: Pool, index: int, position: int) -> None:
    state, route, place = pool.state, pool.route, pool.unplaced[index]
    vehicle = day.vehicles[state.vehicle]
    state.unplaced_count -= 1
    pool.unplaced[index] = pool.unplaced[state.unplaced_count]
    state.weight += day.jobs[place].weight
    state.volume += day.jobs[place].volume
    state.route_size += 1
    end = state.route_size + 1
    for at in range(end, position, -1):
        route[at] = route[at - 1]
    route[position] = place
    for at in range(position, end + 1):
        pool.leave[at] = leave_after(day, vehicle, route[at - 1], route[at], pool.leave[at - 1])
    pool.latest[end] = vehicle.ends
    for at in range(end - 1, 0, -1):
        pool.latest[at] = latest_before(day, vehicle, route[at], route[at + 1], pool.latest[at + 1])
