"""Between the model and the file's records, whose fields have the same names."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Mapping
from typing import Any

from msgspec.structs import asdict

from tdvrp import model
from tdvrp.model.under_way import Setback
from tdvrp.storage.project import records
from tdvrp.storage.road_tables import TableRecord, pack_table, unpack_table

_RECORD_OF: dict[type, type[records.Record]] = {
    model.Break: records.BreakRecord,
    model.Depot: records.DepotRecord,
    model.Done: records.DoneRecord,
    model.PaperSettings: records.PaperRecord,
    model.Plan: records.PlanRecord,
    model.Problem: records.ProblemRecord,
    model.Project: records.ProjectRecord,
    model.Roads: records.RoadsRecord,
    model.Route: records.RouteRecord,
    model.SearchSettings: records.SearchRecord,
    Setback: records.SetbackRecord,
    model.SpeedCurve: records.CurveRecord,
    model.Supplier: records.SupplierRecord,
    model.Traffic: records.TrafficRecord,
    model.Uncertainty: records.UncertaintyRecord,
    model.UnderWay: records.UnderWayRecord,
    model.VehicleLog: records.LogRecord,
    model.VehicleType: records.VehicleRecord,
    model.Zone: records.ZoneRecord,
}
_CLASS_OF = {record: kind for kind, record in _RECORD_OF.items()}
_HEADER = {"format": records.FORMAT, "version": records.VERSION}


def to_record(value: Any) -> Any:
    """The record of a project, or of any part of one."""
    if isinstance(value, model.LegTable):
        return pack_table(value)
    if isinstance(value, frozenset):
        return tuple(sorted(value))
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, tuple) and value and dataclasses.is_dataclass(value[0]):
        # The file gives each item of a list a line of its own.
        return [to_record(item) for item in value]
    kind = _RECORD_OF.get(type(value))
    if kind is None:
        return value
    fields: dict[str, Any] = dict(_HEADER) if kind is records.ProjectRecord else {}
    fields |= {name: to_record(getattr(value, name)) for name in kind.__struct_fields__ if name not in fields}
    if kind is records.VehicleRecord:
        # JSON has no infinity.
        fields["capacity"] = tuple(None if amount == math.inf else amount for amount in value.capacity)
    return kind(**fields)


def from_record(record: Any) -> Any:
    """The value that a record stands for. It checks itself, so this may raise InputError."""
    if isinstance(record, TableRecord):
        return unpack_table(record)
    if isinstance(record, list):
        return tuple(map(from_record, record))
    kind = _CLASS_OF.get(type(record))
    if kind is None:
        return record
    fields = {name: from_record(part) for name, part in asdict(record).items() if name not in _HEADER}
    if kind is model.VehicleType:
        fields["capacity"] = tuple(math.inf if amount is None else amount for amount in record.capacity)
    return kind(**fields)
