"""The answers to what a sheet can leave open."""

from __future__ import annotations

import datetime
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from tdvrp.importing.columns import DURATIONS, ROLES, TIMES, VOLUMES, WEIGHTS
from tdvrp.model.basics import Point, as_point, require, require_amount, set_frozen

FilePath = str | os.PathLike[str]

# What a whole sheet can leave open: each choice's title, and its values with the words that the window shows.
SHEET_CHOICES = {
    "coordinates": "Positions are",
    "goods": "Goods are",
    "negative_loads": "A negative load is",
    "visits": "Two columns of hours",
    "orders": "Orders at one site",
    "repeated_loads": "A weight in every line is",
    "repeated_ids": "One id at two places is",
}
CHOICES = {
    "time_unit": {unit: name for unit, (_, name) in TIMES.items()},
    "service_unit": {unit: name for unit, (_, name) in DURATIONS.items()},
    "weight_unit": {unit: name for unit, (_, name) in WEIGHTS.items()},
    "volume_unit": {unit: name for unit, (_, name) in VOLUMES.items()},
    "decimal": {"point": "decimal point", "comma": "decimal comma"},
    "date_order": {"day-first": "day first", "month-first": "month first"},
    "coordinates": {
        "degrees": "Degrees, as labelled",
        "swapped": "Degrees, the other way round",
        "km": "A flat grid in km",
        "metres": "A flat grid in metres",
    },
    "goods": {"pickup": "Collected", "delivery": "Delivered"},
    "negative_loads": {"fault": "A fault", "delivery": "A delivery"},
    "visits": {"one": "One visit, in either", "each": "A visit in each"},
    "orders": {"merged": "One call", "apart": "A stop for each"},
    "repeated_loads": {"add": "Each line's own: add them", "once": "The whole order's: count once"},
    "repeated_ids": {"fault": "A fault", "apart": "Two stops"},
}
# What a word in the column `type` can be said to mean.
ROW_TYPES = {"pickup": "A pickup", "delivery": "A delivery", "depot": "A depot", "home": "A home", "skip": "Skip it"}


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """What is left out is worked out from the file. Rows count from 1, and a `header_row` of 0 means none.

    `columns` maps one of our column names to the file's header, letter or number, or to "" for no such column.
    `roles` maps a sheet's name to one of `ROLES`. `mapping` and `save_mapping` name files, and `fleet` one or
    more of vehicles or drivers.
    `date` picks one day of several, as YYYY-MM-DD or a weekday, or is "all". `types` maps a word of the column
    `type` to one of `ROW_TYPES`. A depot that `depot_is_typed` was given as "LAT,LON", which on a flat grid means
    "X,Y". `van_capacity` says that the caller will give every vehicle that capacity. `for_window` starts the day as
    the window does: with second trips, a limited shift, a safety margin, and the rows of other weekdays kept.
    """

    depot: Point | None = None
    depot_is_typed: bool = False
    depot_row: int | None = None
    sheet: str | None = None
    encoding: str | None = None
    header_row: int | None = None
    columns: Mapping[str, str] = field(default_factory=dict, hash=False)
    time_unit: str | None = None
    service_unit: str | None = None
    weight_unit: str | None = None
    decimal: str | None = None
    coordinates: str | None = None
    date: str | None = None
    types: Mapping[str, str] = field(default_factory=dict, hash=False)
    goods: str | None = None
    visits: str | None = None
    orders: str | None = None
    repeated_loads: str | None = None
    volume_unit: str | None = None
    date_order: str | None = None
    negative_loads: str | None = None
    repeated_ids: str | None = None
    roles: Mapping[str, str] = field(default_factory=dict, hash=False)
    mapping: FilePath | None = None
    save_mapping: FilePath | None = None
    fleet: FilePath | Sequence[FilePath] = ()
    service_minutes: float | None = None
    split_loads: bool = False
    ignore_rest: bool = False
    van_capacity: float | None = None
    for_window: bool = False
    whole_week: bool = False  # read the rows of every day, and ask for none
    usual_date: datetime.date | None = None  # whose weekday to read, if `date` names none

    def __post_init__(self) -> None:
        set_frozen(self, depot=as_point(self.depot, "the depot"), columns=dict(self.columns or {}))
        set_frozen(
            self, types={" ".join(word.casefold().split()): kind for word, kind in dict(self.types or {}).items()}
        )
        for kind in self.types.values():
            require(kind in ROW_TYPES, f'"{kind}" is no choice for --type.', f"Use {', '.join(ROW_TYPES)}.")
        set_frozen(self, roles={name.strip().casefold(): role for name, role in dict(self.roles or {}).items()})
        set_frozen(self, fleet=self.fleet_files)
        for role in self.roles.values():
            require(role in ROLES, f'"{role}" is no choice for --role.', f"Use {', '.join(ROLES)}.")
        if self.service_minutes is not None:
            require_amount(self.service_minutes, "--service-minutes")
        for name, choices in CHOICES.items():
            value = getattr(self, name)
            require(
                value in (None, *choices), f'"{value}" is no choice for {flag(name)}.', f"Use {', '.join(choices)}."
            )
        require((self.header_row or 0) >= 0, f"There is no row {self.header_row}.", "Rows count from 1.")
        require(
            self.depot_row is None or self.depot_row > 0, f"There is no row {self.depot_row}.", "Rows count from 1."
        )

    @property
    def fleet_files(self) -> tuple[FilePath, ...]:
        return (self.fleet,) if isinstance(self.fleet, str | os.PathLike) else tuple(self.fleet or ())

    def depot_position(self, geographic: bool) -> Point | None:
        return (
            Point(self.depot.y, self.depot.x) if self.depot and self.depot_is_typed and not geographic else self.depot
        )


def flag(option: str) -> str:
    names = {"columns": "column", "types": "type", "roles": "role"}
    return "--" + names.get(option, option).replace("_", "-")
