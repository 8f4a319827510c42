"""Gives a day real roads: from a map extract, an OSRM server or a matrix."""

from __future__ import annotations

import contextlib
import re
import shutil
from collections.abc import Callable, Iterable

from tdvrp.display.units import plural
from tdvrp.errors import Fault, InputError, PlannerError
from tdvrp.model import LegTable, Plan, Problem
from tdvrp.roads.addresses.book import AddressBook
from tdvrp.roads.addresses.locate import Match, Unlocated, look_up, sure_positions, with_positions
from tdvrp.roads.drawing.geometry import MapGeometry
from tdvrp.roads.drawing.paths import DrivenRoute, GeometryBuilder
from tdvrp.roads.maps import PreparedMap, is_extract, map_of, prepare_map
from tdvrp.roads.measure import measure, require_geographic, with_table
from tdvrp.roads.osrm.embedded import DamagedMapError, EmbeddedRouter, unload
from tdvrp.roads.osrm.router import Router
from tdvrp.roads.osrm.server import ServerRouter
from tdvrp.roads.progress import ProgressToken


def attach_roads(
    problem: Problem,
    source: str,
    *,
    vehicle: str = "van",
    on_progress: Callable[[str, float], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> tuple[Problem, tuple[str, ...]]:
    """The day with its road table, and notes for the user. An extract also locates addresses, if all are sure."""
    progress, source = ProgressToken(on_progress, should_stop), str(source)
    located: tuple[str, ...] = ()
    router: Router
    if is_address(source):
        router = ServerRouter(source)
    elif is_extract(source):
        require_geographic(problem)
        prepared, router = open_map(source, vehicle, progress.part(0, 0.8))
        matches = look_up(problem, AddressBook(prepared.features_folder).find, progress.part(0.8, 0.85))
        _refuse_doubtful(problem, matches, source)
        if sure := sure_positions(matches):
            problem, located = with_positions(problem, sure), (f"{plural(len(sure), 'place')} located by address.",)
        progress = progress.part(0.85, 1)
    else:
        from tdvrp.formats.matrix.reader import attach_matrix

        return attach_matrix(problem, source)
    table, notes = measure(problem, router, progress, afresh=True)
    return with_table(problem, table), (*located, *notes)


def geometry_for(problem: Problem, routes: Iterable[DrivenRoute], *, server: str | None = None) -> MapGeometry:
    """Streets and paths for a schedule's routes, as far as they are at hand.

    A server is asked only if the user has just named it, as `server`.
    """
    allowed = [ServerRouter(server).source] if server and is_address(server) else []
    builder = GeometryBuilder()
    with contextlib.suppress(PlannerError):
        return builder.make(problem, routes, routers_for(problem, allowed))
    return builder.make(problem, (), {})


def scenery_for(problem: Problem, plan: Plan | None, *, server: str | None = None) -> MapGeometry:
    from tdvrp.schedule import evaluate

    return geometry_for(problem, evaluate(problem, plan).routes if plan else (), server=server)


def routers_for(problem: Problem, allowed_servers: list[str]) -> dict[str, Router]:
    """Those of the day's tables, by profile."""
    routers = (router_for(table, allowed_servers) for table in (problem.roads.table, *problem.roads.other_tables))
    return {router.profile: router for router in routers if router}


def router_for(table: LegTable | None, allowed_servers: list[str]) -> Router | None:
    """What measured this table, if it is prepared or allowed on this computer. A table's own word is not enough."""
    if table and table.kind == "server" and table.source in allowed_servers:
        return ServerRouter(table.source)
    if table and (prepared := map_of(table)) and prepared.can_route(table.profile):
        return EmbeddedRouter(prepared, table.profile)
    return None


def open_map(path: str, vehicle: str, progress: ProgressToken) -> tuple[PreparedMap, EmbeddedRouter]:
    prepared = prepare_map(path, vehicle, progress)
    try:
        return prepared, EmbeddedRouter(prepared, vehicle)
    except DamagedMapError:
        unload()
        shutil.rmtree(prepared.folder, ignore_errors=True)
        return prepare_map(path, vehicle, progress), EmbeddedRouter(prepared, vehicle)


def is_address(source: str) -> bool:
    return re.match(r"\s*[a-zA-Z][a-zA-Z0-9+.-]+://", source) is not None


def _refuse_doubtful(problem: Problem, matches: dict[Unlocated, Match], source: str) -> None:
    skipped = {supplier.id for supplier in problem.suppliers if supplier.skipped}
    faults = [
        Fault(
            cause=f'{place.label}, "{place.address}": {match.doubt}'
            + (f" Nearest: {match.found} at {match.position.y:.6f},{match.position.x:.6f}." if match.position else ""),
            remedy="Correct the address, give its coordinates, or place it by hand in the window.",
        )
        for place, match in matches.items()
        if match.doubt and place.id not in skipped
    ]
    if faults:
        raise InputError(faults, source)
