"""A day in one town, from a generated country's extract: python -m benchmarks.large_map [MEGABYTES [FOLDER]]

The extract, 300 MB unless told otherwise, is kept in FOLDER if one is given. As in real data, the objects of one town
are scattered through the whole file. The peer is osmium reading the file once, with the nodes' locations.
"""

from __future__ import annotations

import math
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

import numpy as np
import osmium
import psutil

SIDE, BENDS, BUILDINGS = 30, 5, 4000  # of one town: junctions each way, bends of a street piece
BLOCK = 0.0015  # degrees between junctions
RUN = 50  # nodes of one town that follow each other in the file
TOWN_MEGABYTES = 0.13
SUPPLIERS = 100
STEPS = {
    "first": ("Addresses only, first time", "180 s, 2,048 MB"),
    "again": ("  second time", "5 s"),
    "coordinates": ("Coordinates, first time", "180 s, 2,048 MB"),
    "cancel": ("Cancelled half way through the cut", ""),
    "peer": ("osmium reads the file once", ""),
}


def word(number: int) -> str:
    syllables = [consonant + vowel for consonant in "bdfgklmnprstvz" for vowel in "aiou"]
    return "".join(syllables[(number * 7919 + 13) // 56**place % 56] for place in range(4)).title()


class Country:
    """Like towns, side by side on a square, each a grid of streets with buildings."""

    def __init__(self, megabytes: float) -> None:
        self.width = max(2, math.ceil(math.sqrt(megabytes / TOWN_MEGABYTES)))
        self.towns = self.width**2
        draw = np.random.default_rng(0)
        points = [(x, y) for y in range(SIDE) for x in range(SIDE)]
        self.streets = []
        for start, (x, y) in enumerate(points[:]):
            for east, north in ((1, 0), (0, 1)):
                bends = [
                    (x + east * step / (BENDS + 1), y + north * step / (BENDS + 1)) for step in range(1, BENDS + 1)
                ]
                self.streets.append((start, range(len(points), len(points) + BENDS), east, y if east else SIDE + x))
                points += bends
        self.buildings = []
        for number in range(BUILDINGS):
            x, y = draw.uniform(0, SIDE - 1), number % SIDE + 0.1
            self.buildings.append(range(len(points), len(points) + 4))
            points += [(x, y), (x + 0.08, y), (x + 0.08, y + 0.08), (x, y + 0.08)]
        self.points = np.array(points + points[-1:] * (-len(points) % RUN))

    def corner(self, town: int | np.ndarray) -> np.ndarray:
        return np.stack([10 + town % self.width * SIDE * BLOCK, 45 + town // self.width * SIDE * BLOCK], axis=-1)

    def node_id(self, town: int, node: int) -> int:
        return 1 + (node // RUN * self.towns + town) * RUN + node % RUN

    def address(self, town: int, building: int) -> tuple[str, int]:
        return f"{word(town * 100 + building % SIDE)} Street", 1 + building // SIDE

    def node_lines(self) -> Iterator[str]:
        draw, corners = np.random.default_rng(1), self.corner(np.arange(self.towns))
        for first in range(0, len(self.points), RUN):
            at = (corners[:, None] + self.points[first : first + RUN] * BLOCK).reshape(-1, 2)
            for count, (x, y) in enumerate((at + draw.uniform(-3e-5, 3e-5, at.shape)).tolist()):
                is_centre = first == RUN * 9 and count % RUN == 15
                tags = f" Tplace=town,name={word(count // RUN)}" if is_centre else ""
                yield f"n{1 + first * self.towns + count}{tags} x{x:.7f} y{y:.7f}\n"

    def way_lines(self) -> Iterator[str]:
        number = 0
        for start, bends, east, line in self.streets:
            kind = "secondary" if line % SIDE == 0 else "residential"
            leaves = (start % SIDE if east else start // SIDE) == SIDE - 1
            end = start + (1 if east else SIDE) * (1 - SIDE if leaves else 1)
            for town in range(self.towns):
                is_border = (town % self.width if east else town // self.width) == self.width - 1
                if not leaves or (kind == "secondary" and not is_border):
                    nodes = [self.node_id(town, node) for node in (start, *bends)]
                    nodes.append(self.node_id(town + leaves * (1 if east else self.width), end))
                    yield _way(number := number + 1, f"highway={kind},name={word(town * 100 + line)} Street", nodes)
        for building, corners in enumerate(self.buildings):
            for town in range(self.towns):
                tags = "building=yes"
                if building < BUILDINGS // 4:
                    tags += ",addr:street={},addr:housenumber={}".format(*self.address(town, building))
                yield _way(number := number + 1, tags, [self.node_id(town, node) for node in (*corners, corners[0])])

    def write(self, path: Path) -> None:
        draft = path.with_name(f"draft-{path.name}")
        with osmium.SimpleWriter(osmium.io.File(str(draft), "pbf,add_metadata=false"), overwrite=True) as writer:
            for lines in (self.node_lines(), self.way_lines()):
                while text := "".join(islice(lines, 200_000)).encode():
                    with osmium.io.Reader(osmium.io.FileBuffer(text, "opl")) as reader:
                        osmium.apply(reader, writer)
        draft.replace(path)


def _way(number: int, tags: str, nodes: list[int]) -> str:
    return f"w{number} T{tags.replace(' ', '%20%')} Nn{',n'.join(map(str, nodes))}\n"


def run_step(step: str, extract: Path, megabytes: float) -> str:
    """In a process of its own, so that its memory can be measured."""
    from tdvrp.errors import CancelledError
    from tdvrp.model import Depot, Point, Problem, Supplier
    from tdvrp.roads.attach import attach_roads

    if step == "peer":
        reader = osmium.FileProcessor(str(extract)).with_locations().with_filter(osmium.filter.KeyFilter("place"))
        return f"{sum(1 for _ in reader):,} towns"
    country = Country(megabytes)
    town = country.width // 2 * (country.width + 1)

    def where(building: int) -> dict:
        if step in ("first", "again"):
            return {"address": "{1} {0}, {2}".format(*country.address(town, building), word(town))}
        return {"position": Point(*(country.corner(town) + country.points[country.buildings[building][0]] * BLOCK))}

    suppliers = tuple(Supplier(id=str(number), **where(7 * number)) for number in range(1, SUPPLIERS + 1))
    reports = [(time.monotonic(), 0.0)]

    def should_stop() -> bool:
        return step == "cancel" and reports[-1][1] > 0.3

    try:
        day, _ = attach_roads(
            Problem(depot=Depot(**where(0)), suppliers=suppliers),
            str(extract),
            on_progress=lambda _, share: reports.append((time.monotonic(), share)),
            should_stop=should_stop,
        )
    except CancelledError:
        return f"stopped {time.monotonic() - reports[-1][0]:.2f} s after it was asked to"
    assert day.roads.table is not None
    reached = np.isfinite(day.roads.table.distance[0, 1:]).sum()
    return (
        f"{reached} of {SUPPLIERS} reached; at most {np.diff([at for at, _ in reports]).max():.1f} s without progress"
    )


def measure(step: str, extract: Path, megabytes: float, home: Path) -> None:
    command = [sys.executable, "-m", "benchmarks.large_map", "--step", step, str(extract), str(megabytes)]
    started, peak = time.monotonic(), 0
    process = psutil.Popen(command, env={**os.environ, "TDVRP_HOME": str(home)}, stdout=subprocess.PIPE, text=True)
    while process.poll() is None:
        try:
            peak = max(peak, sum(one.memory_info().rss for one in (process, *process.children())))
        except psutil.Error:
            continue
        time.sleep(0.05)
    name, target = STEPS[step]
    outcome = "FAILED" if process.returncode else process.stdout.read().strip()
    print(f"{name:<36}{time.monotonic() - started:>8.1f}{peak / 2**20:>8.0f}  {target:<17}{outcome}", flush=True)


def main() -> None:
    if sys.argv[1:2] == ["--step"]:
        print(run_step(sys.argv[2], Path(sys.argv[3]), float(sys.argv[4])))
        return
    megabytes = float(sys.argv[1]) if sys.argv[1:] else 300.0
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        extract, home = (
            Path(sys.argv[2] if sys.argv[2:] else scratch, f"country-{megabytes:g}.osm.pbf"),
            Path(scratch, "home"),
        )
        if not extract.is_file():
            Country(megabytes).write(extract)
        print(f"{extract.stat().st_size / 2**20:.0f} MB, {Country(megabytes).towns:,} towns")
        print(f"{'':<36}{'s':>8}{'MB':>8}  target")
        for step in STEPS:
            if step != "again":
                shutil.rmtree(home, ignore_errors=True)
            measure(step, extract, megabytes, home)


if __name__ == "__main__":
    main()
