"""Between the model's dataclasses and JSON. Everything is derived from their fields, so a new field is saved as it is.

A field that has its default is left out, and one that is left out gets its default. Saved files therefore rely on the
names and defaults, and tests/storage/test_layout.py fails when one changes.
"""

from __future__ import annotations

import dataclasses
import datetime
import math
from collections.abc import Callable, Collection, Mapping
from dataclasses import MISSING, dataclass, field
from types import NoneType, UnionType
from typing import Any, Literal, NamedTuple, TypeVar, Union, get_args, get_origin, get_type_hints

import msgspec
from msgspec import UNSET
from msgspec.structs import astuple

from tdvrp.model import LegTable, VehicleType

Value = TypeVar("Value")
_PLAIN = (str, int, float, bool, datetime.date)
# What a file means by leaving a field out, where the model's default has changed since such files were saved.
FORMER_DEFAULTS: dict[tuple[type, str], object] = {}


@dataclass
class Context:
    """One value's packing or unpacking. `table` turns a road table into what stands for it in the file, or back."""

    table: Callable[[Any], Any] = field(default=lambda table: table)
    exceeds_layout: bool = False  # a field was written that its class's `Layout` lacks


@dataclass(frozen=True)
class Layout:
    """How a released format holds a class. Its `fields` come first, and are written even at their default.

    A `sparse` class has many instances, so only its `required` fields are. A file without those is damaged.
    """

    fields: tuple[str, ...] = ()
    required: Collection[str] = ()
    sparse: bool = False


_Convert = Callable[[Any, Context], Any]


class _Form(NamedTuple):
    """The type that msgspec checks a value's JSON against, and the ways there and back. None changes nothing."""

    saved: Any
    pack: _Convert | None = None
    unpack: _Convert | None = None


# JSON has no infinity.
_LIMITS = _Form(
    tuple[float | None, ...],
    lambda limits, _: tuple(None if limit == math.inf else limit for limit in limits),
    lambda limits, _: tuple(math.inf if limit is None else limit for limit in limits),
)
_OWN_FORMS: dict[tuple[type, str], _Form] = {(VehicleType, "capacity"): _LIMITS}


