"""A plan as the genetic algorithm sees it."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple


class Tour(NamedTuple):
    """One route, in the kernels' numbering. A visit is a stop, or -1 - d for a call at depot d."""

    vehicle: int
    visits: tuple[int, ...]

    @property
    def stops(self) -> tuple[int, ...]:
        return self.visits if min(self.visits, default=1) > 0 else tuple(visit for visit in self.visits if visit > 0)


@dataclass(frozen=True, eq=False)
class Individual:
    """Its tours keep every rule, but for a worker's `present` plan. `absent_prize` weighs the stops left out."""

    tours: tuple[Tour, ...]
    costs: tuple[float, ...]
    absent_prize: int

    @cached_property
    def rank(self) -> tuple[int, float]:
        """Lower is better."""
        return self.absent_prize, round(sum(self.costs), 6)

    @cached_property
    def legs(self) -> frozenset[tuple[int, int]]:
        return frozenset(leg for tour in self.tours for leg in pairwise((0, *tour.visits, 0)))

    @property
    def served(self) -> list[int]:
        return [stop for tour in self.tours for stop in tour.stops]

    def also_lacking(self, prize: int) -> Individual:
        """A plan for some of the stops, ranked as a plan for all."""
        return Individual(self.tours, self.costs, self.absent_prize + prize)

    def difference(self, other: Individual) -> float:
        """The share of its legs that the other plan lacks."""
        return len(self.legs - other.legs) / max(len(self.legs), 1)


def fittest(*plans: Individual) -> Individual:
    return min(plans, key=lambda plan: plan.rank)
