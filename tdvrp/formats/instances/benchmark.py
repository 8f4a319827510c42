"""What every benchmark format boils down to, and how that becomes a day."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from tdvrp.errors import Fault, InputError, bad_input
from tdvrp.model import (
    Depot,
    LegTable,
    Objective,
    Point,
    Problem,
    Roads,
    SpeedCurve,
    Supplier,
    Traffic,
    VehicleType,
    Window,
)
from tdvrp.model.basics import LARGEST_AMOUNT, require
from tdvrp.model.problem import MOST_SUPPLIERS

Matrix = Sequence[Sequence[float]] | np.ndarray
FETCH_AGAIN = "Correct the file, or fetch it again."
_NUMBER = re.compile(r"[-+]?(\d+(\.\d*)?|\.\d+)([eE][-+]?\d+)?", re.ASCII)
_MOST_PIVOTS = 50


class VehicleGroup(NamedTuple):
    """Like vehicles, and the nodes that they may visit; None is all."""

    vehicle: VehicleType
    allowed: frozenset[int] | None = None


@dataclass(frozen=True, kw_only=True)
class Instance:
    """A benchmark instance as its file gives it.

    Each list has an entry for every node in file order, the depot included. `rows` are their lines in the file.
    """

    name: str
    demands: Sequence[float]
    depot: int = 0
    positions: Sequence[Sequence[float]] | None = None
    windows: Sequence[Sequence[float]] | None = None
    horizon: Sequence[float] | None = None
    services: Sequence[float] | None = None
    rows: Sequence[int] | None = None
    capacity: float | None = None
    vehicles: int | None = None
    longest_route: float | None = None
    distances: Matrix | None = None
    road_classes: Matrix | None = None
    traffic: Traffic = field(default_factory=Traffic)
    other_depots: Sequence[int] = ()
    releases: Sequence[float] | None = None
    fleet: Sequence[VehicleGroup] = ()  # in place of `capacity`, `vehicles` and `longest_route`
    objective: Objective = "vehicles"


def depot_id(index: int) -> str:
    return f"depot {index + 1}" if index else "depot"


def unsupported(feature: str, row: int | None = None) -> InputError:
    remedy = "Remove it if a plan may ignore it, or use another instance."
    return InputError([Fault(row=row, cause=f"The file has {feature}, which the planner lacks.", remedy=remedy)])


def is_number(word: str) -> bool:
    return _NUMBER.fullmatch(word) is not None


def numbers_in(words: Sequence[str], row: int) -> list[float]:
    for word in words:
        if not is_number(word) or not math.isfinite(float(word)):
            remedy = "Write it in digits, with a point for decimals."
            raise InputError([Fault(row=row, cause=f'"{word[:40]}" is not a number.', remedy=remedy)])
    return [float(word) for word in words]


def whole(number: float, what: str, row: int | None = None) -> int:
    if not number.is_integer():
        raise InputError([Fault(row=row, cause=f"{what} is {number:g}.", remedy="Give a whole number.")])
    return int(number)


def require_size(nodes: int) -> None:
    require(nodes >= 2, "The file lists no stops.", FETCH_AGAIN)
    cause = f"The file has {nodes - 1:,} stops; the limit is {MOST_SUPPLIERS:,}."
    require(nodes - 1 <= MOST_SUPPLIERS, cause, "Use a smaller instance.")


def square(matrix: Matrix, size: int, what: str) -> np.ndarray:
    fits = len(matrix) == size and all(len(row) == size for row in matrix)
    require(fits, f"The {what} do not have {size} rows of {size} entries.", FETCH_AGAIN)
    return np.asarray(matrix)


def stepped_traffic(periods: Sequence[tuple[float, float]], speeds: Sequence[Sequence[float]]) -> Traffic:
    """Ichoua, Gendreau and Potvin's table: a row of speeds for each class of road, a column for each period."""
    joined = all(math.isclose(early[1], late[0]) for early, late in pairwise(periods))
    require(periods and joined, "The traffic periods overlap or leave a gap.", FETCH_AGAIN)
    changes = tuple(start for start, _ in periods[1:])
    return Traffic(name="instance", curves=tuple(SpeedCurve(changes=changes, factors=tuple(row)) for row in speeds))


