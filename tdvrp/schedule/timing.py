"""The two timing decisions of a route: when to leave, and where to take the break."""

from __future__ import annotations

import math
from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

from tdvrp.model import TOLERANCE, Window
from tdvrp.schedule.steps import Drive, Profile, Task, deadline, lasting_at_least, lasting_at_most

Steps = tuple[Drive | Task, ...]


class Itinerary(NamedTuple):
    """All that the timing of a route's remaining day depends on.

    The break is needed unless the van is back by the time it is due, or leaves at `rest_waived_from` or later.
    """

    steps: Steps
    departures: Window
    back_by: float
    rest: Task | None
    rest_places: tuple[int, ...] = ()  # the steps that the break may precede
    rest_is_relative: bool = False  # its window counts from the departure
    rest_waived_from: float = math.inf
    longest: float = math.inf

    def rest_after(self, departure: float) -> Task | None:
        """The break with its window on the clock."""
        if self.rest is None or not self.rest_is_relative:
            return self.rest
        opens, due = self.rest.windows[0]
        return Task((Window(departure + opens, departure + due),), self.rest.length)


class Timing(NamedTuple):
    """A departure, and the index of the step that the break precedes. The longest shift is no part of `on_time`."""

    departure: float
    rest_before: int | None
    on_time: bool


class _Option(NamedTuple):
    duration: float
    departure: float
    rest_before: int | None


def steps_with_rest(itinerary: Itinerary, departure: float, rest_before: int | None) -> Steps:
    rest = itinerary.rest_after(departure)
    if rest_before is None or rest is None:
        return itinerary.steps
    return (*itinerary.steps[:rest_before], rest, *itinerary.steps[rest_before:])


def drive_through(steps: Steps, departure: float) -> list[float]:
    """The time at which each step is reached, and lastly the return."""
    times = [departure]
    for step in steps:
        times.append(step.end(times[-1]))
    return times


def grace_and_duration(itinerary: Itinerary, departure: float, rest_before: int | None) -> tuple[float, float]:
    tasks, back = _tasks_reached(itinerary, departure, rest_before)
    return sum(task.grace_used(time) for task, time in tasks), back - departure


# An edit changes one or two routes; the cache spares the others.
@lru_cache(maxsize=4096)
def best_timing(itinerary: Itinerary) -> Timing:
    """The timing that keeps every rule with least grace, then is shortest, then has most slack; else the least late."""
    strict = _with_grace(itinerary, {})
    options = _on_time_options(strict)
    fits = any(option.duration <= itinerary.longest + TOLERANCE for option in options)
    if not fits and strict is not itinerary:
        options = _with_least_grace(itinerary) or options or _with_least_grace(itinerary._replace(longest=math.inf))
    if not options:
        return _least_late(itinerary)
    best = _shortest(strict, options)
    return Timing(best.departure, best.rest_before, True)


def can_keep_time(itinerary: Itinerary) -> bool:
    """Whether some timing keeps every rule of time, the longest shift included."""
    first, last = itinerary.departures
    time = first
    for step in itinerary.steps:
        if isinstance(step, Task) and step.lateness(time):
            return False
        time = step.end(time)
    if first > last or time > itinerary.back_by + TOLERANCE:
        return False
    if itinerary.rest is None and time - first <= itinerary.longest:
        return True
    returns = (corner for _, profile in _returns(itinerary) for corner in profile)
    return any(back - departure <= itinerary.longest + TOLERANCE for departure, back in returns)


def _with_grace(itinerary: Itinerary, allowed: dict[int, float]) -> Itinerary:
    """The itinerary with only so much grace, by step."""
    graced = [(index, step) for index, step in enumerate(itinerary.steps) if isinstance(step, Task) and step.grace]
    steps = list(itinerary.steps)
    for index, task in graced:
        steps[index] = task.with_grace(allowed.get(index, 0.0))
    return itinerary._replace(steps=tuple(steps)) if graced else itinerary


