"""A problem as the arrays that kernels read."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from tdvrp.model import Depot, Problem, Supplier
from tdvrp.schedule import Evaluator
from tdvrp.schedule.objective import BALANCE_POWER, balance_strength, preferences
from tdvrp.solver.kernels.records import LEEWAY, NEVER, PERIOD_BUCKETS, RULES, TUNING, Day
from tdvrp.solver.packing.indexes import check_indexes
from tdvrp.solver.packing.jobs import Jobs
from tdvrp.solver.packing.neighbours import nearest, spatial_order
from tdvrp.solver.packing.roads import PackedRoads, pack_roads
from tdvrp.solver.packing.scales import note_strain_units, typical_leg, vehicle_penalty
from tdvrp.solver.packing.vehicles import may_call, pack_vehicles, surcharges
from tdvrp.solver.parameters import Parameters
from tdvrp.solver.vehicle_classes import VehicleClass, vehicle_classes

_MOST_CORNERS = 20_000
# Beyond one for each stop and route: a step takes nodes before it gives any back.
_SPARE_CALL_NODES = 200
_UNCAPPED_PRICE = 1e6


@dataclass(frozen=True, kw_only=True)
class PackedDay:
    """A day for the kernels. Their stop k is `suppliers[k - 1]`, and their depot d is `depots[d]`.

    A route's cost is its score, plus `vehicle_penalty` if it takes a further vehicle.
    """

    arrays: Day
    roads: PackedRoads
    suppliers: tuple[Supplier, ...]
    depots: tuple[Depot, ...]
    vehicle_counts: tuple[int, ...]
    pinned_routes: int
    leg_cost: float  # of a typical leg between neighbours: the scale of temperatures
    vehicle_penalty: float
    minimises_fleet: bool  # fewer routes are always better

    def distances_from(self, stop: int) -> np.ndarray:
        return self.roads.distances(np.array(stop), np.arange(len(self.suppliers) + 1))


def pack(
    problem: Problem | Evaluator,
    suppliers: Sequence[Supplier],
    parameters: Parameters,
    *,
    classes: Sequence[VehicleClass] | None = None,
    pins: Mapping[str, int] | None = None,
    should_stop: Callable[[], bool] = lambda: False,
) -> PackedDay:
    """Packs these of the problem's suppliers. `pins` gives a pinned stop's route, counted from 0."""
    evaluator = problem if isinstance(problem, Evaluator) else Evaluator(problem)
    problem, classes, pins = evaluator.problem, classes or vehicle_classes(evaluator), pins or {}
    points = np.array([supplier.position or (0.0, 0.0) for supplier in suppliers]).reshape(-1, 2)
    suppliers = tuple(suppliers[index] for index in spatial_order(points))
    jobs = Jobs(problem, suppliers, classes, pins)
    profiles = list(dict.fromkeys(evaluator.legs_of[own.vehicle.profile] for own in classes))
    roads = pack_roads(problem, profiles, jobs.places, parameters.largest_matrix, should_stop)
    vehicles = pack_vehicles(evaluator, classes, jobs, roads.pace)
    vehicles["first_row"] = [
        profiles.index(evaluator.legs_of[own.vehicle.profile]) * len(jobs.places) for own in classes
    ]
    _break_ties(problem, classes, vehicles, len(suppliers), parameters)
    stops = np.arange(len(suppliers) + 1)
    bases = np.unique(jobs.table["place"][jobs.start_jobs])
    jobs.table["remoteness"][stops] = roads.distances(bases[:, None], stops).min(axis=0)
    surcharge = surcharges(problem, suppliers, classes, jobs)
    counts = tuple(min(own.count, len(suppliers)) for own in classes)
    pinned_routes = max(pins.values(), default=-1) + 1

    rules = np.zeros((), RULES)
    rules["stop_count"], rules["type_count"] = len(suppliers), len(vehicles)
    rules["reserved_slots"] = len(vehicles) + pinned_routes
    rules["slot_count"] = rules["reserved_slots"] + min(len(suppliers), sum(counts)) + 1
    rules["neighbour_count"] = neighbour_count = max(min(parameters.neighbour_count, len(suppliers) - 1), 0)
    rules["has_surcharges"] = surcharge is not None
    collected, delivered, capacity, per_unit = _loads(problem, classes, jobs, rules)
    _note_rules(problem, jobs, roads, vehicles, rules)
    period_edges, period_of_bucket = _periods(roads.changes, rules)

    pace = float(vehicles["pace"].mean() / roads.speeds.mean())
    callers = may_call(jobs.table[stops], vehicles, surcharge)
    near_in_space, near_in_time = nearest(roads, pace, jobs.table[stops], callers, neighbour_count)
    leg_cost, leg_minutes = typical_leg(roads, pace, near_in_time, vehicles)
    leg_cost *= 1 + parameters.balance_heat * balance_strength(problem)
    is_at_base = np.array([own.state.began is None for own in classes])
    penalty = vehicle_penalty(problem, roads, jobs, vehicles, rules) if problem.objective == "vehicles" else 0.0
    vehicles["route_cost"] += penalty * is_at_base
    rules["counts_vehicles"], rules["opens_routes"] = penalty > 0, not penalty or not is_at_base.all()
    note_strain_units(jobs, vehicles, rules, leg_cost, leg_minutes)
    tuning = _tuning(parameters, rules, leg_cost)
    # Kernels read a record that cannot be written as constants.
    rules.flags.writeable = tuning.flags.writeable = False
    arrays = Day(
        rules=rules,
        tuning=tuning,
        jobs=jobs.table,
        windows=jobs.windows,
        vehicles=vehicles,
        collected=collected,
        delivered=delivered,
        capacity=capacity,
        per_unit=per_unit,
        surcharge=np.zeros((1, 1)) if surcharge is None else surcharge,
        points=np.zeros((1, 4)) if roads.points is None else roads.points,
        distance=roads.distance,
        time=roads.time,
        speed_class=roads.speed_class,
        period_edges=period_edges,
        period_of_bucket=period_of_bucket,
        paces=np.ascontiguousarray(1 / roads.speeds),
        best_pace=1 / roads.speeds.max(axis=1),
        near_in_space=near_in_space,
        near_in_time=near_in_time,
    )
    check_indexes(arrays)
    return PackedDay(
        arrays=arrays,
        roads=roads,
        suppliers=suppliers,
        depots=tuple(jobs.depots),
        vehicle_counts=counts,
        pinned_routes=pinned_routes,
        leg_cost=leg_cost,
        vehicle_penalty=penalty,
        minimises_fleet=not rules["opens_routes"],
    )


def _break_ties(
    problem: Problem, classes: Sequence[VehicleClass], vehicles: np.ndarray, size: int, parameters: Parameters
) -> None:
    """Charges a trifle for what the objective leaves free: distance, time, and the dearer or larger vehicle."""
    weight, is_free = parameters.tie_weight, (vehicles["distance_cost"] == 0) & (vehicles["time_cost"] == 0)
    vehicles["distance_cost"][is_free] = 100 * weight
    if problem.real_units:
        vehicles["distance_cost"][vehicles["distance_cost"] == 0] = weight
        # Timing every move slows the search, so larger days settle this tie afterwards.
        if size <= parameters.small_day:
            vehicles["time_cost"][vehicles["time_cost"] == 0] = weight
    keys = [(own.vehicle.fixed_cost, own.vehicle.distance_cost, *problem.capacity(own.vehicle)) for own in classes]
    vehicles["route_cost"] += [10 * weight * sorted(set(keys)).index(key) for key in keys]


def _loads(problem: Problem, classes: Sequence[VehicleClass], jobs: Jobs, rules: np.ndarray) -> list[np.ndarray]:
    """`Day`'s four tables of loads, in the units that can bind. A simple day keeps the first three in its records."""
    table, stops = jobs.table, slice(1, int(rules["stop_count"]) + 1)
    capacity = np.minimum(np.array([problem.capacity(own.vehicle) for own in classes]) + LEEWAY, NEVER)
    amounts = jobs.collected + jobs.delivered
    binding = np.flatnonzero(amounts.sum(axis=0) > capacity.min(axis=0))
    rules["has_trip_hours"] = (table["release"] > -NEVER).any() or (table["due"] < NEVER).any()
    is_off_base = not table["is_depot"][[*jobs.start_jobs, *(jobs.start_jobs + 1)]].all()
    rules["has_trips"] = any(
        (jobs.depots, rules["has_trip_hours"], is_off_base, jobs.delivered.any(), (binding > 1).any())
    )
    if rules["has_trips"]:
        table["bulk"] = (amounts[:, binding] / np.maximum(capacity[:, binding].min(axis=0), LEEWAY)).max(
            axis=1, initial=0
        )
        rules["unit_count"], rules["depot_count"] = len(binding), len(jobs.depots)
        rules["call_nodes"] = (rules["stop_count"] + rules["slot_count"] + _SPARE_CALL_NODES) * bool(jobs.depots)
    else:
        table["bulk"][stops] = table["weight"][stops] = jobs.collected[stops, 0]
        table["volume"][stops] = jobs.collected[stops, 1]
    per_unit = 1 / np.maximum(amounts[stops].mean(axis=0), LEEWAY)
    tables = [np.ascontiguousarray(one[:, binding]) for one in (jobs.collected, jobs.delivered, capacity)]
    return [*tables, per_unit[binding] if rules["has_trips"] else per_unit]


