"""The two things that take time on a route: driving a leg, and a task with opening hours.

A profile lists (departure from the depot, time now) at each corner of that piecewise-linear function.
"""

from __future__ import annotations

import math
from bisect import bisect_left, bisect_right
from itertools import pairwise
from typing import NamedTuple

from tdvrp.model import TOLERANCE, Window

Profile = list[tuple[float, float]]
_ROUNDING = TOLERANCE / 10_000
ANY_TIME = (Window(-math.inf, math.inf),)


class Drive(NamedTuple):
    """One leg. Its speed changes on the way when a period ends, so leaving later never means arriving earlier."""

    free_time: float
    changes: tuple[float, ...]
    speeds: tuple[float, ...]

    def end(self, time: float) -> float:
        left, changes, speeds = self
        period = bisect_right(changes, time)
        while period < len(changes) and (covered := (changes[period] - time) * speeds[period]) < left:
            left, time, period = left - covered, changes[period], period + 1
        return time + left / speeds[period]

    def leave_by(self, arrival: float) -> float:
        left, changes, speeds = self
        period = bisect_left(changes, arrival)
        while period and (covered := (arrival - changes[period - 1]) * speeds[period]) < left:
            left, arrival, period = left - covered, changes[period - 1], period - 1
        return arrival - left / speeds[period]

    def push(self, profile: Profile, keep_early: bool = False) -> Profile:
        left, changes, speeds = self
        earliest, latest = profile[0][1], profile[-1][1]
        period = bisect_right(changes, earliest)
        length = left / speeds[period]
        if period == len(changes) or latest + length <= changes[period]:
            return [(departure, time + length) for departure, time in profile]
        met = changes[period : bisect_left(changes, self.end(latest))]
        profile = _with_corners(profile, sorted([*met, *map(self.leave_by, met)]))
        return [(departure, self.end(time)) for departure, time in profile]


class Task(NamedTuple):
    """Work, a break or a deadline. It starts in the first window still open, or late after the last.

    The last `grace` minutes of the last window are allowed, but at a price.
    """

    windows: tuple[Window, ...]
    length: float
    grace: float = 0.0

    def window_for(self, time: float) -> Window:
        for window in self.windows:
            if time <= window.closes + TOLERANCE:
                return window
        return self.windows[-1]

    def start(self, time: float) -> float:
        for opens, closes in self.windows:  # noqa: B007
            if time <= closes + TOLERANCE:
                break
        return time if time > opens else opens

    def end(self, time: float) -> float:
        return self.start(time) + self.length

    def lateness(self, time: float) -> float:
        late = self.start(time) - self.windows[-1].closes
        return late if late > TOLERANCE else 0.0

    def grace_used(self, time: float) -> float:
        used = self.start(time) - (self.windows[-1].closes - self.grace)
        return min(used, self.grace) if used > TOLERANCE else 0.0

    def spare(self, time: float) -> float:
        """How much later it could start within its own hours, without grace."""
        closes = min(self.window_for(time).closes, self.windows[-1].closes - self.grace)
        return max(closes - self.start(time), 0.0)

    def with_grace(self, grace: float) -> Task:
        opens, closes = self.windows[-1]
        return Task((*self.windows[:-1], Window(opens, closes - self.grace + grace)), self.length, grace)

    def push(self, profile: Profile, keep_early: bool = False) -> Profile:
        """The profile after the task. It keeps only the departures that are on time, so it may be empty.

        Of departures that all wait for one opening only the last can be shortest; `keep_early` keeps the others too.
        """
        opens, closes = self.windows[0]
        if self.length and opens <= profile[0][1] and profile[-1][1] <= closes:
            return [(departure, time + self.length) for departure, time in profile]
        profile = _with_corners(profile, [edge for window in self.windows for edge in window])
        pushed: Profile = []
        missed = -math.inf
        for opens, closes in self.windows:
            if opens > closes + TOLERANCE:
                continue
            inside = [
                (departure, max(time, opens)) for departure, time in profile if missed < time <= closes + TOLERANCE
            ]
            if inside and pushed:
                # A moment later than the last window allows means waiting for this one.
                pushed.append((pushed[-1][0], inside[0][1]))
            pushed += inside
            missed = closes + TOLERANCE
        first = 0
        while not keep_early and first + 1 < len(pushed) and pushed[first + 1][1] <= pushed[first][1]:
            first += 1
        pushed = [(departure, time + self.length) for departure, time in pushed[first:]]
        return pushed if self.length else _straightened(pushed)


def deadline(time: float) -> Task:
    return Task((Window(-math.inf, time),), 0.0)


def wait_until(time: float) -> Task:
    return Task((Window(time, math.inf),), 0.0)


def lasting_at_most(profile: Profile, longest: float) -> list[Profile]:
    """The pieces of a profile on which the van has been out no longer than this."""
    pieces: list[Profile] = [[]]
    for index, (departure, time) in enumerate(profile):
        fits = time - departure <= longest + TOLERANCE / 2
        if index and fits != bool(pieces[-1]):
            pieces[-1].append(_crossing(profile[index - 1], (departure, time), longest))
        if fits:
            pieces[-1].append((departure, time))
        elif pieces[-1]:
            pieces.append([])
    return [piece for piece in pieces if piece]


def lasting_at_least(profile: Profile, shortest: float) -> Profile:
    """The profile after waiting until the van has been out this long."""
    result: Profile = []
    for index, (departure, time) in enumerate(profile):
        if index and (time - departure < shortest) != (profile[index - 1][1] - profile[index - 1][0] < shortest):
            result.append(_crossing(profile[index - 1], (departure, time), shortest))
        result.append((departure, max(time, departure + shortest)))
    return result


def _crossing(early: tuple[float, float], late: tuple[float, float], duration: float) -> tuple[float, float]:
    """The point between two corners at which the van has been out this long."""
    before, after = early[1] - early[0], late[1] - late[0]
    share = min(max((duration - before) / (after - before), 0.0), 1.0)
    return early[0] + share * (late[0] - early[0]), early[1] + share * (late[1] - early[1])


def _straightened(profile: Profile) -> Profile:
    """Without the corners that lie on a straight line. With no loading times nearly all do, and they would pile up."""
    kept = profile[:1]
    for (departure, time), (late_departure, late_time) in pairwise(profile[1:]):
        early_departure, early_time = kept[-1]
        span = late_departure - early_departure
        if (
            abs((time - early_time) * span - (late_time - early_time) * (departure - early_departure))
            >= _ROUNDING * span
        ):
            kept.append((departure, time))
    return kept + profile[1:][-1:]


def _with_corners(profile: Profile, times: list[float]) -> Profile:
    """The same function, with a corner wherever it passes one of these sorted times."""
    times = [time for time in times if profile[0][1] < time < profile[-1][1]]
    if not times:
        return profile
    result = profile[:1]
    for (departure, time), (next_departure, next_time) in pairwise(profile):
        if next_departure > departure:
            for corner in times:
                if time < corner < next_time:
                    share = (corner - time) / (next_time - time)
                    result.append((departure + share * (next_departure - departure), corner))
        result.append((next_departure, next_time))
    return result
