"""Where a day's distances come from, in words for screen and paper."""

from __future__ import annotations

import re

from tdvrp.display.units import format_number, format_speed, plural
from tdvrp.formats.matrix.labels import TIMES_ONLY
from tdvrp.model import LegTable, Problem, Supplier
from tdvrp.model.legs import Legs

# Raised whenever the road profiles obey more signs. A source that names no version has the first.
SIGNS_VERSION = 2
_MAP_SOURCE = re.compile(r"(?P<name>.*) \((?P<key>[0-9a-f]{16})(?:, signs (?P<signs>[0-9]{1,4}))?\)", re.DOTALL)


def map_source(name: str, key: str) -> str:
    """A table names its map by content, never by path: opening a project must not touch a path that it gives."""
    return f"{name} ({key}, signs {SIGNS_VERSION})"


def map_name_and_key(source: str) -> tuple[str, str]:
    found = _MAP_SOURCE.fullmatch(source)
    return (found["name"], found["key"]) if found else (source, "")


def misses_signs(table: LegTable | None) -> bool:
    """Whether an earlier version, which obeyed fewer signs, measured this table on a map."""
    found = _MAP_SOURCE.fullmatch(table.source) if table and table.kind == "map" else None
    return found is not None and int(found["signs"] or 1) < SIGNS_VERSION


def estimated_places(problem: Problem) -> list[int]:
    """Places with a position, and not skipped, that the road table lacks. 0 is the depot."""
    legs = Legs(problem)
    wanted = [not (isinstance(place, Supplier) and place.skipped) for place in problem.places]
    return [place for place in legs.estimated if wanted[place] and legs.is_located(place)]


def describe_roads(problem: Problem) -> str:
    roads, table = problem.roads, problem.roads.table
    if table is None:
        if not problem.real_units:
            return "Distances are straight lines."
        detour = "" if roads.detour == 1 else f" × {format_number(roads.detour)}"
        return f"Distances are estimates: straight lines{detour}, at {format_speed(roads.speed)} before traffic."
    text = _origin(table, roads.speed) + "".join(f" and a {other.profile}" for other in roads.other_tables)
    if estimated := estimated_places(problem):
        suppliers = sum(0 < place <= len(problem.suppliers) for place in estimated)
        places = ["the depot"] * (0 in estimated)
        places += [problem.places[place].label for place in estimated if place > len(problem.suppliers)]
        places += [plural(suppliers, "supplier")] * bool(suppliers)
        text += f"; legs to and from {' and '.join(places)} are straight-line estimates"
    if misses_signs(table):
        text += ". An earlier version measured them, and missed some limits and bans: choose the map again"
    return f"{text}."


def _origin(table: LegTable, speed: float) -> str:
    if table.kind == "instance":
        return "Distances come from the instance file"
    if table.kind == "map":
        name, _ = map_name_and_key(table.source)
        return f"Distances and times follow the roads of {name}, for a {table.profile or 'van'}"
    if table.kind == "server":
        return f"Distances and times follow the roads, from the server {table.source}"
    matrix = f"the matrix {table.source}".strip()
    if table.time is None:
        return f"Distances come from {matrix}, at {format_speed(speed)} before traffic"
    times = "times" if table.period_times is None else f"times for {plural(len(table.period_times), 'period')}"
    if table.profile == TIMES_ONLY:
        return f"Driving {times} come from {matrix}, and distances are estimates"
    return f"Distances and {times} come from {matrix}"
