"""One thread's memory, and the kernels that work on it."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import chain

import numpy as np

from tdvrp.solver.kernels.moves import tasks
from tdvrp.solver.kernels.records import CORNER, CORNER_ROWS, LINK, LOAD_COLUMNS, NONE, ROUTE, SEGMENT, STATE, Day, Work
from tdvrp.solver.memetic.individual import Individual, Tour
from tdvrp.solver.packing.day import PackedDay
from tdvrp.solver.packing.indexes import require_within
from tdvrp.solver.strain import NO_STRAIN, Prices

UNTIL_HALTED = 1 << 60  # steps


class SearchWorker:
    """Holds a present plan, which kernels change, and the best plan seen since the last `load`."""

    def __init__(self, day: PackedDay) -> None:
        self._day = day
        self._work = _allocate(day.arrays)
        self._state = self._work.state
        self._units = [float(day.arrays.rules[f"{name}_unit"]) for name in Prices._fields]
        self._last_read = 0, 0.0

    @property
    def steps(self) -> int:
        return int(self._state["steps"])

    @property
    def absent_count(self) -> int:
        return int(self._state["absent_count"])

    @property
    def route_count(self) -> int:
        return int(self._state["route_count"])

    @property
    def has_new_best(self) -> bool:
        """Since `best` was last called."""
        return self._last_read != (self._state["best_absent_prize"].item(), self._state["best_cost"].item())

    @property
    def halted(self) -> bool:
        return bool(self._state["halted"])

    def seed(self, seed: int) -> None:
        self._state["random"] = seed

    def set_halted(self, halted: bool) -> None:
        """From any thread: a running kernel returns after its present step."""
        self._state["halted"] = halted

    def load(
        self,
        tours: Iterable[Tour],
        *,
        members: Sequence[int] | None = None,
        vehicles: Sequence[int] | None = None,
        most_routes: int | None = None,
        prices: Prices = NO_STRAIN,
    ) -> None:
        """`members` and `vehicles` narrow the work to part of the day. Members on no tour are absent.

        Tours lose stops until they keep every rule that `prices` do not relax.
        """
        members = range(1, len(self._day.suppliers) + 1) if members is None else members
        tours = [tour for tour in tours if max(tour.visits, default=0) > 0]
        self._check(tours, members)
        self._work.members[: len(members)] = members
        self._work.spare[:] = self._day.vehicle_counts if vehicles is None else vehicles
        self._state["member_count"] = len(members)
        self._state["most_routes"] = len(members) if most_routes is None else most_routes
        self.prices = prices
        flat = [entry for vehicle, visits in tours for entry in (vehicle, len(visits), *visits)]
        self._perform(tasks.LOAD, flat)

    def _perform(self, task: int, entries: Sequence[int] | np.ndarray = ()) -> int:
        self._work.flat[: len(entries)] = entries
        return tasks.perform(self._day.arrays, self._work, task, len(entries), (0.0, 0.0))

    def _check(self, tours: Sequence[Tour], members: Sequence[int]) -> None:
        """Kernels trust their indexes."""
        size, listed = len(self._day.suppliers) + 1, np.array(members, np.int64)
        visits = np.fromiter(chain.from_iterable(tour.visits for tour in tours), np.int64)
        require_within("members", listed, 1, size)
        require_within("visits", visits, -len(self._day.depots), size)
        require_within("vehicles", np.array([tour.vehicle for tour in tours]), 0, len(self._day.vehicle_counts))
        is_member = np.bincount(listed, minlength=size)
        if (is_member > 1).any() or (np.bincount(visits[visits >= 0], minlength=size) > is_member).any():
            raise IndexError("each stop must be a member, and be visited at most once")

    @property
    def prices(self) -> Prices:
        """In leg costs for a typical stop too many. Annealing steers them, and `load` sets them anew."""
        paid = (float(self._state[f"{name}_price"]) for name in Prices._fields)
        return Prices(*(price and price / unit for price, unit in zip(paid, self._units, strict=True)))

    @prices.setter
    def prices(self, prices: Prices) -> None:
        for name, price, unit in zip(Prices._fields, prices, self._units, strict=True):
            self._state[f"{name}_price"] = price * unit

    @property
    def failures(self) -> np.ndarray:
        """By stop: the count that makes its absence dearer. `load` resets those of the members."""
        return self._work.failures

    @property
    def best_is_strained(self) -> bool:
        """Every plan since the last `load` has had a route too full or too long."""
        return bool(self._state["best_is_strained"])

    def allow_no_more_routes(self) -> None:
        self._state["most_routes"] = self._state["route_count"]

    def insert_absent(self, *, builds_routes: bool = False) -> None:
        """Puts in each absent stop that fits. With `builds_routes`, first fills new routes, the farthest first."""
        seeds = np.zeros(0, np.int64)
        if builds_routes:
            absent = self._work.absent[: self.absent_count]
            jobs = self._day.arrays.jobs[absent]
            seeds = absent[np.lexsort((-jobs["remoteness"], -jobs["prize"]))]
        self._perform(tasks.INSERT_ABSENT, seeds)

    def anneal(self, steps: int, first_temperature: float, last_temperature: float, strains: float = 0.0) -> None:
        """Temperatures are in typical leg costs. Prices are steered towards this many `strains` of each kind."""
        self._state["wanted_strains"] = strains
        scale = self._day.leg_cost
        temperatures = first_temperature * scale, last_temperature * scale
        tasks.perform(self._day.arrays, self._work, tasks.ANNEAL, steps, temperatures)

    def anneal_out_absences(self, steps: int, temperature: float) -> None:
        """Until no stop is absent and no route strained, prefers to leave out those that have been absent least."""
        self._state["counts_absences"] = True
        self.anneal(steps, temperature, temperature)
        self._state["counts_absences"] = False

    def completed(self) -> Individual:
        """The present plan, with every absent stop put in that fits. It also replaces the recorded best."""
        self.insert_absent()
        return self.best()

    def present(self) -> Individual:
        """As it is, with the charge for its strain in each route's cost. It also replaces the recorded best."""
        self._perform(tasks.RECORD)
        return self.best()

    def best(self) -> Individual:
        self._last_read = self._state["best_absent_prize"].item(), self._state["best_cost"].item()
        length = self._perform(tasks.READ)
        flat, tours, position = self._work.flat[:length].tolist(), [], 0
        while position < length:
            end = position + 2 + flat[position + 1]
            tours.append(Tour(flat[position], tuple(flat[position + 2 : end])))
            position = end
        return Individual(
            tuple(tours), tuple(self._work.flat_costs[: len(tours)].tolist()), int(self._state["best_absent_prize"])
        )


