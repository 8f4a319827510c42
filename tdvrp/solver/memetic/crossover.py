"""Two ways to make a child from two plans. The child may lack stops or break rules; loading it mends that."""

from __future__ import annotations

import random
from collections.abc import Iterable

from tdvrp.solver.memetic.individual import Individual, Tour
from tdvrp.solver.packing.day import PackedDay


def exchange_routes(mother: Individual, father: Individual, day: PackedDay, draw: random.Random) -> list[Tour]:
    """SREX (Nagata and Kobayashi 2010): the father's routes of one area replace those of the mother most like them."""
    own, foreign = set(mother.tours), set(father.tours)
    gifts = [tour for tour in father.tours if tour not in own]
    rivals = [tour for tour in mother.tours if tour not in foreign]
    if not gifts or not rivals:
        return list(mother.tours)
    from_centre = day.distances_from(draw.choice(draw.choice(gifts).stops)).tolist()
    gifts.sort(key=lambda tour: sum(map(from_centre.__getitem__, tour.stops)) / len(tour.stops))
    gifts = gifts[: draw.randint(1, (len(gifts) + 1) // 2)]
    given = {stop for tour in gifts for stop in tour.stops}
    rivals.sort(key=lambda tour: -len(given.intersection(tour.stops)) / len(tour.stops))
    replaced = set(rivals[: len(gifts)])
    kept = [tour for tour in mother.tours if tour not in replaced]
    if draw.random() < 0.5:
        return [*gifts, *_without(kept, given)]
    return [*kept, *_without(gifts, {stop for tour in kept for stop in tour.stops})]


def insert_segment(mother: Individual, father: Individual, draw: random.Random) -> list[Tour]:
    """RIX, the paper's crossover: a segment of the father goes whole into the mother, and its old visits go."""
    donor = draw.choice(father.tours).stops
    first = draw.randrange(len(donor))
    segment = donor[first : draw.randint(first + 1, len(donor))]
    moved = set(segment)
    return [
        Tour(
            vehicle,
            tuple(new for old in stops for new in (segment if old == segment[0] else (old,) * (old not in moved))),
        )
        for vehicle, stops in mother.tours
    ]


def _without(tours: Iterable[Tour], stops: set[int]) -> list[Tour]:
    return [Tour(vehicle, tuple(stop for stop in own if stop not in stops)) for vehicle, own in tours]
