"""A day's road table from a router, asking only for the legs that are not yet known."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import compress

import numpy as np

from tdvrp.display.names import named
from tdvrp.errors import bad_input
from tdvrp.model import Depot, LegTable, Point, Problem
from tdvrp.roads.describe import misses_signs
from tdvrp.roads.osrm.blocks import table_blocks
from tdvrp.roads.osrm.router import Router
from tdvrp.roads.progress import NO_PROGRESS, ProgressToken
from tdvrp.roads.snapping import FAR, Snap, require_depot_on_map, snap_notes, snap_of


def with_table(problem: Problem, table: LegTable | None, *other_tables: LegTable) -> Problem:
    """The day with these road tables in place of all that it had."""
    return replace(problem, roads=replace(problem.roads, table=table, other_tables=other_tables))


def other_profiles(problem: Problem, profile: str) -> list[str]:
    """Those of the fleet that need a table beside the one for `profile`."""
    return sorted({vehicle.profile for vehicle in problem.fleet} - {"", profile})


def is_measured(problem: Problem) -> bool:
    """Whether a map or server has given every place that has a position, where it now stands, for every vehicle."""
    table, others = problem.roads.table, problem.roads.other_tables
    if table is None or misses_signs(table):
        return False
    if table.kind == "map" and set(other_profiles(problem, table.profile)) - {other.profile for other in others}:
        return False
    return all(_holds(one, problem) for one in (table, *others))


def _holds(table: LegTable, problem: Problem) -> bool:
    if table.positions is None:
        return False
    known = dict(zip(table.ids, table.positions[1:], strict=True))
    return table.positions[0] == problem.depot.position and all(
        known.get(place.id) == place.position for place in problem.places[1:]
    )


def positions_of(problem: Problem) -> list[Point]:
    """Of all places that have one, in their order."""
    return [place.position for place in problem.places if place.position]


def measure(
    problem: Problem, router: Router, progress: ProgressToken = NO_PROGRESS, *, afresh: bool = False
) -> tuple[LegTable, tuple[str, ...]]:
    """One router's table, and notes that name the places that no road serves. Those get infinite legs."""
    (table,), notes = measure_all(problem, [router], progress, afresh=afresh)
    return table, notes


def measure_all(
    problem: Problem, routers: Sequence[Router], progress: ProgressToken, *, afresh: bool = False
) -> tuple[tuple[LegTable, ...], tuple[str, ...]]:
    """A table for each vehicle profile of one map, and the notes."""
    require_geographic(problem)
    if problem.depot.position is None:
        raise bad_input("The depot has no position.", "Place it on the map, or give its coordinates.")
    tables, snaps = [], {}
    for number, router in enumerate(routers):
        share = progress.part(number / len(routers), (number + 1) / len(routers))
        old = None if afresh else problem.roads.table_for(router.profile)
        table, snaps[router.profile] = _measure(problem, router, routers, old, share)
        tables.append(table)
    reached = np.any([np.isfinite(table.distance[0] + table.distance[:, 0]) for table in tables], axis=0)
    places = (place for place in problem.places if place.position)
    return tuple(tables), snap_notes(snaps, {named(place) for place in compress(places, reached)})


def _measure(
    problem: Problem, router: Router, all_routers: Sequence[Router], old: LegTable | None, progress: ProgressToken
) -> tuple[LegTable, list[Snap]]:
    places, points = [place for place in problem.places if place.position], positions_of(problem)
    distance, time = np.zeros((2, len(points), len(points)), np.float32)
    known = _copy_known(old, router, points, distance, time)
    new, gaps = np.flatnonzero(~known), np.zeros(len(points))
    done, total = 0, len(points) ** 2 - known.sum() ** 2
    for all_origins, all_targets in ((new, np.arange(len(points))), (np.flatnonzero(known), new)):
        progress.report("Measuring the roads", done / max(total, 1))
        for origins, targets, block in table_blocks(router, points, all_origins, all_targets, progress):
            gaps[origins], gaps[targets] = block.origin_gaps, block.target_gaps
            if gaps[0] > FAR:
                require_depot_on_map(snap_of(places[0], gaps[0], False, all_routers, progress), router.profile)
            far = (block.origin_gaps[:, None] > FAR) | (block.target_gaps > FAR)
            distance[np.ix_(origins, targets)] = np.where(far, np.inf, block.distance)
            time[np.ix_(origins, targets)] = np.where(far, np.inf, block.time)
            done += far.size
            progress.report("Measuring the roads", done / total)
    np.fill_diagonal(distance, 0)
    depots = [row for row, place in enumerate(places) if isinstance(place, Depot) and not place.is_home]
    no_way = np.isinf(distance[depots] + distance[:, depots].T).all(axis=0)
    snaps = [snap_of(places[row], gaps[row], bool(no_way[row]), all_routers, progress) for row in new]
    cut_off = [row for row, snap in zip(new, snaps, strict=True) if snap.trouble == "cut off"]
    for values in (distance, time):
        values[cut_off], values[:, cut_off] = np.inf, np.inf
        np.fill_diagonal(values, 0)
    table = LegTable(
        kind=router.kind,
        source=router.source,
        profile=router.profile,
        ids=tuple(place.id for place in places[1:]),
        positions=tuple(points),
        distance=distance,
        time=time,
    )
    return table, snaps


def require_geographic(problem: Problem) -> None:
    if not (problem.geographic and problem.real_units):
        raise bad_input(
            "This day's positions are not latitudes and longitudes, so no map fits it.",
            "Use a matrix, or give each place its latitude and longitude.",
        )


def _copy_known(
    old: LegTable | None, router: Router, points: list[Point], distance: np.ndarray, time: np.ndarray
) -> np.ndarray:
    """Legs are known by position, so a renamed supplier costs nothing. Gives a flag for each point."""
    same = old is not None and (old.kind, old.source, old.profile) == (router.kind, router.source, router.profile)
    if old is None or not same or old.positions is None or old.time is None:
        return np.zeros(len(points), bool)
    row_at = {position: row for row, position in enumerate(old.positions)}
    rows = np.array([row_at.get(point, -1) for point in points])
    distance[:], time[:] = old.distance[np.ix_(rows, rows)], old.time[np.ix_(rows, rows)]
    return rows >= 0
