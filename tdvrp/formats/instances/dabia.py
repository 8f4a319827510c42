"""Dabia et al.'s (2013) time-dependent instances, in Lera-Romero et al.'s JSON."""

from __future__ import annotations

import msgspec
import numpy as np

from tdvrp.formats.instances.benchmark import FETCH_AGAIN, Instance, require_size, square, stepped_traffic, unsupported
from tdvrp.model.basics import require


class _Digraph(msgspec.Struct):
    arcs: list[list[int]] | None = None
    coordinates: list[tuple[float, float]] | None = None


class _File(msgspec.Struct, kw_only=True):
    instance_name: str | None = None
    start_depot: int = 0
    end_depot: int
    capacity: float
    demands: list[float]
    service_times: list[float]
    time_windows: list[tuple[float, float]]
    distances: list[list[float]]
    clusters: list[list[int]]
    cluster_speeds: list[list[float]]
    speed_zones: list[tuple[float, float]]
    digraph: _Digraph = msgspec.field(default_factory=_Digraph)
    profits: list[float] | None = None


def read_dabia(document: dict[str, object]) -> Instance:
    """The last node repeats the depot, and legs into the depot use its column. The fleet is unlimited."""
    file = msgspec.convert(document, _File, strict=False)
    end, size = file.end_depot, len(file.demands)
    require_size(size - 1)
    if file.profits:
        raise unsupported("profits")
    coordinates = file.digraph.coordinates
    for values in (file.service_times, file.time_windows, coordinates or file.demands):
        require(len(values) == size, f"Not every list has an entry for each of the {size} nodes.", FETCH_AGAIN)
    if file.start_depot != 0 or end != size - 1:
        raise unsupported("depots that are not its first and last node")

    def legs(matrix: list[list[float]] | list[list[int]], what: str) -> np.ndarray:
        return square(matrix, size, what)[:end, [end, *range(1, end)]]

    if file.digraph.arcs and not (legs(file.digraph.arcs, "arcs") + np.eye(end)).all():
        raise unsupported("forbidden arcs")
    return Instance(
        name=file.instance_name or "",
        positions=coordinates[:end] if coordinates else None,
        demands=file.demands[:end],
        windows=[(file.time_windows[0][0], file.time_windows[end][1]), *file.time_windows[1:end]],
        services=file.service_times[:end],
        capacity=file.capacity,
        distances=legs(file.distances, "distances"),
        road_classes=legs(file.clusters, "clusters"),
        traffic=stepped_traffic(file.speed_zones, file.cluster_speeds),
    )
