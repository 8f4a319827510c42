"""A VRPLIB file as settings and sections, with the row of each line."""

from __future__ import annotations

import re
from typing import NamedTuple

from tdvrp.errors import Fault, InputError, bad_input
from tdvrp.formats.instances.benchmark import FETCH_AGAIN, numbers_in, require_size, unsupported, whole
from tdvrp.model.basics import require

_KEYWORD = re.compile(r"([A-Za-z][A-Za-z_0-9]*)\s*:?\s*(.*)")
_REMARKS = {"NAME", "COMMENT", "DISPLAY_DATA_TYPE", "NODE_COORD_TYPE", "BEST_KNOWN", "BKS", "OPTIMAL_VALUE"}
# Each is a setting for all vehicles, or a section with a row for each.
_VEHICLE_FIGURES = {"CAPACITY", "VEHICLES_MAX_DURATION", "VEHICLES_MAX_DISTANCE", "VEHICLES_MAX_RELOADS"}
_VEHICLE_FIGURES |= {"VEHICLES_FIXED_COST", "VEHICLES_UNIT_DISTANCE_COST"}
VEHICLE_SECTIONS = {*_VEHICLE_FIGURES, "VEHICLES_DEPOT", "VEHICLES_RELOAD_DEPOT", "VEHICLES_ALLOWED_CLIENTS"}
_NODE_SECTIONS = {"NODE_COORD", "DISPLAY_DATA", "DEMAND", "TIME_WINDOW", "SERVICE_TIME", "RELEASE_TIME"}
_SECTIONS = {*_NODE_SECTIONS, *VEHICLE_SECTIONS, "EDGE_WEIGHT", "DEPOT"}
_SETTINGS = {"TYPE", "DIMENSION", "VEHICLES", "SERVICE_TIME", "DISTANCE", "EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT"}
_SETTINGS |= _VEHICLE_FIGURES


class _Line(NamedTuple):
    row: int
    text: str


class VrplibFile:
    """The settings and sections. `nodes` gives each node number's place in file order."""

    def __init__(self, text: str) -> None:
        self.settings: dict[str, _Line] = {}
        self.sections: dict[str, list[_Line]] = {}
        self._split(text)
        size = self.count("DIMENSION")
        if size is None:
            raise bad_input("DIMENSION is missing.", "Add it, with the number of nodes including the depot.")
        require_size(size)
        listed = [lines for name, lines in self.sections.items() if name in _NODE_SECTIONS]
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
