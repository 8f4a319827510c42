"""The core of the search: ruin, recreate, and keep the result or not."""

from __future__ import annotations

import math

from tdvrp.solver.kernels.chance import below, uniform
from tdvrp.solver.kernels.compiler import kernel, leaf
from tdvrp.solver.kernels.moves.blind import try_blind_route
from tdvrp.solver.kernels.moves.insertion import cheapest_place, order_pending, place_in_new_route
from tdvrp.solver.kernels.moves.ruin import ruin
from tdvrp.solver.kernels.records import NEVER, NONE, Day, Work
from tdvrp.solver.kernels.route.commit import (
    add_absent,
    cost_change,
    drop_served_from_absent,
    keep_step,
    price_step,
    record_if_best,
    undo_step,
)
from tdvrp.solver.kernels.route.edits import NOWHERE, insert


@leaf
def _prize(day: Day, work: Work, stop: int) -> int:
    return work.failures[stop] if work.state.counts_absences else day.jobs[stop].prize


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
        place = place_in_new_route(day, work, stop, preferred_type, NOWHERE) if starts_route else NOWHERE
        starts_route = False
        if place[0] == NONE:
            place = cheapest_place(day, work, stop, tuning.blink_share)
            if day.rules.opens_routes or place[0] == NONE:
                place = place_in_new_route(day, work, stop, preferred_type, place)
        if place[0] != NONE:
            insert(day, work, stop, place)
        elif day.jobs[stop].pinned_slot != NONE:
            return False
        elif state.absence_price:
            allowance -= state.absence_price
        else:
            affordable_loss -= _prize(day, work, stop)
            if affordable_loss < 0:
                return False
        # Later insertions only add cost, so a hopeless step ends early, and is never priced exactly.
        if affordable_loss == 0 and cost_change(work) > allowance + tuning.estimate_margin:
            return False
    return price_step(day, work) and (affordable_loss > 0 or cost_change(work) <= allowance)


@kernel
def step(day: Day, work: Work, temperature: float) -> None:
    state = work.state
    state.steps += 1
    were_absent = ruin(day, work)
    affordable_loss, allowance = 0, -temperature * math.log(uniform(state))
    if state.absence_price:
        # The price rises while a stop is out and falls while none is, so the search keeps crossing the border.
        state.absence_price *= 1 + (day.tuning.price_change if were_absent else -day.tuning.price_change)
        state.absence_price = min(max(state.absence_price, temperature), NEVER)
        allowance += were_absent * state.absence_price
    else:
        for index in range(were_absent):
            affordable_loss += _prize(day, work, work.absent[index])
    if not _recreate(day, work, affordable_loss, allowance):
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


@kernel
def anneal(day: Day, work: Work, steps: int, first_temperature: float, last_temperature: float) -> None:
    temperature = first_temperature
    cooling = (last_temperature / first_temperature) ** (1 / max(steps, 1))
    for _ in range(steps):
        if work.state.halted or work.state.member_count == 0:
            return
        step(day, work, temperature)
        temperature *= cooling
        if work.state.counts_absences:
            if work.state.absent_count == 0:
                return
            for index in range(work.state.absent_count):
                work.failures[work.absent[index]] += 1
