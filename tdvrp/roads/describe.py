"""Where a day's distances come from, in words for screen and paper."""

from __future__ import annotations

import re

from tdvrp.display.message import Message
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
            return str(Message("source:straight_lines"))
        code = "source:estimates" if roads.detour == 1 else "source:estimates_with_detour"
        return str(Message(code, detour=roads.detour, speed=roads.speed))
    origin = _origin(table, roads.speed)
    for other in roads.other_tables:
        origin = Message("source:further_vehicle", origin=origin, vehicle=other.profile)
    estimated = estimated_places(problem)
    suppliers = sum(0 < place <= len(problem.suppliers) for place in estimated)
    places = [
        *[Message("roads:the_depot")] * (0 in estimated),
        *(problem.places[place].label for place in estimated if place > len(problem.suppliers)),
        *[Message("count:suppliers", count=suppliers)] * bool(suppliers),
    ]
    source = Message("source:table_with_gaps" if places else "source:table", origin=origin, places=places)
    return str(Message("source:outdated", source=source) if misses_signs(table) else source)


def _origin(table: LegTable, speed: float) -> Message:
    if table.kind == "instance":
        return Message("source:instance")
    if table.kind == "map":
        return Message("source:map", name=map_name_and_key(table.source)[0], vehicle=table.profile or "van")
    if table.kind == "server":
        return Message("source:server", name=table.source)
    name = table.source.rstrip()
    matrix = Message("source:named_matrix" if name else "source:matrix", name=name)
    if table.time is None:
        return Message("source:matrix_of_distances", matrix=matrix, speed=speed)
    periods = "" if table.period_times is None else Message("source:periods", count=len(table.period_times))
    code = "source:matrix_of_times" if table.profile == TIMES_ONLY else "source:matrix_of_both"
    return Message(code, matrix=matrix, periods=periods)
