"""Where a day's distances and free-flow times come from."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields, replace
from typing import Literal

import numpy as np

from tdvrp.model.basics import Point, require, require_amount, set_frozen

_MATRICES = ("distance", "time", "road_class", "period_times")


@dataclass(frozen=True, kw_only=True, eq=False)
class LegTable:
    """Measured legs. Row and column 0 are the first depot; place `ids[i]` has row i + 1. Infinity is unreachable.

    `positions` (depot first) says where each place stood when measured, so that a moved one is noticed.
    `period_times[i]` is the time of a leg driven wholly in period i; periods change at `period_changes`.
    """

    kind: Literal["instance", "matrix", "map", "server"]
    source: str = ""
    profile: str = ""
    ids: tuple[str, ...]
    positions: tuple[Point | None, ...] | None = None
    distance: np.ndarray
    time: np.ndarray | None = None
    road_class: np.ndarray | None = None
    period_changes: tuple[float, ...] = ()
    period_times: np.ndarray | None = None

    def __post_init__(self) -> None:
        set_frozen(self, ids=tuple(self.ids), period_changes=tuple(self.period_changes))
        size = len(self.ids) + 1
        for name in _MATRICES:
            if (values := getattr(self, name)) is not None:
                shape = (len(self.period_changes) + 1, size, size) if name == "period_times" else (size, size)
                title = f"The {name.replace('_', ' ')} matrix"
                require(
                    values.shape == shape, f"{title} does not fit {size} places.", "Give a row and column for each."
                )
                require((values >= 0).all(), f"{title} has a negative or empty entry.", "Correct that entry.")
        require(self.positions is None or len(self.positions) == size, f"The road table needs {size} positions.")
        require(self.period_times is None or self.time is not None, "Times by period need free-flow times too.")
        require(list(self.period_changes) == sorted(set(self.period_changes)), "The matrix periods are out of order.")

    def with_rows(self, rows: Sequence[int], ids: Sequence[str]) -> LegTable:
        """The table of these rows and columns, in this order. `ids` names all but the first."""
        matrices = {name: getattr(self, name) for name in _MATRICES}
        arranged = {name: old.take(rows, -1).take(rows, -2) for name, old in matrices.items() if old is not None}
        positions = self.positions and tuple(self.positions[row] for row in rows)
        return replace(self, ids=tuple(ids), positions=positions, **arranged)

    def __eq__(self, other: object) -> bool:
        if self is other or not isinstance(other, LegTable):
            return self is other
        pairs = ((getattr(self, field.name), getattr(other, field.name)) for field in fields(self))
        return all(
            np.array_equal(mine, theirs) if np.ndarray in (type(mine), type(theirs)) else mine == theirs
            for mine, theirs in pairs
        )

    def __hash__(self) -> int:
        return hash((self.kind, self.source, len(self.ids)))


@dataclass(frozen=True, kw_only=True)
class Roads:
    """Legs that `table` lacks are the straight line times `detour`, driven at `speed` km/h in free flow.

    `other_tables` are for vehicles whose `profile` differs from that of `table`.
    """

    detour: float = 1.3
    speed: float = 40.0
    table: LegTable | None = None
    other_tables: tuple[LegTable, ...] = ()

    def table_for(self, profile: str) -> LegTable | None:
        return next((table for table in self.other_tables if profile and table.profile == profile), self.table)

    def with_tables(self, change: Callable[[LegTable], LegTable]) -> Roads:
        return replace(
            self, table=self.table and change(self.table), other_tables=tuple(map(change, self.other_tables))
        )

    def __post_init__(self) -> None:
        set_frozen(self, other_tables=tuple(self.other_tables))
        require_amount(self.detour, "The detour factor", positive=True)
        require_amount(self.speed, "The free-flow speed", positive=True)
