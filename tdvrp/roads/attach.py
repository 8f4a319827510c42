"""Gives a day real roads: from a map extract, an OSRM server or a matrix."""

from __future__ import annotations

import contextlib
import re
from collections.abc import Callable, Iterable, Mapping

from tdvrp.display.message import Message
from tdvrp.display.names import listed
from tdvrp.errors import Fault, InputError, PlannerError
from tdvrp.model import LegTable, Problem
from tdvrp.roads.addresses.book import AddressBook
from tdvrp.roads.addresses.locate import Match, Unlocated, look_up, sure_positions, with_positions
from tdvrp.roads.addresses.pins import with_remembered_pins
from tdvrp.roads.drawing.geometry import MapGeometry
from tdvrp.roads.extracts.file import is_extract
from tdvrp.roads.maps import map_of
from tdvrp.roads.measure import measure, with_table
from tdvrp.roads.on_map import measure_on_map, open_map
from tdvrp.roads.osrm.router import Router
from tdvrp.roads.osrm.server import ServerRouter
from tdvrp.roads.progress import ProgressToken
from tdvrp.roads.tracing import DrivenRoute, GeometryBuilder


def attach_roads(
    problem: Problem,
    source: str,
    *,
    vehicle: str = "van",
    columns: Mapping[str, str] | None = None,
    on_progress: Callable[[str, float], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> tuple[Problem, tuple[str, ...]]:
    """The day with its road tables, and notes for the user. An extract also locates addresses, if all are sure.

    `vehicle` is the profile of vehicle types that have none. `columns` say which of a matrix's columns is which.
    """
    progress, source = ProgressToken(on_progress, should_stop), str(source)
    if not is_address(source) and not is_extract(source):
        from tdvrp.formats.matrix.reader import attach_matrix

        problem, notes = attach_matrix(problem, source, columns)
        return problem, (*notes, *profile_notes(problem))
    problem, located = with_remembered_pins(problem, moves=False)
    if is_address(source):
        table, notes = measure(problem, ServerRouter(source), progress, afresh=True)
        return with_table(problem, table), (*located, *notes, *profile_notes(problem))
    prepared = open_map(problem, source, vehicle, progress.part(0, 0.8))
    matches = look_up(problem, AddressBook(prepared.features_folder).find, progress.part(0.8, 0.85))
    _refuse_doubtful(problem, matches, source)
    if sure := sure_positions(matches):
        problem = with_positions(problem, sure)
        located += (Message("position:by_address", count=len(sure)).note(),)
    tables, notes = measure_on_map(problem, prepared, vehicle, progress.part(0.85, 1), afresh=True)
    return with_table(problem, *tables), (*located, *notes)


def profile_notes(problem: Problem) -> tuple[str, ...]:
    """For a server or a matrix, which has one table for all vehicles."""
    names = [vehicle.name for vehicle in problem.fleet if vehicle.profile not in ("", "van")]
    return (Message("roads:one_profile", names=listed(names)).note("profile"),) if names else ()


def geometry_for(problem: Problem, routes: Iterable[DrivenRoute], *, server: str | None = None) -> MapGeometry:
    """Streets and paths for a schedule's routes, as far as they are at hand.

    A server is asked only if the user has just named it, as `server`.
    """
    allowed = [ServerRouter(server).source] if server and is_address(server) else []
    builder = GeometryBuilder()
    with contextlib.suppress(PlannerError):
        return builder.make(problem, routes, routers_for(problem, allowed))
    return builder.make(problem, (), {})


def routers_for(problem: Problem, allowed_servers: list[str]) -> dict[str, Router]:
    """Those of the day's tables, by profile."""
    routers = (router_for(table, allowed_servers) for table in (problem.roads.table, *problem.roads.other_tables))
    return {router.profile: router for router in routers if router}


def router_for(table: LegTable | None, allowed_servers: list[str]) -> Router | None:
    """What measured this table, if it is prepared or allowed on this computer. A table's own word is not enough."""
    if table and table.kind == "server" and table.source in allowed_servers:
        return ServerRouter(table.source)
    if table and (prepared := map_of(table)) and prepared.can_route(table.profile):
        return prepared.router(table.profile)
    return None


def is_address(source: str) -> bool:
    return re.match(r"\s*[a-zA-Z][a-zA-Z0-9+.-]+://", source) is not None


def _refuse_doubtful(problem: Problem, matches: dict[Unlocated, Match], source: str) -> None:
    skipped = {supplier.id for supplier in problem.suppliers if supplier.skipped}
    faults = [
        Fault(
            cause=f'{place.label}, "{place.address}": {match.doubt}'
            + (f" Nearest: {match.found} at {match.position.y:.6f},{match.position.x:.6f}." if match.position else ""),
            remedy="Correct the address, give its coordinates, or confirm it once in the window.",
        )
        for place, match in matches.items()
        if match.doubt and place.id not in skipped
    ]
    if faults:
        raise InputError(faults, source)
