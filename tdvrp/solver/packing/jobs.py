"""The jobs of a day as kernel records: suppliers, then vehicles' starts and ends, then calls at depots."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Mapping, Sequence

import numpy as np

from tdvrp.model import Depot, Place, Problem, Supplier, Window
from tdvrp.schedule.depots import first_return, unloads_at_end
from tdvrp.solver.kernels.records import JOB, LEEWAY, NEVER, NONE
from tdvrp.solver.packing.roads import ANYWHERE
from tdvrp.solver.vehicle_classes import VehicleClass

_UNKNOWN_FEATURE = 62


class Jobs:
    """The table of jobs, with their windows and loads, and the places that they need.

    Job and place 0 are the first depot, and supplier k has job and place k.
    """

    def __init__(
        self, problem: Problem, suppliers: Sequence[Supplier], classes: Sequence[VehicleClass], pins: Mapping[str, int]
    ) -> None:
        self._problem = problem
        self.features = {
            name: bit for bit, name in enumerate(sorted({name for one in classes for name in one.vehicle.features}))
        }
        self.depots = _depots_to_call_at(problem, suppliers, classes)
        unload_times = sorted({one.vehicle.unload_time for one in classes})
        first_terminal = len(suppliers) + 1
        first_call = first_terminal + 2 * len(classes)
        self.start_jobs = np.arange(first_terminal, first_call, 2)
        self.first_calls = [
            first_call + unload_times.index(one.vehicle.unload_time) * len(self.depots) for one in classes
        ]
        self.table = table = np.zeros(first_call + len(unload_times) * len(self.depots), JOB)
        self.collected, self.delivered = np.zeros((2, len(table), len(problem.units)))
        table["pinned_slot"], table["release"], table["due"] = NONE, -NEVER, NEVER
        table["window_count"], table["gate"] = 1, -1 - np.arange(len(table))
        self._places = {0: 0} | {problem.numbers[one.id]: place for place, one in enumerate(suppliers, 1)}
        self._gates: dict[object, int] = {}
        self._whole_day = Window(problem.horizon.opens, max(problem.horizon))
        self._windows = [(self._whole_day.opens, self._whole_day.closes + LEEWAY)]
        table["opens"], table["closes"], table["punctual"] = *self._windows[0], NEVER
        self._fill_suppliers(suppliers, classes, pins)
        for job, own in zip(self.start_jobs.tolist(), classes, strict=True):
            self._fill_ends(job, own)
        for number, job in enumerate(range(first_call, len(table))):
            self._fill_call(job, number % len(self.depots), unload_times[number // len(self.depots)])
        self.windows = np.array(self._windows)
        self.places = np.array(list(self._places))

    def mask(self, features: frozenset[str]) -> int:
        return sum(1 << bit for bit in {self.features.get(name, _UNKNOWN_FEATURE) for name in features})

    def _place(self, place: Place | None) -> int:
        return self._places.setdefault(self._problem.number_of(place) if place else ANYWHERE, len(self._places))

    def _gate(self, supplier: Supplier) -> int:
        return self._gates.setdefault(supplier.position or supplier.id, len(self._gates))

    def _add_windows(self, windows: Sequence[Window], grace: float = 0.0) -> tuple[int, int, float, float, float]:
        """The first window's row, their count, when they open and close, and the last start without grace."""
        own = [(opens, closes + LEEWAY) for opens, closes in windows or (self._whole_day,)]
        punctual = windows[-1].closes if windows and grace else NEVER
        own[-1] = own[-1][0], own[-1][1] + (grace if windows else 0.0)
        if own[0][0] > own[0][1]:
            own = [(self._whole_day.opens - 1,) * 2]  # Loading fits no window, so it closes before any van leaves.
        self._windows += own
        return len(self._windows) - len(own), len(own), own[0][0], own[-1][1], punctual

    def _fill_suppliers(
        self, suppliers: Sequence[Supplier], classes: Sequence[VehicleClass], pins: Mapping[str, int]
    ) -> None:
        problem, rows = self._problem, slice(1, len(suppliers) + 1)
        hours: dict[object, tuple[int, int, float, float, float]] = {}
        keys = [(one.windows, one.grace, problem.finish_by_closing and one.service) for one in suppliers]
        for key, one in zip(keys, suppliers, strict=True):
            if key not in hours:
                hours[key] = self._add_windows(problem.start_windows(one), one.grace)
        aboard = frozenset().union(*(one.state.carried for one in classes))
        # A delivery on board comes before any other job, since no other van can make it.
        priorities = [math.inf if one.id in aboard else one.priority for one in suppliers]
        prizes = _prizes(Counter(priorities))
        trip_hours = np.clip([problem.trip_hours(one) for one in suppliers], -NEVER, NEVER).reshape(-1, 2)
        names = "first_window", "window_count", "opens", "closes", "punctual"
        columns = dict(zip(names, zip(*map(hours.__getitem__, keys), strict=True), strict=False)) | {
            "place": range(1, len(suppliers) + 1),
            "needs": [self.mask(one.needs) if one.needs else 0 for one in suppliers],
            "prize": [prizes[priority] for priority in priorities],
            "pinned_slot": [len(classes) + pins[one.id] if one.id in pins else NONE for one in suppliers],
            "gate": [self._gate(one) for one in suppliers],
            "collects": [one.collects for one in suppliers],
            "delivers": [one.delivers and one.id not in aboard for one in suppliers],
            "is_aboard": [one.id in aboard for one in suppliers],
            "service": [one.service for one in suppliers],
            "setup": [one.setup for one in suppliers],
            "release": np.where([one.id in aboard for one in suppliers], -NEVER, trip_hours[:, 0]),
            "due": trip_hours[:, 1] + LEEWAY,
        }
        for name, column in columns.items():
            self.table[name][rows] = column
        for loads, of in ((self.collected, problem.collected), (self.delivered, problem.delivered)):
            loads[rows] = np.array([of(one) for one in suppliers]).reshape(-1, len(problem.units))

    def _fill_ends(self, job: int, own: VehicleClass) -> None:
        start, end, state = self.table[job], self.table[job + 1], own.state
        start["place"], start["is_depot"], start["collects"] = (
            self._place(state.place),
            state.is_loaded_here,
            state.has_goods,
        )
        start["due"] = min(state.due + LEEWAY, NEVER)
        if isinstance(state.place, Supplier):
            start["gate"] = self._gate(state.place)
        problem, vehicle = self._problem, own.vehicle
        # A van that was given more than it has room for is just full: it can unload and go on.
        self.collected[job] = np.minimum(state.collected, problem.capacity(vehicle))
        if state.began is not None and isinstance(state.place, Depot) and state.is_loaded_here:
            self._fill_hours(start, state.place)
        end["place"], end["is_depot"] = self._place(problem.end_of(vehicle)), unloads_at_end(problem, vehicle)
        end["opens"] = max(first_return(problem, vehicle), -NEVER)

    def _fill_call(self, job: int, depot: int, unload_time: float) -> None:
        call = self.table[job]
        call["place"], call["depot"], call["is_depot"] = self._place(self.depots[depot]), depot, True
        call["service"] = unload_time
        self._fill_hours(call, self.depots[depot])

    def _fill_hours(self, job: np.void, depot: Depot) -> None:
        hours = self._add_windows(self._problem.unloading_hours(depot))
        job["first_window"], job["window_count"], job["opens"], job["closes"], _ = hours


def _depots_to_call_at(problem: Problem, suppliers: Sequence[Supplier], classes: Sequence[VehicleClass]) -> list[Depot]:
    """None if no vehicle has cause to call at a depot during its day."""

    has_deliveries = any(one.delivers for one in suppliers)

    def may_call(own: VehicleClass) -> bool:
        must_load = not own.state.is_loaded_here and has_deliveries
        return own.vehicle.trips != 1 or must_load or not unloads_at_end(problem, own.vehicle)

    used = {depot.id for own in classes if may_call(own) for depot in problem.unloading_depots(own.vehicle)}
    return [depot for depot in problem.depots if depot.id in used]


def _prizes(counts: Counter[float]) -> dict[float, int]:
    """By priority. Each outweighs all lower ones together, or as nearly as 63 bits allow."""
    growth = float(counts.total() + 1)
    while True:
        prizes, below, previous = {}, 0, 0
        for priority in sorted(counts):
            prizes[priority] = previous = min(below, int(previous * growth)) + 1
            below += previous * counts[priority]
        if below < 1 << 62:
            return prizes
        growth = math.sqrt(growth)
