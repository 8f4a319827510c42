"""Cuts an area's roads and addresses out of a large extract."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import numpy as np
import osmium

from tdvrp.errors import bad_input
from tdvrp.roads.extracts.area import Area
from tdvrp.roads.extracts.file import damaged
from tdvrp.roads.extracts.pbf import READING_ERRORS, Block, blocks
from tdvrp.roads.progress import ProgressToken

_WAY_KEYS = ("highway", "route", "addr:housenumber")
_RESTRICTIONS = [("type", f"restriction{vehicle}") for vehicle in ("", ":hgv", ":goods", ":motorcar", ":motor_vehicle")]


def cut(extract: Path, area: Area, output: Path, progress: ProgressToken) -> None:
    """Writes the nodes inside, the ways that start or end at one, and their turn restrictions, in one pass.

    A way that leaves the area lacks its outer nodes, as at the edge of any extract.
    """
    try:
        with osmium.SimpleWriter(osmium.io.File(str(output), "pbf,add_metadata=false")) as writer:
            cutter = _Cutter(area, writer)
            for block in blocks(extract):
                progress.report("Cutting the day's area out of the map", block.share)
                cutter.take(block)
    except _UnsortedError:
        raise bad_input("The map's objects are out of order.", "Download it again, or sort it.", path=extract) from None
    except READING_ERRORS as error:
        raise damaged(extract, error) from None
    if not cutter.ways:
        raise bad_input(
            "The map has no roads near this day's places.",
            "Choose a map that covers them, or check that latitude and longitude are not swapped.",
            path=extract,
        )


class _UnsortedError(Exception):
    """Nodes follow ways, so that one pass cannot tell which ways are inside."""


class _Cutter:
    def __init__(self, area: Area, writer: Any) -> None:
        self._area, self._writer = area, writer
        self._node_ids = [np.array([np.iinfo(np.int64).max])]  # so that a search always lands on an id
        self._inside: np.ndarray | None = None
        self.ways: set[int] = set()

    def take(self, block: Block) -> None:
        if block.has_nodes:
            self._take_nodes(block)
        if block.has_ways:
            self._take_ways(block)
        if block.has_relations and block.mentions(b"restriction"):
            for relation in block.objects(osmium.osm.RELATION, osmium.filter.TagFilter(*_RESTRICTIONS)):
                if all(member.ref in self.ways for member in relation.members if member.type == "w"):
                    self._writer.add_relation(relation)

    def _take_nodes(self, block: Block) -> None:
        (ids, x, y), (west, south, east, north) = block.nodes(), self._area
        inside = ids[(x >= west) & (x <= east) & (y >= south) & (y <= north)]
        if len(inside) and self._inside is not None:
            raise _UnsortedError
        if len(inside):
            self._node_ids.append(inside)
            block.copy(osmium.osm.NODE, osmium.filter.IdFilter(inside.tolist()), self._writer)

    def _take_ways(self, block: Block) -> None:
        filters = [osmium.filter.KeyFilter(*_WAY_KEYS)]
        if (ends := block.way_ends()) is not None:
            if not len(likely := ends[0, self._are_inside(ends[1:]).any(axis=0)]):
                return
            filters.insert(0, osmium.filter.IdFilter(likely.tolist()))
        for way in block.objects(osmium.osm.WAY, *filters):
            nodes = way.nodes
            if len(nodes) and self._are_inside(np.array([nodes[0].ref, nodes[len(nodes) - 1].ref])).any():
                self.ways.add(way.id)
                self._writer.add_way(way)

    def _are_inside(self, nodes: np.ndarray) -> np.ndarray:
        if self._inside is None:
            self._inside = np.sort(np.concatenate(self._node_ids))
        return self._inside[np.searchsorted(self._inside, nodes)] == nodes
