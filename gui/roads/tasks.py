"""The slow steps behind the Roads menu. They run off the window's thread and touch no widget."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace

from tdvrp.model import LegTable, Problem, Traffic
from tdvrp.roads.addresses.book import AddressBook
from tdvrp.roads.addresses.locate import NOT_LOOKED_UP, Match, Unlocated, look_up, sure_positions, with_positions
from tdvrp.roads.addresses.nominatim import Nominatim
from tdvrp.roads.attach import attach_roads, profile_notes
from tdvrp.roads.drawing.geometry import MapGeometry
from tdvrp.roads.drawing.streets import street_corners
from tdvrp.roads.maps import NoAreaError, PreparedMap
from tdvrp.roads.measure import measure, positions_of, with_table
from tdvrp.roads.on_map import map_for_day, measure_on_map, open_map
from tdvrp.roads.osrm.server import ServerRouter
from tdvrp.roads.progress import ProgressToken
from tdvrp.roads.tracing import street_map


@dataclass(frozen=True, kw_only=True)
class Findings:
    """What a step found. A map gives no `tables` while the depot has no position, but a `backdrop` to place it by.

    `needs_town` says that nothing was done, because a large map cannot tell where the day lies.
    """

    tables: tuple[LegTable, ...] = ()
    notes: tuple[str, ...] = ()
    matches: dict[Unlocated, Match] = field(default_factory=dict)
    prepared: PreparedMap | None = None
    vehicle: str = ""
    backdrop: MapGeometry = field(default_factory=MapGeometry)
    needs_town: bool = False

    def applied_to(self, problem: Problem) -> Problem:
        """The day may have been edited while the job ran."""
        problem = with_positions(problem, sure_positions(self.matches))
        if not self.tables:
            return problem
        traffic = problem.traffic if self.tables[0].period_times is None else Traffic()
        return replace(with_table(problem, *self.tables), traffic=traffic)


def from_extract(problem: Problem, path: str, vehicle: str, town: str, progress: ProgressToken) -> Findings:
    try:
        prepared = open_map(problem, path, vehicle, progress.part(0, 0.8), town)
    except NoAreaError:
        return Findings(needs_town=True)
    return _on_map(problem, prepared, vehicle, progress.part(0.8, 1))


def from_map(problem: Problem, prepared: PreparedMap, vehicle: str, progress: ProgressToken) -> Findings:
    prepared = map_for_day(problem, prepared, vehicle, progress.part(0, 0.7))
    return _on_map(problem, prepared, vehicle, progress.part(0.7, 1))


def _on_map(problem: Problem, prepared: PreparedMap, vehicle: str, progress: ProgressToken) -> Findings:
    matches = look_up(problem, AddressBook(prepared.features_folder).find, progress.part(0, 0.3))
    found = Findings(matches=matches, prepared=prepared, vehicle=vehicle)
    problem = found.applied_to(problem)
    if problem.depot.position is None:
        places = positions_of(problem) or street_corners(prepared.features_folder)
        return replace(found, backdrop=street_map(prepared.features_folder, places)) if places else found
    tables, notes = measure_on_map(problem, prepared, vehicle, progress.part(0.3, 1), afresh=True)
    return replace(found, tables=tables, notes=notes)


def from_server(problem: Problem, address: str, progress: ProgressToken) -> Findings:
    table, notes = measure(problem, ServerRouter(address), progress, afresh=True)
    return Findings(tables=(table,), notes=(*notes, *profile_notes(problem)))


def from_matrix(problem: Problem, path: str, columns: Mapping[str, str], progress: ProgressToken) -> Findings:
    progress.report("Reading the matrix", 0.1)
    problem, notes = attach_roads(problem, path, columns=columns)
    return Findings(tables=(problem.roads.table,) if problem.roads.table else (), notes=notes)


def from_addresses(problem: Problem, prepared: PreparedMap | None, server: str, progress: ProgressToken) -> Findings:
    return Findings(matches=look_up(problem, address_finder(problem, prepared, server, progress), progress))


def address_finder(
    problem: Problem, prepared: PreparedMap | None, server: str, progress: ProgressToken
) -> Callable[[str, str], Match]:
    """Asks the map, and then the server, if there is one, about what the map is not sure of."""
    finders: list[Callable[[str, str], Match]] = [AddressBook(prepared.features_folder).find] if prepared else []
    nominatim = Nominatim(server, next(iter(positions_of(problem)), None), progress) if server else None
    finders += [nominatim.find] if nominatim else []

    def find(address: str, firm: str) -> Match:
        best = NOT_LOOKED_UP
        for finder in finders:
            match = finder(address, firm)
            if not match.doubt:
                # The depot is looked up first, and its area then guides the rest.
                if nominatim and nominatim.near is None:
                    nominatim.near = match.position
                return match
            best = best if best.position else match
        return best

    return find
