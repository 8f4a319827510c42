"""The straight stretches of named streets, along which a name can be written."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from tdvrp.model import Point
from tdvrp.roads.drawing.projection import Projection

# Columns of `StreetNames.stretches`. Lengths are on the plane of `Projection`.
ENDS, BEND, RANK, NAME = slice(0, 4), 4, 5, 6
_STRAIGHT = 0.004
_SHORTEST = 0.05
_WIDEST_BEND = 0.08  # of the length


@dataclass(frozen=True, eq=False)
class StreetNames:
    """A row of `stretches` has both ends, how far the street strays from that line, its rank and its name's number.

    Stretches overlap: a winding street has long ones for a small scale, and their parts for a large one.
    """

    names: Sequence[str]
    stretches: np.ndarray


NO_NAMES = StreetNames((), np.zeros((0, 7)))


class StreetNameWriter:
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._pieces: dict[tuple[str, int], list[np.ndarray]] = defaultdict(list)

    def add(self, name: str, rank: int, line: np.ndarray) -> None:
        self._pieces[" ".join(name.split()), rank].append(line)

    def write(self) -> None:
        plane = Projection(True)
        rows = [
            (*stretch, rank, number)
            for number, ((_, rank), pieces) in enumerate(self._pieces.items())
            for line in _joined(pieces)
            for stretch in _stretches(plane.to_plane(line) @ (1, 1j))
        ]
        np.array(rows, "<f8").tofile(self._folder / "names.f64")
        (self._folder / "names.txt").write_text("\n".join(name for name, _ in self._pieces), encoding="utf-8")


def names_within(folder: Path, area: Sequence[float]) -> StreetNames:
    """`area` is west, south, east and north."""
    stretches = np.fromfile(folder / "names.f64", "<f8").reshape(-1, 7)
    low, high = Projection(True).to_plane(np.reshape(area, (2, 2)))
    inside = ((stretches[:, :2] >= low) & (stretches[:, :2] <= high)).all(axis=1)
    return StreetNames((folder / "names.txt").read_text(encoding="utf-8").split("\n"), stretches[inside])


def _joined(pieces: list[np.ndarray]) -> Iterator[np.ndarray]:
    """A map cuts a street at most junctions. This puts the pieces end to end again."""
    touching: dict[Point, list[int]] = defaultdict(list)
    for number, piece in enumerate(pieces):
        for end in piece[[0, -1]].tolist():
            touching[Point(*end)].append(number)
    left = set(range(len(pieces)))
    for first in range(len(pieces)):
        if first not in left:
            continue
        left.remove(first)
        chain = [pieces[first]]
        for _ in range(2):
            while following := left.intersection(touching[Point(*chain[-1][-1].tolist())]):
                left.remove(number := min(following))
                piece = pieces[number]
                chain.append(piece if (piece[0] == chain[-1][-1]).all() else piece[::-1])
            chain = [piece[::-1] for piece in reversed(chain)]
        yield np.concatenate(chain)


def _stretches(line: np.ndarray) -> Iterator[tuple[float, ...]]:
    """The steps of Douglas and Peucker's simplification that are straight enough. Points are complex numbers."""
    waiting = [line]
    while waiting:
        part = waiting.pop()
        start, end = complex(part[0]), complex(part[-1])
        length = abs(end - start)
        aside = np.abs(((part - start) * (end - start).conjugate()).imag) / length if length else np.abs(part - start)
        corner = int(aside.argmax())
        if length >= _SHORTEST and aside[corner] <= _WIDEST_BEND * length:
            yield start.real, start.imag, end.real, end.imag, float(aside[corner])
        if aside[corner] > _STRAIGHT and 0 < corner < len(part) - 1:
            waiting += [part[: corner + 1], part[corner:]]
