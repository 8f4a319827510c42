"""The public functions. Each imports its machinery when called, so that `import tdvrp` stays quick.

Their texts have plain figures, whatever regional format a window in the same program shows.
"""

from __future__ import annotations

import logging
import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from tdvrp.display.region import PLAIN, in_region
from tdvrp.errors import InputError, bad_input
from tdvrp.formats.assumptions import ASSUMED_TRAFFIC
from tdvrp.model import Algorithm, Plan, Point, Problem, Project, SearchSettings, Uncertainty
from tdvrp.notes import kind_of
from tdvrp.replanning import api as replanning
from tdvrp.schedule import Evaluator, Schedule
from tdvrp.solver.progress import Progress

if TYPE_CHECKING:
    from tdvrp.analysis.compare import Comparison
    from tdvrp.analysis.learn import LearntTraffic
    from tdvrp.analysis.risk import Risk
    from tdvrp.formats.instances.rounding import Rounding

FilePath = str | os.PathLike[str]


@in_region(PLAIN)
def read(
    path: FilePath,
    *,
    traffic: FilePath | None = None,
    roads: FilePath | None = None,
    depot: Point | None = None,
    depot_row: int | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    header_row: int | None = None,
    columns: Mapping[str, str] | None = None,
    time_unit: str | None = None,
    service_unit: str | None = None,
    weight_unit: str | None = None,
    decimal: str | None = None,
    coordinates: str | None = None,
    date: str | None = None,
    round: Rounding = "none",
    types: Mapping[str, str] | None = None,
    goods: str | None = None,
    visits: str | None = None,
    orders: str | None = None,
    repeated_loads: str | None = None,
    volume_unit: str | None = None,
    service_minutes: float | None = None,
    split_loads: bool = False,
    ignore_rest: bool = False,
    roads_columns: Mapping[str, str] | None = None,
    date_order: str | None = None,
    negative_loads: str | None = None,
    repeated_ids: str | None = None,
    roles: Mapping[str, str] | None = None,
    fleet: FilePath | Sequence[FilePath] = (),
    mapping: FilePath | None = None,
    save_mapping: FilePath | None = None,
) -> Problem:
    """Reads a sheet, project or benchmark instance. The options mean what the flags of `tdvrp solve` mean.

    Raises InputError with every fault. Whatever was assumed is logged as a warning to the "tdvrp" logger.
    """
    from tdvrp.formats.instances.rounding import with_rounded_legs
    from tdvrp.importing.loading import ReadOptions, load
    from tdvrp.importing.traffic_source import named_traffic

    if depot is not None and not isinstance(depot, Point):
        raise bad_input("A bare pair could be either way round.", "Give depot=tdvrp.Point(x=longitude, y=latitude).")
    options = ReadOptions(
        depot=depot, depot_row=depot_row, sheet=sheet, encoding=encoding, header_row=header_row, columns=columns or {},
        time_unit=time_unit, service_unit=service_unit, weight_unit=weight_unit, decimal=decimal,
        coordinates=coordinates, date=date, types=types or {}, goods=goods, visits=visits, orders=orders,
        repeated_loads=repeated_loads, volume_unit=volume_unit, service_minutes=service_minutes,
        split_loads=split_loads, ignore_rest=ignore_rest, date_order=date_order, negative_loads=negative_loads,
        repeated_ids=repeated_ids, roles=roles or {}, fleet=fleet, mapping=mapping, save_mapping=save_mapping,
    )  # fmt: skip
    loaded = load(path, options)
    log_notes(note for note in loaded.notes if traffic is None or kind_of(note) != ASSUMED_TRAFFIC)
    problem = with_rounded_legs(loaded.project.problem, round)
    if traffic is not None:
        problem = replace(problem, traffic=named_traffic(traffic, problem))
    if roads is not None:
        from tdvrp.roads.attach import attach_roads

        problem, notes = attach_roads(problem, os.fspath(roads), columns=roads_columns)
        log_notes(notes)
    return problem


