"""A PBF extract block by block, so that a reader can skip blocks, report progress and stay small.

osmium decodes each block. Only the nodes' positions and the ways' ends are decoded here, as arrays: osmium has no
filter by area, and would hand Python a country's objects one by one.
"""

from __future__ import annotations

import zlib
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import osmium

# Field numbers in the format's fileformat.proto and osmformat.proto.
_DATA_SIZE, _RAW, _ZLIB = 3, 1, 3
_GROUP, _GRANULARITY, _LAT_OFFSET, _LON_OFFSET = 2, 17, 19, 20
_PLAIN_NODES, _DENSE_NODES, _WAYS, _RELATIONS = 1, 2, 3, 4
_IDS, _LATS, _LONS = 1, 8, 9
_WAY_ID_KEY, _WAY_NODES_KEY = 1 << 3, 8 << 3 | 2
_LARGEST_BLOCK = 32 * 2**20

READING_ERRORS = (RuntimeError, ValueError, LookupError, TypeError, zlib.error, osmium.InvalidLocationError)


class Block:
    """Some thousands of objects. `share` is how much of the file ends with it."""

    def __init__(self, header: bytes, framed: bytes, blob: bytes, share: float) -> None:
        self._header, self._framed, self._blob, self.share = header, framed, blob, share

    @property
    def has_nodes(self) -> bool:
        return self._holds(_PLAIN_NODES) or self._holds(_DENSE_NODES)

    @property
    def has_ways(self) -> bool:
        return self._holds(_WAYS)

    @property
    def has_relations(self) -> bool:
        return self._holds(_RELATIONS)

    def mentions(self, word: bytes) -> bool:
        """False only if no tag has this text."""
        return self._content is None or word in self._content

    def objects(self, kind: Any, *filters: Any) -> Iterator[Any]:
        """osmium's objects, each of which is valid only until the next."""
        reader = osmium.FileProcessor(self._as_file(), kind)
        for one in filters:
            reader = reader.with_filter(one)
        return iter(reader)

    def copy(self, kind: Any, wanted: Any, writer: Any) -> None:
        """Passes objects through the filter `wanted` to `writer`, at osmium's own speed."""
        with osmium.io.Reader(self._as_file(), kind) as reader:
            osmium.apply(reader, wanted, writer)

    def nodes(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Ids, longitudes and latitudes."""
        if self._holds(_PLAIN_NODES):
            rows = [(node.id, node.lon, node.lat) for node in self.objects(osmium.osm.NODE) if node.location.valid()]
            ids, x, y = np.reshape(rows, (-1, 3)).T
            return ids.astype(np.int64), x, y
        groups = [
            dict(_fields(dict(_fields(group))[_DENSE_NODES])) for group in self._groups if _is(group, _DENSE_NODES)
        ]
        ids, lons, lats = (
            np.concatenate([_running_sums(_varints(group.get(field, b""))[0]) for group in groups])
            for field in (_IDS, _LONS, _LATS)
        )
        facts = dict(self._parts)
        x, y = (
            1e-9 * (_signed(facts.get(offset, 0)) + facts.get(_GRANULARITY, 100) * steps)
            for offset, steps in ((_LON_OFFSET, lons), (_LAT_OFFSET, lats))
        )
        return ids, x, y

    def way_ends(self) -> np.ndarray | None:
        """Rows of ids, first nodes and last nodes, or None if only osmium can read the block.

        Every way is there, among a few false columns: another number may look like the key of a way's nodes.
        """
        found = [_way_ends(group) for group in self._groups if _is(group, _WAYS)]
        readable = [ends for ends in found if ends is not None]
        return np.hstack(readable) if readable and len(readable) == len(found) else None

    def _as_file(self) -> Any:
        return osmium.io.FileBuffer(self._file, "pbf")

    @cached_property
    def _file(self) -> bytes:
        return self._header + self._framed

    def _holds(self, kind: int) -> bool:
        return self._content is None or any(_is(group, kind) for group in self._groups)

    @cached_property
    def _content(self) -> bytes | None:
        """None for a rare compression, which leaves all to osmium."""
        blob = dict(_fields(memoryview(self._blob)))
        if _ZLIB in blob:
            return zlib.decompressobj().decompress(blob[_ZLIB], _LARGEST_BLOCK)
        return bytes(blob[_RAW]) if _RAW in blob else None

    @cached_property
    def _parts(self) -> list[tuple[int, Any]]:
        return list(_fields(memoryview(self._content or b"")))

    @property
    def _groups(self) -> list[memoryview]:
        return [value for field, value in self._parts if field == _GROUP]


def blocks(path: Path) -> Iterator[Block]:
    size, header = path.stat().st_size, b""
    with path.open("rb") as file:
        while prefix := file.read(4):
            title = file.read(min(int.from_bytes(prefix, "big"), 2**16))
            length = dict(_fields(memoryview(title)))[_DATA_SIZE]
            if len(blob := file.read(min(length, _LARGEST_BLOCK))) != length:
                raise ValueError("it ends inside a block")
            if header:
                yield Block(header, prefix + title + blob, blob, file.tell() / size)
            else:
                header = prefix + title + blob


def _is(group: memoryview, kind: int) -> bool:
    """A group holds objects of one kind, so its first field tells."""
    return len(group) > 0 and group[0] >> 3 == kind


def _fields(message: memoryview) -> Iterator[tuple[int, Any]]:
    """A protocol buffer's field numbers, each with a whole number or with bytes."""
    at = 0
    while at < len(message):
        key, at = _varint(message, at)
        value, at = _varint(message, at)
        if key & 7 == 0:
            yield key >> 3, value
        elif key & 7 == 2 and at + value <= len(message):
            yield key >> 3, message[at : at + value]
            at += value
        else:
            raise ValueError("a block is garbled")


def _varint(message: memoryview, at: int) -> tuple[int, int]:
    value = 0
    for step in range(10):
        value |= (message[at + step] & 127) << (7 * step)
        if message[at + step] < 128:
            return value, at + step + 1
    raise ValueError("a number is garbled")


def _signed(value: int) -> int:
    return value - 2**64 if value >= 2**63 else value


def _varints(packed: memoryview | bytes) -> tuple[np.ndarray, np.ndarray]:
    """The numbers, and the byte at which each starts."""
    data = np.frombuffer(packed, np.uint8)
    ends = np.flatnonzero(data < 128)
    if not len(ends):
        return ends, ends
    starts = np.concatenate([[0], ends[:-1] + 1])
    shifts = 7 * (np.arange(len(data)) - np.repeat(starts, ends - starts + 1))
    return np.add.reduceat((data & 127).astype(np.int64) << shifts, starts), starts


def _running_sums(zigzag: np.ndarray) -> np.ndarray:
    return np.cumsum((zigzag >> 1) ^ -(zigzag & 1))


def _way_ends(group: memoryview) -> np.ndarray | None:
    """A way holds only numbers, so a group reads as one row of them, in which a key and a length lead the nodes."""
    way_starts, at = [], 0
    while at < len(group):
        way_starts.append(at)
        length, at = _varint(group, at + 1)
        at += length
    values, starts = _varints(group)
    ways = np.searchsorted(starts, way_starts)
    if (values[ways + 2] != _WAY_ID_KEY).any():
        return None
    keys = np.flatnonzero(values[:-2] == _WAY_NODES_KEY)
    lasts = np.searchsorted(starts, starts[keys + 2] + values[keys + 1]) - 1
    sums, ids = _running_sums(values), values[ways[np.searchsorted(ways, keys, "right") - 1] + 3]
    return np.stack([ids, sums[keys + 2] - sums[keys + 1], sums[lasts] - sums[keys + 1]])
