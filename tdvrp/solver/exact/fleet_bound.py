"""How many vehicles a plan that serves everyone needs at least."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from tdvrp.model import TOLERANCE, Supplier, VehicleType
from tdvrp.solver.exact.network import Arc

# Wider than all the rounding along a route.
_SLACK = 1e-3


def fewest_vehicles(fleet: Sequence[VehicleType], suppliers: dict[int, Supplier], arcs: Sequence[Arc]) -> int:
    """A lower bound from loads and clashing hours. `suppliers` are by their place in the arcs."""
    weight = sum(one.weight for one in suppliers.values()) / (max(one.max_weight for one in fleet) + TOLERANCE)
    volume = sum(one.volume for one in suppliers.values()) / (max(one.max_volume for one in fleet) + TOLERANCE)
    clashes = _clashes(suppliers, arcs)
    return max(math.ceil(weight), math.ceil(volume), *(_clique_size(clashes, place) for place in suppliers))


def _clashes(suppliers: dict[int, Supplier], arcs: Sequence[Arc]) -> np.ndarray:
    """True for two suppliers that no route has the time to visit both of, directly or by way of others."""
    size = max(suppliers) + 1
    quickest = np.full((size, size), np.inf)
    first_leave, last_arrival = np.full(size, np.inf), np.full(size, -np.inf)
    for _, origin, target, _, pieces in arcs:
        first_leave[origin] = min(first_leave[origin], pieces[0].first)
        last_arrival[target] = max(last_arrival[target], pieces[-1].last_arrival)
        drive = min(min(piece.first_arrival - piece.first, piece.last_arrival - piece.last) for piece in pieces)
        quickest[origin, target] = min(quickest[origin, target], drive)
    for place, supplier in suppliers.items():
        quickest = np.minimum(quickest, quickest[:, place, None] + supplier.service + quickest[place])
    may_follow = first_leave[:, None] + quickest <= last_arrival + _SLACK
    is_supplier = np.isin(np.arange(size), list(suppliers))
    return ~(may_follow | may_follow.T | np.eye(size, dtype=bool)) & is_supplier & is_supplier[:, None]


def _clique_size(clashes: np.ndarray, first: int) -> int:
    """Grows a set of suppliers that all clash with each other, so that each needs its own vehicle."""
    candidates, size = clashes[first], 1
    while candidates.any():
        chosen = np.where(candidates, clashes[:, candidates].sum(axis=1), -1).argmax()
        candidates, size = candidates & clashes[chosen], size + 1
    return size