@in_region(PLAIN)
def read_plan(path: FilePath, problem: Problem) -> Plan:
    """Reads a plan for `problem` from a `.sol` file or a project."""
    from tdvrp.formats.instances.sol import read_sol
    from tdvrp.formats.text import decode, read_bytes
    from tdvrp.storage.project.file import decode_project, looks_like_project

    data = read_bytes(path)
    try:
        plan = decode_project(data, path).plan if looks_like_project(data) else read_sol(decode(data).text, problem)
    except InputError as error:
        raise InputError(error.faults, path) from None
    if plan is None:
        raise bad_input("The project has no plan.", "Plan it first.", path=path)
    return plan


@in_region(PLAIN)
def solve(
    problem: Problem,
    *,
    time_limit: float | None = None,
    generations: int | None = None,
    stagnation: int | None = None,
    target: float | None = None,
    seed: int = 0,
    threads: int | None = None,
    algorithm: Algorithm = "memetic",
    start: Plan | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> Plan:
    """The best plan found by the first limit that is met; with neither time nor generations, in 10 seconds.

    With `start`, improves that plan and keeps its locks and pins. Once `should_stop` returns true the best plan so far
    is returned, or CancelledError is raised if there is none yet.
    """
    from tdvrp.solver.search import search

    settings = SearchSettings(
        time_limit=time_limit, generations=generations, stagnation=stagnation, target=target, seed=seed,
        threads=threads, algorithm=algorithm,
    )  # fmt: skip
    outcome = search(problem, settings, start=start, on_progress=on_progress, should_stop=should_stop)
    log_notes(outcome.notes)
    return outcome.plan


@in_region(PLAIN)
def evaluate(problem: Problem, plan: Plan) -> Schedule:
    """Times, prices and checks any plan. One that breaks rules is still priced, and each broken rule is listed."""
    return Evaluator(problem).schedule(plan)


@in_region(PLAIN)
def write(path: FilePath, problem: Problem, plan: Plan | None = None) -> None:
    """Writes, wholly or not at all, the format that the extension names. Only `.tdvrp` can do without a plan."""
    from tdvrp.exports.writing import map_geometry_for_outputs, write_output

    project = Project(problem=problem, plan=plan)
    write_output(path, project, map_geometry=map_geometry_for_outputs([path], project))


@in_region(PLAIN)
def compare(
    problem: Problem,
    *,
    time_limit: float | None = None,
    generations: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> Comparison:
    """Plans with traffic, at the day's average speed and at free flow, and drives all three plans through traffic.

    The limits are for each of the three searches.
    """
    from tdvrp.analysis import compare as analysis

    settings = SearchSettings(time_limit=time_limit, generations=generations, seed=seed, threads=threads)
    return analysis.compare(problem, settings=settings, should_stop=should_stop)


@in_region(PLAIN)
def simulate(
    problem: Problem,
    plan: Plan,
    *,
    driving: float = Uncertainty.driving,
    loading: float = Uncertainty.loading,
    whole_day: float = Uncertainty.whole_day,
    days: int = Uncertainty.days,
    seed: int = 0,
) -> Risk:
    """Drives the plan on many random days. The spreads are standard deviations, as shares of the planned time."""
    from tdvrp.analysis import risk

    uncertainty = Uncertainty(driving=driving, loading=loading, whole_day=whole_day, days=days)
    return risk.simulate(problem, plan, uncertainty, seed=seed)


@in_region(PLAIN)
def learn_traffic(
    path: FilePath, *, problem: Problem | None = None, columns: Mapping[str, str] | None = None
) -> LearntTraffic:
    """Fits speed curves to a sheet of past trips. `problem` gives the places that it names, and free-flow speed."""
    from tdvrp.analysis import learn

    return learn.learn_traffic(path, problem=problem, columns=columns)


record = in_region(PLAIN)(replanning.record)
replan = in_region(PLAIN)(replanning.replan)
next_day = in_region(PLAIN)(replanning.next_day)


def log_notes(notes: Iterable[str]) -> None:
    for note in notes:
        logging.getLogger("tdvrp").warning("%s", note)
