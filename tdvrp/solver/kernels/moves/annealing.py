"""The core of the search: ruin, recreate, and keep the result or not."""

from __future__ import annotations

import math

from tdvrp.solver.kernels.chance import below, uniform
from tdvrp.solver.kernels.compiler import kernel, leaf
from tdvrp.solver.kernels.moves.blind import try_blind_route
from tdvrp.solver.kernels.moves.insertion import cheapest_place, order_pending, place_in_new_route
from tdvrp.solver.kernels.moves.ruin import ruin
from tdvrp.solver.kernels.records import LEEWAY, NEVER, NONE, Day, Work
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


@leaf
def _price_of_absence(day: Day, work: Work, stop: int) -> float:
    state = work.state
    return state.absence_price * (work.failures[stop] / day.tuning.first_failures if state.counts_absences else 1.0)


@kernel
def _recreate(day: Day, work: Work, affordable_loss: int, allowance: float) -> bool:
    """Whether the step is good: it leaves out less prize, or as much and adds no more cost than `allowance`."""
    state, tuning = work.state, day.tuning
    order_pending(day, work, affordable_loss > 0 and uniform(state) < 0.7)
    preferred_type = below(state, 2 * day.rules.type_count)
    starts_route = day.rules.opens_routes and uniform(state) < tuning.new_route_share
    if tuning.blind_share and uniform(state) < tuning.blind_share * (4 if state.absent_count else 1):
        try_blind_route(day, work)
    # What the stops still pending will cost at least, as far as their loading times tell.
    to_come = 0.0
    for index in range(state.pending_count):
        to_come += day.jobs[work.pending[index]].least_cost
    for index in range(state.pending_count):
        stop = work.pending[index]
        to_come -= day.jobs[stop].least_cost
        if work.links[stop].route != NONE:
            continue
        # Later insertions only add cost, so a hopeless step ends early, and is never priced exactly.
        affordable = NEVER if affordable_loss else allowance + tuning.estimate_margin - cost_change(work) - to_come
        if affordable < -tuning.estimate_margin:
            return False
        dearest = min(max(affordable, 0.0) * (1 + tuning.driving_weight) + LEEWAY, NEVER)
        if state.absence_price and day.jobs[stop].pinned_slot == NONE:
            dearest = min(dearest, _price_of_absence(day, work, stop))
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
            allowance -= _price_of_absence(day, work, stop)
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
    were_absent = ruin(day, work)
    affordable_loss, allowance = 0, -temperature * math.log(uniform(state))
    if state.absence_price and not state.counts_absences:
        # The price rises while a stop is out and falls while none is, so the search keeps crossing the border.
        state.absence_price *= 1 + (day.tuning.price_change if were_absent else -day.tuning.price_change)
        state.absence_price = min(max(state.absence_price, temperature), NEVER)
    for index in range(were_absent):
        if state.absence_price:
            allowance += _price_of_absence(day, work, work.absent[index])
        else:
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