def _note_rules(problem: Problem, jobs: Jobs, roads: PackedRoads, vehicles: np.ndarray, rules: np.ndarray) -> None:
    """Says which rules the day uses, so that kernels can skip the others."""
    table = jobs.table
    nodes = int(rules["stop_count"]) * (2 if jobs.depots else 1) + 2
    rules["corner_limit"] = min(2 * nodes * (len(roads.changes) + 4) + 3 * table["window_count"].sum(), _MOST_CORNERS)
    rules["symmetric"], rules["has_matrix"] = roads.is_symmetric, roads.points is None
    rules["line_scale"], rules["line_bend"] = roads.line_scale, roads.line_bend
    rules["time_is_distance"] = roads.time is roads.distance
    rules["has_traffic"], rules["has_classes"] = (roads.speeds != 1).any(), len(roads.speeds) > 1
    ends = (table[name][vehicles[job]] for job in ("start_job", "end_job") for name in ("place",))
    rules["has_setup"], rules["has_grace"] = table["setup"].any(), (table["punctual"] < NEVER).any()
    differing = (*ends, vehicles["first_row"], vehicles["first_call"])
    rules["has_bases"] = rules["has_setup"] or any(np.ptp(column) for column in differing)
    rules["balance_power"] = BALANCE_POWER
    rules["has_work_breaks"] = vehicles["follows_work"].any()
    rules["late_price"], rules["balance_price"] = (
        problem.late_price,
        preferences(problem, problem.fleet[0]).length,
    )
    is_limited = (vehicles["longest_shift"] < NEVER).any() or rules["has_work_breaks"] or rules["has_grace"]
    rules["tracks_duration"] = is_limited or vehicles["time_cost"].any() or rules["balance_price"] > 0
    is_timed_simply = not (rules["has_traffic"] or vehicles["has_break"].any() or (table["window_count"] > 1).any())
    rules["estimate_is_exact"] = is_timed_simply and not (rules["has_trip_hours"] or rules["has_grace"] or jobs.depots)
    rules["bounds_are_exact"] = is_timed_simply and not rules["has_setup"]
    is_even = rules["symmetric"] and rules["time_is_distance"] and not rules["has_classes"]
    has_more = rules["has_trips"] or rules["has_surcharges"] or (vehicles["max_distance"] < NEVER).any()
    rules["is_plain"] = (
        is_even and rules["has_matrix"] and not (rules["tracks_duration"] or has_more or rules["has_bases"])
    )


