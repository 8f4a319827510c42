"""Checks on every index that kernels will follow. They use bare pointers, so a bad one would corrupt memory."""

from __future__ import annotations

import numpy as np

from tdvrp.solver.kernels.records import NONE, Day


def require_within(what: str, indexes: np.ndarray, first: int, end: int) -> None:
    if indexes.size and not first <= indexes.min() <= indexes.max() < end:
        raise IndexError(f"{what} must run from {first} to {end - 1}")


def check_indexes(day: Day) -> None:
    rules, jobs, vehicles = day.rules, day.jobs, day.vehicles
    stops, depots = int(rules["stop_count"]), int(rules["depot_count"])
    places = day.distance.shape[1] if rules["has_matrix"] else len(day.points)
    rows = len(day.distance) if rules["has_matrix"] else places
    require_within("places", jobs["place"], 0, places)
    require_within("windows", jobs["first_window"], 0, len(day.windows))
    require_within("windows", jobs["first_window"] + jobs["window_count"] - 1, 0, len(day.windows))
    require_within("depots", jobs["depot"], 0, max(depots, 1))
    require_within("pinned slots", jobs["pinned_slot"], NONE, int(rules["reserved_slots"]))
    require_within("first rows", vehicles["first_row"], 0, rows - places + 1)
    require_within("calls", vehicles["first_call"], stops + 1, len(jobs) - depots + 1)
    for name in ("start_job", "end_job"):
        require_within("ends", vehicles[name], stops + 1, len(jobs))
    for near in (day.near_in_space, day.near_in_time):
        require_within("neighbours", near[:, : rules["neighbour_count"]], 1, stops + 1)
    require_within("speed classes", day.speed_class, 0, len(day.paces))
    require_within("periods", day.period_of_bucket, 0, day.paces.shape[1])
