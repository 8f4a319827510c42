"""The flags that describe a day and its search, for every command that plans.

def command(file: FileArgument, reading: ReadingFlags, day: DayFlags, search: SearchFlags) -> None:
    project = load_day(file, reading, day, search)
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Annotated, Any, Literal

import typer

from tdvrp.cli.flags import Flags
from tdvrp.cli.sheet_options import RoadsColumnOption, parse_columns, read_options
from tdvrp.cli.summary import describe_vehicle
from tdvrp.cli.terminal import warn
from tdvrp.cli.watching import watching
from tdvrp.display.names import question_position
from tdvrp.display.units import Units
from tdvrp.errors import bad_input
from tdvrp.formats.assumptions import ASSUMED_FLEET, ASSUMED_TRAFFIC
from tdvrp.formats.instances.rounding import Rounding, with_rounded_legs
from tdvrp.importing.loading import Loaded, ReadOptions, load
from tdvrp.importing.traffic_source import named_traffic
from tdvrp.model import Algorithm, Objective, Problem, Project, SearchSettings, VehicleType
from tdvrp.model.basics import require, require_amount
from tdvrp.model.far_places import far_places
from tdvrp.notes import kind_of


def _option(panel: str, metavar: str, text: str) -> Any:
    return typer.Option(help=text, metavar=metavar, rich_help_panel=panel, show_default=False)


RoadsOption = Annotated[
    str | None, _option("Day", "FILE|URL", "An .osm.pbf map extract, an OSRM server, or a matrix sheet.")
]
RoadVehicleOption = Annotated[
    Literal["van", "truck"], _option("Day", "van|truck", "Whose roads to use on a map extract. Default: van.")
]


@dataclass(frozen=True, kw_only=True)
class DayChanges:
    """The flags that change the day. None leaves the file's own value."""

    objective: Annotated[
        Objective | None, _option("Day", "NAME", "vehicles (the default), distance, duration or cost.")
    ] = None
    traffic: Annotated[
        str | None,
        _option("Day", "PRESET|FILE", "none, twin-peaks, dense-centre, TD1a to TD3d, a saved preset or a file."),
    ] = None
    roads: RoadsOption = None
    road_vehicle: RoadVehicleOption = "van"
    roads_column: RoadsColumnOption = None
    capacity: Annotated[float | None, _option("Day", "Q", "The weight that each vehicle can carry.")] = None
    vehicles: Annotated[int | None, _option("Day", "N", "The number of vehicles in the fleet.")] = None
    safety: Annotated[float | None, _option("Day", "0..1", "The margin for slow days, from none to widest.")] = None
    trips: Annotated[str | None, _option("Day", "N|any", "The most trips a day for each vehicle. Default: 1.")] = None
    unload_minutes: Annotated[float | None, _option("Day", "M", "At the depot between two trips. Default: 20.")] = None
    balance: Annotated[float | None, _option("Day", "0..1", "From the cheapest plan to days of like length.")] = None
    round: Annotated[
        Rounding, _option("Day", "HOW", "A benchmark's legs: none (the default), integer, tenths-down or thousandths.")
    ] = "none"
    detour: Annotated[float | None, _option("Day", "FACTOR", "Road distance over straight-line distance.")] = None
    speed: Annotated[float | None, _option("Day", "KM/H", "The speed before traffic, where no map gives it.")] = None


@dataclass(frozen=True, kw_only=True)
class SearchChanges:
    """The flags of the search. None leaves a project's saved setting, or the default."""

    time_limit: Annotated[float | None, _option("Search", "S", "Seconds of search. Default: 10.")] = None
    generations: Annotated[int | None, _option("Search", "N", "Stop after this many generations.")] = None
    stagnation: Annotated[int | None, _option("Search", "N", "Stop after N generations with no better plan.")] = None
    target: Annotated[float | None, _option("Search", "VALUE", "Stop once the objective is this low.")] = None
    seed: Annotated[int | None, _option("Search", "N", "Starts the random numbers. Default: 0.")] = None
    threads: Annotated[int | None, _option("Search", "N", "Default: one for each core, up to 8.")] = None
    algorithm: Annotated[Algorithm | None, _option("Search", "NAME", "memetic (the default), paper or exact.")] = None


FileArgument = Annotated[
    str, typer.Argument(metavar="FILE", help="A sheet, a .tdvrp project, a .tdvrpw workspace or a benchmark instance.")
]
ReadingFlags = Annotated[ReadOptions, Flags(read_options)]
DayFlags = Annotated[DayChanges, Flags(DayChanges)]
SearchFlags = Annotated[SearchChanges, Flags(SearchChanges)]


