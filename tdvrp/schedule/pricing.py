"""Single routes, timed, priced and checked."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from tdvrp.model import TOLERANCE, Problem, Route, Supplier, Window
from tdvrp.model.basics import LARGEST_AMOUNT
from tdvrp.model.legs import Legs
from tdvrp.model.safety import cautious
from tdvrp.schedule.activities import route_schedule
from tdvrp.schedule.calls import Course, course_of, measured
from tdvrp.schedule.clock_change import clock_warnings
from tdvrp.schedule.itinerary import Step, itinerary_of, with_break
from tdvrp.schedule.margin import margin_warnings
from tdvrp.schedule.results import RULES_OF_TIME, RouteSchedule
from tdvrp.schedule.start import StartState, callers_of, carriers_of, start_state
from tdvrp.schedule.timing import Itinerary, Timing, best_timing, can_keep_time, drive_through, grace_and_duration
from tdvrp.schedule.violations import Inspection

_MOST_REMEMBERED_ROUTES = 20_000


class RoutePricer:
    """The part of the evaluator that looks at one route at a time."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.legs = Legs(problem)
        self.legs_of = {
            profile: self.legs if problem.roads.table_for(profile) is problem.roads.table else Legs(problem, profile)
            for profile in {vehicle.profile for vehicle in problem.fleet}
        }
        self.callers, self.carriers = callers_of(problem), carriers_of(problem)
        self._priced: dict[Route, RouteSchedule] = {}
        self._states: dict[tuple[str, int, float | None], StartState] = {}
        self._cautious_suppliers: dict[str, Supplier] = {}

    def route(self, route: Route) -> RouteSchedule:
        return self.routes([route])[0]

    def routes(self, routes: Sequence[Route]) -> list[RouteSchedule]:
        if len(self._priced) > _MOST_REMEMBERED_ROUTES:
            self._priced = {}
        priced = self._priced
        for course in self.courses([route for route in routes if route not in priced]):
            priced[course.route] = self._price(course)
        return [priced[route] for route in routes]

    def start_state(self, route: Route) -> StartState:
        if (van := (route.vehicle_type, route.number, route.departure)) not in self._states:
            profile = self.problem.vehicle_type(route.vehicle_type).profile
            self._states[van] = start_state(self.problem, route, self.legs_of[profile])
        return self._states[van]

    def courses(self, routes: Sequence[Route]) -> list[Course]:
        """Each route's calls and legs, untimed."""
        problem = self.problem
        legs = (self.legs_of[problem.vehicle_type(route.vehicle_type).profile] for route in routes)
        courses = [
            course_of(problem, own, route, self.start_state(route)) for route, own in zip(routes, legs, strict=True)
        ]
        return measured(problem, self.legs_of, courses)

    def itinerary(self, route: Route) -> tuple[Itinerary, list[Step]]:
        """What is left of a route, without its break, for those who drive it at other times or speeds."""
        return itinerary_of(self.problem, self.courses([route])[0])

    def driven(self, route: Route) -> tuple[float, list[Step]]:
        """When the van drives off, or drives on if it is under way, and its steps with the break in its place."""
        course = self.courses([route])[0]
        itinerary, steps = itinerary_of(self.problem, course)
        departure, rest_before, _ = self._timing(course, itinerary, self._harder(course))
        return departure, with_break(steps, course, itinerary.rest_after(departure), rest_before)

    def keep_time_and_distance(self, routes: Sequence[Route]) -> list[bool]:
        """For each route, whether it has roads and keeps every limit of time and distance. Quicker than pricing it."""
        verdicts = []
        for course in self.courses(routes):
            distance = sum(leg.distance if leg.has_road else math.inf for leg in course.legs[course.ahead :])
            is_near = course.state.distance + distance <= (course.vehicle.max_distance or LARGEST_AMOUNT) + TOLERANCE
            verdicts.append(is_near and can_keep_time(itinerary_of(self.problem, course)[0]))
        return verdicts

    @cached_property
    def _cautious_problem(self) -> Problem:
        harder = cautious(self.problem, self._cautious_suppliers)
        self._cautious_suppliers = {supplier.id: supplier for supplier in harder.suppliers}
        return harder

    def _harder(self, course: Course) -> tuple[Itinerary, list[Step]] | None:
        """What is left of the route on the harder day, if there is a safety margin."""
        if not self.problem.safety or not course.goes_on:
            return None
        if course.state.due < math.inf:
            due = start_state(self._cautious_problem, course.route, self.legs_of[course.vehicle.profile]).due
            course = course._replace(state=replace(course.state, due=due))
        return itinerary_of(self._cautious_problem, course)

    def _timing(self, course: Course, itinerary: Itinerary, harder: tuple[Itinerary, list[Step]] | None) -> Timing:
        """The best timing. With a safety margin it leaves when the harder day demands, unless that breaks a rule."""
        if not course.goes_on:
            return Timing(itinerary.departures.opens, None, True)
        timing = best_timing(itinerary)
        has_choice = itinerary.departures.opens < itinerary.departures.closes or itinerary.rest_is_relative
        if not harder or not has_choice or not timing.on_time:
            return timing
        departure, rest_before, _ = best_timing(harder[0])
        leaving_then = itinerary._replace(departures=Window(departure, departure))
        careful = best_timing(leaving_then)
        if itinerary.rest_is_relative and rest_before is not None and careful.rest_before not in (None, rest_before):
            # Resting sooner than the harder day does would use up the margin of the stops between.
            in_place = best_timing(leaving_then._replace(rest_places=(rest_before,)))
            careful = in_place if in_place.on_time and careful.rest_before < rest_before else careful
        grace, duration = grace_and_duration(itinerary, departure, careful.rest_before)
        least_grace = grace_and_duration(itinerary, timing.departure, timing.rest_before)[0] if grace else 0.0
        keeps_rules = careful.on_time and duration <= itinerary.longest + TOLERANCE
        return careful if keeps_rules and grace <= least_grace + TOLERANCE else timing

    def _price(self, course: Course) -> RouteSchedule:
        itinerary, steps = itinerary_of(self.problem, course)
        harder = self._harder(course)
        departure, rest_before, _ = self._timing(course, itinerary, harder)
        steps = with_break(steps, course, itinerary.rest_after(departure), rest_before)
        times = drive_through(tuple(step.action for step in steps), departure)
        route = route_schedule(self.problem, course, steps, times)
        inspection = Inspection(self.problem, course, route, steps, times)
        violations, warnings = inspection.violations(self.callers, self.carriers), inspection.warnings()
        if harder and not any(violation.rule in RULES_OF_TIME for violation in violations):
            warnings += tuple(margin_warnings(self.problem, course, route, harder, departure))
        warnings += tuple(clock_warnings(self.problem, route))
        return replace(route, violations=violations, warnings=warnings) if violations or warnings else route
