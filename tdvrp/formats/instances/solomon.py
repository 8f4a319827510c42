"""Solomon's text format, which Gehring and Homberger's instances also use."""

from __future__ import annotations

import re

from tdvrp.errors import Fault, InputError
from tdvrp.formats.instances.benchmark import FETCH_AGAIN, Instance, is_number, numbers_in, whole
from tdvrp.model.basics import require

_FLEET_HEADING = re.compile(
    r"^\s*VEHICLES?\s+NUMBER[\s:]+(\d+\s+)?CAPACITY(?=[\s:]+(\d|CUST))", re.IGNORECASE | re.MULTILINE
)
_NODE_HEADING = re.compile(r"^[^\S\n]*CUST(OMER)?\b", re.IGNORECASE | re.MULTILINE)
_COLUMNS = ("number", "x", "y", "demand", "ready time", "due date", "service time")


def looks_like_solomon(opening: str) -> bool:
    return bool(_FLEET_HEADING.search(opening))


def read_solomon(text: str) -> Instance:
    fleet_heading = _FLEET_HEADING.search(text)
    node_heading = fleet_heading and _NODE_HEADING.search(text, fleet_heading.end())
    require(node_heading, "The CUSTOMER table is missing.", FETCH_AGAIN)
    assert fleet_heading and node_heading
    fleet_row, table_row = (text.count("\n", 0, heading.end()) + 1 for heading in (fleet_heading, node_heading))
    words = text[fleet_heading.start() : node_heading.start()].replace(":", " ").split()
    fleet = numbers_in([word for word in words if not word.isalpha()], fleet_row + 1)
    require(len(fleet) == 2, "NUMBER and CAPACITY need one number each.", FETCH_AGAIN)

    rows, nodes = _read_nodes(text.split("\n"), table_row)
    numbers = [node[0] for node in nodes]
    titles = [line for line in map(str.strip, text[: fleet_heading.start()].split("\n")) if line[:1] not in "#"]
    return Instance(
        name=titles[-1] if titles else "",
        depot=numbers.index(0) if 0 in numbers else 0,
        positions=[node[1:3] for node in nodes],
        demands=[node[3] for node in nodes],
        windows=[node[4:6] for node in nodes],
        services=[node[6] for node in nodes],
        rows=rows,
        vehicles=whole(fleet[0], "The number of vehicles", fleet_row + 1),
        capacity=fleet[1],
    )


def _read_nodes(lines: list[str], heading_row: int) -> tuple[list[int], list[list[float]]]:
    nodes: list[list[float]] = []
    row_of: dict[float, int] = {}
    faults: list[Fault] = []
    for row, line in enumerate(lines[heading_row:], heading_row + 1):
        words = line.split()
        is_heading = not nodes and not any(map(is_number, words))
        if not words or is_heading or words == ["EOF"] or words[0].startswith("#"):
            continue
        try:
            node = numbers_in(words, row)
        except InputError as error:
            faults += error.faults
            continue
        if len(node) != len(_COLUMNS):
            cause = f"It has {len(node)} numbers, not {len(_COLUMNS)}."
            faults.append(Fault(row=row, cause=cause, remedy=f"Give {', '.join(_COLUMNS)}."))
        elif row_of.setdefault(node[0], row) != row:
            cause = f"Customer {node[0]:g} is also in row {row_of[node[0]]}."
            faults.append(Fault(row=row, cause=cause, remedy="Remove or renumber one of them."))
        else:
            nodes.append(node)
    if faults:
        raise InputError(faults)
    return list(row_of.values()), nodes
