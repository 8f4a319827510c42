"""The core of the search: ruin, recreate, and keep the result or not."""

from __future__ import annotations

import math

from tdvrp.solver.kernels.chance import below, uniform
from tdvrp.solver.kernels.compiler import kernel, leaf
from tdvrp.solver.kernels.moves.blind import try_blind_route
from tdvrp.solver.kernels.moves.insertion import cheapest_place, order_pending, place_in_new_route
from tdvrp.solver.kernels.moves.prices import price_of_absence, steer_prices
from tdvrp.solver.kernels.moves.ruin import ruin
from tdvrp.solver.kernels.records import LEEWAY, NEVER, NONE, Day, Work
from tdvrp.solver.kernels.route.commit import (
    add_absent,
    cost_change,
    drop_served_from_absent,
    is_strained,
    keep_step,
    price_step,
    record_if_best,
    strain_charge,
    undo_step,
)
from tdvrp.solver.kernels.route.edits import NOWHERE, insert


@leaf
def _prize(day: Day, work: Work, stop: int) -> int:
    return work.failures[stop] if work.state.counts_absences else day.jobs[stop].prize


@leaf
def _needs_strain(work: Work) -> bool:
    """Whether the step leaves a touched route strained, or a stop without a place."""
    count = 0
    for index in range(work.state.touched_count):
        count += strain_charge(work, work.routes[work.touched[index]]) > 0
    for index in range(work.state.pending_count):
        count += work.links[work.pending[index]].route == NONE
    return count > 0


@kernel
def _recreate(day: Day, work: Work, affordable_loss: int, allowance: float) -> bool:
    """Whether the step is good: it leaves out less prize, or as much and adds no more cost than `allowance`."""
    state, tuning = work.state, day.tuning
    order_pending(day, work, affordable_loss > 0 and uniform(state) < 0.7)
    preferred_type = below(state, 2 * day.rules.type_count)
    starts_route = day.rules.opens_routes and uniform(state) < tuning.new_route_share
    if tuning.blind_share and uniform(state) < tuning.blind_share * (4 if state.absent_count else 1):
        try_blind_route(day, work)
    for index in range(state.pending_count):
        stop = work.pending[index]
        if work.links[stop].route != NONE:
            continue
        # Later insertions only add cost, so a hopeless step ends early, and is never priced exactly.
        affordable = NEVER if affordable_loss else allowance + tuning.estimate_margin - cost_change(work)
        if affordable < -tuning.estimate_margin:
            return False
        dearest = min(max(affordable, 0.0) * (1 + tuning.driving_weight) + LEEWAY, NEVER)
        if state.absence_price and day.jobs[stop].pinned_slot == NONE:
            dearest = min(dearest, price_of_absence(day, work, stop))
        place = place_in_new_route(day, work, stop, preferred_type, NOWHERE) if starts_route else NOWHERE
        starts_route = False
        if place[0] == NONE:
            place = cheapest_place(day, work, stop, tuning.blink_share, dearest)
            if day.rules.opens_routes or place[0] == NONE:
                place = place_in_new_route(day, work, stop, preferred_type, place)
        if place[0] != NONE:
            insert(day, work, stop, place)
        elif day.jobs[stop].pinned_slot != NONE:
            return False
        elif state.absence_price:
            allowance -= price_of_absence(day, work, stop)
        else:
            affordable_loss -= _prize(day, work, stop)
            if affordable_loss < 0:
                return False
    if affordable_loss == 0 and cost_change(work) > allowance + tuning.estimate_margin:
        return False
    return price_step(day, work) and (affordable_loss > 0 or cost_change(work) <= allowance)


@kernel
def step(day: Day, work: Work, temperature: float) -> None:
    state = work.state
    state.steps += 1
    routes_before = state.route_count
    were_absent = ruin(day, work)
    affordable_loss, allowance = 0, -temperature * math.log(uniform(state))
    steer_prices(day, work)
    for index in range(were_absent):
        if state.absence_price:
            allowance += price_of_absence(day, work, work.absent[index])
        else:
            affordable_loss += _prize(day, work, work.absent[index])
    is_good = _recreate(day, work, affordable_loss, allowance)
    if is_good and state.route_count < routes_before and day.rules.counts_vehicles:
        # A vehicle saved outweighs any price, so it must be saved within the rules.
        is_good = affordable_loss > 0 or not _needs_strain(work)
    if not is_good:
        undo_step(day, work)
        for index in range(were_absent):
            work.links[work.absent[index]].route = NONE
        return
    keep_step(day, work)
    if were_absent or state.absence_price:
        # Hides those that still have no place, so that the loop below lists each only once.
        for index in range(were_absent):
            work.absent[index] = 0
        drop_served_from_absent(day, work)
        for index in range(state.pending_count):
            if work.links[work.pending[index]].route == NONE:
                add_absent(day, work, work.pending[index])
    record_if_best(work)


@leaf
def _counts_failure(day: Day, work: Work) -> bool:
    """A price that rose at every step would soon pay for any detour, and scramble the plan."""
    if work.state.absence_price:
        return uniform(work.state) < day.tuning.failure_share
    return work.state.counts_absences != 0


@kernel
def anneal(day: Day, work: Work, steps: int, first_temperature: float, last_temperature: float) -> None:
    temperature = first_temperature
    cooling = (last_temperature / first_temperature) ** (1 / max(steps, 1))
    for _ in range(steps):
        if work.state.halted or work.state.member_count == 0:
            return
        step(day, work, temperature)
        temperature *= cooling
        if work.state.counts_absences and work.state.absent_count == 0 and not is_strained(work):
            return
        if _counts_failure(day, work):
            for index in range(work.state.absent_count):
                work.failures[work.absent[index]] += 1
