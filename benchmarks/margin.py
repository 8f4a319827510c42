"""Vans at risk, and the extra cost, for each safety margin on days as the window starts them.

python -m benchmarks.margin [DATA_FOLDER] [--seconds 5] [--seeds 3] [--margins 0 0.5 1]
"""

from __future__ import annotations

import argparse
from dataclasses import replace
from pathlib import Path
from statistics import mean

import tdvrp
from resources.samples import SAMPLE_SHEET, SAMPLES
from tdvrp.analysis.margin import MARGINS, try_margins
from tdvrp.cli.terminal import table
from tdvrp.model import Problem, SearchSettings, Uncertainty
from tdvrp.model.defaults import for_a_working_day


def days(data: Path | None) -> dict[str, Problem]:
    found = {sample.path.name: tdvrp.read(sample.path) for sample in SAMPLES}
    for path in (SAMPLE_SHEET, *(sorted((data / "osm").glob("*.csv")) if data else ())):
        day = tdvrp.read(path, traffic="twin-peaks")
        found[path.name] = replace(day, fleet=tuple(map(for_a_working_day, day.fleet)))
    return found


def rows(name: str, day: Problem, searches: list[SearchSettings], margins: list[float]) -> list[tuple[str, ...]]:
    runs = [try_margins(day, settings, Uncertainty(), margins) for settings in searches]
    plain = mean(trials[0].schedule.cost for trials in runs)
    return [
        (
            name,
            f"{trials[0].safety:.0%}",
            " ".join(str(trial.schedule.vehicles) for trial in trials),
            " ".join(str(trial.vans_at_risk) for trial in trials),
            f"{mean(trial.expected_late_stops for trial in trials):.2f}",
            f"{mean(trial.schedule.cost for trial in trials) / plain - 1:+.1%}",
            str(max(len(trial.schedule.unassigned) for trial in trials)),
        )
        for trials in zip(*runs, strict=True)
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", nargs="?", type=Path)
    parser.add_argument("--seconds", type=float, default=5.0)
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--margins", type=float, nargs="+", default=list(MARGINS))
    arguments = parser.parse_args()
    searches = [SearchSettings(time_limit=arguments.seconds, seed=seed, threads=1) for seed in range(arguments.seeds)]
    lines = [row for name, day in days(arguments.data).items() for row in rows(name, day, searches, arguments.margins)]
    print(table([("Day", "Margin", "Vans, by seed", "At risk", "Late stops", "Extra cost", "Left out"), *lines]))


if __name__ == "__main__":
    main()
