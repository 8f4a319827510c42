"""The slow steps behind the Roads menu. They run off the window's thread and touch no widget."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, replace

from tdvrp.model import LegTable, Problem, Traffic
from tdvrp.roads.addresses.book import AddressBook
from tdvrp.roads.addresses.locate import NOT_LOOKED_UP, Match, Unlocated, look_up, sure_positions, with_positions
from tdvrp.roads.addresses.nominatim import Nominatim
from tdvrp.roads.attach import open_map
from tdvrp.roads.drawing.geometry import MapGeometry
from tdvrp.roads.drawing.streets import street_corners, streets_around
from tdvrp.roads.maps import PreparedMap
from tdvrp.roads.measure import measure, positions_of, require_geographic, with_table
from tdvrp.roads.osrm.embedded import EmbeddedRouter
from tdvrp.roads.osrm.router import OSM_CREDIT
from tdvrp.roads.osrm.server import ServerRouter
from tdvrp.roads.progress import ProgressToken


@dataclass(frozen=True, kw_only=True)
class Findings:
    """A map gives no `table` while the depot has no position, but its streets, as `backdrop`, to place it by."""

    table: LegTable | None = None
    notes: tuple[str, ...] = ()
    matches: dict[Unlocated, Match] = field(default_factory=dict)
    prepared: PreparedMap | None = None
    vehicle: str = ""
    backdrop: MapGeometry = field(default_factory=MapGeometry)

    def applied_to(self, problem: Problem) -> Problem:
        """The day may have been edited while the job ran."""
        problem = with_positions(problem, sure_positions(self.matches))
        if self.table is None:
            return problem
        traffic = problem.traffic if self.table.period_times is None else Traffic()
        return replace(with_table(problem, self.table), traffic=traffic)


def from_extract(problem: Problem, path: str, vehicle: str, progress: ProgressToken) -> Findings:
    require_geographic(problem)
    prepared, _ = open_map(path, vehicle, progress.part(0, 0.8))
    return from_map(problem, prepared, vehicle, progress.part(0.8, 1))


def from_map(problem: Problem, prepared: PreparedMap, vehicle: str, progress: ProgressToken) -> Findings:
    matches = look_up(problem, AddressBook(prepared.features_folder).find, progress.part(0, 0.3))
    found = Findings(matches=matches, prepared=prepared, vehicle=vehicle)
    problem = found.applied_to(problem)
    if problem.depot.position is None:
        places = positions_of(problem) or street_corners(prepared.features_folder)
        streets = streets_around(prepared.features_folder, places) if places else ()
        return replace(found, backdrop=MapGeometry(streets=streets, credit=OSM_CREDIT))
    table, notes = measure(problem, EmbeddedRouter(prepared, vehicle), progress.part(0.3, 1), afresh=True)
    return replace(found, table=table, notes=notes)


def from_server(problem: Problem, address: str, progress: ProgressToken) -> Findings:
    table, notes = measure(problem, ServerRouter(address), progress, afresh=True)
    return Findings(table=table, notes=notes)


def from_matrix(problem: Problem, path: str, progress: ProgressToken) -> Findings:
    from tdvrp.formats.matrix.reader import attach_matrix

    progress.report("Reading the matrix", 0.1)
    problem, notes = attach_matrix(problem, path)
    return Findings(table=problem.roads.table, notes=notes)


def from_addresses(problem: Problem, prepared: PreparedMap | None, server: str, progress: ProgressToken) -> Findings:
    """The server, if there is one, hears only of addresses that the map is not sure of."""
    finders: list[Callable[[str], Match]] = [AddressBook(prepared.features_folder).find] if prepared else []
    if server:
        finders.append(Nominatim(server, problem.depot.position, progress).find)

    def find(address: str) -> Match:
        best = NOT_LOOKED_UP
        for finder in finders:
            match = finder(address)
            if not match.doubt:
                return match
            best = best if best.position else match
        return best

    return Findings(matches=look_up(problem, find, progress))
