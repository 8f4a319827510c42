"""A prepared map's street lines, cut down to what a day needs."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from tdvrp.model import Point

_HIGHWAYS = (
    ("residential", "living_street", "unclassified", "service", "pedestrian", "road"),
    ("tertiary", "secondary"),
    ("primary", "trunk", "motorway"),
)
RANK_OF_HIGHWAY = {highway: rank for rank, highways in enumerate(_HIGHWAYS) for highway in highways}
_GAP = np.full((1, 2), np.nan)
_MOST_POINTS = 40_000  # of one rank; more would make panning slow
_SMALLEST_MARGIN = 0.03  # degrees


class StreetWriter:
    """Each rank's file is rows of (longitude, latitude), with a row of NaN after each street."""

    def __init__(self, folder: Path) -> None:
        self._files = [_path(folder, rank).open("wb") for rank in range(len(_HIGHWAYS))]

    def add(self, rank: int, line: np.ndarray) -> None:
        self._files[rank].write(np.concatenate([line, _GAP], dtype="<f4").tobytes())

    def close(self) -> None:
        for file in self._files:
            file.close()


def street_area(places: Sequence[Point]) -> tuple[float, ...]:
    """West, south, east and north, well beyond the places, and rounded so that small moves leave it the same."""
    low, high = np.min(places, axis=0), np.max(places, axis=0)
    margin = max(0.6 * (high - low).max(), _SMALLEST_MARGIN)
    step = 2 ** np.floor(np.log2(margin / 2))
    return tuple(np.concatenate([np.floor((low - margin) / step) * step, np.ceil((high + margin) / step) * step]))


def streets_around(folder: Path, places: Sequence[Point]) -> tuple[np.ndarray, ...]:
    west, south, east, north = street_area(places)
    ranks = []
    for rank in range(len(_HIGHWAYS)):
        points = _read(folder, rank)
        x, y = points.T
        points = _keep(points, (x >= west) & (x <= east) & (y >= south) & (y <= north))
        if rank == len(_HIGHWAYS) - 1:
            points = _coarsened(points, (east - west) / 8000)
        else:
            points = _near(points, places, (east - west) / 8)
        ranks.append(points.astype(float))
    return tuple(ranks)


def street_corners(folder: Path) -> list[Point]:
    """The south-west and north-east of most of the map, for a day that has no places yet."""
    points = np.concatenate([_read(folder, rank) for rank in range(len(_HIGHWAYS))])
    return [Point(*corner) for corner in np.nanpercentile(points, [2, 98], axis=0).tolist()] if len(points) else []


def _read(folder: Path, rank: int) -> np.ndarray:
    numbers = np.fromfile(_path(folder, rank), "<f4")
    return numbers[: len(numbers) // 2 * 2].reshape(-1, 2)


def _path(folder: Path, rank: int) -> Path:
    return folder / f"streets-{rank}.f32"


def _keep(points: np.ndarray, wanted: np.ndarray) -> np.ndarray:
    """The wanted points and their neighbours, still with one row of NaN between the pieces."""
    kept = (wanted | np.roll(wanted, 1) | np.roll(wanted, -1)) & ~np.isnan(points[:, 0])
    rows = kept | np.roll(kept, 1)
    return np.where(kept[rows, None], points[rows], np.nan)


def _near(points: np.ndarray, places: Sequence[Point], reach: float) -> np.ndarray:
    """Over a wide area, small streets are kept only around the places."""
    around = np.array([complex(x, y) for x in (-1, 0, 1) for y in (-1, 0, 1)])
    while len(points) > _MOST_POINTS and reach > 1e-4:
        cells = np.unique(_cells(np.array(places), reach)[:, None] + around)
        points = _keep(points, np.isin(_cells(points, reach), cells))
        reach /= 2
    return points


def _coarsened(points: np.ndarray, step: float) -> np.ndarray:
    """Main roads are kept everywhere, with fewer bends."""
    for _ in range(6):
        if len(points) <= _MOST_POINTS:
            break
        cells = _cells(points, step)
        points = points[(cells != np.roll(cells, 1)) | np.isnan(np.roll(cells, -1))]
        step *= 2
    return points


def _cells(points: np.ndarray, size: float) -> np.ndarray:
    return np.floor(points[:, 0] / size) + 1j * np.floor(points[:, 1] / size)
