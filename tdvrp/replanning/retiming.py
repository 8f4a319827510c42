"""Corrects the times in a van's log, when the day turns out otherwise than was assumed."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from tdvrp.model import Done, Problem


def arriving_at(problem: Problem, one: Done, arrive: float) -> Done:
    """The same work, reached at another time. A wait for opening takes up the difference."""
    start = arrive
    if one.kind == "stop" and not one.failed:
        windows = problem.start_windows(problem.supplier(one.id))
        start = next((max(opens, arrive) for opens, closes in windows if arrive <= closes), arrive)
    if arrive >= one.arrive or one.kind in ("break", "unload"):
        start = max(start, one.start)
    return replace(one, arrive=arrive, start=start, leave=start + (one.leave - one.start))


def with_changed(problem: Problem, done: Sequence[Done], index: int, changed: Done, now: float) -> list[Done]:
    """The log with one activity changed, and the assumed ones after it moved to suit, each leg as long as before.

    Only what still lies ahead moves earlier, and not to before now.
    """
    result, shift = [*done[:index], changed], changed.leave - done[index].leave
    for one in done[index + 1 :]:
        moved = one
        if not one.confirmed and shift and (shift > 0 or one.arrive > now):
            moved = arriving_at(problem, one, max(one.arrive + shift, min(one.arrive, now), result[-1].leave))
        result.append(moved)
        shift = moved.leave - one.leave
    return _in_order(result)


def held_up(problem: Problem, done: Sequence[Done], minutes: float, now: float) -> list[Done]:
    """The log of a van that loses this much time, starting now."""
    index = next((index for index, one in enumerate(done) if one.leave > now), None)
    if index is None:
        return list(done)
    one = done[index]
    if one.start >= now:
        changed = arriving_at(problem, one, max(one.arrive, now) + minutes)
        changed = changed if one.arrive > now else replace(changed, arrive=one.arrive)
    else:
        changed = replace(one, leave=one.leave + minutes)
    return with_changed(problem, done, index, changed, now)


def count_begun(done: Sequence[Done], now: float) -> int:
    """How many of a corrected log's activities still belong in it: the van has set out for them, or for a later one."""
    count = min(len(done), 1)
    for index in range(1, len(done)):
        before, one = done[index - 1], done[index]
        rests_on_arriving = before.kind == "break" and before.id == one.id and done[index - 2].id != one.id
        if one.confirmed or (count == index and (before.leave < now or rests_on_arriving)):
            count = index + 1
    return count


def _in_order(done: list[Done]) -> list[Done]:
    """Where two activities overlap, the earlier gives way: the later one has been confirmed."""
    for index in range(len(done) - 2, -1, -1):
        one, latest = done[index], done[index + 1].arrive
        if one.leave > latest:
            done[index] = replace(one, arrive=min(one.arrive, latest), start=min(one.start, latest), leave=latest)
    return done
