"""The VRPLIB format. Unlike the `vrplib` package, this names the row of a fault and refuses rules it would drop."""

from __future__ import annotations

import re
from typing import NamedTuple

import numpy as np

from tdvrp.errors import Fault, InputError, bad_input
from tdvrp.formats.instances.benchmark import FETCH_AGAIN, Instance, numbers_in, require_size, unsupported, whole
from tdvrp.model.basics import require

_KEYWORD = re.compile(r"([A-Za-z][A-Za-z_0-9]*)\s*:?\s*(.*)")
_SIGNATURE = re.compile(r"^\s*(DIMENSION\s*:|DIMENSION\s+\d+\s*$|NODE_COORD_SECTION\b)", re.IGNORECASE | re.MULTILINE)
_REMARKS = {"NAME", "COMMENT", "DISPLAY_DATA_TYPE", "NODE_COORD_TYPE", "BEST_KNOWN", "BKS", "OPTIMAL_VALUE"}
_SETTINGS = {"TYPE", "DIMENSION", "CAPACITY", "VEHICLES", "SERVICE_TIME", "DISTANCE", "VEHICLES_MAX_DURATION"}
_SETTINGS |= {"EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT"}
_SECTIONS = {"NODE_COORD", "DISPLAY_DATA", "DEMAND", "TIME_WINDOW", "SERVICE_TIME", "EDGE_WEIGHT", "DEPOT"}
_TYPES = {"VRP", "CVRP", "ACVRP", "DCVRP", "VRPTW", "CVRPTW", "TSP", "ATSP", "TSPTW"}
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


class _Line(NamedTuple):
    row: int
    text: str


def looks_like_vrplib(opening: str) -> bool:
    return bool(_SIGNATURE.search(opening))


def read_vrplib(text: str) -> Instance:
    file = _File(text)
    kind = file.word("TYPE", "CVRP")
    if kind not in _TYPES:
        raise unsupported(f"the problem type {kind}", file.settings["TYPE"].row)
    is_tour = "TSP" in kind
    require(is_tour or "DEMAND" in file.sections, "DEMAND_SECTION is missing.", FETCH_AGAIN)
    require(is_tour or "CAPACITY" in file.settings, "CAPACITY is missing.", FETCH_AGAIN)
    require("TW" not in kind or "TIME_WINDOW" in file.sections, "TIME_WINDOW_SECTION is missing.", FETCH_AGAIN)
    depot = _depot(file)
    return Instance(
        name=file.settings["NAME"].text if "NAME" in file.settings else "",
        depot=depot,
        positions=file.by_node("NODE_COORD", 2) or file.by_node("DISPLAY_DATA", 2),
        demands=file.column("DEMAND") or [0.0] * len(file.nodes),
        windows=file.by_node("TIME_WINDOW", 2),
        services=file.column("SERVICE_TIME")
        or [0.0 if node == depot else file.number("SERVICE_TIME") or 0.0 for node in range(len(file.nodes))],
        capacity=file.number("CAPACITY"),
        vehicles=file.count("VEHICLES") if "VEHICLES" in file.settings or not is_tour else 1,
        longest_route=_longest_route(file),
        distances=_distances(file),
    )


class _File:
    """The settings and sections. `nodes` gives each node number's place in file order."""

    def __init__(self, text: str) -> None:
        self.settings: dict[str, _Line] = {}
        self.sections: dict[str, list[_Line]] = {}
        self._split(text)
        size = self.count("DIMENSION")
        if size is None:
            raise bad_input("DIMENSION is missing.", "Add it, with the number of nodes including the depot.")
        require_size(size)
        listed = [lines for name, lines in self.sections.items() if name not in ("EDGE_WEIGHT", "DEPOT")]
        numbers = [numbers_in(line.text.split()[:1], line.row)[0] for line in listed[0]] if listed else []
        if "EDGE_WEIGHT" in self.sections:
            numbers = sorted(numbers) or [float(number) for number in range(1, size + 1)]
        self.nodes = {number: place for place, number in enumerate(dict.fromkeys(numbers))}
        require(len(self.nodes) == size, f"DIMENSION is {size}, but {len(self.nodes)} nodes are listed.", FETCH_AGAIN)

    def _split(self, text: str) -> None:
        section = None
        for row, line in enumerate(map(str.strip, text.split("\n")), 1):
            if not line or line.startswith("#"):
                continue
            keyword = _KEYWORD.fullmatch(line) if line[0].isalpha() else None
            if keyword is None:
                if section is None:
                    cause = f'"{line[:40]}" is neither a setting nor part of a section.'
                    raise InputError([Fault(row=row, cause=cause, remedy=FETCH_AGAIN)])
                section.append(_Line(row, line))
                continue
            key, value, section = keyword[1].upper(), keyword[2], None
            name = key.removesuffix("_SECTION")
            if key == "EOF":
                continue
            if key not in _REMARKS and (key in self.settings or (name != key and name in self.sections)):
                raise InputError([Fault(row=row, cause=f"{key} is given twice.", remedy="Remove one.")])
            if name != key and name in _SECTIONS:
                section = self.sections[name] = [_Line(row, value)] if value else []
            elif key in _SETTINGS or key in _REMARKS:
                self.settings[key] = _Line(row, value)
            else:
                raise unsupported(key[:40], row)

    def word(self, key: str, default: str) -> str:
        return (self.settings[key].text.upper().split() or [default])[0] if key in self.settings else default

    def number(self, key: str) -> float | None:
        line = self.settings.get(key)
        return numbers_in([line.text], line.row)[0] if line else None

    def count(self, key: str) -> int | None:
        number = self.number(key)
        return None if number is None else whole(number, key, self.settings[key].row)

    def column(self, name: str) -> list[float] | None:
        entries = self.by_node(name, 1)
        return [entry[0] for entry in entries] if entries else None

    def by_node(self, name: str, width: int) -> list[list[float]] | None:
        if name not in self.sections:
            return None
        entries: dict[int, list[float]] = {}
        for row, text in self.sections[name]:
            number, *values = numbers_in(text.split(), row)
            if len(values) != width:
                cause = f"{name}_SECTION takes {width + 1} numbers a row, but this has {len(values) + 1}."
            elif number not in self.nodes:
                cause = f"There is no node {number:g}."
            elif self.nodes[number] in entries:
                cause = f"Node {number:g} is in {name}_SECTION twice."
            else:
                entries[self.nodes[number]] = values
                continue
            raise InputError([Fault(row=row, cause=cause, remedy=FETCH_AGAIN)])
        for number, place in self.nodes.items():
            require(place in entries, f"{name}_SECTION has no row for node {number:g}.", FETCH_AGAIN)
        return [entries[place] for place in range(len(entries))]


def _depot(file: _File) -> int:
    lines = file.sections.get("DEPOT", [])
    depots = [number for row, text in lines for number in numbers_in(text.split(), row) if number != -1]
    if not depots:
        return 0
    if len(depots) > 1:
        raise unsupported("more than one depot", lines[0].row)
    require(depots[0] in file.nodes, f"The depot, node {depots[0]:g}, is not listed.", FETCH_AGAIN)
    return file.nodes[depots[0]]


def _longest_route(file: _File) -> float | None:
    """DISTANCE bounds travel plus service, which is the route's duration only where nobody waits."""
    if file.number("DISTANCE") and "TIME_WINDOW" in file.sections:
        raise unsupported("a DISTANCE limit together with time windows", file.settings["DISTANCE"].row)
    return min(filter(None, map(file.number, ("DISTANCE", "VEHICLES_MAX_DURATION"))), default=None)


def _distances(file: _File) -> np.ndarray | None:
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
