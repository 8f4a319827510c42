"""The paper's equations 1 to 13, with an index for each type of vehicle in place of one for each vehicle.

Each piece of an arc has a 0-1 column, and a column for how long after the piece's first moment the vehicle leaves.
Departure and arrival are linear in those two, so that time-dependent travel is exact.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from tdvrp.model import TOLERANCE, Problem, Supplier
from tdvrp.schedule import RouteSchedule, Schedule
from tdvrp.schedule.objective import preferences, rates
from tdvrp.solver.exact.fleet_bound import fewest_vehicles
from tdvrp.solver.exact.network import Arc
from tdvrp.solver.exact.program import Program, Terms
from tdvrp.solver.subproblem import Visits
from tdvrp.solver.supported import available_types

# A leg and its loading that take less than this could hide a loop in HiGHS's tolerances.
_NO_TIME = 0.01
_FEW_ARCS = 1000


class _Columns(NamedTuple):
    """One arc's expressions. `used` has a column for each piece, in order."""

    arc: Arc
    used: Terms
    departure: Terms
    arrival: Terms


class ArcFlowModel:
    """The day as a mixed-integer program.

    `served` has a 0-1 column for each supplier that some vehicle can reach. `vehicles` and `score` are the paper's
    objectives 1 and 2.
    """

    def __init__(self, problem: Problem, suppliers: Sequence[Supplier], arcs: Sequence[Arc]) -> None:
        self.program = Program()
        self._problem = problem
        self._suppliers = dict(enumerate(suppliers, 1))
        self._places = {supplier.id: place for place, supplier in self._suppliers.items()}
        self._arcs = {arc[:3]: self._add_arc(arc) for arc in arcs}
        self._into: dict[int, list[_Columns]] = defaultdict(list)
        self._out_of: dict[int, list[_Columns]] = defaultdict(list)
        for columns in self._arcs.values():
            self._into[columns.arc.target].append(columns)
            self._out_of[columns.arc.origin].append(columns)
        touched = sorted({*self._into, *self._out_of} - {0})
        self._visited = {place: self.program.column(1, whole=True) for place in touched}
        self.served = {self._suppliers[place]: column for place, column in self._visited.items()}
        self.vehicles = _total((1, columns.used) for columns in self._out_of[0])
        self.score = _total(part for columns in self._arcs.values() for part in self._costs(columns))
        self._add_visits()
        self._add_fleet()
        self._forbid_shuttling()
        self._forbid_instant_loops()
        self.has_loads = False
        if len(arcs) <= _FEW_ARCS:
            self.add_loads()

    def add_loads(self) -> None:
        """Equation 3. It slows a large model several times over, so there it waits until a solution breaks it."""
        fleet, suppliers = self._problem.fleet, {place: self._suppliers[place] for place in self._visited}
        self._add_load({at: one.weight for at, one in suppliers.items()}, [vehicle.max_weight for vehicle in fleet])
        self._add_load({at: one.volume for at, one in suppliers.items()}, [vehicle.max_volume for vehicle in fleet])
        self.has_loads = True

    def fewest_vehicles(self) -> int:
        """Of any plan that serves all of `served`."""
        suppliers = {place: self._suppliers[place] for place in self._visited}
        return fewest_vehicles(available_types(self._problem), suppliers, [one.arc for one in self._arcs.values()])

    def visits(self, values: np.ndarray) -> list[Visits]:
        chosen = [key for key, columns in self._arcs.items() if any(values[column] > 0.5 for column in columns.used)]
        following = {origin: target for _, origin, target in chosen}
        routes: list[Visits] = []
        for vehicle, origin, place in chosen:
            stops = []
            while place and not origin:
                stops.append(self._suppliers[place].id)
                place = following[place]
            if stops:
                routes.append((vehicle, tuple(stops)))
        return routes

    def whole_columns(self, schedule: Schedule) -> Terms:
        """The schedule as a solution; empty if rounding has left the model without one of its arcs."""
        values = dict.fromkeys((column for columns in self._arcs.values() for column in columns.used), 0.0)
        values |= dict.fromkeys(self._visited.values(), 0.0)
        for route in schedule.routes:
            departures = [route.depart, *(stop.leave for stop in route.stops)]
            for key, leave in zip(self._keys(route), departures, strict=True):
                if key not in self._arcs:
                    return {}
                arc, used, *_ = self._arcs[key]
                missed = sum(piece.last < leave - TOLERANCE for piece in arc.pieces[:-1])
                values[list(used)[missed]] = 1.0
            values |= {self.served[stop.supplier]: 1.0 for stop in route.stops}
        return values

    def forbid(self, route: RouteSchedule) -> None:
        keys = self._keys(route)
        self.program.require(_total((1, self._arcs[key].used) for key in keys), most=len(keys) - 1)

    def _keys(self, route: RouteSchedule) -> list[tuple[int, int, int]]:
        vehicle = self._problem.fleet.index(route.vehicle)
        return [(vehicle, *leg) for leg in pairwise([0, *(self._places[stop.id] for stop in route.stops), 0])]

    def _add_arc(self, arc: Arc) -> _Columns:
        columns = _Columns(arc, {}, {}, {})
        # Times count from the start of the day, which keeps the coefficients small.
        dawn = self._problem.horizon.opens
        for piece in arc.pieces:
            used = self.program.column(1, whole=True)
            columns.used[used] = 1.0
            columns.departure[used], columns.arrival[used] = piece.first - dawn, piece.first_arrival - dawn
            if (width := piece.last - piece.first) > TOLERANCE:
                delay = self.program.column(width)
                self.program.require({delay: 1.0, used: -width}, most=0)
                columns.departure[delay] = 1.0
                columns.arrival[delay] = (piece.last_arrival - piece.first_arrival) / width
        return columns

    def _costs(self, columns: _Columns) -> Iterable[tuple[float, Terms]]:
        arc = columns.arc
        vehicle = self._problem.fleet[arc.vehicle]
        rate, fixed = rates(self._problem, vehicle), preferences(self._problem, vehicle).route
        yield rate.distance * arc.distance + (rate.route + fixed) * (not arc.origin), columns.used
        if not arc.origin:
            yield -rate.time, columns.departure
        if not arc.target:
            yield rate.time, columns.arrival

    def _add_visits(self) -> None:
        """Equations 4, 5 and 11. The opening hours, 9 and 10, are the ends of the pieces."""
        for place, visited in self._visited.items():
            into, out_of = self._into[place], self._out_of[place]
            self.program.require({**_total((1, one.used) for one in into), visited: -1.0}, least=0, most=0)
            for vehicle in sorted({one.arc.vehicle for one in (*into, *out_of)}):
                ends = (one for one in (*into, *out_of) if one.arc.vehicle == vehicle)
                flow = _total((1 if one.arc.target == place else -1, one.used) for one in ends)
                self.program.require(flow, least=0, most=0)
            stay = _total([*((1, one.departure) for one in out_of), *((-1, one.arrival) for one in into)])
            self.program.require({**stay, visited: -self._suppliers[place].service}, least=0)

    def _add_fleet(self) -> None:
        """Equations 6 to 8."""
        for index, vehicle in enumerate(self._problem.fleet):
            if vehicle.count_today:
                leaving = _total((1, one.used) for one in self._out_of[0] if one.arc.vehicle == index)
                self.program.require(leaving, most=vehicle.count_today)

    def _forbid_shuttling(self) -> None:
        """No whole solution goes from one supplier to another and back, but the relaxation would."""
        both_ways: dict[frozenset[int], list[_Columns]] = defaultdict(list)
        for columns in self._arcs.values():
            both_ways[frozenset(columns.arc[1:3])].append(columns)
        for ends, between in both_ways.items():
            if 0 not in ends and len({one.arc.origin for one in between}) == 2:
                self.program.require(_total((1, one.used) for one in between), most=1)

    def _forbid_instant_loops(self) -> None:
        """Time rules out a loop that misses the depot, unless it takes none. Then a count of the stops made does."""
        if any(
            piece.first_arrival - piece.first + self._suppliers[arc.target].service < _NO_TIME
            for arc, *_ in self._arcs.values()
            if arc.origin and arc.target
            for piece in arc.pieces
        ):
            self._add_flow(dict.fromkeys(self._visited, 1.0), [len(self._visited)] * len(self._problem.fleet))

    def _add_load(self, amounts: dict[int, float], capacities: Sequence[float]) -> None:
        if (whole := sum(amounts.values())) > min(capacities):
            self._add_flow(amounts, [min(capacity, whole) for capacity in capacities])

    def _add_flow(self, amounts: dict[int, float], capacities: Sequence[float]) -> None:
        """An arc carries its origin's amount, and in a column of its own what was picked up before."""
        balance = {place: {visited: -amounts[place]} for place, visited in self._visited.items()}
        for arc, used, *_ in self._arcs.values():
            if not arc.origin:
                continue
            carried = dict.fromkeys(used, amounts[arc.origin])
            if (room := capacities[arc.vehicle] - amounts[arc.origin] - amounts.get(arc.target, 0.0)) > 0:
                earlier = self.program.column(room)
                self.program.require({earlier: 1.0, **dict.fromkeys(used, -room)}, most=0)
                carried[earlier] = 1.0
            balance[arc.origin] |= carried
            if arc.target:
                balance[arc.target] |= {column: -amount for column, amount in carried.items()}
        for terms in balance.values():
            self.program.require(terms, least=0, most=0)


def _total(parts: Iterable[tuple[float, Terms]]) -> Terms:
    total: Terms = defaultdict(float)
    for factor, terms in parts:
        for column, coefficient in terms.items():
            total[column] += factor * coefficient
    return dict(total)
