"""A problem as the arrays that kernels read."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from tdvrp.errors import CancelledError
from tdvrp.model import Problem, Supplier, Window
from tdvrp.roads.legs import Legs
from tdvrp.schedule.objective import rates
from tdvrp.solver.kernels.records import (
    LEEWAY,
    NEVER,
    NONE,
    PERIOD_BUCKETS,
    RULES,
    STOP,
    TUNING,
    VEHICLE,
    Day,
)
from tdvrp.solver.packing.neighbours import nearest, row_blocks, spatial_order
from tdvrp.solver.parameters import Parameters

# A leg with no road takes longer than any day, yet stays far below NEVER.
_NO_ROAD = 1e18
_MOST_CORNERS = 20_000
_FEW_CLASSES = 4096
_UNKNOWN_FEATURE = 62


@dataclass(frozen=True, kw_only=True)
class PackedDay:
    """Stop k of the kernels is `suppliers[k - 1]`. Costs are the objective's, plus `vehicle_penalty` a route."""

    arrays: Day
    suppliers: tuple[Supplier, ...]
    vehicle_counts: tuple[int, ...]
    pinned_routes: int
    leg_cost: float  # of a typical leg between neighbours: the scale of temperatures
    vehicle_penalty: float


def pack(
    problem: Problem,
    suppliers: Sequence[Supplier],
    parameters: Parameters,
    *,
    vehicle_counts: Sequence[int] | None = None,
    pins: Mapping[str, int] | None = None,
    should_stop: Callable[[], bool] = lambda: False,
) -> PackedDay:
    """Packs these of the problem's suppliers. `pins` gives a pinned stop's route, counted from 0."""
    points = np.array([supplier.position or (0.0, 0.0) for supplier in suppliers]).reshape(-1, 2)
    suppliers = tuple(suppliers[index] for index in spatial_order(points))
    pins = pins or {}
    if vehicle_counts is None:
        vehicle_counts = [len(suppliers) if vehicle.count is None else vehicle.count for vehicle in problem.fleet]
    legs = Legs(problem)
    places = np.array([0, *(problem.numbers[supplier.id] for supplier in suppliers)])
    distance, time, speed_class, speeds = _matrices(legs, places, should_stop)
    features = {name: bit for bit, name in enumerate(sorted({name for one in problem.fleet for name in one.features}))}
    stops, windows = _stops(problem, suppliers, features, pins)
    stops["remoteness"] = distance[0]
    vehicles = _vehicles(problem, features, 60 / problem.roads.speed if time is distance else 1.0)

    pinned_routes = max(pins.values(), default=-1) + 1
    rules = np.zeros((), RULES)
    rules["stop_count"], rules["type_count"] = len(suppliers), len(vehicles)
    rules["reserved_slots"] = len(vehicles) + pinned_routes
    rules["slot_count"] = rules["reserved_slots"] + min(len(suppliers), sum(vehicle_counts)) + 1
    rules["neighbour_count"] = neighbour_count = max(min(parameters.neighbour_count, len(suppliers) - 1), 0)
    rules["corner_limit"] = min(2 * (len(suppliers) + 2) * (len(legs.changes) + 2) + 3 * len(windows), _MOST_CORNERS)
    rules["symmetric"] = symmetric = all(map(_is_symmetric, (distance, time, speed_class)))
    rules["has_traffic"], rules["has_classes"] = (speeds != 1).any(), len(speeds) > 1
    rules["tracks_duration"] = (vehicles["longest_shift"] < NEVER).any() or vehicles["time_cost"].any()
    rules["estimate_is_exact"] = not (rules["has_traffic"] or vehicles["has_break"].any() or len(windows) > len(stops))
    rules["is_plain"] = symmetric and time is distance and not (rules["has_classes"] or rules["tracks_duration"])
    rules["opens_routes"] = problem.objective != "vehicles"
    period_edges, period_of_bucket = _periods(legs.changes, rules)

    typical_pace = float(vehicles["pace"].mean() / speeds.mean())
    near_in_space, near_in_time = nearest(time, typical_pace, stops, neighbour_count, symmetric)
    leg_cost = _leg_cost(distance, time, typical_pace, near_in_time, vehicles)
    penalty = _vehicle_penalty(problem, distance, vehicles) if problem.objective == "vehicles" else 0.0
    vehicles["route_cost"] += penalty
    arrays = Day(
        rules=rules,
        tuning=_tuning(parameters, rules, leg_cost),
        stops=stops,
        windows=windows,
        vehicles=vehicles,
        distance=distance,
        time=time,
        speed_class=speed_class,
        period_edges=period_edges,
        period_of_bucket=period_of_bucket,
        paces=np.ascontiguousarray(1 / speeds),
        best_pace=1 / speeds.max(axis=1),
        near_in_space=near_in_space,
        near_in_time=near_in_time,
    )
    return PackedDay(
        arrays=arrays,
        suppliers=suppliers,
        vehicle_counts=tuple(vehicle_counts),
        pinned_routes=pinned_routes,
        leg_cost=leg_cost,
        vehicle_penalty=penalty,
    )


