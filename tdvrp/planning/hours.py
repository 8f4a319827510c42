"""The hours that drivers work, by day and by week."""

from __future__ import annotations

import datetime
from collections.abc import Mapping

from tdvrp.planning.deriving import minutes_before
from tdvrp.planning.worked import minutes_worked
from tdvrp.register import Workspace
from tdvrp.register.calendar import ONE_DAY, monday_of

__all__ = ["minutes_in_week", "minutes_worked"]


def minutes_in_week(workspace: Workspace, date: datetime.date, *, only_before: bool = False) -> Mapping[str, float]:
    """By driver id, from Monday to Sunday of the date's week, or only those that go before the date's own."""
    monday = monday_of(date)
    return minutes_before(workspace, monday, date if only_before else monday + 7 * ONE_DAY)