def _allocate(day: Day) -> Work:
    rules, types = day.rules, len(day.vehicles)
    stops, calls, slots = int(rules["stop_count"]) + 1, int(rules["call_nodes"]), int(rules["slot_count"])
    nodes = stops + calls + 2 * slots
    routes = np.zeros(slots, ROUTE)
    routes["start"] = starts = stops + calls + 2 * np.arange(slots)
    routes["end"], routes["vehicle"] = starts + 1, NONE
    routes["reserved"][: rules["reserved_slots"]] = True
    links = np.zeros(nodes, LINK)
    links["job"][:stops], links["place"][:stops] = np.arange(stops), day.jobs["place"][:stops]
    links["route"][stops + calls :] = np.repeat(np.arange(slots), 2)
    links["next"][starts], links["previous"][starts] = starts + 1, NONE
    links["next"][starts + 1], links["previous"][starts + 1] = NONE, starts
    # Padding keeps another thread's state out of the same cache line.
    state = np.zeros(3, STATE)[1:2].reshape(())
    state["slots_used"] = rules["reserved_slots"]
    loads = np.zeros((nodes, int(rules["unit_count"]) * LOAD_COLUMNS))

    def whole_numbers(size: int) -> np.ndarray:
        return np.zeros(size + 16, np.int64)[8:-8]

    return Work(
        state=state,
        links=links,
        segments=np.zeros(nodes, SEGMENT),
        loads=loads,
        routes=routes,
        kept_links=links.copy(),
        kept_segments=np.zeros(nodes, SEGMENT),
        kept_loads=loads.copy(),
        kept_routes=routes.copy(),
        free_nodes=whole_numbers(calls),
        freed_nodes=whole_numbers(calls),
        spare=whole_numbers(types),
        scanned=whole_numbers(slots),
        candidates=whole_numbers(slots),
        offered_to=whole_numbers(stops),
        members=whole_numbers(stops),
        absent=whole_numbers(stops),
        failures=whole_numbers(stops),
        pending=whole_numbers(stops),
        sort_keys=np.zeros(stops),
        sequence=whole_numbers(stops + 4),
        touched=whole_numbers(slots),
        unsaved=whole_numbers(slots),
        is_unsaved=whole_numbers(slots),
        best_next=whole_numbers(nodes),
        best_job=whole_numbers(nodes),
        best_vehicle=np.full(slots, NONE, np.int64),
        best_costs=np.zeros(slots),
        flat=np.zeros(6 * stops + calls, np.int64),
        flat_costs=np.zeros(slots),
        corners=np.zeros((CORNER_ROWS, int(rules["corner_limit"])), CORNER),
    )
