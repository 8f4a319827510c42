"""What a field of a supplier, depot, vehicle or driver is, declared once beside its default.

The template, the import, the editors and the comparison of two days read these declarations.
"""

from __future__ import annotations

import dataclasses
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache
from types import MappingProxyType
from typing import Any, Literal, TypedDict, TypeVar, Unpack

# A "share" is 1 for 100%, a "time" is on the clock, and a "van" is the name of a vehicle, a type or a driver.
# The kinds from "position" on hold several values, and their `parts` are the columns of a sheet.
Kind = Literal[
    "text", "choice", "flag", "whole", "number", "share", "degrees", "duration", "time", "date", "dates", "weekdays",
    "features", "van", "vans", "depot", "depots",
    "position", "load", "counts", "window", "windows", "break",
]  # fmt: skip
Owner = Literal["", "gate", "order"]
Value = TypeVar("Value")

REQUIRED: Any = dataclasses.MISSING
_DECLARATION = "declaration"


@dataclass(frozen=True)
class Field:
    """One field of a dataclass, or one of the `parts` in which a sheet gives it."""

    key: str
    kind: Kind
    label: str  # over a column or beside a box, without the unit
    hint: str = ""
    header: str = ""  # in a sheet; empty if it has `parts`, or if no sheet gives it
    unit: str = ""  # of a bare number in a sheet. The model itself holds every duration in minutes
    noun: str = ""  # within a sentence, without "the"
    blank: str = ""  # completes "Empty is ..."
    choices: tuple[str, ...] = ()
    parts: tuple[Field, ...] = ()
    is_usual: bool = False  # most days need it, so it is on show without being asked for
    travels: bool = False  # it is only carried along and shown: no plan depends on it
    belongs_to: Owner = ""  # the gate's outlasts an empty cell, and an order's is not copied to the next order
    default: Any = None

    @property
    def columns(self) -> tuple[Field, ...]:
        """The columns in which a sheet gives it."""
        return self.parts or ((self,) if self.header else ())

    def is_used_by(self, record: object) -> bool:
        """Whether the record says more here than the default does. A load of nothing does not."""
        value = getattr(record, self.key)
        return any(value) if self.kind == "load" and not self.default else value != self.default


class _Details(TypedDict, total=False):
    header: str
    unit: str
    noun: str
    blank: str
    choices: tuple[str, ...]
    parts: tuple[Field, ...]
    is_usual: bool
    travels: bool
    belongs_to: Owner


def column(key: str, kind: Kind, label: str, hint: str = "", **details: Unpack[_Details]) -> Field:
    """A column of a sheet that is no field of its own, such as the latitude of a position."""
    details.setdefault("noun", label.lower())
    details.setdefault("header", "" if details.get("parts") else key)
    return Field(key, kind, label, hint, **details)


def declare(default: Value, kind: Kind, label: str, hint: str = "", **details: Unpack[_Details]) -> Value:
    """A dataclass field with its declaration. Its header is its key, and its noun its label, unless they are given."""

    def named(key: str) -> Field:
        return replace(column(key, kind, label, hint, **details), default=default)

    return dataclasses.field(default=default, metadata={_DECLARATION: named})


@cache
def fields_of(record_type: type) -> Mapping[str, Field]:
    """The declared fields of a dataclass by key, in its order."""
    declared = (field for field in dataclasses.fields(record_type) if _DECLARATION in field.metadata)
    return MappingProxyType({field.name: field.metadata[_DECLARATION](field.name) for field in declared})


def columns_of(record_type: type) -> tuple[Field, ...]:
    """The columns of a sheet of such records."""
    return tuple(column for field in fields_of(record_type).values() for column in field.columns)