def _with_least_grace(itinerary: Itinerary) -> list[_Option]:
    """Leaving later never uses less grace, so each place for the break uses least at its earliest departure."""
    earliest = [
        (grace_and_duration(itinerary, piece[0][0], rest_before)[0], piece[0][0], rest_before)
        for rest_before, profile in _returns(itinerary, keep_early=True)
        for piece in lasting_at_most(profile, itinerary.longest)[:1]
    ]
    least = min((grace for grace, _, _ in earliest), default=0.0)
    options, tried = [], set()
    for grace, departure, rest_before in earliest:
        if grace > least + TOLERANCE:
            continue
        times = drive_through(steps_with_rest(itinerary, departure, rest_before), departure)
        options.append(_Option(times[-1] - departure, departure, rest_before))
        if rest_before is not None:
            del times[rest_before]
        reached = enumerate(zip(itinerary.steps, times, strict=False))
        used = {index: step.grace_used(time) for index, (step, time) in reached if isinstance(step, Task)}
        if (tightened := _with_grace(itinerary, used)) not in tried:
            tried.add(tightened)
            options += _on_time_options(tightened)
    return options


def _on_time_options(itinerary: Itinerary) -> list[_Option]:
    return [
        _Option(back - departure, departure, rest_before)
        for rest_before, profile in _returns(itinerary)
        for departure, back in profile
    ]


def _returns(itinerary: Itinerary, keep_early: bool = False) -> Iterator[tuple[int | None, Profile]]:
    """For each place of the break that is worth trying, the return as a function of the departures on time."""
    steps, (first, last), back_by, rest, places, is_relative, waived_from, _ = itinerary
    if first > last:
        return
    if rest is None or last >= waived_from:
        earliest = first if rest is None else max(first, waived_from)
        yield None, _pushed([(earliest, earliest), (last, last)], (*steps, deadline(back_by)), keep_early)
    if rest is None or first >= waived_from:
        return
    opens, due = rest.windows[0]
    # An earlier departure allows an earlier break after hours of work, so none is dropped before it.
    keep_until_rest = keep_early or is_relative
    profile = _pushed([(first, first), (last, last)], steps[: places[0]] if places else steps, keep_until_rest)
    for number, index in enumerate(places, 1):
        if not profile or _since(profile, is_relative, min) > due + TOLERANCE:
            return
        is_last = number == len(places)
        following = _pushed(profile, steps[index : None if is_last else places[number]], keep_until_rest)
        # While the next place is still reached before the break may start, resting here gains nothing.
        if is_last or not following or _since(following, is_relative, max) > opens:
            for rested in _rested(profile, rest, is_relative, keep_early):
                yield index, _pushed(rested, (*steps[index:], deadline(back_by)), keep_early)
        profile = following
    if is_relative:
        yield from ((None, piece) for piece in lasting_at_most(_pushed(profile, (deadline(back_by),), keep_early), due))
    else:
        yield None, _pushed(profile, (deadline(min(due, back_by)),), keep_early)


def _since(profile: Profile, is_relative: bool, pick: Callable[[Iterable[float]], float]) -> float:
    """The least or greatest time of a profile, counted as the break's window is."""
    return pick(time - departure if is_relative else time for departure, time in profile)


def _rested(profile: Profile, rest: Task, is_relative: bool, keep_early: bool) -> list[Profile]:
    if not is_relative:
        return [rest.push(profile, keep_early)]
    opens, due = rest.windows[0]
    return [
        [(departure, time + rest.length) for departure, time in lasting_at_least(piece, opens)]
        for piece in lasting_at_most(profile, due)
    ]


def _pushed(profile: Profile, steps: Steps, keep_early: bool = False) -> Profile:
    for step in steps:
        if not profile:
            break
        profile = step.push(profile, keep_early)
    return profile


def _shortest(itinerary: Itinerary, options: list[_Option]) -> _Option:
    least = min(option.duration for option in options)
    equals = [option for option in options if option.duration <= least + TOLERANCE / 100]
    if itinerary.rest_is_relative:
        equals = [option for option in equals if option.rest_before is None] or equals
    if len(equals) == 1:
        return equals[0]

    def preference(option: _Option) -> tuple[float, ...]:
        place = math.inf if option.rest_before is None else option.rest_before
        return -round(_slack(itinerary, option), 6), option.departure, -place

    return min(equals, key=preference)


