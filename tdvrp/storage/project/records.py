"""The `.tdvrp` file, field by field.

Saved files rely on these names and defaults, so they never change, whatever happens to the model.
A release that adds a field raises `VERSION`, so that older ones say "newer" rather than drop it.
Version 2 only adds fields, and their defaults are what a version 1 file meant, so one set of records reads both.
"""

from __future__ import annotations

import datetime
from typing import Literal

from msgspec import Struct, field

from tdvrp.storage.road_tables import TableRecord

FORMAT = "tdvrp-project"
VERSION = 2

Pair = tuple[float, float]


class Record(Struct, forbid_unknown_fields=True):
    pass


class DepotRecord(Record, kw_only=True):
    id: str = "depot"
    name: str = "Depot"
    position: Pair | None = None
    hours: Pair
    address: str = ""
    is_home: bool = False


class SupplierRecord(Record, kw_only=True, omit_defaults=True):
    id: str
    name: str = ""
    position: Pair | None = None
    load: tuple[float, ...]
    windows: tuple[Pair, ...] = ()
    service: float
    needs: tuple[str, ...] = ()
    priority: int = 0
    skipped: bool = False
    address: str = ""
    contact: str = ""
    phone: str = ""
    notes: str = ""
    deliver: tuple[float, ...] = ()
    counts: dict[str, float] = {}
    deliver_counts: dict[str, float] = {}
    due_at_depot: float | None = None
    ready_at_depot: float | None = None
    setup: float = 0.0
    grace: float = 0.0
    only_vehicles: tuple[str, ...] = ()
    usual_vehicle: str = ""
    days: tuple[int, ...] = ()
    fault: str = ""
    usual_grace: float | None = None


class BreakRecord(Record, kw_only=True):
    length: float
    window: Pair
    after: float | None = None


class VehicleRecord(Record, kw_only=True):
    name: str
    count: int | None = None
    capacity: tuple[float | None, ...] = ()
    shift: Pair | None = None
    longest_shift: float | None = None
    driver_break: BreakRecord | None = None
    fixed_cost: float = 0.0
    distance_cost: float = 1.0
    hourly_cost: float = 0.0
    speed_factor: float = 1.0
    features: tuple[str, ...] = ()
    max_counts: dict[str, float] = {}
    driver: str = ""
    available: bool = True
    trips: int | None = 1
    unload_time: float = 20.0
    start: str = ""
    end: str = ""
    unload_at: tuple[str, ...] = ()
    max_stops: int | None = None
    max_distance: float | None = None
    profile: str = ""


class CurveRecord(Record, kw_only=True):
    changes: tuple[float, ...]
    factors: tuple[float, ...]


class ZoneRecord(Record, kw_only=True):
    name: str
    outline: tuple[Pair, ...]
    curve: CurveRecord


class TrafficRecord(Record, kw_only=True):
    name: str
    curves: list[CurveRecord]
    zones: list[ZoneRecord] = []


class RoadsRecord(Record, kw_only=True):
    detour: float
    speed: float
    table: TableRecord | None = None
    other_tables: list[TableRecord] = []


class RouteRecord(Record, kw_only=True, omit_defaults=True):
    vehicle_type: str
    number: int
    stops: tuple[str, ...]
    locked: bool = False
    pinned: tuple[str, ...] = ()
    driver: str = ""
    departure: float | None = None
    unloads: tuple[tuple[int, str], ...] = ()


class PlanRecord(Record, kw_only=True):
    routes: list[RouteRecord]


class DoneRecord(Record, kw_only=True, omit_defaults=True):
    kind: Literal["start", "stop", "unload", "break", "end"]
    id: str
    arrive: float
    start: float
    leave: float
    failed: bool = False
    load: tuple[float, ...] | None = None
    deliveries: tuple[str, ...] | None = None
    confirmed: bool = False


class LogRecord(Record, kw_only=True):
    vehicle_type: str
    number: int
    free_from: float | None = None
    out_of_service: bool = False
    done: list[DoneRecord] = []


class SetbackRecord(Record, kw_only=True):
    id: str
    kind: Literal["cancelled", "failed", "postponed"]
    windows: tuple[Pair, ...] = ()


class UnderWayRecord(Record, kw_only=True):
    now: float
    logs: list[LogRecord] = []
    pace: CurveRecord = field(default_factory=lambda: CurveRecord(changes=(), factors=(1.0,)))
    setbacks: list[SetbackRecord] = []
    morning: PlanRecord | None = None
    issued: PlanRecord | None = None
    new_orders: tuple[str, ...] = ()


class ProblemRecord(Record, kw_only=True):
    name: str = ""
    date: datetime.date | None = None
    objective: Literal["vehicles", "distance", "duration", "cost"] = "vehicles"
    geographic: bool
    real_units: bool
    finish_by_closing: bool = False
    safety: float = 0.0
    balance: float = 0.0
    late_price: float = 1.0
    loyalty: float = 6.0
    under_way: UnderWayRecord | None = None
    depot: DepotRecord
    other_depots: list[DepotRecord] = []
    fleet: list[VehicleRecord]
    traffic: TrafficRecord
    suppliers: list[SupplierRecord]
    roads: RoadsRecord


class PaperRecord(Record, kw_only=True):
    population: int = 100
    tournament: int = 3
    overlap: float = 0.1
    mutation_rate: float = 0.01
    heuristic_share: float = 0.5


class SearchRecord(Record, kw_only=True):
    algorithm: Literal["memetic", "paper", "exact"] = "memetic"
    time_limit: float | None = None
    generations: int | None = None
    stagnation: int | None = None
    target: float | None = None
    seed: int = 0
    threads: int | None = None
    paper: PaperRecord = field(default_factory=PaperRecord)


class UncertaintyRecord(Record, kw_only=True):
    driving: float = 0.2
    loading: float = 0.25
    whole_day: float = 0.1
    days: int = 1000


class ProjectRecord(Record, kw_only=True):
    format: str
    version: int
    search: SearchRecord = field(default_factory=SearchRecord)
    uncertainty: UncertaintyRecord = field(default_factory=UncertaintyRecord)
    plan_is_stale: bool = False
    plan: PlanRecord | None = None
    baseline: PlanRecord | None = None
    problem: ProblemRecord
