"""Instances with fleet rules, beside PyVRP: python -m benchmarks.fleet DATA [FAMILY...]

One thread each, as many at a time as there are cores. `--keep` writes our plans as .sol files, for a referee.
"""

from __future__ import annotations

import argparse
import csv
import multiprocessing
import sys
from pathlib import Path
from statistics import mean

import tdvrp
from tdvrp.solver.warm_up import warm_up

FAMILIES = ("trips", "depots", "allowed", "mixed")
# PyVRP's name for each rounding, and the factor by which it scales the costs.
_PEER_ROUNDING = {"tenths-down": ("dimacs", 10), "thousandths": ("exact", 1000)}
_PEER_FAMILIES = ("trips", "depots")


def ours(row: dict[str, str], options: argparse.Namespace) -> float | None:
    path = options.data / "fleet" / row["file"]
    problem = tdvrp.read(path, round=row["round"])
    plan = tdvrp.solve(problem, time_limit=options.seconds, threads=1, seed=options.seed)
    if options.keep:
        tdvrp.write(options.keep / f"{path.parent.name}-{path.stem}.sol", problem, plan)
    schedule = tdvrp.evaluate(problem, plan)
    return None if schedule.violations or schedule.unassigned else schedule.value


def peer(row: dict[str, str], options: argparse.Namespace) -> float | None:
    import pyvrp
    from pyvrp.stop import MaxRuntime

    rounding, scale = _PEER_ROUNDING[row["round"]]
    data = pyvrp.read(options.data / "fleet" / row["file"], rounding)
    result = pyvrp.solve(data, MaxRuntime(options.seconds), options.seed)
    return result.cost() / scale if result.is_feasible() else None


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.fleet", description=__doc__)
    parser.add_argument("data", type=Path, help="the folder that holds fleet/best-known.csv")
    parser.add_argument("families", nargs="*", default=FAMILIES)
    parser.add_argument("--seconds", type=float, default=20)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--alone", action="store_true", help="without PyVRP")
    parser.add_argument("--keep", type=Path)
    options = parser.parse_args()
    warm_up()
    with (options.data / "fleet" / "best-known.csv").open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    runs = [
        (family, name, solver, row)
        for family in options.families
        for name, solver in (("tdvrp", ours), ("PyVRP", peer))
        if solver is ours or (family in _PEER_FAMILIES and not options.alone)
        for row in rows
        if row["file"].startswith(f"{family}/")
    ]
    gaps: dict[tuple[str, str], list[float | None]] = {}
    with multiprocessing.get_context("spawn").Pool() as pool:
        costs = [pool.apply_async(solver, (row, options)) for _, _, solver, row in runs]
        for (family, name, _, row), pending in zip(runs, costs, strict=True):
            cost = pending.get()
            gap = None if cost is None else 100 * (cost / float(row["cost"]) - 1)
            print(name, row["file"], "no valid plan" if gap is None else f"{gap:+.2f}%", file=sys.stderr, flush=True)
            gaps.setdefault((family, name), []).append(gap)
    print("| Family | Solver | Valid plans | Mean gap | Worst |\n|---|---|--:|--:|--:|")
    for (family, name), own in gaps.items():
        valid = [gap for gap in own if gap is not None] or [float("nan")]
        count = len(own) - own.count(None)
        print(f"| `{family}` | {name} | {count} of {len(own)} | {mean(valid):+.2f}% | {max(valid):+.2f}% |")


if __name__ == "__main__":
    main()
