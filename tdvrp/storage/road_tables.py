"""Road tables in a saved file: compact, and exact to the last bit."""

from __future__ import annotations

import math
import zlib
from collections.abc import Iterator, Sequence
from typing import Any, Literal
from weakref import WeakKeyDictionary

import numpy as np
from msgspec import Struct

from tdvrp.errors import bad_input
from tdvrp.model import LegTable, Point
from tdvrp.model.basics import require

_ARRAYS = ("distance", "time", "road_class", "period_times")
_MOST_UNPACKED_BYTES = 2**31
_BLOCK = 2**20
_MISFIT = "The road table does not fit its list of places."


class ArrayRecord(Struct, kw_only=True, forbid_unknown_fields=True):
    """A packed matrix.

    `data` is base64 of zlib of the little-endian values: all their first bytes, then all their second, and so on.
    """

    type: Literal["uint8", "int32", "int64", "float32", "float64"]
    data: bytes


class TableRecord(Struct, kw_only=True, forbid_unknown_fields=True):
    kind: Literal["instance", "matrix", "map", "server"]
    source: str = ""
    profile: str = ""
    ids: tuple[str, ...]
    positions: tuple[tuple[float, float] | None, ...] | None = None
    period_changes: tuple[float, ...] = ()
    distance: ArrayRecord
    time: ArrayRecord | None = None
    road_class: ArrayRecord | None = None
    period_times: ArrayRecord | None = None


# Packing is most of a save's work, and autosave meets the same table again and again.
_packed: WeakKeyDictionary[LegTable, TableRecord] = WeakKeyDictionary()


def pack_table(table: LegTable) -> TableRecord:
    record = _packed.get(table)
    if record is None:
        arrays: dict[str, Any] = {
            name: _pack(values) for name in _ARRAYS if (values := getattr(table, name)) is not None
        }
        record = _packed[table] = TableRecord(
            kind=table.kind,
            source=table.source,
            profile=table.profile,
            ids=table.ids,
            positions=table.positions,
            period_changes=table.period_changes,
            **arrays,
        )
    return record


def unpack_table(record: TableRecord) -> LegTable:
    size = len(record.ids) + 1
    arrays = {
        name: _unpack(packed, (len(record.period_changes) + 1, size, size) if name == "period_times" else (size, size))
        for name in _ARRAYS
        if (packed := getattr(record, name)) is not None
    }
    positions = None if record.positions is None else tuple(at and Point(*at) for at in record.positions)
    table = LegTable(
        kind=record.kind,
        source=record.source,
        profile=record.profile,
        ids=record.ids,
        positions=positions,
        period_changes=record.period_changes,
        **arrays,
    )
    _packed[table] = record
    return table


def without_copies(table: LegTable) -> tuple[LegTable, tuple[tuple[str, int], ...]]:
    """The table less the last places that only repeat an earlier one's legs, and their ids with the rows they repeat.

    A day's further calls at a site are such places, and differ from day to day.
    """
    size = len(table.distance)
    copies: list[tuple[str, int]] = []
    while size > 1 and (alike := (table.distance[: size - 1] == table.distance[size - 1]).all(axis=1)).any():
        size -= 1
        copies.insert(0, (table.ids[size - 1], int(alike.argmax())))
    if copies:
        core = table.with_rows(range(size), table.ids[: size - 1])
        if with_copies(core, copies) == table:
            return core, tuple(copies)
    return table, ()


def with_copies(table: LegTable, copies: Sequence[tuple[str, int]]) -> LegTable:
    ids, rows = zip(*copies, strict=True)
    return table.with_rows([*range(len(table.distance)), *rows], (*table.ids, *ids))


def _pack(values: np.ndarray) -> ArrayRecord:
    name: Any = values.dtype.name
    if name not in ("uint8", "int32", "float32"):
        name = "float64" if values.dtype.kind == "f" else "int64"
    flat = np.ascontiguousarray(values, np.dtype(name).newbyteorder("<")).reshape(-1, 1)
    # Like bytes side by side pack well, and run lengths with Huffman codes are enough for them.
    packer = zlib.compressobj(1, strategy=zlib.Z_RLE)
    planes = [packer.compress(plane.tobytes()) for plane in flat.view(np.uint8).T]
    return ArrayRecord(type=name, data=b"".join([*planes, packer.flush()]))


def _unpack(record: ArrayRecord, shape: tuple[int, ...]) -> np.ndarray:
    dtype, count = np.dtype(record.type).newbyteorder("<"), math.prod(shape)
    length, filled = count * dtype.itemsize, 0
    require(length <= _MOST_UNPACKED_BYTES, "The road table is too large to open.")
    values = np.empty((count, dtype.itemsize), np.uint8)
    for block in _blocks(record.data):
        require(filled + len(block) <= length, _MISFIT)
        while len(block):
            plane, start = divmod(filled, count)
            part, block = block[: count - start], block[count - start :]
            values[start : start + len(part), plane] = part
            filled += len(part)
    require(filled == length, _MISFIT)
    return values.view(dtype).reshape(shape)


def _blocks(data: bytes) -> Iterator[np.ndarray]:
    """The unpacked bytes a block at a time, so that a large table is never in memory twice."""
    unpacker = zlib.decompressobj()
    try:
        for start in range(0, len(data), _BLOCK):
            packed = data[start : start + _BLOCK]
            while block := unpacker.decompress(packed, _BLOCK):
                yield np.frombuffer(block, np.uint8)
                packed = unpacker.unconsumed_tail
    except zlib.error as error:
        raise bad_input("The road table cannot be unpacked.") from error
    require(unpacker.eof, "The road table is cut short.")
