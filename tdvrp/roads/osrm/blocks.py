"""Asks a router for a table in blocks of a size that it accepts."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from tdvrp.model import Point
from tdvrp.roads.osrm.router import Block, RefusalError, Router
from tdvrp.roads.progress import ProgressToken


def table_blocks(
    router: Router, points: list[Point], origins: np.ndarray, targets: np.ndarray, progress: ProgressToken
) -> Iterator[tuple[np.ndarray, np.ndarray, Block]]:
    """Rows of `points`, of which the first is the depot, with their legs.

    A server does not tell its limit, so the blocks shrink until it accepts them. A point for which it refuses a
    whole block is found, and comes out infinitely far from any road.
    """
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
                block = _block(
                    router, [points[row] for row in origins], [points[row] for row in targets], points[0], progress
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


def _block(router: Router, origins: list[Point], targets: list[Point], depot: Point, progress: ProgressToken) -> Block:
    try:
        return _around_roadless(router, origins, targets, depot, progress)
    except RefusalError as refusal:
        if refusal.code != "NoSegment":
            raise
        if _roadless(router, [depot], depot, progress):
            at = f"{depot.y:.6f},{depot.x:.6f}"
            raise RefusalError(refusal.code, f"The depot, at {at}, has no road. {refusal}") from refusal
    router.roadless.update(_roadless(router, sorted({*origins, *targets} - router.roadless), depot, progress))
    return _around_roadless(router, origins, targets, depot, progress)


def _around_roadless(
    router: Router, origins: list[Point], targets: list[Point], depot: Point, progress: ProgressToken
) -> Block:
    """The depot stands in for each point that has no road, which then gets an infinite gap."""
    asked = ([depot if point in router.roadless else point for point in side] for side in (origins, targets))
    block = router.block(next(asked), next(asked), depot, progress)
    for side, gaps in ((origins, block.origin_gaps), (targets, block.target_gaps)):
        gaps[[point in router.roadless for point in side]] = np.inf
    return block


def _roadless(router: Router, points: list[Point], depot: Point, progress: ProgressToken) -> list[Point]:
    """Found by halving, as the wording of a refusal differs between servers."""
    try:
        router.block(points, [depot], depot, progress)
    except RefusalError as refusal:
        if refusal.code not in ("NoSegment", "TooBig") or (refusal.code == "TooBig" and len(points) == 1):
            raise
        if not (middle := len(points) // 2):
            return points
        return [
            point for half in (points[:middle], points[middle:]) for point in _roadless(router, half, depot, progress)
        ]
    return []