def to_problem(instance: Instance) -> Problem:
    """Suppliers are named as `.sol` files number them: in file order, after the depots, which count from 0."""
    size, depot = len(instance.demands), instance.depot
    require_size(size)
    require(0 <= depot < size, "The depot is not one of the nodes.", FETCH_AGAIN)
    lists = {"positions": instance.positions, "time windows": instance.windows, "service times": instance.services}
    for what, values in lists.items():
        if values is not None and len(values) != size:
            raise bad_input(f"The file has {size} demands but {len(values)} {what}.", FETCH_AGAIN)
    depots = depot, *instance.other_depots
    require_size(size - len(depots) + 1)
    for node in depots:
        row = instance.rows[node] if instance.rows else None
        for what, values in (("demand", instance.demands), ("service time", instance.services)):
            if values and values[node]:
                raise unsupported(f"a {what} at the depot", row)
        if instance.releases and instance.releases[node]:
            raise unsupported("a release time at the depot", row)

    order = [depot, *(node for node in range(size) if node not in depots), *instance.other_depots]
    distances = None if instance.distances is None else _distances(instance.distances, order)
    if instance.positions is not None:
        positions = [Point(*map(float, instance.positions[node])) for node in order]
    elif distances is not None:
        positions = _sketch_positions(distances)
    else:
        raise bad_input("The file has neither coordinates nor distances.", FETCH_AGAIN)
    suppliers = _suppliers(instance, order, positions)
    hours = [instance.windows[node] if instance.windows else instance.horizon for node in depots]
    ample = None if hours[0] else _ample_hours(suppliers, positions, distances)
    first, *others = (
        Depot(id=depot_id(index), name=depot_id(index).title(), position=at, hours=ample or Window(*span or ()))
        for index, (at, span) in enumerate(zip([positions[0], *positions[len(suppliers) + 1 :]], hours, strict=True))
    )
    van = VehicleType(
        count=instance.vehicles,
        capacity=() if instance.capacity is None else (instance.capacity,),
        longest_shift=instance.longest_route,
    )
    ids = (*(one.id for one in suppliers), *(one.id for one in others))
    return Problem(
        name=instance.name,
        depot=first,
        other_depots=tuple(others),
        suppliers=suppliers,
        fleet=tuple(group.vehicle for group in instance.fleet) or (van,),
        traffic=instance.traffic,
        roads=Roads(detour=1.0, speed=60.0, table=_table(instance, ids, order, positions, distances)),
        objective=instance.objective,
        geographic=False,
        real_units=False,
    )


def _suppliers(instance: Instance, order: list[int], positions: list[Point]) -> tuple[Supplier, ...]:
    suppliers, faults, others = [], [], len(instance.other_depots)
    for number, node in enumerate(order[1 : len(order) - others], 1):
        try:
            suppliers.append(
                Supplier(
                    id=str(number + others),
                    position=positions[number],
                    load=(instance.demands[node],),
                    windows=(Window(*instance.windows[node]),) if instance.windows else (),
                    service=float(instance.services[node]) if instance.services else 0.0,
                    ready_at_depot=instance.releases[node] or None if instance.releases else None,
                    only_vehicles=_allowed_types(instance.fleet, node),
                )
            )
        except InputError as error:
            row = instance.rows[node] if instance.rows else None
            faults += [Fault(row=row, cause=fault.cause, remedy=fault.remedy) for fault in error.faults]
    if faults:
        raise InputError(faults)
    return tuple(suppliers)


def _allowed_types(fleet: Sequence[VehicleGroup], node: int) -> frozenset[str]:
    """Empty where all may call."""
    names = frozenset(vehicle.name for vehicle, allowed in fleet if allowed is None or node in allowed)
    require(names or not fleet, f"No vehicle may visit node {node + 1}.", "Add it to VEHICLES_ALLOWED_CLIENTS_SECTION.")
    return names if len(names) < len(fleet) else frozenset()


def _distances(matrix: Matrix, order: list[int]) -> np.ndarray:
    distances = square(matrix, len(order), "distances")[np.ix_(order, order)].astype(float)
    np.fill_diagonal(distances, 0.0)
    usable = ((distances >= 0) & (distances <= LARGEST_AMOUNT)).all()
    require(usable, f"A distance is negative or above {LARGEST_AMOUNT:g}.", FETCH_AGAIN)
    return distances


def _table(
    instance: Instance, ids: tuple[str, ...], order: list[int], positions: list[Point], distances: np.ndarray | None
) -> LegTable | None:
    classes = None
    if instance.road_classes is not None:
        classes = square(instance.road_classes, len(order), "road classes")[np.ix_(order, order)]
        np.fill_diagonal(classes, 0)
        known = min(len(instance.traffic.curves), 256)
        require(((classes >= 0) & (classes < known)).all(), "A road class has no speeds.", FETCH_AGAIN)
        classes = classes.astype(np.uint8)
        if distances is None:
            x, y = np.array(positions).T
            distances = np.hypot(x[:, None] - x, y[:, None] - y)
    if distances is None:
        return None
    return LegTable(
        kind="instance",
        source=instance.name,
        ids=ids,
        positions=tuple(positions),
        distance=distances,
        road_class=classes,
    )


def _ample_hours(suppliers: Sequence[Supplier], positions: list[Point], distances: np.ndarray | None) -> Window:
    """Without windows time is no limit: this is enough for one vehicle to serve all at a quarter of its speed."""
    longest_leg = math.hypot(*np.ptp(positions, axis=0)) if distances is None else distances.max()
    waiting = max(one.ready_at_depot or 0.0 for one in suppliers) + sum(one.service for one in suppliers)
    return Window(0.0, math.ceil(4 * longest_leg * len(positions) + waiting) + 1.0)


def _sketch_positions(distances: np.ndarray) -> list[Point]:
    """Somewhere to draw nodes that have only a matrix, by multidimensional scaling from a few pivots."""
    pivots = np.linspace(0, len(distances) - 1, min(len(distances), _MOST_PIVOTS)).astype(int)
    squares = np.square((distances[:, pivots] + distances[pivots].T) / 2)
    squares -= squares.mean(axis=0)
    squares -= squares.mean(axis=1, keepdims=True)
    axes, strengths, _ = np.linalg.svd(squares, full_matrices=False)
    points = axes[:, :2] * np.sqrt(strengths[:2])
    if spread := np.hypot(*(points - points[0]).T).sum():
        points *= distances[0].sum() / spread
    return [Point(x, y) for x, y in (points - points[0]).round(3).tolist()]
