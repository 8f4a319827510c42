"""Where a vehicle's remaining day begins. The morning is the plain case."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from tdvrp.model import TOLERANCE, Depot, Done, Load, Place, Problem, Route, Supplier, VehicleLog, VehicleType, Window
from tdvrp.model.legs import Legs
from tdvrp.schedule.depots import hours_at, last_departure
from tdvrp.schedule.turnaround import Past, break_hours, turned_around


@dataclass(frozen=True, kw_only=True)
class StartState:
    """A vehicle as the evaluator and the search find it: where, from when, with what on board, after how much work."""

    place: Place
    departures: Window  # when it may drive off; a single moment once it is under way
    leaves_by: float = math.inf  # the depot where it stands lets it out until then
    is_loaded_here: bool  # it stands at a depot, so its next trip may take any deliveries
    collected: Load  # on board, and bound for a depot; that includes deliveries that failed or were cancelled
    has_goods: bool = False  # it has collected since its last call at a depot, even if the amounts are unknown
    due: float = math.inf  # the earliest cut-off of those goods
    carried: frozenset[str] = frozenset()  # suppliers whose deliveries are on board
    began: float | None = None  # when it first left, if it has
    rested: bool = False  # no break is to be planned: it is taken, or its time has passed
    trips: int = 0  # begun so far, the present one included
    is_mid_trip: bool = False  # further stops before a depot belong to the present trip
    stops: int = 0  # of the route's stops, these first ones are past
    distance: float = 0.0
    is_finished: bool = False  # out of service, so it takes no more stops
    has_unloaded: bool = False  # since its last stop, so an unloading that the route has there is past

    def past_of(self, route: Route) -> Route:
        """The vehicle's route without all that can still change."""
        unloads = tuple(one for one in route.unloads if one.after < self.stops + self.has_unloaded)
        return replace(route, stops=route.stops[: self.stops], unloads=unloads)


def log_of(problem: Problem, route: Route) -> VehicleLog | None:
    return problem.under_way.log_of(route.vehicle_type, route.number) if problem.under_way else None


def vehicle_label(problem: Problem, log: VehicleLog) -> str:
    vehicle = next((one for one in problem.fleet if one.name == log.vehicle_type), None)
    return vehicle.label(log.number) if vehicle else f"{log.vehicle_type} {log.number}"


def callers_of(problem: Problem) -> dict[str, VehicleLog]:
    """By supplier id, the van that has called there or is on its way."""
    return {stop: log for log in (problem.under_way.logs if problem.under_way else ()) for stop in log.served}


def carriers_of(problem: Problem) -> dict[str, VehicleLog]:
    """By supplier id, the van that has left a depot with its delivery and still has it on board."""
    carriers = {}
    for log in problem.under_way.logs if problem.under_way else ():
        for supplier_id in _loaded(problem, log).difference(log.served):
            carriers[supplier_id] = log
    return carriers


def _loaded(problem: Problem, log: VehicleLog) -> frozenset[str]:
    """The suppliers whose deliveries the van's present trip left with."""
    called: set[str] = set()
    for done in reversed(log.done):
        is_at_depot = done.id in problem.depot_numbers and not problem.depot_of(done.id).is_home
        if done.kind == "stop" or (done.kind == "break" and not is_at_depot):
            called.add(done.id)
        elif done.kind != "break" and is_at_depot:
            called.update(done.deliveries or () if called or log.out_of_service else ())
            break
    return frozenset(one for one in called if one in problem.numbers and problem.supplier(one).delivers)


def logged_places(problem: Problem, route: Route) -> Past:
    """The vehicle's past from its start, with the place of each entry. Places that the day has lost are left out."""
    log = log_of(problem, route)
    past: Past = []
    for done in log.done if log else ():
        if done.id in problem.depot_numbers and done.kind in ("start", "unload", "end"):
            past.append((done, problem.depot_of(done.id)))
        elif past and done.kind != "stop" and done.id == past[-1][1].id:
            past.append((done, past[-1][1]))
        elif done.id in problem.numbers:
            past.append((done, problem.supplier(done.id)))
        elif done.id in problem.depot_numbers:
            past.append((done, problem.depot_of(done.id)))
    if past and past[0][0].kind != "start":
        place, time = problem.start_of(problem.vehicle_type(route.vehicle_type)), past[0][0].arrive
        past.insert(0, (Done(kind="start", id=place.id, arrive=time, start=time, leave=time), place))
    return past


