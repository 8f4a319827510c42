"""Why a supplier is on no route, and what would help."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from tdvrp.model import Route, Supplier, Unload
from tdvrp.schedule.pricing import RoutePricer
from tdvrp.schedule.results import RULES_OF_TIME, RouteSchedule, Rule, Unassigned
from tdvrp.schedule.spares import has_gone_home, unlisted
from tdvrp.schedule.start import log_of, vehicle_label
from tdvrp.schedule.timing import can_keep_time
from tdvrp.schedule.unassigned.bounds import Bounds
from tdvrp.schedule.unassigned.late import with_offers
from tdvrp.schedule.unassigned.obstacles import Obstacle, of_trip, suitable
from tdvrp.schedule.unassigned.shortfall import shortfall

# Of several broken rules, the first here is the one to name.
_TELLING: tuple[Rule, ...] = ("no road", "late", "cut-off", "depot hours", "shift", "longest shift", "distance")
_MOST_DEPOTS_TRIED = 8


def explain(
    pricer: RoutePricer, bounds: Bounds, routes: Sequence[RouteSchedule], suppliers: Sequence[Supplier]
) -> tuple[tuple[Unassigned, ...], str]:
    """A reason for each of these suppliers, and the cause in the day as a whole if there is one."""
    problem = pricer.problem
    entries = _Inquiry(pricer, bounds, routes).entries(suppliers)
    impossible = {entry.id for entry in entries if entry.impossible}
    servable = [one for one in problem.suppliers if problem.is_active(one) and one.id not in impossible]
    cause = shortfall(problem, servable, sum(entry.kind == "no room" for entry in entries))
    if cause:
        short = {"reason": "No room is left for it.", "remedy": "Raise its priority to have it served first."}
        entries = [replace(entry, **short) if entry.kind == "no room" else entry for entry in entries]  # type: ignore[arg-type]
    return tuple(with_offers(pricer, routes, entries)), cause


class _Inquiry:
    """Tries each supplier alone on the vans of a plan. A van here is a route cut back to its past."""

    def __init__(self, pricer: RoutePricer, bounds: Bounds, routes: Sequence[RouteSchedule]) -> None:
        self._pricer, self._bounds, self._problem = pricer, bounds, pricer.problem
        self._routes = [route.route for route in routes]
        self._busy = {(route.vehicle.name, route.route.number) for route in routes if route.is_used}
        self._used = Counter(route.vehicle.name for route in routes if route.is_used)
        self._at_home = {(one.vehicle_type, one.number) for one in self._routes if has_gone_home(self._problem, one)}
        self._carriers = pricer.carriers
        self._vans_by_names: dict[frozenset[str], list[Route]] = {}

    def entries(self, suppliers: Sequence[Supplier]) -> list[Unassigned]:
        found: dict[str, Unassigned] = {}
        vans_for: dict[str, list[Route]] = {}
        for supplier in suppliers:
            vans = self._vans_for(supplier)
            if isinstance(vans, Obstacle):
                found[supplier.id] = _entry(supplier, vans, impossible=vans.kind != "past")
            else:
                vans_for[supplier.id] = vans
        # In rounds, because routes are priced far quicker together, and the first van tried mostly settles it.
        waiting, turn = [supplier for supplier in suppliers if supplier.id in vans_for], 0
        while waiting := [one for one in waiting if one.id not in found and turn < len(vans_for[one.id])]:
            tried = [(one, way) for one in waiting for way in self._ways(vans_for[one.id][turn], one)]
            for (supplier, way), is_legal in zip(tried, self._are_legal([way for _, way in tried]), strict=True):
                if is_legal and supplier.id not in found:
                    found[supplier.id] = _entry(supplier, self._servable(supplier, way), impossible=False)
            turn += 1
        return [found.get(one.id) or self._not_alone(one, vans_for[one.id]) for one in suppliers]

    def _are_legal(self, ways: list[Route]) -> list[bool]:
        """In the morning, only time and distance can still keep a suitable van from a supplier."""
        if self._problem.under_way:
            return [not trip.violations for trip in self._pricer.routes(ways)]
        return self._pricer.keep_time_and_distance(ways)

    def _vans_for(self, supplier: Supplier) -> list[Route] | Obstacle:
        problem = self._problem
        if supplier.skipped:
            return Obstacle("fault", supplier.fault, "Mend the row, or dismiss it.")
        if log := self._pricer.callers.get(supplier.id):
            label = vehicle_label(problem, log)
            return Obstacle("past", f"{label} has already called there.", f"Put it back on the route of {label}.")
        if not any(legs.is_located(problem.numbers[supplier.id]) for legs in self._pricer.legs_of.values()):
            return Obstacle("position", "It has no position.", "Give its coordinates, or look up its address.")
        vans = self._vans(supplier.only_vehicles)
        if log := self._carriers.get(supplier.id):
            if log.out_of_service:
                reason = f"Its delivery is on board {vehicle_label(problem, log)}, which is out of service."
                return Obstacle("out of service", reason, "Fetch the goods, or enter the delivery as a new order.")
            vans = [van for van in vans if log_of(problem, van) is log]
        return suitable(problem, supplier, vans)

    def _vans(self, names: frozenset[str]) -> list[Route]:
        """The working vans that differ from each other for a supplier tied to these names, the idle ones first."""
        if names not in self._vans_by_names:
            problem = self._problem
            unlike: dict[tuple[str, int, bool], Route] = {}
            for vehicle in (vehicle for vehicle in problem.fleet if vehicle.count_today != 0):
                listed = [route for route in self._routes if route.vehicle_type == vehicle.name]
                for route in sorted([*listed, *unlisted(problem, vehicle, listed, names)], key=self._is_busy):
                    log = log_of(problem, route)
                    answers = any(vehicle.answers_to(name, route.number, route.driver) for name in names)
                    if not (log and log.out_of_service):
                        past = tuple(stop for stop in log.served if stop in problem.numbers) if log else ()
                        van = Route(vehicle_type=vehicle.name, number=route.number, driver=route.driver, stops=past)
                        unlike.setdefault((vehicle.name, route.number if log else 0, answers), van)
            self._vans_by_names[names] = sorted(unlike.values(), key=self._idlest_first)
        return self._vans_by_names[names]

    def _idlest_first(self, van: Route) -> tuple[bool, bool]:
        return self._is_busy(van), (van.vehicle_type, van.number) not in self._at_home

    def _is_busy(self, van: Route) -> bool:
        vehicle = self._problem.vehicle_type(van.vehicle_type)
        is_one_too_many = not vehicle.has(max(self._used[van.vehicle_type] + 1, van.number))
        return is_one_too_many or (van.vehicle_type, van.number) in self._busy

    def _ways(self, van: Route, supplier: Supplier) -> Iterator[Route]:
        """The supplier as the van's only further stop, with the depot calls that might help."""
        route = Route(
            vehicle_type=van.vehicle_type, number=van.number, driver=van.driver, stops=(*van.stops, supplier.id)
        )
        yield route
        if log_of(self._problem, van):
            yield replace(route, unloads=(Unload(len(van.stops)),))
        if supplier.due_at_depot is not None and self._problem.other_depots:
            for depot in self._problem.unloading_depots(self._problem.vehicle_type(van.vehicle_type))[
                :_MOST_DEPOTS_TRIED
            ]:
                yield replace(route, unloads=(Unload(len(route.stops), depot.id),))

    def _servable(self, supplier: Supplier, way: Route) -> Obstacle:
        vehicle = self._problem.vehicle_type(way.vehicle_type)
        label, insert = vehicle.label(way.number), "Insert it at its best place, or improve the plan."
        if supplier.id in self._carriers:
            return Obstacle("on board", f"Its delivery is on board {label}, but is not on that van's route.", insert)
        if (way.vehicle_type, way.number) in self._at_home:
            reason = f"{label} could serve it, but its driver has gone home."
            return Obstacle("fleet", reason, "Replan the rest, and allow drivers to be called back.")
        if not self._is_busy(way):
            van = label if supplier.only_vehicles or label == vehicle.name else f"a spare {vehicle.name}"
            return Obstacle("unplanned", f"It is on no route yet, though {van} could serve it.", insert)
        if supplier.only_vehicles:
            reason = f"It did not fit: only {' or '.join(sorted(supplier.only_vehicles))} may call there."
            return Obstacle("vehicle", reason, "Let another vehicle call too, or raise its priority.")
        remedy = "Raise its priority, or widen its opening hours."
        if not log_of(self._problem, way):
            remedy = f"One more {vehicle.name} would serve it. Or raise its priority, or widen its opening hours."
        return Obstacle("no room", "It did not fit: every vehicle that could serve it is in use.", remedy)

    def _not_alone(self, supplier: Supplier, vans: list[Route]) -> Unassigned:
        """No van can serve it alone. It is impossible only if the bounds show that company cannot help."""
        pricer, problem = self._pricer, self._problem
        cases = []
        for van in vans:
            trip = min(pricer.routes(list(self._ways(van, supplier))), key=_badness)
            cases.append((self._bounds.obstacle(trip.vehicle, pricer.start_state(van), supplier), trip))
        proven, trip = min(cases, key=lambda case: (case[0] is not None, _badness(case[1])))
        broken = {violation.rule for violation in trip.violations}
        if "no road" in broken and proven != "no road":
            reason = "No road leads straight there and back, so it can only be served together with other suppliers."
            remedy = "Improve the plan, or check its roads."
            if proven:
                reason = "No road leads straight there and back, and the way past other suppliers is too long."
                remedy = "Check its position and its roads."
            return _entry(supplier, Obstacle("no road", reason, remedy), impossible=bool(proven))
        rule = proven if proven in broken or proven == "release" else self._telling_rule(trip, broken, bool(proven))
        obstacle = of_trip(problem, supplier, trip, rule)
        is_exact = proven and self._bounds.is_direct_best(trip.vehicle, pricer.start_state(trip.route), supplier)
        if not is_exact and obstacle.kind not in ("break", "no road") and not trip.activities[0].is_past:
            reason = f"On a trip of its own, {obstacle.reason[0].lower()}{obstacle.reason[1:]}"
            obstacle = obstacle._replace(reason=reason)
        return _entry(supplier, obstacle, impossible=bool(proven))

    def _telling_rule(self, trip: RouteSchedule, broken: set[Rule], is_proven: bool) -> Rule:
        itinerary = self._pricer.itinerary(trip.route)[0]
        is_only_break = itinerary.rest and not can_keep_time(itinerary) and can_keep_time(itinerary._replace(rest=None))
        if not is_proven and broken <= RULES_OF_TIME and is_only_break:
            return "break"
        ready = self._problem.trip_hours(trip.stops[-1].supplier).opens
        if not is_proven and broken & {"late", "shift"} and any(one.leave == ready for one in trip.activities):
            return "release"
        return next((rule for rule in _TELLING if rule in broken), trip.violations[0].rule)


def _badness(trip: RouteSchedule) -> tuple[bool, float, float]:
    lacks_road = any(violation.rule == "no road" for violation in trip.violations)
    return lacks_road, trip.stops[-1].late, sum(violation.amount for violation in trip.violations)


def _entry(supplier: Supplier, obstacle: Obstacle, *, impossible: bool) -> Unassigned:
    return Unassigned(supplier=supplier, impossible=impossible, **obstacle._asdict())
