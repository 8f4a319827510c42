"""Why a supplier is on no route, and what would help."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from tdvrp.display.message import Message
from tdvrp.model import Route, Supplier, Unload
from tdvrp.schedule.pricing import RoutePricer
from tdvrp.schedule.results import RULES_OF_TIME, RouteSchedule, Rule, Unassigned
from tdvrp.schedule.spares import has_gone_home, unlisted
from tdvrp.schedule.start import log_of, vehicle_label
from tdvrp.schedule.timing import can_keep_time
from tdvrp.schedule.turnaround import break_hours
from tdvrp.schedule.unassigned.bounds import Bounds, Overrun
from tdvrp.schedule.unassigned.late import with_offers
from tdvrp.schedule.unassigned.obstacles import Obstacle, of_trip, suitable
from tdvrp.schedule.unassigned.shortfall import shortfall

# Of several broken rules, the first here is the one to name.
_TELLING: tuple[Rule, ...] = ("no road", "late", "cut-off", "depot hours", "shift", "longest shift", "distance")
_MOST_DEPOTS_TRIED = 8
# Under way no two vans are alike. From this many, bounds spare pricing a trip on each.
_MANY_VANS = 8

_Badness = tuple[bool, float, float]


def explain(
    pricer: RoutePricer, bounds: Bounds, routes: Sequence[RouteSchedule], suppliers: Sequence[Supplier]
) -> tuple[tuple[Unassigned, ...], Message | str]:
    """A reason for each of these suppliers, and the cause in the day as a whole if there is one."""
    problem = pricer.problem
    entries = _Inquiry(pricer, bounds, routes).entries(suppliers)
    impossible = {entry.id for entry in entries if entry.impossible}
    servable = [one for one in problem.suppliers if problem.is_active(one) and one.id not in impossible]
    cause = shortfall(problem, servable, sum(entry.kind == "no room" for entry in entries))
    if cause:
        short = Obstacle("no room", Message("reason:crowded_out"), Message("remedy:crowded_out"))
        entries = [_entry(one.supplier, short, impossible=False) if one.kind == "no room" else one for one in entries]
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
        self._known_overruns: dict[str, list[Overrun]] = {}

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
            hopeful = (one for one in waiting if not turn or not any(self._overruns(one, vans_for[one.id])[turn]))
            tried = [(one, way) for one in hopeful for way in self._ways(vans_for[one.id][turn], one)]
            for (supplier, way), is_legal in zip(tried, self._are_legal([way for _, way in tried]), strict=True):
                if is_legal and supplier.id not in found:
                    found[supplier.id] = _entry(supplier, self._servable(supplier, way), impossible=False)
            turn += 1
        return [found.get(one.id) or self._not_alone(one, vans_for[one.id]) for one in suppliers]

    def _overruns(self, supplier: Supplier, vans: list[Route]) -> list[Overrun]:
        """The least by which each of the supplier's vans would be late. A van with any cannot serve it."""
        if len(vans) < _MANY_VANS:
            return [Overrun(0.0, 0.0)] * len(vans)
        if supplier.id not in self._known_overruns:
            starts = ((self._problem.vehicle_type(van.vehicle_type), self._pricer.start_state(van)) for van in vans)
            self._known_overruns[supplier.id] = self._bounds.least_overruns(supplier, starts)
        return self._known_overruns[supplier.id]

    def _are_legal(self, ways: list[Route]) -> list[bool]:
        """In the morning, only time and distance can still keep a suitable van from a supplier."""
        if self._problem.under_way:
            return [not trip.violations for trip in self._pricer.routes(ways)]
        return self._pricer.keep_time_and_distance(ways)

    def _vans_for(self, supplier: Supplier) -> list[Route] | Obstacle:
        problem = self._problem
        if supplier.skipped:
            return Obstacle("fault", supplier.fault, Message("remedy:fault"))
        if log := self._pricer.callers.get(supplier.id):
            label = vehicle_label(problem, log)
            reason = Message("reason:already_served", van=label)
            return Obstacle("past", reason, Message("remedy:already_served", van=label))
        if not any(legs.is_located(problem.numbers[supplier.id]) for legs in self._pricer.legs_of.values()):
            return Obstacle("position", Message("reason:no_position"), Message("remedy:no_position"))
        vans = self._vans(supplier.only_vehicles)
        if log := self._carriers.get(supplier.id):
            if log.out_of_service:
                reason = Message("reason:stranded", van=vehicle_label(problem, log))
                return Obstacle("out of service", reason, Message("remedy:stranded"))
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
        label = vehicle.label(way.number)
        if supplier.id in self._carriers:
            return Obstacle("on board", Message("reason:on_board", van=label), Message("remedy:insert"))
        if (way.vehicle_type, way.number) in self._at_home:
            return Obstacle("fleet", Message("reason:gone_home", van=label), Message("remedy:gone_home"))
        if not self._is_busy(way):
            code = "reason:van_is_free" if supplier.only_vehicles or label == vehicle.name else "reason:spare_is_free"
            return Obstacle("unplanned", Message(code, van=label, vehicle_type=vehicle.name), Message("remedy:insert"))
        if supplier.only_vehicles:
            reason = Message("reason:own_van_busy", vans=sorted(supplier.only_vehicles))
            return Obstacle("vehicle", reason, Message("remedy:own_van_busy"))
        code = "remedy:all_busy_under_way" if log_of(self._problem, way) else "remedy:all_busy"
        return Obstacle("no room", Message("reason:all_busy"), Message(code, vehicle_type=vehicle.name))

    def _not_alone(self, supplier: Supplier, vans: list[Route]) -> Unassigned:
        """No van can serve it alone. It is impossible only if the bounds show that company cannot help."""
        pricer, problem = self._pricer, self._problem
        proven, trip = self._best_try(supplier, vans)
        broken = {violation.rule for violation in trip.violations}
        if "no road" in broken and proven != "no road":
            reason = Message("reason:detour_too_long" if proven else "reason:only_in_company")
            remedy = Message("remedy:detour_too_long" if proven else "remedy:only_in_company")
            return _entry(supplier, Obstacle("no road", reason, remedy), impossible=bool(proven))
        rule = proven if proven in broken or proven == "release" else self._telling_rule(trip, broken, bool(proven))
        obstacle = of_trip(problem, supplier, trip, rule)
        is_exact = proven and self._bounds.is_direct_best(trip.vehicle, pricer.start_state(trip.route), supplier)
        if not is_exact and obstacle.kind not in ("break", "no road") and not trip.activities[0].is_past:
            obstacle = obstacle._replace(reason=Message("reason:on_its_own", reason=obstacle.reason))
        return _entry(supplier, obstacle, impossible=bool(proven))

    def _best_try(self, supplier: Supplier, vans: list[Route]) -> tuple[Rule | None, RouteSchedule]:
        """The least bad trip to the supplier alone, and the rule, if any, that its van breaks whatever else it does."""
        hopes = sorted(
            (
                (late + overtime > 0, (False, late, late + overtime)),
                -(self._pricer.start_state(van).began or 0.0),
                index,
            )
            for index, (van, (late, overtime)) in enumerate(zip(vans, self._overruns(supplier, vans), strict=True))
        )
        cases: dict[tuple[tuple[bool, _Badness], int], tuple[Rule | None, RouteSchedule]] = {}
        seen = set()
        for hope, _, index in hopes:
            if cases and hope > min(cases)[0]:
                break
            # Of hopeless vans that set out alike, as all those at home do, the one that began last does best.
            if hope[0] and self._setting_out(vans[index]) in seen:
                continue
            seen.add(self._setting_out(vans[index]))
            trip = min(self._pricer.routes(list(self._ways(vans[index], supplier))), key=_badness)
            proven = self._bounds.obstacle(trip.vehicle, self._pricer.start_state(vans[index]), supplier)
            cases[(proven is not None, _badness(trip)), index] = proven, trip
        return cases[min(cases)]

    def _setting_out(self, van: Route) -> tuple[object, ...]:
        """All that decides when the van would be there and back, and what it has used of any limit but its hours."""
        vehicle, state = self._problem.vehicle_type(van.vehicle_type), self._pricer.start_state(van)
        rest = state.rested or state.began is None or break_hours(self._problem, vehicle, state.began)
        goods = state.is_loaded_here, state.is_mid_trip, state.has_goods
        used = state.trips, vehicle.max_stops and state.stops, vehicle.max_distance and state.distance
        return vehicle.name, state.place.id, state.departures, state.rested, rest, *goods, *used

    def _telling_rule(self, trip: RouteSchedule, broken: set[Rule], is_proven: bool) -> Rule:
        itinerary = self._pricer.itinerary(trip.route)[0]
        is_only_break = itinerary.rest and not can_keep_time(itinerary) and can_keep_time(itinerary._replace(rest=None))
        if not is_proven and broken <= RULES_OF_TIME and is_only_break:
            return "break"
        ready = self._problem.trip_hours(trip.stops[-1].supplier).opens
        if not is_proven and broken & {"late", "shift"} and any(one.leave == ready for one in trip.activities):
            return "release"
        return next((rule for rule in _TELLING if rule in broken), trip.violations[0].rule)


def _badness(trip: RouteSchedule) -> _Badness:
    lacks_road = any(violation.rule == "no road" for violation in trip.violations)
    return lacks_road, trip.stops[-1].late, sum(violation.amount for violation in trip.violations)


def _entry(supplier: Supplier, obstacle: Obstacle, *, impossible: bool) -> Unassigned:
    return Unassigned(supplier=supplier, impossible=impossible, **obstacle._asdict())
