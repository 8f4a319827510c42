"""The memory that kernels work on. It needs no numba, so that packing a day can start before that has loaded.

Stops are places 1 to n, and are also nodes 1 to n. Each route slot adds a start node and an end node, both at place 0.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from tdvrp.model import TOLERANCE

# Finite, so that sums and differences stay numbers.
NEVER = 1e30
NONE = -1
# The route of a stop that belongs to another thread's part of the plan.
ELSEWHERE = -2
# Inside the evaluator's tolerance, so that rounding never makes it refuse a kernel's plan.
LEEWAY = TOLERANCE / 10
# How far from a line rounding alone can put a corner.
STRAIGHT = TOLERANCE / 10_000
PERIOD_BUCKETS = 1024

# A row of one of the tables below; numba reads its fields as attributes.
Record = Any
# A numpy array, which an entry kernel turns into a bare pointer.
Table = Any


def _record(whole: str, real: str) -> np.dtype:
    fields = [(name, np.int64) for name in whole.split()] + [(name, np.float64) for name in real.split()]
    return np.dtype(fields, align=True)


# A plain day is symmetric, has one class of road, takes its times from its distances, and ignores duration.
RULES = _record(
    "stop_count type_count reserved_slots slot_count neighbour_count corner_limit"
    " is_plain symmetric has_traffic has_classes tracks_duration estimate_is_exact opens_routes",
    "first_bucket_time buckets_per_time",
)
# `opens` and `closes` span all windows. `worth` is what is lost by leaving the stop out.
STOP = _record("needs worth first_window window_count pinned_slot", "opens closes service weight volume remoteness")
# `pace` turns an entry of the time matrix into this vehicle's free-flow time.
VEHICLE = _record(
    "features has_break",
    "max_weight max_volume starts ends longest_shift break_opens break_due break_length"
    " pace route_cost distance_cost time_cost",
)
# `distance`, `free_time` and `speed_class` are of the leg to the next node. `leave` is the earliest departure with no
# break so far and `leave_rested` with it taken; `latest` is the latest arrival with no break to come and
# `latest_owing` with it still to take.
LINK = _record("next previous route place speed_class", "distance free_time leave latest leave_rested latest_owing")
# The route with its driving times frozen at the present departure. Up to leaving this node: busy time, earliest time
# and latest departure from the depot. From arriving at it: busy time, earliest return and latest arrival.
FROZEN = _record("", "leg_time opens closes busy_before ready depart_by busy_after back arrive_by")
# `estimate` is the frozen duration, and `correction` what the last exact pricing added to it.
ROUTE = _record(
    "start end vehicle size needs reserved touched",
    "weight volume distance departure estimate waiting correction cost",
)
STATE = _record(
    "random halted counts_absences steps scan slots_used route_count most_routes member_count"
    " absent_count absent_worth pending_count touched_count unsaved_count best_absent_worth best_slots_used",
    "cost best_cost absence_price",
)
TUNING = _record(
    "longest_string scanned_neighbours first_failures",
    "mean_removed split_share blink_share timely_ruin_share tail_swap_share retype_share new_route_share"
    " full_scan_share driving_weight estimate_margin price_change",
)
CORNER = _record("", "departure time")


class Day(NamedTuple):
    """What all threads read."""

    rules: Record
    tuning: Record
    stops: Table
    windows: Table  # rows of (opens, closes)
    vehicles: Table
    distance: Table
    time: Table  # the distance matrix itself where time follows distance
    speed_class: Table
    period_edges: Table  # period p runs from edge p to edge p + 1
    period_of_bucket: Table
    paces: Table  # 1 / speed by class and period
    best_pace: Table  # by class
    near_in_space: Table
    near_in_time: Table  # near, and with opening hours that suit a visit just before or after


class Work(NamedTuple):
    """What one thread changes. A step edits the plan, then copies its touched routes to or from the kept twin."""

    state: Record
    links: Table
    frozen: Table
    routes: Table  # the first slots are one empty route of each type, offered but never filled
    kept_links: Table
    kept_frozen: Table
    kept_routes: Table
    spare: Table  # unused vehicles by type
    scanned: Table  # by slot: the last scan that looked at it
    members: Table  # the stops that this thread may move
    absent: Table  # members on no route
    failures: Table  # by stop: how many steps it has been absent, plus a start that all share
    pending: Table
    sort_keys: Table
    touched: Table
    unsaved: Table  # slots changed since the best plan was recorded
    is_unsaved: Table
    best_next: Table
    best_vehicle: Table
    best_costs: Table
    corners: Table  # three rows of room for departure profiles
