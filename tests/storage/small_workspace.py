"""A workspace with a road table, a closed Monday on which B failed, and a planned Tuesday."""

from dataclasses import replace

import numpy as np

from tdvrp.model import LegTable
from tdvrp.planning.actuals import Actual
from tdvrp.planning.closing import close_day
from tests.planning.firm import MON, TUE, firm, planned


def with_table(workspace, seed, ids="ABC"):
    distance = 10 + np.random.default_rng(seed).random((len(ids) + 1,) * 2)
    base = workspace.register.base
    roads = replace(base.problem.roads, table=LegTable(kind="matrix", ids=ids, distance=distance))
    return workspace.with_register(
        replace(workspace.register, base=replace(base, problem=replace(base.problem, roads=roads)))
    )


def small_workspace():
    monday = planned(with_table(firm(), 1), MON, "AB", "C")
    return planned(close_day(monday, MON, [Actual(id="B", status="failed")]), TUE, "AB", "C")


def unpacked(workspace):
    """In a form that can be compared."""
    return replace(workspace, days={date: day.whole for date, day in workspace.days.items()})


def before_and_after():
    """The second has closed Tuesday, and has a road table that makes its file longer."""
    old = small_workspace()
    return old, with_table(close_day(old, TUE), 2, [f"S{number}" for number in range(50)])
