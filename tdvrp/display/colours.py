"""A vehicle's one colour, on screen and on paper."""

from __future__ import annotations

from collections.abc import Sequence

from tdvrp.model import Problem, Route

_Van = tuple[str, int]  # a vehicle's type and number

# Okabe and Ito's and Paul Tol's colour-blind-safe hues, less those that vanish on white or on dark grey.
ROUTE_COLOURS = (
    "#0072B2",
    "#E69F00",
    "#009E73",
    "#CC79A7",
    "#56B4E9",
    "#D55E00",
    "#999933",
    "#AA4499",
    "#44AA99",
    "#CC6677",
    "#7766CC",
    "#8A8A8A",
)


def route_colour(swatch: int) -> str:
    return ROUTE_COLOURS[swatch % len(ROUTE_COLOURS)]


def route_colours(problem: Problem, routes: Sequence[Route]) -> list[str]:
    """The colour of each of a plan's routes."""
    return [route_colour(swatch) for swatch in swatches(problem, routes)]


def swatches(problem: Problem, routes: Sequence[Route]) -> list[int]:
    """For each of a plan's routes, the number that picks its colour and its dashes: its vehicle's rank in the fleet.

    Where a large fleet gives two vans in use one colour, the later takes a free one. The vans that began the day
    choose first, so that replanning takes no colour from them.
    """
    morning = problem.under_way.morning if problem.under_way else None
    first = morning.routes if morning else routes
    ranks = _ranks(problem, [*first, *routes])
    starters = sorted((_van_of(route) for route in first if route.stops), key=ranks.__getitem__)
    chosen: dict[_Van, int] = {}
    free = list(range(len(ROUTE_COLOURS)))
    for van in starters:
        if (own := ranks[van] % len(ROUTE_COLOURS)) in free:
            free.remove(own)
            chosen[van] = ranks[van]
    for van in (*starters, *ranks):
        if van not in chosen:
            own = ranks[van] % len(ROUTE_COLOURS)
            chosen[van] = ranks[van] if own in free or not free else free[0]
            free = [colour for colour in free if colour != chosen[van] % len(ROUTE_COLOURS)]
    return [chosen[_van_of(route)] for route in routes]


def _van_of(route: Route) -> _Van:
    return route.vehicle_type, route.number


def _ranks(problem: Problem, routes: Sequence[Route]) -> dict[_Van, int]:
    """Each type's first vehicle comes before any second, so that one more van seldom moves the others."""
    fleet_ranks: dict[_Van, int] = {}
    for number in {route.number for route in routes}:
        rank = sum(number - 1 if kind.count is None else min(kind.count, number - 1) for kind in problem.fleet)
        for kind in problem.fleet:
            fleet_ranks[kind.name, number] = rank
            if kind.count is None or number <= kind.count:
                rank += 1
    return {van: fleet_ranks.get(van, 0) for van in map(_van_of, routes)}
