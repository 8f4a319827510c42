"""Saving and opening a project of 2,000 suppliers, beside pickle: python -m benchmarks.saving"""

from __future__ import annotations

import pickle
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from resources.samples import SAMPLES
from tdvrp import Plan, Point, Route, read
from tdvrp.model import LegTable, Project
from tdvrp.model.legs import Legs
from tdvrp.storage.project.file import decode_project, encode_project

SIZE = 2000


def large_project(with_table: bool) -> Project:
    day, draw = read(SAMPLES[-1].path), np.random.default_rng(0)
    suppliers = tuple(
        replace(day.suppliers[number % len(day.suppliers)], id=f"S{number}", position=Point(x, y))
        for number, (x, y) in enumerate(draw.normal(day.depot.position, 0.1, (SIZE, 2)).round(5).tolist())
    )
    day, ids = replace(day, suppliers=suppliers), tuple(supplier.id for supplier in suppliers)
    if with_table:
        places = np.arange(SIZE + 1)
        lines = Legs(day).distance(places[:, None], places)
        distance, minutes = (lines * draw.uniform(0.9, 1.3, (2, *lines.shape))).astype(np.float32)
        table = LegTable(kind="map", ids=ids, distance=distance, time=minutes)
        day = replace(day, roads=replace(day.roads, table=table))
    routes = tuple(Route(number=first // 20 + 1, stops=ids[first : first + 20]) for first in range(0, SIZE, 20))
    return Project(problem=day, plan=Plan(routes=routes))


def milliseconds(job: Callable[[], object]) -> float:
    start = time.process_time()
    job()
    return (time.process_time() - start) * 1000


def main() -> None:
    print(f"{'CPU ms, without the disk':<28}{'first save':>12}{'next save':>12}{'open':>8}{'MB':>8}")
    formats = {".tdvrp": (encode_project, partial(decode_project, path="")), "pickle": (pickle.dumps, pickle.loads)}
    for roads in ("straight lines", "road table"):
        project = large_project(roads == "road table")
        for name, (encode, decode) in formats.items():
            first, then = (milliseconds(partial(encode, project)) for _ in range(2))
            content = encode(project)
            opening = milliseconds(partial(decode, content))
            print(f"{f'{name}, {roads}':<28}{first:>12.0f}{then:>12.0f}{opening:>8.0f}{len(content) / 1e6:>8.1f}")


if __name__ == "__main__":
    main()