def _periods(changes: tuple[float, ...], rules: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """A table gives a period at or just before that of any time, in place of a search."""
    first, last = (changes[0], changes[-1]) if changes else (0.0, 0.0)
    width = max(last - first, 1.0) / (PERIOD_BUCKETS - 4)
    rules["first_bucket_time"], rules["buckets_per_time"] = first - width, 1 / width
    safely_before = first + (np.arange(PERIOD_BUCKETS) - 1.01) * width
    return np.array([-np.inf, *changes, np.inf]), np.searchsorted(changes, safely_before).astype(np.int32)


def _tuning(parameters: Parameters, rules: np.ndarray, leg_cost: float) -> np.ndarray:
    tuning = np.zeros((), TUNING)
    for name in TUNING.names or ():
        tuning[name] = getattr(parameters, name)
    if rules["opens_routes"]:
        # A further route ends any strain, but only at a price that can pay for it.
        tuning["highest_price"] = _UNCAPPED_PRICE
    is_large = rules["stop_count"] >= parameters.scan_all_below
    tuning["scanned_neighbours"] = min(parameters.scanned_neighbours, int(rules["neighbour_count"])) * is_large
    is_estimated = rules["tracks_duration"] and not rules["estimate_is_exact"]
    tuning["estimate_margin"] = min(parameters.estimate_margin * leg_cost, NEVER) * (
        is_estimated or parameters.is_thorough
    )
    return tuning