def announce(notes: Iterable[str], problem: Problem, day: DayChanges) -> None:
    """Prints what the reader assumed, except where a flag has overruled it."""
    changes_fleet = day.capacity is not None or day.vehicles is not None
    overruled = (ASSUMED_FLEET,) * changes_fleet + (ASSUMED_TRAFFIC,) * (day.traffic is not None)
    for note in notes:
        if kind_of(note) not in overruled:
            warn(f"Note: {note}")
    for vehicle in problem.fleet if changes_fleet else ():
        warn(f"Note: planning with {describe_vehicle(vehicle, Units.of(problem))}.")


def load_file(file: str, reading: ReadOptions) -> Loaded:
    """The file as read, with its far positions questioned. A sheet gets the pins that the user has placed before."""
    loaded = load(file, reading)
    problem, notes = loaded.project.problem, loaded.notes
    if loaded.kind == "sheet":
        from tdvrp.roads.addresses.pins import with_remembered_pins

        problem, recalled = with_remembered_pins(problem)
        notes += recalled
    notes += tuple(question_position(far, Units.of(problem)) for far in far_places(problem))
    return replace(loaded, project=replace(loaded.project, problem=problem), notes=notes)


def with_roads(project: Project, day: DayChanges, file: str) -> Project:
    problem = project.problem
    if day.roads is not None:
        from tdvrp.roads.attach import attach_roads

        with watching() as watcher:
            problem, notes = attach_roads(
                problem,
                day.roads,
                vehicle=day.road_vehicle,
                columns=parse_columns(day.roads_column) or None,
                on_progress=watcher.show,
                should_stop=watcher.should_stop,
            )
        for note in notes:
            warn(f"Note: {note}")
    table = problem.roads.table
    if table and day.detour is not None:
        warn("Note: --detour changes only legs that the road table lacks.")
    if table and table.time is not None and day.speed is not None:
        warn("Note: --speed changes only legs that the road table lacks.")
    if problem.depot.position is None and table is None:
        raise bad_input("The depot has no position.", "Give it with --depot LAT,LON.", path=file)
    return replace(project, problem=problem)


def _given(source: object, *names: str) -> dict[str, Any]:
    return {name: value for name in names if (value := getattr(source, name)) is not None}


def changed_search(saved: SearchSettings, changes: SearchChanges) -> SearchSettings:
    if changes.time_limit is not None or changes.generations is not None:
        # A saved time limit must not cut short a number of generations that was asked for, nor the reverse.
        saved = replace(saved, time_limit=None, generations=None)
    return replace(saved, **_given(changes, *vars(changes)))


def changed_day(problem: Problem, day: DayChanges) -> Problem:
    fleet = problem.fleet
    if day.capacity is not None:
        fleet = tuple(replace(vehicle, capacity=(day.capacity, *vehicle.capacity[1:])) for vehicle in fleet)
    if day.vehicles is not None:
        fleet = _resized(fleet, day.vehicles)
    if day.trips is not None:
        fleet = tuple(replace(vehicle, trips=_trips(day.trips)) for vehicle in fleet)
    if day.unload_minutes is not None:
        require_amount(day.unload_minutes, "--unload-minutes")
        fleet = tuple(replace(vehicle, unload_time=day.unload_minutes) for vehicle in fleet)
    roads = replace(problem.roads, **_given(day, "detour", "speed"))
    problem = replace(problem, fleet=fleet, roads=roads, **_given(day, "objective", "safety", "balance"))
    problem = with_rounded_legs(problem, day.round)
    return problem if day.traffic is None else replace(problem, traffic=named_traffic(day.traffic, problem))


def _trips(text: str) -> int | None:
    if text.strip().casefold() == "any":
        return None
    is_count = text.strip().isdecimal() and len(text) < 7 and int(text) >= 1
    require(is_count, f'--trips is "{text}".', 'Give a whole number from 1 up, or "any".')
    return int(text)


def _resized(fleet: tuple[VehicleType, ...], total: int) -> tuple[VehicleType, ...]:
    """Shares the vehicles among the types in proportion, each type getting one before any gets two."""
    require(1 <= total <= 100_000, f"--vehicles is {total}.", "Give 1 to 100,000.")
    shares = [total if vehicle.count_today is None else vehicle.count_today for vehicle in fleet]
    counts = [0] * len(fleet)
    kinds = [kind for kind, share in enumerate(shares) if share] or [0]
    for _ in range(total):
        # A row with a driver is one vehicle.
        free = [kind for kind in kinds if not (fleet[kind].driver and counts[kind])]
        require(
            free, f"--vehicles is {total}, but the fleet has {len(kinds)} named drivers.", "Add a row with no driver."
        )
        counts[min(free, key=lambda kind: counts[kind] / max(shares[kind], 1))] += 1
    return tuple(replace(vehicle, count=count) for vehicle, count in zip(fleet, counts, strict=True))
