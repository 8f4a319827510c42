import math
import random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tdvrp import Route
from tdvrp.schedule import Evaluator
from tdvrp.schedule.steps import ANY_TIME, Drive, Task
from tests.days import random_day

times = st.floats(-100, 1500)


@st.composite
def drives(draw):
    changes = sorted(draw(st.sets(st.integers(0, 1400), max_size=6)))
    speeds = [draw(st.floats(0.1, 3)) for _ in range(len(changes) + 1)]
    return Drive(draw(st.floats(0, 600)), tuple(changes), tuple(speeds))


@given(drives(), times, times)
def test_leaving_later_never_means_arriving_earlier(drive, one, other):
    assert drive.end(min(one, other)) <= drive.end(max(one, other)) + 1e-9


@given(drives(), times)
def test_leave_by_undoes_the_drive(drive, time):
    assert math.isclose(drive.leave_by(drive.end(time)), time, abs_tol=1e-6)


def test_corners_do_not_pile_up_on_a_route_without_loading_times():
    profile = [(0.0, 0.0), (600.0, 600.0)]
    for _ in range(200):
        profile = Task(ANY_TIME, 0.0).push(Drive(0.7, (200, 400), (1, 0.5, 1)).push(profile))
    # The 140 minutes of driving in all end on an edge, or start on one.
    assert [departure for departure, _ in profile] == pytest.approx([0, 60, 160, 200, 400, 600])


def scan(trip, step):
    """The shortest duration over a grid of departures and every place for the break, by other arithmetic."""
    departures = np.arange(*trip.departures, step)

    def through(steps):
        time = departures
        for one in steps:
            if isinstance(one, Drive):
                edges = np.array([-1e4, *one.changes, 1e5])
                covered = np.concatenate([[0], np.cumsum(np.diff(edges) * one.speeds)])
                time = np.interp(np.interp(time, edges, covered) + one.free_time, covered, edges)
            else:
                starts = [
                    np.where(time <= closes + 1e-9, np.maximum(time, opens), 1e5) for opens, closes in one.windows
                ]
                time = (
                    np.min([start for start, (a, b) in zip(starts, one.windows, strict=True) if a <= b], 0) + one.length
                )
        return time

    back = through(trip.steps)
    if trip.rest:
        due = trip.rest.windows[0].closes
        back = np.where((departures >= due) | (back <= due), back, math.inf)
        for index in range(1, len(trip.steps)):
            back = np.minimum(back, through((*trip.steps[:index], trip.rest, *trip.steps[index:])))
    return np.where(back <= trip.back_by, back - departures, math.inf).min()


def test_the_best_departure_agrees_with_a_scan():
    on_time = rested = 0
    for seed in range(400):
        day = random_day(seed, random.Random(seed).randint(1, 5))
        order = sorted(day.suppliers, key=lambda one: one.windows[-1].closes if one.windows else 700)
        route, evaluator = Route(stops=[one.id for one in order]), Evaluator(day)
        priced, scanned = evaluator.route(route), scan(evaluator.itinerary(route)[0], 0.02)
        if {"late", "shift", "break"} & {violation.rule for violation in priced.violations}:
            assert scanned == math.inf, seed
        else:
            assert priced.duration - 1e-6 <= scanned <= priced.duration + 0.2, seed
            on_time, rested = on_time + 1, rested + bool(priced.rest)
    assert on_time > 200
    assert rested > 30
