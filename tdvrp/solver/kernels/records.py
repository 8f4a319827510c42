"""The memory that kernels work on. It needs no numba, so that packing a day can start before that has loaded.

A place is a row of the matrices. A job is something to do at a place. A node is one visit on a route, and has a job.
Suppliers' jobs are 1 to n, each with the node of the same number. Calls at depots take their nodes from a pool, and
each route slot has a start node and an end node, whose jobs are those of its vehicle.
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
CORNER_ROWS = 4
# The columns of `Work.loads` for each unit. On leaving a node: what was collected on this trip, what is still to be
# delivered, and the highest load on the trip up to then and from then on.
COLLECTED, UNDELIVERED, PEAK_BEFORE, PEAK_AFTER, LOAD_COLUMNS = range(5)

# A row of one of the tables below; numba reads its fields as attributes.
Record = Any
# A numpy array, which an entry kernel turns into a bare pointer.
Table = Any


def _record(whole: str, real: str, narrow: str = "") -> np.dtype:
    """Fields of 64-bit whole numbers, of reals, and of 32-bit whole numbers, which keep busy records small."""
    kinds = (narrow, np.int32), (whole, np.int64), (real, np.float64)
    return np.dtype([(name, kind) for names, kind in kinds for name in names.split()], align=True)


# A plain day is symmetric, has one class of road, takes its times from its distances, and ignores duration.
# `has_trips` says that loads are kept trip by trip: there are calls at depots, deliveries, named units or trip hours.
# With `bounds_are_exact`, a gap that passes the scan's bounds needs no further check. The price of a strain is
# steered in multiples of its unit.
RULES = _record(
    "stop_count type_count reserved_slots slot_count neighbour_count corner_limit unit_count depot_count call_nodes"
    " is_plain symmetric has_matrix time_is_distance has_traffic has_classes has_bases has_surcharges has_setup"
    " has_trips has_trip_hours has_grace has_work_breaks tracks_duration estimate_is_exact bounds_are_exact"
    " opens_routes counts_vehicles balance_power",
    "first_bucket_time buckets_per_time line_scale line_bend late_price balance_price"
    " overload_unit overtime_unit absence_unit",
)
# `opens` and `closes` span all windows, grace included; `punctual` is the last start without it. `prize` is lost by
# leaving the job out. Its trip leaves no earlier than `release` and is unloaded from `due` at the latest. It
# `is_aboard` if its delivery is on a van already. `depot` numbers the depot of a call. `weight` and `volume` are 0 on
# a day with trips, where `bulk` alone still says how heavy it is.
JOB = _record(
    "needs prize",
    "opens closes service weight volume bulk remoteness punctual setup release due",
    "gate depot is_depot collects delivers is_aboard pinned_slot first_window window_count place",
)
# `pace` turns an entry of the time matrix into this vehicle's free-flow time, and its rows of the matrices begin at
# `first_row`. Its call at depot d is job `first_call + d`. A break that `follows_work` has its window counted from the
# departure. If it `has_left`, `worked` is the time that it has been out, and it `rests_at_start` if it may where it
# now stands. `unloading` is the time of its quickest call at a depot.
VEHICLE = _record(
    "features has_break follows_work start_job end_job first_call first_row max_stops max_trips is_mid_trip"
    " rests_at_start has_left",
    "max_weight max_volume max_distance starts last_departure ends longest_shift break_opens break_due break_length"
    " pace route_cost distance_cost time_cost worked unloading",
)
# `distance`, `free_time`, `speed_class`, `setup`, `release` and `due` are of the leg to the next node. `leave` is the
# earliest departure with no break so far and `leave_rested` with it taken; `latest` is the latest arrival with no
# break to come and `latest_owing` with it still to take. The leg's trip runs from node `opener` to node `closer`.
LINK = _record(
    "",
    "distance free_time leave latest leave_rested latest_owing setup release due",
    "opener closer next previous route job place speed_class",
)
# The route with its driving times fixed at the present departure. Up to leaving this node: busy time, earliest time
# and latest departure from the depot. From arriving at it: busy time, earliest return and latest arrival.
SEGMENT = _record("", "leg_time opens closes busy_before ready depart_by busy_after back arrive_by")
# `estimate` is the duration by segments, and `correction` what the last exact pricing added to it. `minute_cost` is
# the price of one more minute, and `waiting` the idle time that more work could fill, which a break is not.
# The break's window is on the clock; `is_misloaded` says that goods lack a depot call.
# Its strains are `overload`, in mean stops' loads, and `overtime`, in minutes; `cost` leaves out their charge.
ROUTE = _record(
    "needs",
    "weight volume distance departure estimate waiting correction grace surcharge cost minute_cost"
    " pace break_opens break_due break_length overload overtime",
    "call_count trip_count reserved is_misloaded touched has_break first_row start end vehicle stop_count",
)
# A strain whose price is 0 is forbidden. The best plan is strained only while no other has been seen.
STATE = _record(
    "random halted counts_absences steps scan slots_used route_count most_routes member_count"
    " absent_count absent_prize pending_count touched_count unsaved_count best_absent_prize best_slots_used"
    " free_count kept_free_count freed_count overloaded_count overtime_count best_is_strained",
    "cost best_cost absence_price overload_price overtime_price wanted_strains",
)
TUNING = _record(
    "longest_string scanned_neighbours first_failures most_absent_tried longest_blind_route most_scanned_routes"
    " most_ejected most_put_in_halted gaps_compared",
    "mean_removed shortest_string_limit split_share blink_share timely_ruin_share absent_seed_share tail_swap_share"
    " retype_share merge_share trip_swap_share new_route_share blind_share full_scan_share driving_weight"
    " estimate_margin shift_doubt price_change far_first failure_share least_price highest_price",
)
CORNER = _record("", "departure time grace")


class Day(NamedTuple):
    """What all threads read."""

    rules: Record
    tuning: Record
    jobs: Table
    windows: Table  # rows of (opens, closes)
    vehicles: Table
    collected: Table  # by job and unit; at a start job, what is on board
    delivered: Table
    capacity: Table  # by vehicle type and unit
    per_unit: Table  # 1 / a mean stop's load, by unit; on a day without trips, of weight and of volume
    surcharge: Table  # by job and vehicle type; NEVER where that type may not call
    points: Table  # by place; without a matrix, distances are worked out from these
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
    segments: Table
    loads: Table
    routes: Table  # the first slots are one empty route of each type, offered but never filled
    kept_links: Table
    kept_segments: Table
    kept_loads: Table
    kept_routes: Table
    free_nodes: Table  # the pool of nodes for calls, as a stack
    freed_nodes: Table  # given up in this step; they join the pool once it is kept
    spare: Table  # unused vehicles by type
    scanned: Table  # by slot: the last scan that looked at it
    candidates: Table  # a node of each route that a scan looks at
    offered_to: Table  # by stop: the last scan whose new route it was offered to
    members: Table  # the stops that this thread may move
    absent: Table  # members on no route
    failures: Table  # by stop: how many steps it has been absent, plus a start that all share
    pending: Table
    sort_keys: Table
    sequence: Table  # jobs of a stretch that is being tried
    touched: Table
    unsaved: Table  # slots changed since the best plan was recorded
    is_unsaved: Table
    best_next: Table
    best_job: Table
    best_vehicle: Table
    best_costs: Table
    flat: Table  # a plan, or a list of stops, on its way in or out
    flat_costs: Table
    corners: Table  # rows of room for departure profiles