@dataclass
class Codec:
    """`table_type` stands for a road table in the file. The file holds the fields in `kept_apart` in its own way."""

    table_type: type | UnionType
    layouts: Mapping[type, Layout] = field(default_factory=dict)
    kept_apart: Collection[tuple[type, str]] = ()
    _forms: dict[Any, _Form] = field(default_factory=dict, init=False)

    def pack(self, value: object, context: Context) -> dict[str, Any]:
        """A dataclass as plain values. Those that JSON should give a line each are lists, and the others tuples."""
        packed: dict[str, Any] = _apply(self._form(type(value)).pack, value, context)
        return packed

    def record_type(self, kind: type) -> Any:
        """What to decode the JSON of a dataclass as."""
        return self._form(kind).saved

    def unpack(self, kind: type[Value], record: object, context: Context) -> Value:
        """The value checks itself, so this may raise InputError."""
        value: Value = _apply(self._form(kind).unpack, record, context)
        return value

    def _form(self, hint: Any) -> _Form:
        if hint not in self._forms:
            self._forms[hint] = self._derive(hint)
        return self._forms[hint]

    def _derive(self, hint: Any) -> _Form:
        origin, parts = get_origin(hint), get_args(hint)
        if hint in _PLAIN or origin is Literal:
            return _Form(hint)
        if hint is LegTable:
            return _Form(self.table_type, _table, _table)
        if origin in (Union, UnionType) and len(parts) == 2 and NoneType in parts:
            return _optional(self._form(next(part for part in parts if part is not NoneType)))
        if origin is tuple and parts[1:] == (...,):
            return _sequence(self._form(parts[0]), is_listed=dataclasses.is_dataclass(parts[0]))
        if origin is frozenset and self._is_plain(parts[0]):
            return _Form(_of(tuple, parts[0], ...), lambda items, _: tuple(sorted(items)), _as_set)
        if origin in (Mapping, dict) and self._is_plain(parts[0]):
            return _mapping(parts[0], self._form(parts[1]))
        if isinstance(hint, type) and dataclasses.is_dataclass(hint):
            return self._record(hint)
        if isinstance(hint, type) and issubclass(hint, tuple):
            members = get_type_hints(hint).values()
            if all(map(self._is_plain, members)):
                return _Form(_of(tuple, *members), None, lambda values, _: tuple.__new__(hint, values))
        raise TypeError(f"A field of type {hint} cannot be saved. Give it a form in {__name__}.")

    def _is_plain(self, hint: Any) -> bool:
        return self._form(hint) == _Form(hint)

    def _record(self, kind: type) -> _Form:
        layout, hints = self.layouts.get(kind, Layout()), get_type_hints(kind)
        defaults = {one.name: default_of(one) for one in dataclasses.fields(kind) if one.init}
        former = {name: value for (owner, name), value in FORMER_DEFAULTS.items() if owner is kind}
        defaults |= former | dict.fromkeys(layout.required, MISSING)
        names = [name for name in dict.fromkeys([*layout.fields, *defaults]) if (kind, name) not in self.kept_apart]
        forms = {name: _OWN_FORMS.get((kind, name)) or self._form(hints[name]) for name in names}
        always, later = set(() if layout.sparse else layout.fields), set(names).difference(layout.fields)
        packing = [(name, MISSING if name in always else defaults[name], forms[name].pack) for name in names]
        unpacking = [(name, convert) for name in names if (convert := forms[name].unpack)]

        def pack(value: object, context: Context) -> dict[str, Any]:
            packed = {}
            for name, default, convert in packing:
                part = getattr(value, name)
                if default is MISSING or (part is not default and part != default):
                    packed[name] = convert(part, context) if convert else part
            if later and not later.isdisjoint(packed):
                context.exceeds_layout = True
            return packed

        def unpack(record: Any, context: Context) -> object:
            values = {name: part for name, part in zip(names, astuple(record), strict=False) if part is not UNSET}
            for name, convert in unpacking:
                if name in values:
                    values[name] = convert(values[name], context)
            return kind(**former | values)

        members: list[Any] = [
            (name, forms[name].saved) if defaults[name] is MISSING else (name, forms[name].saved, UNSET)
            for name in names
        ]
        return _Form(msgspec.defstruct(kind.__name__, members, kw_only=True, forbid_unknown_fields=True), pack, unpack)


def default_of(declared: dataclasses.Field[Any]) -> object:
    """MISSING if it has none."""
    return declared.default if declared.default_factory is MISSING else declared.default_factory()


def _apply(convert: _Convert | None, value: Any, context: Context) -> Any:
    return convert(value, context) if convert else value


def _of(container: Any, *parts: Any) -> Any:
    return container[parts]


def _table(table: object, context: Context) -> object:
    return context.table(table)


def _as_set(items: tuple[object, ...], _: Context) -> frozenset[object]:
    return frozenset(items)


def _optional(form: _Form) -> _Form:
    def unless_none(convert: _Convert | None) -> _Convert | None:
        return convert and (lambda value, context: None if value is None else convert(value, context))

    return _Form(form.saved | None, unless_none(form.pack), unless_none(form.unpack))


def _sequence(item: _Form, *, is_listed: bool) -> _Form:
    def each(convert: _Convert | None, container: type) -> _Convert | None:
        return convert and (lambda items, context: container([convert(one, context) for one in items]))

    return _Form(_of(tuple, item.saved, ...), each(item.pack, list if is_listed else tuple), each(item.unpack, tuple))


def _mapping(key_type: type, item: _Form) -> _Form:
    def each(convert: _Convert | None) -> _Convert:
        return lambda items, context: {key: _apply(convert, one, context) for key, one in items.items()}

    return _Form(_of(dict, key_type, item.saved), each(item.pack), item.unpack and each(item.unpack))
