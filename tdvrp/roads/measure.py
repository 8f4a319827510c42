"""A day's road table from a router, asking only for the legs that are not yet known."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from tdvrp.display.names import listed, named
from tdvrp.display.region import region
from tdvrp.display.units import Units
from tdvrp.errors import bad_input
from tdvrp.model import LegTable, Place, Point, Problem, Supplier
from tdvrp.roads.osrm.router import Block, RefusalError, Router
from tdvrp.roads.progress import NO_PROGRESS, ProgressToken

# Metres from a pin to its road. OSRM itself accepts any distance, even thousands of km.
FAR = 500.0
_WORTH_A_LOOK = 150.0


def with_table(problem: Problem, table: LegTable | None, *other_tables: LegTable) -> Problem:
    """The day with these road tables in place of all that it had."""
    return replace(problem, roads=replace(problem.roads, table=table, other_tables=other_tables))


def is_measured(problem: Problem) -> bool:
    """Whether each table of a map or server has every place that has a position, where it now stands."""
    roads = problem.roads
    return roads.table is not None and all(_holds(table, problem) for table in (roads.table, *roads.other_tables))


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
    """The table, and notes that name the suppliers that no road serves. Those get infinite legs."""
    require_geographic(problem)
    if problem.depot.position is None:
        raise bad_input("The depot has no position.", "Place it on the map, or give its coordinates.")
    places = [place for place in problem.places[1:] if place.position]
    points = positions_of(problem)
    distance, time = np.zeros((2, len(points), len(points)), np.float32)
    known = _copy_known(None if afresh else problem.roads.table, router, points, distance, time)
    new, gaps = np.flatnonzero(~known), np.zeros(len(points))
    done, total = 0, len(points) ** 2 - known.sum() ** 2
    for all_origins, all_targets in ((new, np.arange(len(points))), (np.flatnonzero(known), new)):
        progress.report("Measuring the roads", done / max(total, 1))
        for origins, targets, block in _blocks(router, points, all_origins, all_targets, progress):
            gaps[origins], gaps[targets] = block.origin_gaps, block.target_gaps
            _require_depot_on_map(gaps[0])
            far = (block.origin_gaps[:, None] > FAR) | (block.target_gaps > FAR)
            distance[np.ix_(origins, targets)] = np.where(far, np.inf, block.distance)
            time[np.ix_(origins, targets)] = np.where(far, np.inf, block.time)
            done += far.size
            progress.report("Measuring the roads", done / total)
    np.fill_diagonal(distance, 0)
    np.fill_diagonal(time, 0)
    table = LegTable(
        kind=router.kind,
        source=router.source,
        profile=router.profile,
        ids=tuple(place.id for place in places),
        positions=tuple(points),
        distance=distance,
        time=time,
    )
    cut_off = np.isinf(distance[0] + distance[:, 0])
    return table, _notes([(places[row - 1], gaps[row], cut_off[row]) for row in new if row], gaps[0] * ~known[0])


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


def _blocks(
    router: Router, points: list[Point], origins: np.ndarray, targets: np.ndarray, progress: ProgressToken
) -> Iterator[tuple[np.ndarray, np.ndarray, Block]]:
    """A server does not tell its limit, so the blocks shrink until it accepts them."""
    waiting = [(origins, targets)] if len(origins) and len(targets) else []
    while waiting:
        origins, targets = waiting.pop()
        size = router.block_size
        if len(origins) > size:
            cut = _even_cut(len(origins), size)
            waiting += [(origins[cut:], targets), (origins[:cut], targets)]
        elif len(targets) > size:
            cut = _even_cut(len(targets), size)
            waiting += [(origins, targets[cut:]), (origins, targets[:cut])]
        else:
            try:
                block = router.block(
                    [points[row] for row in origins], [points[row] for row in targets], points[0], progress
                )
            except RefusalError as refusal:
                if refusal.code != "TooBig" or len(origins) == len(targets) == 1:
                    raise
                router.block_size = max(len(origins), len(targets)) // 2
                waiting.append((origins, targets))
            else:
                yield origins, targets, block


def _even_cut(count: int, size: int) -> int:
    return math.ceil(count / math.ceil(count / size))


def _require_depot_on_map(gap: float) -> None:
    if gap > FAR:
        raise bad_input(
            f"The depot is {_length(gap)} from the nearest road of this map.",
            "Choose a map that covers it, or check that its latitude and longitude are not swapped.",
        )


def _notes(measured: list[tuple[Place, float, bool]], depot_gap: float) -> tuple[str, ...]:
    far, cut_off, doubtful = [], [], [f"the depot ({_length(depot_gap)})"] * bool(depot_gap > _WORTH_A_LOOK)
    for supplier, gap, no_way in measured:
        if isinstance(supplier, Supplier) and supplier.skipped:
            continue
        if gap > FAR:
            far.append(f"{named(supplier)} ({_length(gap)})")
        elif no_way:
            cut_off.append(named(supplier))
        elif gap > _WORTH_A_LOOK:
            doubtful.append(f"{named(supplier)} ({_length(gap)})")
    notes = [
        (far, "Far from any road of this map, so left unassigned: {}. Check the positions, or use a larger map."),
        (cut_off, "No road leads there and back, so left unassigned: {}. Move each pin to a road that vans may use."),
        (doubtful, "Some way from the nearest usable road, and measured to that road: {}."),
    ]
    return tuple(text.format(listed(names)) for names, text in notes if names)


def _length(metres: float) -> str:
    return f"{metres:.0f} m" if metres < 1000 and not region().miles else Units().distance(metres / 1000)