def _matrices(legs: Legs, places: np.ndarray, should_stop: Callable[[], bool]) -> tuple[np.ndarray, ...]:
    size = len(places)
    distance = np.empty((size, size))
    time = distance if legs.time_follows_distance else np.empty((size, size))
    speed_class = np.zeros((size, size) if legs.class_limit > 1 else (1, 1), np.int32)
    few_classes = legs.class_limit <= _FEW_CLASSES
    speeds = [legs.speeds(np.arange(legs.class_limit))] if few_classes else []
    for rows in row_blocks(size):
        if should_stop():
            raise CancelledError
        ends = places[rows, None], places[None, :]
        distance[rows] = np.minimum(legs.distance(*ends), _NO_ROAD)
        if time is not distance:
            time[rows] = np.where(distance[rows] < _NO_ROAD, np.minimum(legs.free_time(*ends), _NO_ROAD), _NO_ROAD)
        if not few_classes:
            classes, index = np.unique(legs.speed_class(*ends), return_inverse=True)
            speed_class[rows] = index.reshape(-1, size) + sum(map(len, speeds))
            speeds.append(legs.speeds(classes))
        elif legs.class_limit > 1:
            speed_class[rows] = legs.speed_class(*ends)
    for matrix in (distance, time, speed_class):
        np.fill_diagonal(matrix, 0)
    return distance, time, speed_class, np.concatenate(speeds)


def _is_symmetric(matrix: np.ndarray) -> bool:
    return all(np.array_equal(matrix[rows], matrix[:, rows].T) for rows in row_blocks(len(matrix)))


def _stops(
    problem: Problem, suppliers: Sequence[Supplier], features: dict[str, int], pins: Mapping[str, int]
) -> tuple[np.ndarray, np.ndarray]:
    worth = _worth_of_priorities(Counter(supplier.priority for supplier in suppliers))
    whole_day = (Window(problem.horizon.opens, max(problem.horizon)),)
    windows = [(whole_day[0].opens, whole_day[0].closes + LEEWAY)]
    rows = [(0, 0, 0, 1, NONE, *windows[0], 0.0, 0.0, 0.0, 0.0)]
    for supplier in suppliers:
        own = [(opens, closes + LEEWAY) for opens, closes in problem.start_windows(supplier) or whole_day]
        if own[0][0] > own[0][1]:
            own = [(whole_day[0].opens - 1,) * 2]  # Loading fits no window, so the stop closes before any van leaves.
        slot = len(problem.fleet) + pins[supplier.id] if supplier.id in pins else NONE
        counts = _mask(supplier.needs, features), worth[supplier.priority], len(windows), len(own), slot
        rows.append((*counts, own[0][0], own[-1][1], supplier.service, supplier.weight, supplier.volume, 0.0))
        windows += own
    return np.array(rows, STOP), np.array(windows)


