"""Clock times repeat daily: these functions find the occurrences that a working day means."""

from __future__ import annotations

import math
from collections.abc import Iterable

from tdvrp.model.basics import DAY, Window

_MOST_DAYS = 31


def shifted(window: Window, days: int) -> Window:
    return Window(window.opens + days * DAY, window.closes + days * DAY)


def is_all_day(hours: Window) -> bool:
    return hours.closes - hours.opens >= DAY - 1


def occurrences(window: Window, hours: Window) -> list[Window]:
    """Each day's copy of `window` that meets `hours`. In several days' work, a later day is meant as such."""
    first = math.floor((hours.opens - window.closes) / DAY) + 1
    last = min(math.ceil((hours.closes - window.opens) / DAY) - 1, first + _MOST_DAYS)
    copies = {days: shifted(window, days) for days in range(first, last + 1)}
    if window.opens <= hours.closes and window.closes >= hours.opens:
        copies[0] = window
    is_one_day = hours.closes - hours.opens <= DAY
    return [copy for days, copy in sorted(copies.items()) if days >= 0 or is_one_day or copy.opens < hours.opens]


def nearest(window: Window, hours: Window) -> Window:
    """The copy of `window` that shares most with `hours`, or else lies nearest; the window itself among equals."""
    middle = round((hours.opens + hours.closes - window.opens - window.closes) / 2 / DAY)

    def shared(days: int) -> float:
        copy = shifted(window, days)
        return min(copy.closes, hours.closes) - max(copy.opens, hours.opens)

    return shifted(window, max((0, middle - 1, middle, middle + 1), key=shared))


def moment_in(time: float, hours: Window) -> float:
    """The occurrence of a clock time that lies in `hours`, or else nearest to them."""
    return nearest(Window(time, time), hours).opens


def merged(windows: Iterable[Window]) -> tuple[Window, ...]:
    """Sorted windows that do not touch."""
    result: list[Window] = []
    for window in sorted(windows):
        if result and window.opens <= result[-1].closes:
            result[-1] = Window(result[-1].opens, max(result[-1].closes, window.closes))
        else:
            result.append(window)
    return tuple(result)