def _tasks_reached(
    itinerary: Itinerary, departure: float, rest_before: int | None
) -> tuple[list[tuple[Task, float]], float]:
    """Each task with the time at which it is reached, and the return."""
    steps = steps_with_rest(itinerary, departure, rest_before)
    times = drive_through(steps, departure)
    return [(step, time) for step, time in zip(steps, times, strict=False) if isinstance(step, Task)], times[-1]


def _slack(itinerary: Itinerary, option: _Option) -> float:
    time, slack = option.departure, math.inf
    for step in steps_with_rest(itinerary, time, option.rest_before):
        if isinstance(step, Task):
            opens, closes = step.window_for(time)
            time = max(time, opens)
            slack, time = min(slack, closes - time), time + step.length
        else:
            time = step.end(time)
    return min(slack, itinerary.back_by - time)


def _least_late(itinerary: Itinerary) -> Timing:
    """Accepts the lateness of the earliest departure, then leaves as late as adds none."""
    first, last = itinerary.departures.opens, max(itinerary.departures)
    choices = _rest_choices(itinerary, first)
    if itinerary.rest_is_relative:
        # A long wait at the first stop would bring the break forward, and lengthen the day for nothing.
        choices += _rest_choices(itinerary, _without_more_lateness(itinerary._replace(rest=None), first, None)[0])
    elif choices[0][1] is not None and itinerary.rest_waived_from <= last:
        choices.append((itinerary.rest_waived_from, None))
    choice = min(choices, key=lambda choice: round(_lateness(itinerary, *choice), 6))
    return Timing(*_without_more_lateness(itinerary, *choice), False)


def _rest_choices(itinerary: Itinerary, departure: float) -> list[tuple[float, int | None]]:
    """From the first place reached after the break is due, back to the last reached before it may start."""
    rest, places = itinerary.rest_after(departure), itinerary.rest_places
    times = drive_through(itinerary.steps, departure)
    if not rest or not places or departure >= itinerary.rest_waived_from or not rest.lateness(times[-1]):
        return [(departure, None)]
    opens, due = rest.windows[0]
    reached = [times[index] for index in places]
    latest = min(bisect_right(reached, due), len(places) - 1)
    earliest = min(max(bisect_right(reached, opens) - 1, 0), latest)
    return [(departure, index) for index in reversed(places[earliest : latest + 1])]


def _without_more_lateness(itinerary: Itinerary, first: float, rest_before: int | None) -> tuple[float, int | None]:
    """The shortest timing from `first` on that is nowhere later than this one."""
    steps = steps_with_rest(itinerary, first, rest_before)
    times = drive_through(steps, first)
    lenient = list(map(_open_until, steps, times))
    rest = itinerary.rest
    if rest and rest_before is not None and (on_the_clock := itinerary.rest_after(first)):
        late_by = on_the_clock.lateness(times[rest_before])
        rest = Task((Window(rest.windows[0].opens, rest.windows[0].closes + late_by),), rest.length)
        del lenient[rest_before]
    relaxed = itinerary._replace(
        steps=tuple(lenient),
        departures=Window(first, max(first, *itinerary.departures)),
        back_by=max(itinerary.back_by, times[-1]),
        rest=rest,
    )
    options = _on_time_options(relaxed)
    if rest != itinerary.rest:
        # That the break may be late does not excuse the route from taking it.
        options = [option for option in options if option.rest_before is not None]
    best = _shortest(relaxed, options) if options else _Option(0.0, first, rest_before)
    return best.departure, best.rest_before


def _lateness(itinerary: Itinerary, departure: float, rest_before: int | None) -> float:
    tasks, back = _tasks_reached(itinerary, departure, rest_before)
    overtime = max(back - departure - itinerary.longest, 0.0) if itinerary.rest_is_relative else 0.0
    return sum(task.lateness(time) for task, time in tasks) + max(back - itinerary.back_by, 0.0) + overtime


def _open_until(step: Drive | Task, time: float) -> Drive | Task:
    if isinstance(step, Drive):
        return step
    if step.lateness(time):
        return Task((Window(step.windows[-1].opens, step.start(time)),), step.length)
    return step.with_grace(step.grace_used(time)) if step.grace else step
