"""A plan cut into parts, which threads work on side by side."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from tdvrp.solver.memetic.individual import Individual, Tour
from tdvrp.solver.memetic.run import Run


class Part(NamedTuple):
    """Whole tours, the stops that are to be served with them, and the vehicles of each type for that."""

    tours: Sequence[Tour]
    members: Sequence[int]
    vehicles: Sequence[int]


def split(run: Run, plan: Individual, members: Sequence[int], threads: int) -> list[Part]:
    """Cuts the map into bands, each with its share of the spare vehicles and absent stops. A small plan stays whole."""
    count = min(threads, len(plan.tours) // run.parameters.fewest_routes_a_thread)
    if count < 2:
        return [Part(plan.tours, members, run.day.vehicle_counts)]
    along = np.subtract(*(run.day.distances_from(run.random.randint(1, run.size)) for _ in range(2)))
    positions = along.tolist()
    served = set(plan.served)
    absent = [Tour(-1, (stop,)) for stop in members if stop not in served]
    ordered = sorted(
        [*plan.tours, *absent], key=lambda tour: sum(map(positions.__getitem__, tour.stops)) / len(tour.stops)
    )
    tours: list[list[Tour]] = [[] for _ in range(count)]
    stops: list[list[int]] = [[] for _ in range(count)]
    vehicles = np.zeros((count, len(run.day.vehicle_counts)), int)
    passed = 0.0
    for tour in ordered:
        index = int((passed + len(tour.stops) / 2) * count / len(members))
        passed += len(tour.stops)
        stops[index] += tour.stops
        if tour.vehicle >= 0:
            tours[index].append(tour)
            vehicles[index, tour.vehicle] += 1
    spare = np.array(run.day.vehicle_counts) - vehicles.sum(axis=0)
    vehicles += spare // count
    vehicles[run.random.randrange(count)] += spare % count
    return list(map(Part, tours, stops, vehicles.tolist()))


def joined(*parts: Individual) -> Individual:
    tours = tuple(tour for part in parts for tour in part.tours)
    costs = tuple(cost for part in parts for cost in part.costs)
    return Individual(tours, costs, sum(part.absent_prize for part in parts))
