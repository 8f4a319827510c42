"""A mapping as a file to keep or pass on. Sheets and columns are known by their headers, not by their places."""

from __future__ import annotations

import os
from dataclasses import replace

import msgspec

from tdvrp.errors import InputError, bad_input
from tdvrp.formats.cells import quoted
from tdvrp.formats.text import read_bytes
from tdvrp.importing.columns import ROLES, field_of, units_of
from tdvrp.importing.mapping import ColumnMapping, Mapping, SheetMapping, word_key
from tdvrp.importing.options import CHOICES, ROW_TYPES, SHEET_CHOICES
from tdvrp.storage.atomic import write_atomically
from tdvrp.storage.json_text import explain_json_error, json_as_utf8, json_bytes

FORMAT, VERSION, SUFFIX = "tdvrp-mapping", 1, ".tdvrpm"
_REMEDY = "Correct it, or save the mapping again."


class _Column(msgspec.Struct, omit_defaults=True, forbid_unknown_fields=True):
    header: str
    field: str | None
    unit: str = ""
    decimal: str = ""
    date_order: str = ""
    days: list[int] = []
    words: dict[str, str] = {}


class _Sheet(msgspec.Struct, forbid_unknown_fields=True):
    role: str
    name: str = ""
    constants: dict[str, str] = {}
    choices: dict[str, str] = {}
    depots: list[str] = []
    columns: list[_Column] = []


class _Head(msgspec.Struct):
    format: str = ""
    version: int = 0


class _File(_Head, forbid_unknown_fields=True):
    encoding: str | None = None
    sheets: list[_Sheet] = []


def encode_mapping(mapping: Mapping) -> bytes:
    def saved(sheet: SheetMapping) -> _Sheet:
        columns = [
            _Column(one.header, one.field, one.unit, one.decimal, one.date_order, sorted(one.days), one.words)
            for one in sheet.columns
        ]
        return _Sheet(
            sheet.role or "nothing", sheet.name, sheet.constants, sheet.choices, sorted(sheet.depots), columns
        )

    return json_bytes(_File(FORMAT, VERSION, mapping.encoding, [saved(one) for one in mapping.sheets if one.columns]))


def decode_mapping(data: bytes) -> Mapping:
    try:
        data = json_as_utf8(data)
        head = msgspec.json.decode(data, type=_Head)
        if head.format != FORMAT or head.version < 1:
            raise bad_input("This is not a saved mapping.", f"Choose a {SUFFIX} file.")
        if head.version > VERSION:
            raise bad_input("A newer version of the planner saved this mapping.", "Update the planner.")
        file = msgspec.json.decode(data, type=_File)
    except (msgspec.DecodeError, RecursionError, UnicodeError) as error:
        raise bad_input(f"The mapping is damaged: {explain_json_error(error, data)}", _REMEDY) from None
    return Mapping(sheets=tuple(map(_checked, file.sheets)), encoding=file.encoding)


def _checked(sheet: _Sheet) -> SheetMapping:
    def require(is_known: object, what: str, value: object) -> None:
        if not is_known:
            raise bad_input(f"The mapping has {quoted(str(value))}, which is no {what}.", _REMEDY)

    require(sheet.role in ROLES, "kind of sheet", sheet.role)
    for name, value in sheet.choices.items():
        require(name in SHEET_CHOICES and value in CHOICES[name], "choice for a sheet", f"{name}: {value}")
    for name in (*sheet.constants, *filter(None, (column.field for column in sheet.columns))):
        require(field_of(sheet.role, name), f"column of {sheet.role}", name)
    columns = []
    for column in sheet.columns:
        field = field_of(sheet.role, column.field or "")
        require(column.unit in ("", *(units_of(field) if field else ())), f"unit of {column.field}", column.unit)
        require(column.decimal in ("", *CHOICES["decimal"]), "decimal mark", column.decimal)
        require(column.date_order in ("", *CHOICES["date_order"]), "order of dates", column.date_order)
        require(set(column.days) <= set(range(7)), "list of weekdays", column.days)
        for kind in column.words.values() if column.field == "type" else ():
            require(kind in ("", *ROW_TYPES), "type of row", kind)
        own = ColumnMapping(**msgspec.structs.asdict(column))
        columns.append(
            replace(own, days=frozenset(own.days), words={word_key(key): to for key, to in own.words.items()})
        )
    whole = SheetMapping(**msgspec.structs.asdict(sheet))
    return replace(whole, columns=tuple(columns), depots=frozenset(map(word_key, sheet.depots)))


def read_mapping(path: str | os.PathLike[str]) -> Mapping:
    try:
        return decode_mapping(read_bytes(path))
    except InputError as error:
        raise InputError(error.faults, path) from None


def save_mapping(path: str | os.PathLike[str], mapping: Mapping) -> None:
    """Never over a file of another kind, which a slip on the command line could name."""
    if os.path.isfile(path) and os.path.getsize(path) and FORMAT.encode() not in read_bytes(path)[:200]:
        raise bad_input(
            "The file exists, and is not a mapping.", f"Choose another name, ending in {SUFFIX}.", path=path
        )
    write_atomically(path, encode_mapping(mapping))
