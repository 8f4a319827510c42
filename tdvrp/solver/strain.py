"""Strain: for a while, and at a price, routes may be too full or too long, and stops may be left out.

Where most routes are at a limit, nearly every way from one good plan to another leads through a strained one.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from statistics import fmean
from typing import NamedTuple

from tdvrp.solver.parameters import Parameters


class Prices(NamedTuple):
    """Of a mean stop's load too much, of a minute beyond the longest shift, and of a stop left out. 0 forbids it."""

    overload: float = 0.0
    overtime: float = 0.0
    absence: float = 0.0


NO_STRAIN = Prices()


def first_prices(parameters: Parameters) -> Prices:
    return Prices(parameters.first_price, parameters.first_price, parameters.first_price)


def steered(old: Prices, reached: Iterable[Prices]) -> Prices:
    """The mean of the prices that threads have reached. A strain that they were forbidden keeps its old price."""
    return Prices(*(fmean(new) or price for price, *new in zip(old, *reached, strict=True)))


def wanted_strains(parameters: Parameters, routes: int, fraction: float) -> float:
    """How many strains of each kind a plan should have on average, this far through an annealing."""
    first, last = parameters.first_strains * math.sqrt(routes), parameters.last_strains
    return first * (last / first) ** min(fraction / parameters.straining_share, 1.0) if routes else last
