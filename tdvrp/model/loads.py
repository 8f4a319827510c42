"""Amounts of goods. Weight and volume come first in every load; any named units follow."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from numbers import Real

from tdvrp.model.basics import require, require_amount

MEASURED_UNITS = ("weight", "volume")
COMMON_UNITS = ("pallets", "parcels")
MOST_UNITS = 8

# One amount for each of `Problem.units`.
Load = tuple[float, ...]


class Counts(Mapping[str, float]):
    """Amounts by the name of their unit, such as pallets. It cannot change, so it can be hashed."""

    def __init__(self, amounts: Mapping[str, float] | Iterable[tuple[str, float]] = ()) -> None:
        self._amounts = dict(sorted(dict(amounts).items()))

    def __getitem__(self, unit: str) -> float:
        return self._amounts[unit]

    def __iter__(self) -> Iterator[str]:
        return iter(self._amounts)

    def __len__(self) -> int:
        return len(self._amounts)

    def __hash__(self) -> int:
        return hash(tuple(self._amounts.items()))

    def __repr__(self) -> str:
        return repr(self._amounts)


NO_COUNTS = Counts()


def as_loads(loads: Iterable[float] | float, what: str) -> tuple[float, ...]:
    """A weight, or a weight and a volume."""
    amounts = (float(loads),) if isinstance(loads, Real) else tuple(map(float, loads))  # type: ignore[arg-type]
    holds = len(amounts) <= len(MEASURED_UNITS)
    require(holds, f"{what} has {len(amounts)} parts.", "Give a weight and a volume at most.")
    return amounts


def as_counts(counts: Mapping[str, float], what: str) -> Counts:
    """Checked counts, with the units' names in lower case."""
    if isinstance(counts, Counts) and not counts:
        return NO_COUNTS
    amounts = {" ".join(unit.lower().split()): float(amount) for unit, amount in dict(counts).items()}
    require(len(amounts) == len(counts), f"{what} names a unit twice.", "Give each unit once.")
    for unit, amount in amounts.items():
        require(unit and unit not in MEASURED_UNITS, f'{what} has a unit called "{unit}".', "Give it another name.")
        require_amount(amount, f"{what} in {unit}")
    return Counts(amounts)


def as_vector(measured: Sequence[float], counts: Mapping[str, float], units: Sequence[str], missing: float) -> Load:
    """One amount for each unit, with `missing` where none is given."""
    padding = (missing,) * (len(MEASURED_UNITS) - len(measured))
    return (*measured, *padding, *(counts.get(unit, missing) for unit in units[len(MEASURED_UNITS) :]))


def no_limit(limit: float | None) -> float:
    """The limit, with infinity for none."""
    return math.inf if limit is None else limit