def really_collected(problem: Problem, supplier: Supplier, done: Done | None) -> Load:
    ordered = problem.collected(supplier)
    if done and done.failed:
        return (0.0,) * len(ordered)
    return (*done.load, *ordered[len(done.load) :]) if done and done.load else ordered


def earliest_move(problem: Problem, log: VehicleLog | None) -> float:
    """Now, or the end of the van's delay."""
    now = problem.under_way.now if problem.under_way else -math.inf
    return now if log is None or log.free_from is None else max(now, log.free_from)


def start_state(problem: Problem, route: Route, legs: Legs | None = None) -> StartState:
    """The state in the morning, or after the vehicle's log. `legs` are those of its road profile."""
    vehicle, log = problem.vehicle_type(route.vehicle_type), log_of(problem, route)
    earliest = earliest_move(problem, log)
    if log and (past := logged_places(problem, route)):
        return _after(problem, vehicle, log, past, earliest, legs or Legs(problem, vehicle.profile))
    place = problem.start_of(vehicle)
    opens, closes = problem.working_hours(vehicle)
    leaves_by = last_departure(problem, vehicle)
    closes = min(closes, leaves_by)
    if route.departure is not None:
        opens = closes = max(route.departure, earliest)
    return StartState(
        place=place,
        departures=Window(max(opens, earliest), closes),
        leaves_by=leaves_by,
        is_loaded_here=not place.is_home,
        collected=(0.0,) * len(problem.units),
        is_finished=bool(log and log.out_of_service),
    )


def _after(
    problem: Problem, vehicle: VehicleType, log: VehicleLog, past: Past, earliest: float, legs: Legs
) -> StartState:
    has_ended, past = past[-1][0].kind == "end", turned_around(problem, vehicle, past, earliest)
    trips, has_unloaded = 0, False
    trip: list[tuple[Done, Supplier]] = []
    for done, place in past:
        if isinstance(place, Supplier):
            trips += not trip
            has_unloaded &= done.kind != "stop" or done.failed
            trip.append((done, place))
        elif done.kind in ("unload", "end") and isinstance(place, Depot) and not place.is_home:
            trip, has_unloaded = [], True
    last, place = past[-1]
    worked_at = next(place for done, place in reversed(past) if done.kind != "break")
    is_at_depot = isinstance(worked_at, Depot) and not worked_at.is_home
    departure, began, leaves_by = max(last.leave, earliest), past[0][0].leave, math.inf
    if has_ended and isinstance(place, Depot) and earliest > last.leave:
        opens, leaves_by = hours_at(problem, place, earliest)
        departure = max(departure, opens)
    # Only a day that runs late excuses the break. Sending a van out again does not.
    rest = break_hours(problem, vehicle, began)
    is_overdue = rest is not None and departure > rest.closes + TOLERANCE and not has_ended
    served = [(done, supplier) for done, supplier in trip if done.kind == "stop" and not done.failed]
    on_board = [problem.supplier(one) for one in sorted(_loaded(problem, log).difference(log.served))]
    carried = frozenset(one.id for one in on_board if problem.is_active(one))
    returned = [problem.delivered(one) for one in on_board if one.id not in carried]
    goods = [(0.0,) * len(problem.units), *returned, *(really_collected(problem, one, done) for done, one in served)]
    tour = np.array([problem.number_of(place) for _, place in past])
    distances = legs.distance(tour[:-1], tour[1:])
    return StartState(
        place=place,
        departures=Window(departure, departure),
        leaves_by=leaves_by,
        is_loaded_here=is_at_depot and not trip,
        collected=tuple(map(sum, zip(*goods, strict=True))),
        has_goods=bool(returned) or any(supplier.collects for _, supplier in served),
        due=min((problem.trip_hours(supplier).closes for _, supplier in served), default=math.inf),
        carried=carried,
        began=began,
        rested=any(done.kind == "break" for done, _ in past) or is_overdue,
        trips=trips,
        is_mid_trip=bool(trip),
        stops=sum(done.kind == "stop" and not done.failed for done, _ in past),
        distance=float(distances[np.isfinite(distances) & (tour[:-1] != tour[1:])].sum()),
        is_finished=log.out_of_service,
        has_unloaded=has_unloaded,
    )
