"""Puts a day on a prepared map: the right area of it, and a road table for each kind of vehicle."""

from __future__ import annotations

import shutil

from tdvrp.display.message import Message
from tdvrp.errors import bad_input
from tdvrp.model import LegTable, Problem
from tdvrp.roads.addresses.locate import unlocated_places
from tdvrp.roads.describe import misses_signs
from tdvrp.roads.maps import PreparedMap, prepare_graph, prepare_map, widened
from tdvrp.roads.measure import measure_all, other_profiles, positions_of, require_geographic
from tdvrp.roads.osrm.embedded import DamagedMapError, EmbeddedRouter, unload
from tdvrp.roads.osrm.graph import VEHICLES
from tdvrp.roads.progress import ProgressToken


def open_map(problem: Problem, path: str, vehicle: str, progress: ProgressToken, town: str = "") -> PreparedMap:
    """The extract, prepared for this day. `town` says where that lies, if its addresses do not."""
    require_geographic(problem)
    addresses = [*_addresses(problem), *filter(None, [town])]
    return prepare_map(path, vehicle, progress, points=positions_of(problem), addresses=addresses)


def map_for_day(problem: Problem, prepared: PreparedMap, vehicle: str, progress: ProgressToken) -> PreparedMap:
    """A map that was prepared for another day, widened if this one needs that."""
    return widened(prepared, vehicle, progress, positions_of(problem), _addresses(problem))


def measure_on_map(
    problem: Problem, prepared: PreparedMap, vehicle: str, progress: ProgressToken, *, afresh: bool = False
) -> tuple[tuple[LegTable, ...], tuple[str, ...]]:
    """The table for `vehicle`, then those for the fleet's other profiles; and notes for the user."""
    for one in problem.fleet:
        if one.profile and one.profile not in VEHICLES:
            raise bad_input(
                f'{one.name} has the unknown road profile "{one.profile}".', f"Use {' or '.join(VEHICLES)}."
            )
    prepared = widened(prepared, vehicle, progress.part(0, 0.4), positions_of(problem))
    profiles = [vehicle, *other_profiles(problem, vehicle)]
    routers = [_router(prepared, profile, progress.part(0.4, 0.7)) for profile in profiles]
    tables, notes = measure_all(problem, routers, progress.part(0.7, 1), afresh=afresh)
    if misses_signs(problem.roads.table):
        notes = (Message("roads:measured_again").note("measured again"), *notes)
    return tables, notes


def _addresses(problem: Problem) -> list[str]:
    return [place.address for place in unlocated_places(problem)]


def _router(prepared: PreparedMap, profile: str, progress: ProgressToken) -> EmbeddedRouter:
    prepare_graph(prepared, profile, progress)
    try:
        return prepared.router(profile)
    except DamagedMapError:
        unload()
        shutil.rmtree(prepared.graph_folder(profile), ignore_errors=True)
        prepare_graph(prepared, profile, progress)
        return prepared.router(profile)
