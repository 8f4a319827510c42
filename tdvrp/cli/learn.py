"""`tdvrp learn-traffic`."""

from __future__ import annotations

import os
from dataclasses import asdict, replace
from typing import TYPE_CHECKING, Annotated

import typer

from tdvrp.cli.check import AsJson
from tdvrp.cli.day import DayChanges, SearchChanges
from tdvrp.cli.opening import load_day
from tdvrp.cli.sheet_options import TripColumnOption, parse_columns
from tdvrp.cli.terminal import say, say_json, table, warn
from tdvrp.display.units import Units
from tdvrp.errors import OutputError
from tdvrp.importing.loading import ReadOptions
from tdvrp.model import DAY, Problem, Roads, SpeedCurve
from tdvrp.model.basics import require
from tdvrp.storage.atomic import write_atomically
from tdvrp.storage.project.saved_traffic import save_preset

if TYPE_CHECKING:
    from tdvrp.analysis.learn import LearntCurve


def learn_traffic(
    trips: Annotated[
        str, typer.Argument(metavar="TRIPS", help="A sheet with departure, arrival, and distance_km or from and to.")
    ],
    suppliers: Annotated[
        str | None, typer.Option(metavar="FILE", help="The day whose places the log names, and whose roads it drove.")
    ] = None,
    roads: Annotated[str | None, typer.Option(metavar="FILE|URL", help="That day's roads, as for solve.")] = None,
    speed: Annotated[
        float | None, typer.Option(metavar="KM/H", help="The speed before traffic. Default: the day's, or 40.")
    ] = None,
    save: Annotated[str | None, typer.Option(metavar="NAME", help="Save the speeds as a preset for --traffic.")] = None,
    output: Annotated[
        str | None, typer.Option("--output", "-o", metavar="OUT.csv", help="Write the speeds as a sheet for --traffic.")
    ] = None,
    weekends: Annotated[bool, typer.Option("--weekends", help="Save or write the weekends' speeds.")] = False,
    columns: TripColumnOption = None,
    as_json: AsJson = False,
) -> None:
    """Learn the day's speeds from a log of past trips."""
    from tdvrp.analysis import learn

    if output is not None:
        _check_output(output, trips, suppliers, roads)
    learnt = learn.learn_traffic(trips, problem=_day(suppliers, roads, speed), columns=parse_columns(columns))
    curves = {"weekdays": learnt.weekdays, "weekends": learnt.weekends}
    for note in learnt.notes:
        warn(f"Note: {note}")
    if as_json:
        say_json({**{kind: curve and _record(curve) for kind, curve in curves.items()}, "notes": learnt.notes})
    else:
        say("\n\n".join(_describe(kind, curve) for kind, curve in curves.items() if curve))
    if save is None and output is None:
        warn("Nothing was saved. Add --save NAME, then plan with --traffic NAME.")
        return
    kind = "weekends" if weekends else "weekdays"
    chosen = curves[kind]
    require(chosen, f"No speeds were learnt for {kind}.", f"{'Leave out' if weekends else 'Add'} --weekends.")
    assert chosen
    if save is not None:
        save_preset(replace(chosen.traffic, name=save.strip()))
        warn(f'Saved the speeds of {kind} as the preset "{save.strip()}".')
    if output is not None:
        write_atomically(output, _as_sheet(chosen.traffic.curves[0]))
        warn(f"Wrote the speeds of {kind} to {output}")


def _day(suppliers: str | None, roads: str | None, speed: float | None) -> Problem:
    if suppliers is not None:
        return load_day(suppliers, ReadOptions(), DayChanges(roads=roads, speed=speed), SearchChanges()).problem
    require(roads is None, "--roads needs the places to measure.", "Give them with --suppliers FILE.")
    return Problem(roads=Roads() if speed is None else Roads(speed=speed))


def _check_output(output: str, *inputs: str | None) -> None:
    if not output.lower().endswith(".csv"):
        raise OutputError(f"{output} cannot be written. Speeds are written as CSV, so end its name with .csv.")
    if os.path.exists(output) and any(one and os.path.exists(one) and os.path.samefile(one, output) for one in inputs):
        raise OutputError(f"{output} cannot be written. The speeds would replace their own input. Choose another name.")


def _describe(kind: str, curve: LearntCurve) -> str:
    from tdvrp.analysis.tables import PERIOD_HEADINGS, describe_fit, period_rows

    return f"{kind.capitalize()}\n{table([PERIOD_HEADINGS, *period_rows(curve)])}\n{describe_fit(curve)}"


def _record(curve: LearntCurve) -> dict[str, object]:
    figures = {name: getattr(curve, name) for name in ("trips", "outliers", "error", "flat_error")}
    return {**figures, "periods": [asdict(period) for period in curve.periods]}


def _as_sheet(curve: SpeedCurve) -> bytes:
    clock, starts = Units().time, (0.0, *curve.changes)
    ends = (*curve.changes, DAY * (starts[-1] // DAY + 1))
    periods = zip(starts, ends, curve.factors, strict=True)
    lines = ["from,until,speed", *(f"{clock(start)},{clock(end)},{factor:.1%}" for start, end, factor in periods)]
    return "".join(f"{line}\r\n" for line in lines).encode()
