"""A workspace as packed parts: one for the register, one for each day, and one for each road table.

A part is JSON, compressed with zlib. Those that were read stay in memory, so no day needs its file again.
"""

from __future__ import annotations

import contextlib
import datetime
import weakref
import zlib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any, TypeVar, cast
from weakref import WeakKeyDictionary, WeakValueDictionary

import msgspec

from tdvrp.errors import InputError, bad_input
from tdvrp.model import LegTable
from tdvrp.register import Day, DayState, StoredDay, Workspace
from tdvrp.storage.codec import Codec, Context
from tdvrp.storage.database import Contents, Entry, digest_of
from tdvrp.storage.json_text import compact_json
from tdvrp.storage.road_tables import TableRecord, pack_table, unpack_table, with_copies, without_copies

Value = TypeVar("Value")
_REGISTER = "register"


class _ExtendedTable(msgspec.Struct, forbid_unknown_fields=True):
    """A stored road table with further places, each given by its id and the row that it repeats."""

    digest: str
    copies: tuple[tuple[str, int], ...]


_CODEC = Codec(table_type=str | _ExtendedTable, kept_apart={(Workspace, "days")})


@dataclass(frozen=True)
class _Part:
    """`tables` has the road tables that it refers to, by digest."""

    digest: str
    data: bytes
    tables: Mapping[str, bytes]

    def entry(self, name: str, state: str = "") -> Entry:
        return Entry(name, state, self.digest, " ".join(sorted(self.tables)))


# Each day and table is packed once. Days cannot be hashed, so they are known by identity for as long as they live.
_day_parts: dict[int, _Part] = {}
_table_parts: WeakKeyDictionary[LegTable, _Part] = WeakKeyDictionary()
_tables: WeakValueDictionary[str, LegTable] = WeakValueDictionary()


def pack_workspace(workspace: Workspace) -> Contents:
    """Raises msgspec.DecodeError for a value that could not be read back."""
    parts: dict[str, bytes] = {}
    entries = []
    days = [(date.isoformat(), day.state, _part_of(day)) for date, day in workspace.days.items()]
    for name, state, part in [(_REGISTER, "", _pack(workspace)), *days]:
        entries.append(part.entry(name, state))
        parts |= {**part.tables, part.digest: part.data}
    return Contents(frozenset(entries), parts)


def unpack_workspace(contents: Contents, path: Path) -> Workspace:
    """`path` is only for errors."""
    days, register = {}, None
    for entry in sorted(contents.entries):
        tables = {digest: contents.parts[digest] for digest in entry.road_tables.split()}
        part = _Part(entry.part, contents.parts[entry.part], tables)
        if entry.name == _REGISTER:
            register = part
            continue
        with _as_damage("The list of days", path):
            date = datetime.date.fromisoformat(entry.name)
        days[date] = StoredDay(cast(DayState, entry.state), partial(_unpack_day, part, entry.name, path))
        _remember(days[date], part)
    with _as_damage("The register", path):
        if register is None:
            raise bad_input("It is missing.")
        return replace(_unpack(Workspace, register), days=days)


def _part_of(day: Day | StoredDay) -> _Part:
    return _day_parts.get(id(day)) or _remember(day, _pack(day.whole))


def _remember(day: Day | StoredDay, part: _Part) -> _Part:
    _day_parts[id(day)] = part
    weakref.finalize(day, _day_parts.pop, id(day), None)
    return part


def _pack(value: Workspace | Day) -> _Part:
    tables = {}

    def refer_to(table: LegTable) -> str | _ExtendedTable:
        table, copies = without_copies(table)
        part = _table_parts.get(table)
        if part is None:
            # The matrices are packed already, and only their base64 is left to undo.
            packer = zlib.compressobj(1, strategy=zlib.Z_HUFFMAN_ONLY)
            data = packer.compress(compact_json(pack_table(table))) + packer.flush()
            part = _table_parts[table] = _Part(digest_of(data), data, {})
        tables[part.digest] = part.data
        return _ExtendedTable(part.digest, copies) if copies else part.digest

    text = compact_json(_CODEC.pack(value, Context(refer_to)))
    _decode(text, _CODEC.record_type(type(value)))  # never write what would be refused
    data = zlib.compress(text)
    return _Part(digest_of(data), data, tables)


def _unpack_day(part: _Part, name: str, path: Path) -> Day:
    with _as_damage(f"The day {name}", path):
        day = _unpack(Day, part)
    _remember(day, part)
    return day


def _unpack(kind: type[Value], part: _Part) -> Value:
    def table_of(reference: str | _ExtendedTable) -> LegTable:
        if isinstance(reference, _ExtendedTable):
            return with_copies(table_of(reference.digest), reference.copies)
        table = _tables.get(reference)
        if table is None:
            data = part.tables[reference]
            table = _tables[reference] = unpack_table(_decode(zlib.decompress(data), TableRecord))
            _table_parts[table] = _Part(reference, data, {})
        return table

    return _CODEC.unpack(kind, _decode(zlib.decompress(part.data), _CODEC.record_type(kind)), Context(table_of))


def _decode(text: bytes, record_type: Any) -> Any:
    return msgspec.json.decode(text, type=record_type, strict=False)


@contextlib.contextmanager
def _as_damage(what: str, path: Path) -> Iterator[None]:
    try:
        yield
    except (ValueError, LookupError, OverflowError, zlib.error, msgspec.DecodeError) as error:
        cause = error.faults[0].cause if isinstance(error, InputError) else f"{error}."
        raise bad_input(f"{what} of the workspace cannot be read. {cause}", "Open a backup.", path=path) from error
