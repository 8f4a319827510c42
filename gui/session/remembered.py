"""The fleet, depot and traffic of the last real day, for sheets that bring none."""

from __future__ import annotations

import logging
from dataclasses import replace
from functools import reduce
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal

from gui.session.document import Document
from tdvrp.display.units import Units, fixed
from tdvrp.errors import OutputError
from tdvrp.formats.assumptions import ASSUMED_FLEET, ASSUMED_TRAFFIC
from tdvrp.model import LAST_STOP, Depot, Problem, Project, VehicleType
from tdvrp.model.defaults import blank_day, for_a_working_day
from tdvrp.model.far_places import far_places
from tdvrp.model.presets import PRESET_TITLES, traffic_preset
from tdvrp.model.safety import RECOMMENDED_SAFETY
from tdvrp.notes import kind_of
from tdvrp.register.usual import PARTS, Part, part_of, usual_fleet, with_part
from tdvrp.storage.remembered import Remembered, change_remembered, read_remembered

if TYPE_CHECKING:
    from tdvrp.importing.loading import Loaded

_MOST_DESCRIBED = 3
_FIRST_TRAFFIC = "twin-peaks"


def recall(part: Part) -> Problem | None:
    """A day without suppliers, of which only this part counts."""
    return part_of(read_remembered().register, part)


def remember(parts: list[Part], problem: Problem) -> tuple[str, ...]:
    """Gives notes for the user."""

    def changed(known: Remembered) -> Remembered:
        return known._replace(register=reduce(lambda old, part: with_part(old, part, problem), parts, known.register))

    try:
        return change_remembered(changed) if parts and problem.real_units else ()
    except OutputError as error:
        logging.getLogger(__name__).warning("The %s could not be remembered: %s", ", ".join(parts), error)
        return ()


def last_depot() -> Depot | None:
    known = recall("depot")
    return known.depot if known and known.geographic else None


def complete(problem: Problem, *, has_fleet: bool, has_traffic: bool) -> tuple[Problem, list[str]]:
    """The day with what it lacked, and a sentence for each thing added."""
    register, _, troubles = read_remembered()
    notes = [*troubles]
    if not has_fleet and (known := part_of(register, "fleet")):
        problem = _with_places_of(known, problem)
        problem = replace(problem, fleet=tuple(_based_in(problem, vehicle) for vehicle in known.fleet))
        trips = " Each makes one trip." * all(vehicle.trips == 1 for vehicle in problem.fleet)
        notes.append(f"Using your last fleet: {_describe_fleet(problem)}.{trips} Change it under Fleet.")
    if has_traffic:
        return problem, notes
    if known := part_of(register, "traffic"):
        traffic = known.traffic if known.geographic == problem.geographic else replace(known.traffic, zones=())
        notes.append(f"Using your last traffic: {PRESET_TITLES.get(traffic.name, traffic.name)}.")
    else:
        traffic = traffic_preset(_FIRST_TRAFFIC, problem)
        notes.append(f"Traffic is assumed: {PRESET_TITLES[_FIRST_TRAFFIC]}. Set your own rush hours under Traffic.")
    return replace(problem, traffic=traffic), notes


def complete_sheet(loaded: Loaded) -> tuple[Project, list[str]]:
    """Remembers what the sheet brought, adds what it lacks, and drops the reader's notes that no longer hold."""
    problem = loaded.project.problem
    # The depot may have been typed into a dialog, and nobody has saved that yet.
    is_depot_likely = all(far.place is not problem.depot for far in far_places(problem))
    is_brought = {"fleet": loaded.has_fleet, "traffic": loaded.has_traffic, "depot": is_depot_likely}
    troubles = remember([part for part in PARTS if is_brought[part]], problem)
    whole, added = complete(
        problem, has_fleet=loaded.has_fleet or loaded.needs_own_fleet, has_traffic=loaded.has_traffic
    )
    outdated = (ASSUMED_TRAFFIC,) if whole.fleet is problem.fleet else (ASSUMED_TRAFFIC, ASSUMED_FLEET)
    kept = [note for note in loaded.notes if kind_of(note) not in outdated]
    return replace(loaded.project, problem=whole), [*troubles, *added, *kept]


def empty_day() -> tuple[Problem, list[str]]:
    """A day without suppliers. Unless a fleet is remembered, its vans make second trips in a limited shift."""
    blank = blank_day()
    blank = replace(blank, fleet=tuple(map(for_a_working_day, blank.fleet)), safety=RECOMMENDED_SAFETY)
    depot = last_depot()
    problem, notes = complete(replace(blank, depot=depot or blank.depot), has_fleet=False, has_traffic=False)
    return problem, [f"Using your last depot: {depot.name}.", *notes] if depot else notes


def _with_places_of(known: Problem, problem: Problem) -> Problem:
    """The day with the remembered homes and further depots, if it works from the same depot and has none itself."""
    is_same_base = known.depot.position is not None and known.depot.position == problem.depot.position
    if problem.other_depots or not is_same_base or problem.roads.table or problem.depot.id in problem.numbers:
        return problem
    taken = {*problem.numbers, problem.depot.id}
    return replace(problem, other_depots=tuple(one for one in known.other_depots if one.id not in taken))


def _based_in(problem: Problem, vehicle: VehicleType) -> VehicleType:
    """The vehicle on a new day: ticked in, and without the depots and homes that this day lacks."""
    known = {*problem.depot_numbers, LAST_STOP}
    start, end = (place if place in known else "" for place in (vehicle.start, vehicle.end))
    unload_at = vehicle.unload_at & {depot.id for depot in problem.depots if not depot.is_home}
    return replace(vehicle, start=start, end=end, unload_at=unload_at, available=True)


def _describe_fleet(problem: Problem) -> str:
    def describe(name: str, count: int | None, capacity: tuple[float, ...]) -> str:
        size = f" of {Units.of(problem).weight(capacity[0])}" if capacity and capacity[0] < float("inf") else ""
        return f"{name}{size}, as many as needed" if count is None else f"{fixed(count)} × {name}{size}"

    if len(problem.fleet) > _MOST_DESCRIBED:
        names = ", ".join(vehicle.driver or vehicle.name for vehicle in problem.fleet[:_MOST_DESCRIBED])
        return f"{names} and {fixed(len(problem.fleet) - _MOST_DESCRIBED)} more"
    return "; ".join(describe(vehicle.name, vehicle.count, vehicle.capacity) for vehicle in problem.fleet)


class Memory(QObject):
    """On saving, remembers each part that the user has edited, or all of a workspace's. Samples are not their own."""

    message = Signal(str)

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self._known = document.problem
        document.opened.connect(self._start_day)
        document.saved.connect(self._keep)

    def _start_day(self) -> None:
        self._known = self._document.problem

    def _keep(self) -> None:
        document = self._document
        problem, before = document.problem, self._known
        self._known = problem
        parts = [part for part in PARTS if document.workspace or _stated(part, problem) != _stated(part, before)]
        if document.workspace:
            register = document.workspace.register
            problem = replace(register.base.problem, fleet=usual_fleet(register))
        if not document.is_sample and (notes := remember(parts, problem)):
            self.message.emit(" ".join(notes))


def _stated(part: Part, problem: Problem) -> object:
    return (problem.fleet, problem.other_depots) if part == "fleet" else getattr(problem, part)
