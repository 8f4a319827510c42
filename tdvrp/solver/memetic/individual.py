"""A plan as the genetic algorithm sees it."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple


class Tour(NamedTuple):
    """One route, in the kernels' numbering of vehicle types and stops."""

    vehicle: int
    stops: tuple[int, ...]


@dataclass(frozen=True, eq=False)
class Individual:
    """Its tours keep every rule. `absent_worth` weighs the stops that they leave out."""

    tours: tuple[Tour, ...]
    costs: tuple[float, ...]
    absent_worth: int

    @cached_property
    def rank(self) -> tuple[int, float]:
        """Lower is better."""
        return self.absent_worth, round(sum(self.costs), 6)

    @cached_property
    def legs(self) -> frozenset[tuple[int, int]]:
        return frozenset(leg for tour in self.tours for leg in pairwise((0, *tour.stops, 0)))

    @property
    def served(self) -> list[int]:
        return [stop for tour in self.tours for stop in tour.stops]

    def also_lacking(self, worth: int) -> Individual:
        """A plan for some of the stops, ranked as a plan for all."""
        return Individual(self.tours, self.costs, self.absent_worth + worth)

    def difference(self, other: Individual) -> float:
        """The share of its legs that the other plan lacks."""
        return len(self.legs - other.legs) / max(len(self.legs), 1)
