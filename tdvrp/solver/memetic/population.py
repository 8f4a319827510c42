"""The plans that may become parents. Survivors are chosen by cost and by how much they differ from the rest."""

from __future__ import annotations

import random

from tdvrp.solver.memetic.individual import Individual
from tdvrp.solver.parameters import Parameters


class Population:
    def __init__(self, parameters: Parameters) -> None:
        self._elite, self._closest = parameters.elite, parameters.closest
        self.members: list[Individual] = []
        self._differences: dict[Individual, dict[Individual, float]] = {}

    def add(self, newcomer: Individual, capacity: int) -> None:
        differences = {member: newcomer.difference(member) for member in self.members}
        if any(difference == 0 and member.rank <= newcomer.rank for member, difference in differences.items()):
            return
        for member, difference in differences.items():
            self._differences[member][newcomer] = difference
        self._differences[newcomer] = differences
        self.members.append(newcomer)
        self.members.sort(key=lambda member: member.rank)
        while len(self.members) > capacity:
            self._remove(self._least_useful())

    def parents(self, draw: random.Random) -> tuple[Individual, Individual]:
        """Two binary tournaments; the parents differ if they can."""

        def tournament(entrants: list[Individual]) -> Individual:
            return entrants[min(draw.randrange(len(entrants)), draw.randrange(len(entrants)))]

        mother = tournament(self.members)
        return mother, tournament([member for member in self.members if member is not mother] or [mother])

    def _least_useful(self) -> Individual:
        """Vidal's biased fitness: the place by cost, plus most of the place by distance to the closest others."""
        by_variety = sorted(
            self.members, key=lambda member: -sum(sorted(self._differences[member].values())[: self._closest])
        )
        weight = max(1 - self._elite / len(self.members), 0.0)
        fitness = {member: weight * place for place, member in enumerate(by_variety)}
        return max(enumerate(self.members[1:], 1), key=lambda entry: entry[0] + fitness[entry[1]])[1]

    def _remove(self, member: Individual) -> None:
        self.members.remove(member)
        del self._differences[member]
        for differences in self._differences.values():
            del differences[member]
