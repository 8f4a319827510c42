"""A column of the supplier table: how it shows, sorts and reads its part of a supplier."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from gui.editors import typed
from tdvrp.model import Supplier


@dataclass(frozen=True)
class Column:
    """`what` completes "change ...". A coordinate has no `read`, since the two are read together."""

    key: str
    title: str
    what: str
    text: Callable[[Supplier], str]
    read: Callable[[Supplier, str], Supplier] | None
    order: Callable[[Supplier], Any]
    letters: int  # its width
    is_number: bool = False
    affects_routes: bool = True
    is_optional: bool = False
    hint: str = ""


def number_column(
    key: str,
    title: str,
    what: str,
    value: Callable[[Supplier], float | None],
    read: Callable[[Supplier, str], Supplier] | None,
) -> Column:
    def order(supplier: Supplier) -> float:
        number = value(supplier)
        return number if number is not None else -math.inf if read is None else 0.0

    letters = 8 if read else 11
    return Column(key, title, what, lambda one: typed.number_text(value(one)), read, order, letters, is_number=True)