def _worth_of_priorities(counts: Counter[int]) -> dict[int, int]:
    """Each priority outweighs all lower ones together, or as nearly as 63 bits allow."""
    growth = float(counts.total() + 1)
    while True:
        worth, below, previous = {}, 0, 0
        for priority in sorted(counts):
            worth[priority] = previous = min(below, int(previous * growth)) + 1
            below += previous * counts[priority]
        if below < 1 << 62:
            return worth
        growth = math.sqrt(growth)


def _mask(names: frozenset[str], features: dict[str, int]) -> int:
    return sum(1 << bit for bit in {features.get(name, _UNKNOWN_FEATURE) for name in names})


def _vehicles(problem: Problem, features: dict[str, int], time_scale: float) -> np.ndarray:
    rows = []
    for vehicle in problem.fleet:
        hours, rest = problem.working_hours(vehicle), problem.break_of(vehicle)
        limits = vehicle.max_weight, vehicle.max_volume, hours.closes, vehicle.longest_shift or NEVER
        weight, volume, ends, longest = (min(limit + LEEWAY, NEVER) for limit in limits)
        pause = (rest.window.opens, rest.due + LEEWAY, rest.length) if rest else (NEVER, NEVER, 0.0)
        flags = _mask(vehicle.features, features), rest is not None
        pace = time_scale / vehicle.speed_factor
        rows.append((*flags, weight, volume, hours.opens, ends, longest, *pause, pace, *rates(problem, vehicle)))
    return np.array(rows, VEHICLE)


def _periods(changes: tuple[float, ...], rules: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """A table gives a period at or just before that of any time, in place of a search."""
    first, last = (changes[0], changes[-1]) if changes else (0.0, 0.0)
    width = max(last - first, 1.0) / (PERIOD_BUCKETS - 4)
    rules["first_bucket_time"], rules["buckets_per_time"] = first - width, 1 / width
    safely_before = first + (np.arange(PERIOD_BUCKETS) - 1.01) * width
    return np.array([-np.inf, *changes, np.inf]), np.searchsorted(changes, safely_before).astype(np.int32)


def _leg_cost(distance: np.ndarray, time: np.ndarray, pace: float, near: np.ndarray, vehicles: np.ndarray) -> float:
    origins, targets = np.arange(len(distance))[:, None], near[:, :5]
    costs = vehicles["distance_cost"].mean() * distance[origins, targets]
    costs += vehicles["time_cost"].mean() * pace * time[origins, targets]
    usable = costs[(time[origins, targets] < _NO_ROAD) & (costs > 0)]
    return float(np.minimum(usable, np.quantile(usable, 0.95)).mean()) if usable.size else 1.0


def _vehicle_penalty(problem: Problem, distance: np.ndarray, vehicles: np.ndarray) -> float:
    """More than one vehicle could ever save."""
    farthest = max(distance[rows].max(where=distance[rows] < _NO_ROAD, initial=0) for rows in row_blocks(len(distance)))
    span = max(problem.horizon.closes - problem.horizon.opens, 0.0)
    dearest_leg = vehicles["distance_cost"].max() * farthest + vehicles["time_cost"].max() * min(span, 1e6)
    return float(dearest_leg * 2 * len(distance) + 1)


def _tuning(parameters: Parameters, rules: np.ndarray, leg_cost: float) -> np.ndarray:
    tuning = np.array(tuple(getattr(parameters, name) for name in TUNING.names or ()), TUNING)
    is_large = rules["stop_count"] >= parameters.scan_all_below
    tuning["scanned_neighbours"] = min(parameters.scanned_neighbours, int(rules["neighbour_count"])) * is_large
    is_estimated = rules["tracks_duration"] and not rules["estimate_is_exact"]
    tuning["estimate_margin"] = parameters.estimate_margin * leg_cost * is_estimated
    return tuning
