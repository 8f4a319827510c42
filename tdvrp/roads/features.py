"""Reads an extract's streets and addresses, in one pass, into files that are quick to consult."""

from __future__ import annotations

import contextlib
import mmap
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import osmium

from tdvrp.roads.addresses.book_writer import AddressBookWriter
from tdvrp.roads.drawing.street_names import StreetNameWriter
from tdvrp.roads.drawing.streets import RANK_OF_HIGHWAY, StreetWriter
from tdvrp.roads.extracts.file import damaged
from tdvrp.roads.progress import ProgressToken

_WKB_HEADER = 9
_AREA_TAGS = ("addr:city", "addr:suburb", "addr:town", "addr:village", "addr:hamlet")


def read_features(extract: Path, extension: str, folder: Path, progress: ProgressToken) -> None:
    lines, names = osmium.geom.WKBFactory(), StreetNameWriter(folder)
    with contextlib.closing(StreetWriter(folder)) as streets, contextlib.closing(AddressBookWriter(folder)) as book:
        try:
            for count, thing in enumerate(_tagged_things(extract, extension)):
                if count % 1000 == 0:
                    # The total is unknown, so the share only creeps towards the end.
                    progress.report("Reading streets and addresses", count / (count + 200_000))
                if thing.is_node():
                    if thing.location.valid():
                        _note_address(thing.tags, thing.location.lon, thing.location.lat, book)
                    continue
                rank = RANK_OF_HIGHWAY.get(thing.tags.get("highway", "").removesuffix("_link"))
                named = "highway" in thing.tags and "name" in thing.tags
                if (rank is not None or named or "addr:housenumber" in thing.tags) and len(line := _line(thing, lines)):
                    if "addr:housenumber" in thing.tags:
                        x, y = ((line.min(axis=0) + line.max(axis=0)) / 2).tolist()
                        _note_address(thing.tags, x, y, book)
                    if named:
                        book.add(thing.tags["name"], "", "", "", *line[len(line) // 2].tolist())
                    if rank is not None:
                        streets.add(rank, line)
                        if named and "tunnel" not in thing.tags and thing.tags.get("area") != "yes":
                            names.add(thing.tags["name"], rank, line)
        except (RuntimeError, ValueError, osmium.InvalidLocationError) as error:
            raise damaged(extract, error) from None
    names.write()


def _tagged_things(extract: Path, extension: str) -> Iterator[Any]:
    # osmium cannot open every name on Windows, so it gets the bytes. The mapping closes when the reader lets go.
    with extract.open("rb") as file:
        content = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
    reader = osmium.FileProcessor(osmium.io.FileBuffer(content, extension[1:]), osmium.osm.NODE | osmium.osm.WAY)
    yield from reader.with_locations().with_filter(osmium.filter.KeyFilter("highway", "addr:housenumber", "place"))


def _line(way: Any, lines: Any) -> np.ndarray:
    try:
        return np.frombuffer(bytes.fromhex(lines.create_linestring(way)), float, offset=_WKB_HEADER).reshape(-1, 2)
    except (osmium.InvalidLocationError, RuntimeError):
        # The edge of the extract cuts this way, or it has a single point.
        return np.array([(node.lon, node.lat) for node in way.nodes if node.location.valid()]).reshape(-1, 2)


def _note_address(tags: Any, x: float, y: float, book: AddressBookWriter) -> None:
    if "place" in tags and "name" in tags:
        book.add_area(tags["name"], x, y)
    if (number := tags.get("addr:housenumber")) and (street := tags.get("addr:street") or tags.get("addr:place")):
        town = ", ".join(filter(None, map(tags.get, _AREA_TAGS)))
        book.add(street, number, town, tags.get("addr:postcode", ""), x, y)
