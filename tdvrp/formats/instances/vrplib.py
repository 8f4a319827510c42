"""The VRPLIB format. Unlike the `vrplib` package, this names the row of a fault and refuses rules it would drop."""

from __future__ import annotations

import re
from dataclasses import replace

import numpy as np

from tdvrp.errors import Fault, InputError, bad_input
from tdvrp.formats.instances.benchmark import FETCH_AGAIN, Instance, numbers_in, unsupported
from tdvrp.formats.instances.vrplib_file import VrplibFile
from tdvrp.formats.instances.vrplib_fleet import has_fleet_rules, read_fleet
from tdvrp.model.basics import require

_SIGNATURE = re.compile(r"^\s*(DIMENSION\s*:|DIMENSION\s+\d+\s*$|NODE_COORD_SECTION\b)", re.IGNORECASE | re.MULTILINE)
_TYPES = {"VRP", "CVRP", "ACVRP", "DCVRP", "VRPTW", "CVRPTW", "TSP", "ATSP", "TSPTW"}
_FLEET_TYPES = {"HFVRP", "HVRP", "HFVRPTW", "MDVRP", "MDVRPTW", "MTVRP", "MTVRPTW", "MTVRPTWR", "SDVRPTW"}
# The triangle that each format fills row by row, and its offset from the diagonal. Columns mirror rows.
_TRIANGLES = {
    "LOWER_ROW": (np.tril_indices, -1),
    "UPPER_COL": (np.tril_indices, -1),
    "LOWER_DIAG_ROW": (np.tril_indices, 0),
    "UPPER_DIAG_COL": (np.tril_indices, 0),
    "UPPER_ROW": (np.triu_indices, 1),
    "LOWER_COL": (np.triu_indices, 1),
    "UPPER_DIAG_ROW": (np.triu_indices, 0),
    "LOWER_DIAG_COL": (np.triu_indices, 0),
}


def looks_like_vrplib(opening: str) -> bool:
    return bool(_SIGNATURE.search(opening))


def read_vrplib(text: str) -> Instance:
    file = VrplibFile(text)
    kind = file.word("TYPE", "CVRP")
    if kind not in _TYPES | _FLEET_TYPES:
        raise unsupported(f"the problem type {kind}", file.settings["TYPE"].row)
    is_tour = "TSP" in kind
    require(is_tour or "DEMAND" in file.sections, "DEMAND_SECTION is missing.", FETCH_AGAIN)
    require(is_tour or "CAPACITY" in {*file.settings, *file.sections}, "CAPACITY is missing.", FETCH_AGAIN)
    require("TW" not in kind or "TIME_WINDOW" in file.sections, "TIME_WINDOW_SECTION is missing.", FETCH_AGAIN)
    if kind == "SDVRPTW" and "VEHICLES_ALLOWED_CLIENTS" not in file.sections:
        # The same letters stand for site-dependent and for split-delivery problems.
        raise unsupported("split deliveries", file.settings["TYPE"].row)
    depots = _depots(file)
    instance = Instance(
        name=file.settings["NAME"].text if "NAME" in file.settings else "",
        depot=depots[0],
        other_depots=depots[1:],
        releases=file.column("RELEASE_TIME"),
        positions=file.by_node("NODE_COORD", 2) or file.by_node("DISPLAY_DATA", 2),
        demands=file.column("DEMAND") or [0.0] * len(file.nodes),
        windows=file.by_node("TIME_WINDOW", 2),
        services=file.column("SERVICE_TIME")
        or [0.0 if node in depots else file.number("SERVICE_TIME") or 0.0 for node in range(len(file.nodes))],
        capacity=file.number("CAPACITY"),
        vehicles=file.count("VEHICLES") if "VEHICLES" in file.settings or not is_tour else 1,
        longest_route=_longest_route(file),
        distances=_distances(file),
    )
    if kind not in _FLEET_TYPES and not has_fleet_rules(file):
        return instance
    fleet = read_fleet(file, instance)
    # The published values of these families are costs, with no regard to the number of vehicles.
    has_costs = any(kind.vehicle.fixed_cost or kind.vehicle.distance_cost != 1 for kind in fleet)
    return replace(instance, fleet=fleet, objective="cost" if has_costs else "distance")


def _depots(file: VrplibFile) -> list[int]:
    lines = file.sections.get("DEPOT", [])
    depots = [number for row, text in lines for number in numbers_in(text.split(), row) if number != -1]
    for depot in depots:
        require(depot in file.nodes, f"The depot, node {depot:g}, is not listed.", FETCH_AGAIN)
    if len(set(depots)) > 1 and not {"VEHICLES_DEPOT", "VEHICLES_RELOAD_DEPOT"} & set(file.sections):
        cause = "The file has more than one depot, but does not say which vehicles start where."
        raise InputError([Fault(row=lines[0].row, cause=cause, remedy="Add a VEHICLES_DEPOT_SECTION.")])
    return sorted({file.nodes[depot] for depot in depots}) or [0]


def _longest_route(file: VrplibFile) -> float | None:
    """DISTANCE bounds travel plus service, which is the route's duration only where nobody waits."""
    if file.number("DISTANCE") and "TIME_WINDOW" in file.sections:
        raise unsupported("a DISTANCE limit together with time windows", file.settings["DISTANCE"].row)
    return min(filter(None, map(file.number, ("DISTANCE", "VEHICLES_MAX_DURATION"))), default=None)


def _distances(file: VrplibFile) -> np.ndarray | None:
    kind = file.word("EDGE_WEIGHT_TYPE", "EXPLICIT" if "EDGE_WEIGHT" in file.sections else "EUC_2D")
    if kind not in ("EXPLICIT", "EUC_2D", "EXACT_2D"):
        raise unsupported(f"distances of type {kind}", file.settings["EDGE_WEIGHT_TYPE"].row)
    has_matrix = "EDGE_WEIGHT" in file.sections
    if has_matrix != (kind == "EXPLICIT"):
        raise bad_input(
            f"Distances are {kind}, but there is {'an' if has_matrix else 'no'} EDGE_WEIGHT_SECTION.", FETCH_AGAIN
        )
    if not has_matrix:
        return None
    size, layout = len(file.nodes), file.word("EDGE_WEIGHT_FORMAT", "FULL_MATRIX")
    if layout != "FULL_MATRIX" and layout not in _TRIANGLES:
        raise unsupported(f"a matrix in the format {layout}", file.settings["EDGE_WEIGHT_FORMAT"].row)
    weights = np.concatenate(
        [[], *(np.array(numbers_in(text.split(), row)) for row, text in file.sections["EDGE_WEIGHT"])]
    )
    needed = size**2 if layout == "FULL_MATRIX" else size * (size + (1 if "DIAG" in layout else -1)) // 2
    cause = f"EDGE_WEIGHT_SECTION has {len(weights):,} numbers, but {layout} for {size} nodes needs {needed:,}."
    require(len(weights) == needed, cause, FETCH_AGAIN)
    if layout == "FULL_MATRIX":
        return weights.reshape(size, size)
    indices, offset = _TRIANGLES[layout]
    rows, columns = indices(size, offset)
    matrix = np.zeros((size, size))
    matrix[rows, columns] = matrix[columns, rows] = weights
    return matrix
