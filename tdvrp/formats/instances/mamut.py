"""ANR-MAMUT's JSON instances: a cost matrix, or straight lines under an "igp-profile" of speeds."""

from __future__ import annotations

import gzip
import hashlib
import zlib
from pathlib import Path
from typing import Any

import msgspec
import numpy as np

from tdvrp.errors import bad_input
from tdvrp.formats.instances.benchmark import FETCH_AGAIN, Instance, require_size, stepped_traffic, unsupported
from tdvrp.model import Traffic
from tdvrp.model.basics import require

# Room in a side file for its header, and for the quotes and indentation of each row.
_HEADER_BYTES = 100_000
_BYTES_A_ROW = 32


class _Profile(msgspec.Struct, kw_only=True):
    time_periods: list[tuple[float, float]]
    speeds: list[list[float]]
    categories_path: str
    categories_sha256: str | None = None


class _Categories(msgspec.Struct):
    categories: list[str]


class _File(msgspec.Struct, kw_only=True):
    instance_name: str | None = None
    num_customers: int | None = None
    num_vehicles: int | None = None
    vehicle_capacity: float
    depot: int = 0
    coordinates: list[tuple[float, float]] | None = None
    demands: list[float]
    service_times: list[float] | None = None
    time_windows: list[tuple[float, float]] | None = None
    horizon: tuple[float, float] | None = None
    arc_costs: list[list[float]] | None = None
    arc_costs_source: dict[str, Any] | None = None
    fleet_fixed_cost: float | None = None
    td: dict[str, Any] | None = None


def read_mamut(document: dict[str, object], folder: Path) -> Instance:
    file = msgspec.convert(document, _File, strict=False)
    size = len(file.demands)
    require_size(size)
    cause = f"num_customers is {file.num_customers}, but there are demands for {size - 1}."
    require(file.num_customers in (None, size - 1), cause, FETCH_AGAIN)
    if file.arc_costs_source and not file.arc_costs:
        raise unsupported("costs kept elsewhere (arc_costs_source)")
    if file.fleet_fixed_cost:
        raise unsupported("its own objective with a fleet_fixed_cost")
    traffic, classes = Traffic(), None
    if file.td:
        if file.td.get("model") != "igp-profile":
            raise unsupported(f'the travel-time model "{file.td.get("model")}"')
        profile = msgspec.convert(file.td, _Profile, strict=False)
        traffic, classes = stepped_traffic(profile.time_periods, profile.speeds), _road_classes(profile, folder, size)
    return Instance(
        name=file.instance_name or "",
        depot=file.depot,
        positions=file.coordinates,
        demands=file.demands,
        windows=file.time_windows,
        horizon=file.horizon,
        services=file.service_times,
        capacity=file.vehicle_capacity,
        vehicles=file.num_vehicles,
        distances=file.arc_costs,
        road_classes=classes,
        traffic=traffic,
    )


def _road_classes(profile: _Profile, folder: Path, size: int) -> np.ndarray:
    name = profile.categories_path.removeprefix("./")
    # An instance must not be able to make the planner open files elsewhere.
    is_plain_name = name.isprintable() and not set(name) & set("/\\:")
    require(is_plain_name, "categories_path leads out of the instance's folder.", "Give a file name alone.")
    content = _unpack(folder / name, size * (size + _BYTES_A_ROW) + _HEADER_BYTES)
    belongs = profile.categories_sha256 in (None, hashlib.sha256(content).hexdigest())
    require(belongs, f"The side file {name} is not the one that this instance was made with.", "Fetch both again.")
    rows = msgspec.json.decode(content, type=_Categories).categories
    digits = "".join(rows)
    fits = len(rows) == size and all(len(row) == size for row in rows) and digits.isascii()
    require(fits, f"The side file {name} does not have {size} rows of {size} digits.", FETCH_AGAIN)
    return (np.frombuffer(digits.encode(), np.uint8) - ord("0")).reshape(size, size)


def _unpack(path: Path, limit: int) -> bytes:
    try:
        require(path.is_file(), f"The side file {path.name} is missing.", "Put it in the instance's folder.")
        with gzip.open(path) if path.suffix == ".gz" else path.open("rb") as file:
            content = file.read(limit + 1)
    except (OSError, EOFError, zlib.error) as error:
        raise bad_input(f"The side file {path.name} cannot be read: {error}.", "Fetch it again.") from error
    require(len(content) <= limit, f"The side file {path.name} is too large for this instance.", "Fetch it again.")
    return content
