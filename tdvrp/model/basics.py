"""Small values and the checks that every model class shares."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import fields
from typing import Any, NamedTuple

from tdvrp.errors import bad_input

DAY = 1440.0
WEEK = frozenset(range(7))  # weekdays, from 0 for Monday
# Optimal plans arrive exactly at closing time, so rounding must not make them late.
TOLERANCE = 1e-6
# Keeps sums of a day's figures far from overflow.
LARGEST_AMOUNT = 1e12


class Point(NamedTuple):
    """A position. On a geographic day x is longitude and y is latitude."""

    x: float
    y: float


class Window(NamedTuple):
    """A span of time. Clock times are minutes after midnight; above 1,440 is the next morning."""

    opens: float
    closes: float


def require(holds: object, cause: str, remedy: str = "") -> None:
    if not holds:
        raise bad_input(cause, remedy)


def require_amount(value: float, what: str, *, positive: bool = False) -> None:
    if not (0 < value <= LARGEST_AMOUNT or (value == 0 and not positive)):
        remedy = "Give a smaller number." if value > 0 else f"Give a number {'above 0' if positive else 'from 0 up'}."
        shown = f"{value:g}" if not abs(value) > 1e300 else "too large"
        raise bad_input(f"{what} is {shown}.", remedy)


def set_frozen(instance: object, **values: object) -> None:
    """Lets a frozen class store hashable forms of what callers pass."""
    for name, value in values.items():
        object.__setattr__(instance, name, value)


def changed_fields(old: Any, new: Any) -> dict[str, Any]:
    """The values in which one dataclass differs from an earlier one."""
    pairs = ((field.name, getattr(old, field.name), getattr(new, field.name)) for field in fields(new))
    return {name: after for name, before, after in pairs if after is not before and after != before}


def renamed_keys(old: Sequence[str], new: Sequence[str]) -> dict[str, str]:
    """The one key of a list that has given way to another in the same place, if that is the only difference."""
    differing = [pair for pair in zip(old, new, strict=False) if pair[0] != pair[1]]
    return dict(differing) if len(old) == len(new) and len(differing) == 1 else {}


def as_point(position: Iterable[float] | None, owner: str) -> Point | None:
    if position is None:
        return None
    point = Point(*map(float, position))
    holds = abs(point.x) <= LARGEST_AMOUNT and abs(point.y) <= LARGEST_AMOUNT
    require(holds, f"The position of {owner} is not a usable pair of numbers.", "Correct the position.")
    return point


def as_window(window: Iterable[float], what: str) -> Window:
    span = Window(*map(float, window))
    require(all(map(math.isfinite, span)), f"{what} need both a start and an end.", "Give both times.")
    require(span.opens <= span.closes, f"{what} end before they start.", "Swap or correct the two times.")
    return span


def as_time(time: float | None, what: str) -> float | None:
    require(time is None or abs(time) <= LARGEST_AMOUNT, f"{what} is no time.", "Give a time, or leave it empty.")
    return None if time is None else float(time)


def as_limit(limit: float | None, what: str) -> int | None:
    """A whole number from 1 up, or None for no limit."""
    if limit is None:
        return None
    require_amount(limit, what, positive=True)
    require(limit == int(limit), f"{what} is {limit:g}.", "Give a whole number.")
    return int(limit)


def as_names(names: Iterable[str]) -> frozenset[str]:
    return frozenset(filter(None, (name.strip() for name in ([names] if isinstance(names, str) else names))))


def as_features(names: Iterable[str]) -> frozenset[str]:
    """ "Tail lift", "tail_lift" and "TAIL-LIFT" are one feature."""
    names = [names] if isinstance(names, str) else names
    return frozenset(
        filter(None, (" ".join(name.replace("_", " ").replace("-", " ").lower().split()) for name in names))
    )
