"""Where a vehicle's remaining day begins. The morning is the plain case."""

from __future__ import annotations

import math
from dataclasses import dataclass

from tdvrp.model import Load, Place, Problem, Route, Window
from tdvrp.model.places import Depot


@dataclass(frozen=True, kw_only=True)
class StartState:
    """A vehicle as the evaluator and the search find it: where, from when, with what on board, after how much work."""

    place: Place
    departures: Window  # when it may drive off; a single moment once it is under way
    is_loaded_here: bool  # it stands at a depot, so its next trip may take any deliveries
    collected: Load  # on board, and bound for a depot
    has_goods: bool = False  # it has collected since its last call at a depot, even if the amounts are unknown
    due: float = math.inf  # the earliest cut-off of those goods
    carried: frozenset[str] = frozenset()  # suppliers whose deliveries are on board
    began: float | None = None  # when it first left, if it has
    rested: bool = False
    trips: int = 0  # begun so far, the present one included
    is_mid_trip: bool = False  # further stops before a depot belong to the present trip
    stops: int = 0  # of the route's stops, these first ones are past
    distance: float = 0.0
    is_finished: bool = False  # out of service, so it takes no more stops


def start_state(problem: Problem, route: Route) -> StartState:
    """The state in the morning."""
    vehicle = problem.vehicle_type(route.vehicle_type)
    place: Depot = problem.start_of(vehicle)
    hours = problem.working_hours(vehicle)
    return StartState(
        place=place,
        departures=hours if route.departure is None else Window(route.departure, route.departure),
        is_loaded_here=not place.is_home,
        collected=(0.0,) * len(problem.units),
    )
