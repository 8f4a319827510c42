"""The population, and the steps of the paper's pseudo-code."""

from __future__ import annotations

from collections.abc import Callable
from itertools import groupby

import numpy as np

from tdvrp.model import Depot, PaperSettings, Point, Problem, Supplier
from tdvrp.solver.packing.day import PackedDay, pack
from tdvrp.solver.paper.operators import breed, decode, mutate
from tdvrp.solver.paper.records import NULL, POOL_STATE, Pool
from tdvrp.solver.paper.starts import build_start
from tdvrp.solver.parameters import Parameters

# Genes or places handled in one call of a kernel: a few milliseconds.
_WORK_A_CALL = 200_000

Fitness = tuple[int, float]


class Population:
    """`fitness` and `routes` are of the fittest chromosome so far, even if mutation has since spoilt it."""

    def __init__(self, day: PackedDay, vehicle: int, settings: PaperSettings, seed: int) -> None:
        self._day, self._settings = day.arrays, settings
        size, stops = settings.population, len(day.suppliers)
        state = np.zeros((), POOL_STATE)
        state["random"] = np.random.SeedSequence(seed).generate_state(1, np.uint64)[0] >> 1
        state["vehicle"], state["vehicle_count"] = vehicle, day.vehicle_counts[vehicle]
        state["population"], state["tournament"] = size, settings.tournament
        state["mutation_rate"] = settings.mutation_rate
        self.pool = Pool(
            state=state,
            genes=np.zeros((2 * size, 2 * stops), np.int16),
            used=np.zeros(2 * size, np.int64),
            absent_prize=np.zeros(2 * size, np.int64),
            cost=np.zeros(2 * size),
            ranking=np.arange(2 * size, dtype=np.int64),
            in_segment=np.zeros(stops + 1, np.int8),
            decoded=np.zeros(2 * stops, np.int64),
            route=np.zeros(stops + 2, np.int64),
            leave=np.zeros(stops + 2),
            latest=np.zeros(stops + 2),
            unplaced=np.zeros(stops, np.int64),
        )
        self._rows_a_call = 2 * (_WORK_A_CALL // (2 * stops + 2 * settings.tournament) + 1)
        self.fitness: Fitness = (np.iinfo(np.int64).max, np.inf)
        self.routes: list[tuple[int, ...]] = []
        self.judged = 0

    def found(self, is_cut_short: Callable[[], bool]) -> None:
        """Makes at least one chromosome, however soon it is cut short."""
        size = self._settings.population
        for row in range(size):
            effort = _WORK_A_CALL if row < round(self._settings.heuristic_share * size) else 0
            is_whole = build_start(self._day, self.pool, row, True, effort)
            while not is_whole:
                is_whole = build_start(self._day, self.pool, row, False, 0 if is_cut_short() else effort)
            decode(self._day, self.pool, row)
            self.judged += 1
            self._keep_if_best(row)
            if is_cut_short():
                return
        self._sort(size)

    def advance(self, is_cut_short: Callable[[], bool]) -> bool:
        """One generation; false if it was cut short."""
        size = self._settings.population
        if not self._apply(breed, size, 2 * size, is_cut_short):
            return False
        self._sort(2 * size)
        if not self._apply(mutate, round(self._settings.overlap * size), size, is_cut_short):
            return False
        self._sort(size)
        return True

    def _apply(self, operator: Callable[..., None], first: int, end: int, is_cut_short: Callable[[], bool]) -> bool:
        for start in range(first, end, self._rows_a_call):
            if start > first and is_cut_short():
                return False
            operator(self._day, self.pool, start, min(start + self._rows_a_call, end))
        self.judged += end - first
        return True

    def _sort(self, count: int) -> None:
        rows = self.pool.ranking[:count]
        rows[:] = rows[np.lexsort((self.pool.cost[rows], self.pool.absent_prize[rows]))]
        self._keep_if_best(int(rows[0]))

    def _keep_if_best(self, row: int) -> None:
        # Rounded, so that the same routes in another order are no improvement.
        fitness = int(self.pool.absent_prize[row]), round(float(self.pool.cost[row]), 6)
        if fitness < self.fitness:
            genes = self.pool.decoded[: decode(self._day, self.pool, row)].tolist()
            self.routes = [tuple(stops) for is_null, stops in groupby(genes, NULL.__eq__) if not is_null]
            self.fitness = fitness


def load_kernels() -> None:
    """Calls each entry kernel once, which compiles it or loads it from the cache."""
    problem = Problem(depot=Depot(position=Point(0, 0)), suppliers=(Supplier(id="1", position=Point(0, 0)),))
    population = Population(pack(problem, problem.suppliers, Parameters()), 0, PaperSettings(population=2), 0)
    population.found(lambda: False)
    population.advance(lambda: False)
