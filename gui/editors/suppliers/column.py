"""A column of the supplier table: how it shows, sorts and reads its part of a supplier."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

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
    is_used_by: Callable[[Sequence[Supplier]], bool] = bool
