"""How long the planner thinks that past trips would take on empty roads.

Speeds are learnt against the planner's own measure of a leg, so that they also make up for its bias.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

import numpy as np

from tdvrp.display.message import Message
from tdvrp.formats.cells import plain, quoted
from tdvrp.formats.trips.reader import PastTrip
from tdvrp.model import Point, Problem
from tdvrp.model.legs import Legs
from tdvrp.model.straight_lines import great_circle_km

_PLACES_SAMPLED = 100


def free_flow_times(trips: Sequence[PastTrip], problem: Problem) -> tuple[np.ndarray, list[str]]:
    """Minutes for each trip, or NaN where its length is unknown; and notes on how they were found."""
    legs, numbers = Legs(problem), _place_numbers(problem)
    road_pace, straight_pace = _paces(problem, legs)
    ends = [(trip.origin, trip.destination) for trip in trips]
    places = np.array([[numbers.get(plain(end), -1) if isinstance(end, str) else -1 for end in two] for two in ends])
    nowhere = Point(np.nan, np.nan)
    located = [problem.depot.position, *(supplier.position for supplier in problem.suppliers)]
    positions = np.array([*((at if problem.geographic and at else nowhere) for at in located), nowhere])[places]
    for index, two in enumerate(ends):
        for side, end in enumerate(two):
            if isinstance(end, Point):
                positions[index, side] = end
    between_places = np.where((places >= 0).all(axis=1), legs.free_time(*np.maximum(places, 0).T), np.nan)
    measures = {
        "learn:by_log": np.array([trip.free_time for trip in trips], float),
        "learn:by_day": between_places,
        "learn:by_distance": road_pace * np.array([trip.distance for trip in trips], float),
        "learn:by_straight_line": straight_pace * great_circle_km(*positions.reshape(-1, 4).T),
    }
    times, used = np.full(len(trips), np.nan), []
    for code, measure in measures.items():
        if (taken := np.isnan(times) & np.isfinite(measure) & (measure > 0)).any():
            times[taken] = measure[taken]
            count = Message("count:trips", count=int(taken.sum()))
            used.append(Message(code, trips=count, road_speed=60 / road_pace, straight_speed=60 / straight_pace))
    notes: list[str] = [Message("learn:free_flow", measures=used).note()] if used else []
    if len(missing := np.flatnonzero(np.isnan(times))):
        names = Counter(end for index in missing for end in ends[index] if isinstance(end, str))
        unknown = [quoted(name) for name, _ in names.most_common() if plain(name) not in numbers][:3]
        code = "learn:unknown_places" if unknown else "learn:unknown_length"
        notes.append(Message(code, trips=Message("count:trips", count=len(missing)), names=unknown).note())
    return times, notes


def _place_numbers(problem: Problem) -> dict[str, int]:
    """By id, else by a name that only one place has."""
    places = [(problem.depot.id, problem.depot.name), *((one.id, one.name) for one in problem.suppliers)]
    numbers = {"depot": 0}
    for keys in ([plain(name) for _, name in places], [plain(key) for key, _ in places]):
        counts = Counter(keys)
        numbers |= {key: number for number, key in enumerate(keys) if key and counts[key] == 1}
    return numbers


def _paces(problem: Problem, legs: Legs) -> tuple[float, float]:
    """Free-flow minutes for a km of road, and for a km of straight line."""
    road = 60 / problem.roads.speed
    straight = road * problem.roads.detour
    if problem.roads.table is None:
        return road, straight
    places = np.unique(np.linspace(0, len(problem.suppliers), _PLACES_SAMPLED).astype(int))
    time, distance = (measure(places[:, None], places) for measure in (legs.free_time, legs.distance))
    located = [problem.depot.position, *(supplier.position for supplier in problem.suppliers)]
    x, y = np.array([located[place] or (np.nan, np.nan) for place in places]).T

    def pace(km: np.ndarray, otherwise: float) -> float:
        usable = np.isfinite(time + km) & (km > 0) & (time > 0)
        return float(time[usable].sum() / km[usable].sum()) if usable.any() else otherwise

    line = great_circle_km(x[:, None], y[:, None], x, y)
    return pace(distance, road), pace(line, straight) if problem.geographic else straight
