"""The rules that a scheduled route breaks, and what is allowed but worth a look."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from itertools import takewhile

from tdvrp.display.units import Units, plural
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

    def _of_roads(self) -> Iterator[Violation]:
        calls, legs = self._course.calls, self._course.legs
        for index in range(self._course.ahead, len(calls)):
            if not legs[index].has_road:
                origin, target = calls[index - 1].place, calls[index].place
                way, supplier = f"from {origin.label} to {target.label}", None
                if isinstance(target, Supplier):
                    way, supplier = f"to {target.label}", target.id
                elif isinstance(origin, Supplier):
                    way, supplier = f"back from {origin.label}", origin.id
                message = f"No road is known {way}, so that drive is missing from the figures."
                yield Violation(rule="no road", amount=1, message=message, supplier_id=supplier)

    def _at_stops(self) -> Iterator[Violation]:
        vehicle = self._route.vehicle
        for stop, supplier in self._stops:
            if stop.late:
                late, why = self._units.duration(stop.late), self._after_closing(stop, supplier)
                grace = f", even with {self._units.duration(supplier.grace)} of grace" if supplier.grace else ""
                message = f"Late by {late} at {supplier.label}{grace}: {why}."
                yield Violation(rule="late", amount=stop.late, message=message, supplier_id=stop.id)
            if missing := supplier.needs - vehicle.features:
                message = f"{supplier.label} needs {' and '.join(sorted(missing))}, which {self._label} lacks."
                yield Violation(rule="feature", amount=len(missing), message=message, supplier_id=stop.id)
            if not may_call(vehicle, self._route.route, supplier):
                message = f"Only {' or '.join(sorted(supplier.only_vehicles))} may call at {supplier.label}."
                yield Violation(rule="vehicle", amount=1, message=message, supplier_id=stop.id)

    def _after_closing(self, stop: Activity, supplier: Supplier) -> str:
        time = self._units.time
        event = f"ends {time(stop.leave)}" if self._problem.finish_by_closing else f"starts {time(stop.start)}"
        return f"it closes {time(self._problem.opening_hours(supplier)[-1].closes)}, loading {event}"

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
                excess, limit = (self._units.amount(unit, amount) for amount in (load - most, most))
                when = f" on trip {trip}" if self._route.trips > 1 else ""
                message = f"{self._label} carries {excess} more than its {limit}{when}."
                yield Violation(rule=load_rule(unit), amount=load - most, message=message)

    def _trip_leaving(self, activity: Activity) -> int:
        activities = self._route.activities
        later = activities[activities.index(activity) :] if activity.kind != "stop" else ()
        return next((one.trip for one in later if one.kind == "stop"), activity.trip)

    def _at_depots(self) -> Iterator[Violation]:
        problem, units, label = self._problem, self._units, self._label
        for (role, task, place, call), time in self._timed:
            if not isinstance(place, Depot) or not isinstance(task, Task):
                continue
            late, closes = task.lateness(time), units.time(task.windows[-1].closes)
            if role == "cut-off" and late:
                owner = self._first_due(call)
                verb = "reaches" if self._arrival(call) == time else "can unload at"
                message = (
                    f"{label} {verb} {place.label} {units.duration(late)} after the cut-off of {closes} "
                    f"for the goods from {owner.label}."
                )
                yield Violation(rule="cut-off", amount=late, message=message, supplier_id=owner.id)
            if role == "work" and late:
                message = f"{label} calls at {place.label} {units.duration(late)} after it closes at {closes}."
                yield Violation(rule="depot hours", amount=late, message=message)
            if role == "release" and late:
                then = units.time(task.windows[-1].opens)
                message = f"{place.label} closes at {closes}, before the goods for {label} are ready at {then}."
                yield Violation(rule="depot hours", amount=late, message=message)
            if role == "work" and place not in problem.unloading_depots(self._route.vehicle):
                yield Violation(rule="depot", amount=1, message=f"{label} may not unload at {place.label}.")
        state = self._course.state
        leaves = self._route.depart if state.began is None else state.departures.opens
        if (late := leaves - state.leaves_by) > TOLERANCE:
            closes = units.time(state.leaves_by)
            message = f"{label} leaves {state.place.label} {units.duration(late)} after it closes at {closes}."
            yield Violation(rule="depot hours", amount=late, message=message)
        if self._route.route.departure is not None and state.began is None:
            for supplier in next(stretches(self._course.calls))[2]:
                if (early := (ready := problem.trip_hours(supplier).opens) - self._route.depart) > TOLERANCE:
                    message = (
                        f"{label} leaves {units.duration(early)} before the goods for {supplier.label} "
                        f"are ready at {units.time(ready)}."
                    )
                    yield Violation(rule="release", amount=early, message=message, supplier_id=supplier.id)

    def _arrival(self, call: int) -> float:
        return next(time for step, time in self._timed if step.call == call and step.role != "drive")

    def _first_due(self, call: int) -> Supplier:
        stops = next(stops for _, last, stops in stretches(self._course.calls) if last == call)
        return min(stops, key=lambda stop: self._problem.trip_hours(stop).closes)

    def _of_limits(self) -> Iterator[Violation]:
        route, vehicle, label = self._route, self._route.vehicle, self._label
        if not self._stops:
            return
        if vehicle.trips is not None and (trips := route.trips) > max(vehicle.trips, self._course.state.trips):
            message = f"{label} makes {plural(trips, 'trip')}, and may make {vehicle.trips}."
            yield Violation(rule="trips", amount=trips - vehicle.trips, message=message)
        if vehicle.max_stops is not None and (excess := len(route.stops) - vehicle.max_stops) > 0:
            message = f"{label} has {plural(len(route.stops), 'stop')}, and may have {vehicle.max_stops}."
            yield Violation(rule="stops", amount=excess, message=message)
        if vehicle.max_distance is not None and (over := route.distance - vehicle.max_distance) > TOLERANCE:
            distance = self._units.distance
            message = f"{label} drives {distance(over)} more than its limit of {distance(vehicle.max_distance)}."
            yield Violation(rule="distance", amount=over, message=message)

    def _of_driver(self) -> Iterator[Violation]:
        route, vehicle, label, units = self._route, self._route.vehicle, self._label, self._units
        opens, closes = self._problem.working_hours(vehicle)
        if self._course.state.began is None and (excess := opens - route.depart) > TOLERANCE:
            message = f"{label} leaves {units.duration(excess)} before its day starts at {units.time(opens)}."
            yield Violation(rule="shift", amount=excess, message=message)
        if (excess := route.back - closes) > TOLERANCE:
            message = f"{label} is back {units.duration(excess)} after its day ends at {units.time(closes)}."
            yield Violation(rule="shift", amount=excess, message=message)
        if vehicle.longest_shift and (excess := route.duration - vehicle.longest_shift) > TOLERANCE:
            longest = units.duration(vehicle.longest_shift)
            message = f"{label} is out {units.duration(excess)} more than its longest shift of {longest}."
            yield Violation(rule="longest shift", amount=excess, message=message)
        rest = self._problem.break_of(vehicle)
        for late in (one.late for one in self._ahead if one.kind == "break" and one.late):
            if rest and rest.after is not None:
                message = (
                    f"The break of {label} starts {units.duration(late)} too late: "
                    f"it is due after {units.duration(rest.after)} of work."
                )
                yield Violation(rule="break", amount=late, message=message)
            elif rest:
                message = f"The break of {label} ends {units.duration(late)} after {units.time(rest.window.closes)}."
                yield Violation(rule="break", amount=late, message=message)

    def _of_past(self, callers: Mapping[str, VehicleLog], carriers: Mapping[str, VehicleLog]) -> Iterator[Violation]:
        if not self._problem.under_way:
            return
        route, state, label = self._route.route, self._course.state, self._label
        log = log_of(self._problem, route)
        served = tuple(stop for stop in log.served if stop in self._problem.numbers) if log else ()
        if route.stops[: len(served)] != served:
            names = ", ".join(self._problem.supplier(stop).label for stop in served)
            message = f"{label} has already called at {names}, so its route must begin that way."
            yield Violation(rule="past", amount=1, message=message)
        if state.is_finished and self._stops:
            message = f"{label} is out of service, but still has {plural(len(self._stops), 'stop')}."
            yield Violation(rule="out of service", amount=len(self._stops), message=message)
        present = {one.id for one in takewhile(lambda one: one.kind != "unload", self._ahead) if state.is_mid_trip}
        for stop, supplier in self._stops:
            is_on_present_trip = stop.id in present
            if (other := callers.get(stop.id)) and other is not log:
                message = f"{vehicle_label(self._problem, other)} has already called at {supplier.label}."
                yield Violation(rule="past", amount=1, message=message, supplier_id=stop.id)
                continue
            if (carrier := carriers.get(stop.id)) and carrier is not log:
                message = f"The delivery for {supplier.label} is on board {vehicle_label(self._problem, carrier)}."
            elif stop.id in state.carried and not is_on_present_trip:
                message = f"{label} has the delivery for {supplier.label} on board, and must make it on this trip."
            elif supplier.delivers and is_on_present_trip and stop.id not in state.carried:
                message = f"{label} has left the depot without the delivery for {supplier.label}."
            else:
                continue
            yield Violation(rule="delivery", amount=1, message=message, supplier_id=stop.id)

    def _grace(self) -> Iterator[Violation]:
        for stop, supplier in self._stops:
            if stop.grace and not stop.late:
                used, why = self._units.duration(stop.grace), self._after_closing(stop, supplier)
                message = f"Uses {used} of the grace at {supplier.label}: {why}."
                yield Violation(rule="grace", amount=stop.grace, message=message, supplier_id=stop.id)

    def _missing_break(self) -> Iterator[Violation]:
        route, units, rest = self._route, self._units, self._problem.break_of(self._route.vehicle)
        if not rest or not self._course.goes_on or any(one.kind == "break" for one in route.activities):
            return
        if (
            self._course.state.rested
            and self._stops
            and (hours := break_hours(self._problem, route.vehicle, route.depart))
        ):
            due = hours.closes
            message = f"The break of {self._label} was due at {units.time(due)}, and none is recorded."
            yield Violation(rule="no break", amount=rest.length, message=message)
        elif rest.after is None and units.real and route.duration > _LONG_DAY + TOLERANCE:
            message = (
                f"{self._label} works {units.duration(route.duration)} without a break: its day, "
                f"{units.time(route.depart)} to {units.time(route.back)}, does not span the break's hours, "
                f"{units.window(rest.window)}. Set the break to fall due after hours of work."
            )
            yield Violation(rule="no break", amount=route.duration, message=message)

    def _left_on_board(self) -> Iterator[Violation]:
        for supplier in map(self._problem.supplier, sorted(self._course.state.carried - {*self._route.route.stops})):
            message = f"The delivery for {supplier.label} stays on board {self._label}."
            yield Violation(rule="on board", amount=1, message=message, supplier_id=supplier.id)
