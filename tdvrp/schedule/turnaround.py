"""What a van that had ended its day does before it goes out again: it unloads, and its driver may have to rest."""

from __future__ import annotations

import math
from dataclasses import replace
from itertools import takewhile

from tdvrp.model import TOLERANCE, ActivityKind, Depot, Done, Place, Problem, Supplier, VehicleType, Window
from tdvrp.schedule.depots import hours_at

Past = list[tuple[Done, Place]]


def break_hours(problem: Problem, vehicle: VehicleType, began: float) -> Window | None:
    """When the break of a van that left at `began` can start; None if it needs none."""
    rest = problem.break_of(vehicle)
    if rest and rest.since_departure:
        return Window(began + rest.since_departure.opens, began + rest.since_departure.closes)
    return Window(rest.window.opens, rest.due) if rest and began < rest.due else None


def turned_around(problem: Problem, vehicle: VehicleType, past: Past, earliest: float) -> Past:
    """The past of a van that goes on no sooner than `earliest`, with the turnaround in place of its day's end.

    The break is part of it only where it could not be taken afterwards. If it fits nowhere, it stays owed.
    """
    *before, (end, place) = past
    if end.kind != "end" or not before:
        return past
    work: Past = [(end, place)]
    if before[-1][1] is place and before[-1][0].kind != "start":
        work = []  # The day ended at its last stop or unloading.
    elif isinstance(place, Depot) and not place.is_home:
        work = [(replace(end, kind="unload", leave=max(end.leave, end.start + vehicle.unload_time)), place)]
    free = work[0][0].leave if work else end.leave
    rest, hours = problem.break_of(vehicle), break_hours(problem, vehicle, past[0][0].leave)
    if not rest or not hours or any(done.kind == "break" for done, _ in before):
        return [*before, *work]
    if max(free, earliest) <= hours.closes + TOLERANCE:
        return [*before, *work]
    # A break that was overdue when the van came in is taken as soon as can be.
    if free <= hours.closes + TOLERANCE or end.arrive > hours.closes + TOLERANCE:
        return [*before, *work, (_lasting("break", place, free, max(free, hours.opens), rest.length), place)]
    pause = _lasting("break", place, end.arrive, max(end.arrive, hours.opens), rest.length)
    closes = hours_at(problem, place, end.arrive).closes if isinstance(place, Depot) else math.inf
    if pause.leave > min(closes, _cut_off(problem, before)) + TOLERANCE:
        return [*before, *work]
    return [*before, (pause, place), (_lasting("unload", place, pause.leave, pause.leave, vehicle.unload_time), place)]


def _lasting(kind: ActivityKind, place: Place, arrive: float, start: float, length: float) -> Done:
    return Done(kind=kind, id=place.id, arrive=arrive, start=start, leave=start + length)


def _cut_off(problem: Problem, past: Past) -> float:
    """The earliest cut-off of the goods collected since the last unloading."""
    trip = takewhile(lambda entry: entry[0].kind != "unload", reversed(past))
    served = (place for done, place in trip if isinstance(place, Supplier) and not done.failed)
    return min((problem.trip_hours(supplier).closes for supplier in served), default=math.inf)
