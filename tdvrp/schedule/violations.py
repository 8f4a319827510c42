"""The rules that a scheduled route breaks, and what is allowed but worth a look."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from itertools import takewhile

from tdvrp.display.message import Message
from tdvrp.display.units import Units
from tdvrp.model import TOLERANCE, Depot, Problem, Route, Supplier, VehicleLog, VehicleType
from tdvrp.schedule.calls import Course, stretches
from tdvrp.schedule.itinerary import Step
from tdvrp.schedule.results import Activity, RouteSchedule, Rule, Violation
from tdvrp.schedule.start import log_of, vehicle_label
from tdvrp.schedule.steps import Task
from tdvrp.schedule.turnaround import break_hours

# European working time rules call for a break in any longer day.
_LONG_DAY = 6 * 60.0


def load_rule(unit: int) -> Rule:
    return "count" if unit > 1 else "volume" if unit else "weight"


def may_call(vehicle: VehicleType, route: Route, supplier: Supplier) -> bool:
    names = supplier.only_vehicles
    return not names or any(vehicle.answers_to(name, route.number, route.driver) for name in names)


def loading_at(problem: Problem, stop: Activity) -> Message:
    """The moment of a stop that its closing time bounds."""
    if problem.finish_by_closing:
        return Message("loading:ends", Units.of(problem), time=stop.leave)
    return Message("loading:starts", Units.of(problem), time=stop.start)


class Inspection:
    """The checks of one timed route. The past breaks no rule, since no plan can change it."""

    def __init__(
        self, problem: Problem, course: Course, route: RouteSchedule, steps: list[Step], times: list[float]
    ) -> None:
        self._problem, self._course, self._route = problem, course, route
        self._timed = list(zip(steps, times, strict=False))
        self._units, self._label = Units.of(problem), route.label
        self._ahead = [activity for activity in route.activities if not activity.is_past]
        self._stops = [
            (one, one.place) for one in self._ahead if one.kind == "stop" and isinstance(one.place, Supplier)
        ]

    def violations(
        self, callers: Mapping[str, VehicleLog], carriers: Mapping[str, VehicleLog]
    ) -> tuple[Violation, ...]:
        """`callers` and `carriers` are those of the whole day, as `callers_of` and `carriers_of` give them."""
        checks = self._of_roads, self._at_stops, self._of_load, self._at_depots, self._of_limits, self._of_driver
        ahead = (violation for check in checks for violation in check()) if self._course.goes_on else ()
        return (*ahead, *self._of_past(callers, carriers))

    def warnings(self) -> tuple[Violation, ...]:
        return (*self._grace(), *self._missing_break(), *self._left_on_board())

    def _found(self, rule: Rule, amount: float, code: str, at: Supplier | None = None, **values: object) -> Violation:
        """Its message can also name this `van`, and the `supplier` at which it happens."""
        values = {"van": self._label, "supplier": at.label if at else None} | values
        message = Message(code, self._units, **values)
        return Violation(rule=rule, amount=amount, message=message, supplier_id=at.id if at else None)

    def _of_roads(self) -> Iterator[Violation]:
        calls, legs = self._course.calls, self._course.legs
        for index in range(self._course.ahead, len(calls)):
            if not legs[index].has_road:
                origin, target = calls[index - 1].place, calls[index].place
                if isinstance(target, Supplier):
                    yield self._found("no road", 1, "broken:no_road_to", target)
                elif isinstance(origin, Supplier):
                    yield self._found("no road", 1, "broken:no_road_back", origin)
                else:
                    yield self._found("no road", 1, "broken:no_road_between", origin=origin.label, target=target.label)

    def _at_stops(self) -> Iterator[Violation]:
        vehicle = self._route.vehicle
        for stop, supplier in self._stops:
            if late := stop.late:
                closes, loading = self._problem.opening_hours(supplier)[-1].closes, loading_at(self._problem, stop)
                grace = supplier.grace
                code = "broken:late_despite_grace" if grace else "broken:late"
                yield self._found("late", late, code, supplier, late=late, grace=grace, closes=closes, loading=loading)
            if missing := supplier.needs - vehicle.features:
                yield self._found("feature", len(missing), "broken:feature", supplier, features=sorted(missing))
            if not may_call(vehicle, self._route.route, supplier):
                yield self._found("vehicle", 1, "broken:vehicle", supplier, vans=sorted(supplier.only_vehicles))

    def _of_load(self) -> Iterator[Violation]:
        problem, state = self._problem, self._course.state
        # Goods are still being loaded for a trip that has not left.
        waiting = [one for one in self._route.activities if one.is_past and one.kind != "break"][-1:]
        loadings = [*waiting, *self._ahead] if state.is_loaded_here else self._ahead
        for unit, most in enumerate(problem.capacity(self._route.vehicle)):
            fullest: dict[int, float] = {}
            for one in loadings:
                if one.load[unit] > most + TOLERANCE and one.taken_on[unit]:
                    trip = self._trip_leaving(one)
                    fullest[trip] = max(fullest.get(trip, 0.0), one.load[unit])
            for trip, load in fullest.items():
                code, excess = "broken:load_on_trip" if self._route.trips > 1 else "broken:load", load - most
                yield self._found(load_rule(unit), excess, code, excess=(unit, excess), limit=(unit, most), trip=trip)

    def _trip_leaving(self, activity: Activity) -> int:
        activities = self._route.activities
        later = activities[activities.index(activity) :] if activity.kind != "stop" else ()
        return next((one.trip for one in later if one.kind == "stop"), activity.trip)

    def _at_depots(self) -> Iterator[Violation]:
        problem = self._problem
        for (role, task, place, call), time in self._timed:
            if not isinstance(place, Depot) or not isinstance(task, Task):
                continue
            late, (opens, closes), depot = task.lateness(time), task.windows[-1], place.label
            if role == "cut-off" and late:
                code = "broken:arrives_after_cut_off" if self._arrival(call) == time else "broken:unloads_after_cut_off"
                yield self._found("cut-off", late, code, self._first_due(call), depot=depot, late=late, closes=closes)
            if role == "work" and late:
                code = "broken:calls_at_closed_depot"
                yield self._found("depot hours", late, code, depot=depot, late=late, closes=closes)
            if role == "release" and late:
                code = "broken:ready_after_closing"
                yield self._found("depot hours", late, code, depot=depot, closes=closes, ready=opens)
            if role == "work" and place not in problem.unloading_depots(self._route.vehicle):
                yield self._found("depot", 1, "broken:depot", depot=depot)
        state = self._course.state
        leaves = self._route.depart if state.began is None else state.departures.opens
        if (late := leaves - state.leaves_by) > TOLERANCE:
            depot, closes = state.place.label, state.leaves_by
            yield self._found("depot hours", late, "broken:leaves_closed_depot", depot=depot, late=late, closes=closes)
        if self._route.route.departure is not None and state.began is None:
            for supplier in next(stretches(self._course.calls))[2]:
                if (early := (ready := problem.trip_hours(supplier).opens) - self._route.depart) > TOLERANCE:
                    yield self._found("release", early, "broken:release", supplier, early=early, ready=ready)

    def _arrival(self, call: int) -> float:
        return next(time for step, time in self._timed if step.call == call and step.role != "drive")

    def _first_due(self, call: int) -> Supplier:
        stops = next(stops for _, last, stops in stretches(self._course.calls) if last == call)
        return min(stops, key=lambda stop: self._problem.trip_hours(stop).closes)

    def _of_limits(self) -> Iterator[Violation]:
        route, vehicle = self._route, self._route.vehicle
        if not self._stops:
            return
        if vehicle.trips is not None and (trips := route.trips) > max(vehicle.trips, self._course.state.trips):
            yield self._found("trips", trips - vehicle.trips, "broken:trips", count=trips, limit=vehicle.trips)
        if vehicle.max_stops is not None and (excess := len(route.stops) - vehicle.max_stops) > 0:
            yield self._found("stops", excess, "broken:stops", count=len(route.stops), limit=vehicle.max_stops)
        if vehicle.max_distance is not None and (over := route.distance - vehicle.max_distance) > TOLERANCE:
            yield self._found("distance", over, "broken:distance", excess=over, limit=vehicle.max_distance)

    def _of_driver(self) -> Iterator[Violation]:
        route, vehicle = self._route, self._route.vehicle
        opens, closes = self._problem.working_hours(vehicle)
        if self._course.state.began is None and (early := opens - route.depart) > TOLERANCE:
            yield self._found("shift", early, "broken:leaves_early", early=early, opens=opens)
        if (late := route.back - closes) > TOLERANCE:
            yield self._found("shift", late, "broken:back_late", late=late, closes=closes)
        if (longest := vehicle.longest_shift) and (excess := route.duration - longest) > TOLERANCE:
            yield self._found("longest shift", excess, "broken:longest_shift", excess=excess, limit=longest)
        rest = self._problem.break_of(vehicle)
        for late in (one.late for one in self._ahead if one.kind == "break" and one.late):
            if rest and rest.after is not None:
                yield self._found("break", late, "broken:break_starts_late", late=late, work=rest.after)
            elif rest:
                yield self._found("break", late, "broken:break_ends_late", late=late, closes=rest.window.closes)

    def _of_past(self, callers: Mapping[str, VehicleLog], carriers: Mapping[str, VehicleLog]) -> Iterator[Violation]:
        if not self._problem.under_way:
            return
        problem, route, state = self._problem, self._route.route, self._course.state
        log = log_of(problem, route)
        served = tuple(stop for stop in log.served if stop in problem.numbers) if log else ()
        if route.stops[: len(served)] != served:
            names = [problem.supplier(stop).label for stop in served]
            yield self._found("past", 1, "broken:past_changed", suppliers=names)
        if state.is_finished and self._stops:
            yield self._found("out of service", len(self._stops), "broken:out_of_service", count=len(self._stops))
        present = {one.id for one in takewhile(lambda one: one.kind != "unload", self._ahead) if state.is_mid_trip}
        for stop, supplier in self._stops:
            is_on_present_trip = stop.id in present
            if (other := callers.get(stop.id)) and other is not log:
                yield self._found("past", 1, "broken:already_served", supplier, van=vehicle_label(problem, other))
            elif (carrier := carriers.get(stop.id)) and carrier is not log:
                van = vehicle_label(problem, carrier)
                yield self._found("delivery", 1, "broken:delivery_elsewhere", supplier, van=van)
            elif stop.id in state.carried and not is_on_present_trip:
                yield self._found("delivery", 1, "broken:delivery_put_off", supplier)
            elif supplier.delivers and is_on_present_trip and stop.id not in state.carried:
                yield self._found("delivery", 1, "broken:delivery_left_behind", supplier)

    def _grace(self) -> Iterator[Violation]:
        for stop, supplier in self._stops:
            if (used := stop.grace) and not stop.late:
                closes, loading = self._problem.opening_hours(supplier)[-1].closes, loading_at(self._problem, stop)
                yield self._found("grace", used, "warning:grace", supplier, used=used, closes=closes, loading=loading)

    def _missing_break(self) -> Iterator[Violation]:
        route, rest = self._route, self._problem.break_of(self._route.vehicle)
        if not rest or not self._course.goes_on or any(one.kind == "break" for one in route.activities):
            return
        if (
            self._course.state.rested
            and self._stops
            and (hours := break_hours(self._problem, route.vehicle, route.depart))
        ):
            yield self._found("no break", rest.length, "warning:break_not_recorded", due=hours.closes)
        elif rest.after is None and self._problem.real_units and (work := route.duration) > _LONG_DAY + TOLERANCE:
            yield self._found(
                "no break", work, "warning:no_break", work=work, depart=route.depart, back=route.back, hours=rest.window
            )

    def _left_on_board(self) -> Iterator[Violation]:
        for supplier in map(self._problem.supplier, sorted(self._course.state.carried - {*self._route.route.stops})):
            yield self._found("on board", 1, "warning:on_board", supplier)
