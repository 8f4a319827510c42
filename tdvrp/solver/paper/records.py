"""The memory that the paper's kernels work on."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from tdvrp.solver.kernels.records import Record, Table

# The paper's unused gene. Between two stops it ends a route.
NULL = -1

_WHOLE = "random vehicle vehicle_count population tournament route_count route_size unplaced_count"
_REAL = "mutation_rate weight volume distance_share remoteness_pull"
POOL_STATE = np.dtype(
    [(name, np.int64) for name in _WHOLE.split()] + [(name, np.float64) for name in _REAL.split()], align=True
)


class Pool(NamedTuple):
    """Chromosomes are rows, twice as many as the population so that the children have room."""

    state: Record
    genes: Table  # each stop once, and nulls; twice as long as there are stops, so that any plan fits
    used: Table  # by row: how many genes count
    absent_prize: Table  # by row: the penalty for stops that no vehicle reaches, which outweighs any cost
    cost: Table  # by row
    ranking: Table  # rows: the population from the fittest down, then the children
    in_segment: Table  # by stop
    decoded: Table  # the routes of the chromosome last judged, each followed by a null
    route: Table  # places of the route being built, with the depot at both ends
    leave: Table  # along that route: the earliest departure
    latest: Table  # along that route: the latest arrival
    unplaced: Table
