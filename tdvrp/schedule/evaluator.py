"""Turns stop orders into schedules."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from tdvrp.model import Plan, Problem, Route, Supplier, Window
from tdvrp.model.safety import cautious
from tdvrp.roads.legs import Legs
from tdvrp.schedule.objective import route_value
from tdvrp.schedule.reasons import explain, unlocated
from tdvrp.schedule.results import Activity, Rest, RouteSchedule, Schedule, Stop, Unassigned, Violation
from tdvrp.schedule.start import StartState, start_state
from tdvrp.schedule.steps import ANY_TIME, Drive, Task
from tdvrp.schedule.timing import Timing, Trip, best_timing, drive_through, steps_with_rest
from tdvrp.schedule.violations import find_violations

_MOST_REMEMBERED_ROUTES = 20_000


class _Leg(NamedTuple):
    distance: float
    free_time: float
    speeds: tuple[float, ...]


def evaluate(problem: Problem, plan: Plan) -> Schedule:
    """Prices and checks any plan. A plan that breaks rules is still priced, and each broken rule is listed."""
    return Evaluator(problem).schedule(plan)


class Evaluator:
    """Keep one for as long as the problem stays the same: it remembers the routes that it has priced."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.legs = Legs(problem)
        self._priced: dict[Route, RouteSchedule] = {}

    def after_edit(self, problem: Problem) -> Evaluator:
        """An evaluator for an edited day, which still knows the routes that the edit cannot have changed."""
        evaluator = Evaluator(problem)
        if replace(problem, suppliers=()) == replace(self.problem, suppliers=()):
            before = {supplier.id: supplier for supplier in self.problem.suppliers}
            same = {supplier.id for supplier in problem.suppliers if before.get(supplier.id) is supplier}
            evaluator._priced = {route: known for route, known in self._priced.items() if same.issuperset(route.stops)}
        return evaluator

    def schedule(self, plan: Plan) -> Schedule:
        used: Counter[str] = Counter()
        routes = []
        for route in self.routes(plan.routes):
            vehicle = route.vehicle
            used[vehicle.name] += bool(route.stops)
            if route.stops and vehicle.count is not None and used[vehicle.name] > vehicle.count:
                message = f"{route.route.label} is a vehicle too many: the fleet has {vehicle.count} of this type."
                route = replace(
                    route, violations=(*route.violations, Violation(rule="fleet", amount=1, message=message))
                )
            routes.append(route)
        served = {stop for route in plan.routes for stop in route.stops}
        left = [
            supplier
            for supplier in self.problem.suppliers
            if supplier.id not in served and self.problem.is_active(supplier)
        ]
        value = sum(route_value(self.problem, route) for route in routes)
        return Schedule(routes=tuple(routes), unassigned=self._unassigned(left, used), value=value)

    def route(self, route: Route) -> RouteSchedule:
        return self.routes([route])[0]

    def routes(self, routes: Sequence[Route]) -> list[RouteSchedule]:
        if len(self._priced) > _MOST_REMEMBERED_ROUTES:
            self._priced = {}
        priced = self._priced
        fresh = [route for route in routes if route not in priced]
        for route, legs in zip(fresh, self._legs_of(fresh), strict=True):
            priced[route] = self._price(route, legs)
        return [priced[route] for route in routes]

    def start_state(self, route: Route) -> StartState:
        return start_state(self.problem, route)

    def trip(self, route: Route) -> Trip:
        """The route's steps, for those who drive it at other times or speeds."""
        return self._trip(self.problem, route, self._legs_of([route])[0])

    @cached_property
    def _cautious_problem(self) -> Problem:
        return cautious(self.problem)

    def _unassigned(self, suppliers: list[Supplier], used: Counter[str]) -> tuple[Unassigned, ...]:
        problem, types = self.problem, len(self.problem.fleet)
        trips = self.routes(
            [Route(vehicle_type=vehicle.name, stops=(one.id,)) for one in suppliers for vehicle in problem.fleet]
        )
        return tuple(
            explain(problem, supplier, trips[index * types : (index + 1) * types], used)
            if self.legs.is_located(problem.numbers[supplier.id])
            else unlocated(supplier)
            for index, supplier in enumerate(suppliers)
        )

    def _legs_of(self, routes: list[Route]) -> list[list[_Leg]]:
        """All routes are measured in one go, since each call into numpy costs as much as many legs."""
        if not routes:
            return []
        tour = [0]
        for route in routes:
            tour += [*(self.problem.numbers[self.problem.supplier(stop).id] for stop in route.stops), 0]
        ends = np.array(tour[:-1]), np.array(tour[1:])
        classes, class_of_leg = np.unique(self.legs.speed_class(*ends), return_inverse=True)
        speeds = [tuple(row) for row in self.legs.speeds(classes).tolist()]
        distances, times = self.legs.distance(*ends).tolist(), self.legs.free_time(*ends).tolist()
        legs = list(map(_Leg, distances, times, (speeds[index] for index in class_of_leg.tolist())))
        return [legs[first:end] for first, end in pairwise([0, *accumulate(len(route.stops) + 1 for route in routes)])]

    def _trip(self, problem: Problem, route: Route, legs: list[_Leg]) -> Trip:
        vehicle = problem.vehicle_type(route.vehicle_type)
        steps: list[Drive | Task] = []
        for index, leg in enumerate(legs):
            free_time = leg.free_time / vehicle.speed_factor if _has_road(leg) else 0.0
            steps.append(Drive(free_time, self.legs.changes, leg.speeds))
            if index < len(route.stops):
                supplier = problem.supplier(route.stops[index])
                steps.append(Task(problem.start_windows(supplier) or ANY_TIME, supplier.service))
        hours, rest = problem.working_hours(vehicle), problem.break_of(vehicle)
        departures = hours if route.departure is None else Window(route.departure, route.departure)
        rest_task = Task((Window(rest.window.opens, rest.due),), rest.length) if rest else None
        return Trip(tuple(steps), departures, hours.closes, rest_task)

    def _timing(self, route: Route, legs: list[_Leg], trip: Trip) -> Timing:
        """With a safety margin, leaves when the harder day demands, unless that itself breaks a rule."""
        timing = best_timing(trip)
        if not self.problem.safety or route.departure is not None or not timing.on_time:
            return timing
        departure = best_timing(self._trip(self._cautious_problem, route, legs)).departure
        careful = best_timing(trip._replace(departures=Window(departure, departure)))
        duration = drive_through(steps_with_rest(trip, careful.rest_before), departure)[-1] - departure
        longest = self.problem.vehicle_type(route.vehicle_type).longest_shift or math.inf
        return careful if careful.on_time and duration <= longest else timing

    def _price(self, route: Route, legs: list[_Leg]) -> RouteSchedule:
        problem, vehicle = self.problem, self.problem.vehicle_type(route.vehicle_type)
        if not route.stops:
            start = problem.working_hours(vehicle).opens
            return RouteSchedule(
                route=route, vehicle=vehicle, stops=(), depart=start, back=start, distance=0.0, driving=0.0,
                waiting=0.0, cost=0.0, rest=None, violations=(),
            )  # fmt: skip
        trip = self._trip(problem, route, legs)
        timing = self._timing(route, legs, trip)
        distances = [leg.distance if _has_road(leg) else 0.0 for leg in legs]
        stops, rest = self._visits(route, trip, timing, distances)
        back = trip.steps[-1].end(stops[-1].leave)
        duration, distance = back - timing.departure, sum(distances)
        at_suppliers = sum(stop.leave - stop.arrive for stop in stops)
        occupied = sum(stop.supplier.service for stop in stops) + (rest.end - rest.start if rest else 0.0)
        priced = RouteSchedule(
            route=route,
            vehicle=vehicle,
            stops=stops,
            depart=timing.departure,
            back=back,
            distance=distance,
            driving=duration - at_suppliers,
            waiting=max(at_suppliers - occupied, 0.0),
            cost=vehicle.fixed_cost + vehicle.distance_cost * distance + vehicle.hourly_cost * duration / 60,
            rest=rest,
            violations=(),
            activities=self._activities(stops, rest, timing.departure, back, distances[-1]),
        )
        violations = find_violations(problem, priced, [index for index, leg in enumerate(legs) if not _has_road(leg)])
        return replace(priced, violations=violations) if violations else priced

    def _activities(
        self, stops: tuple[Stop, ...], rest: Rest | None, depart: float, back: float, last_leg: float
    ) -> tuple[Activity, ...]:
        problem = self.problem
        nothing = (0.0,) * len(problem.units)
        at = Activity(
            kind="start", place=problem.depot, arrive=depart, start=depart, leave=depart, load=nothing,
            taken_on=nothing, put_down=nothing,
        )  # fmt: skip
        activities = [at]
        for index, stop in enumerate(stops):
            at = replace(at, place=stop.supplier, arrive=stop.arrive, distance=stop.distance, taken_on=nothing, late=0)
            if rest and rest.stop_index == index and rest.before_loading:
                activities.append(replace(at, kind="break", start=rest.start, leave=rest.end))
                at = replace(at, arrive=rest.end, distance=0.0)
            goods = problem.collected(stop.supplier)
            load = tuple(map(sum, zip(at.load, goods, strict=True)))
            at = replace(at, kind="stop", start=stop.start, leave=stop.finish, load=load, late=stop.late)
            activities.append(replace(at, taken_on=goods))
            if rest and rest.stop_index == index and not rest.before_loading:
                times = {"arrive": stop.finish, "start": rest.start, "leave": rest.end}
                activities.append(replace(at, kind="break", distance=0.0, late=0.0, **times))  # type: ignore[arg-type]
        end = replace(activities[0], kind="end", arrive=back, start=back, leave=back, distance=last_leg)
        return (*activities, replace(end, put_down=at.load))

    def _visits(
        self, route: Route, trip: Trip, timing: Timing, distances: list[float]
    ) -> tuple[tuple[Stop, ...], Rest | None]:
        stops, rest = [], None
        time, weight, volume = timing.departure, 0.0, 0.0
        for index, supplier in enumerate(map(self.problem.supplier, route.stops)):
            drive, loading = trip.steps[2 * index : 2 * index + 2]
            assert isinstance(loading, Task)
            arrive = time = drive.end(time)
            if trip.rest and timing.rest_before == 2 * index + 1:
                rest = Rest(stop_index=index, before_loading=True, start=trip.rest.start(time), end=trip.rest.end(time))
                time = rest.end
            start, late, time = loading.start(time), loading.lateness(time), loading.end(time)
            if trip.rest and timing.rest_before == 2 * index + 2:
                rest = Rest(
                    stop_index=index, before_loading=False, start=trip.rest.start(time), end=trip.rest.end(time)
                )
                time = rest.end
            load = weight, volume = weight + supplier.weight, volume + supplier.volume
            stops.append(
                Stop(
                    supplier=supplier, distance=distances[index], arrive=arrive, start=start, leave=time, late=late,
                    load=load,
                )
            )  # fmt: skip
        return tuple(stops), rest


def _has_road(leg: _Leg) -> bool:
    return leg.distance + leg.free_time < math.inf
