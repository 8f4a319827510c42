"""Routes made without any filter, which exact pricing alone judges.

Insertion takes one stop at a time and trusts an estimate. It can never build a route whose stops are only possible
together, or one that fits its shift only by leaving after the rush hour.
"""

from __future__ import annotations

from tdvrp.solver.kernels.chance import below, uniform
from tdvrp.solver.kernels.compiler import kernel
from tdvrp.solver.kernels.moves.calls import drop_calls
from tdvrp.solver.kernels.records import NONE, Day, Work
from tdvrp.solver.kernels.route.commit import price_route
from tdvrp.solver.kernels.route.edits import link_after, link_call, open_route, refresh, unlink


@kernel
def try_blind_route(day: Day, work: Work) -> None:
    """Puts some pending stops on a spare vehicle in a random order, and leaves them there if that keeps the rules."""
    state = work.state
    vehicle = below(state, day.rules.type_count)
    if work.spare[vehicle] == 0 or state.route_count >= state.most_routes or state.pending_count == 0:
        return
    slot, size = NONE, 1 + below(state, min(state.pending_count, day.tuning.longest_blind_route))
    call_share = uniform(state) if day.rules.call_nodes and state.free_count > size else 0.0
    for _ in range(2 * size):
        stop = work.pending[below(state, state.pending_count)]
        if size == 0 or work.links[stop].route != NONE or day.jobs[stop].pinned_slot != NONE:
            continue
        if slot == NONE:
            slot = open_route(day, work, vehicle)
            if uniform(state) < call_share:
                link_call(day, work, work.routes[slot], work.routes[slot].start, below(state, day.rules.depot_count))
        route = work.routes[slot]
        link_after(day, work, route, route.start, stop)
        work.links[stop].route, size = slot, size - 1
        if uniform(state) < call_share:
            link_call(day, work, route, route.start, below(state, day.rules.depot_count))
    if slot == NONE:
        return
    route = work.routes[slot]
    if call_share:
        drop_calls(day, work, route, 0.0)
    refresh(day, work, slot)
    if not price_route(day, work, slot):
        while work.links[route.start].next != route.end:
            unlink(day, work, route, work.links[route.start].next)
        refresh(day, work, slot)
