"""OSRM inside this process, on a prepared map."""

from __future__ import annotations

import atexit
import threading
from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path
from typing import Any

from tdvrp.errors import PlannerError
from tdvrp.model import Point
from tdvrp.roads.osrm.graph import GRAPH_NAME, VEHICLES, algorithm_of
from tdvrp.roads.osrm.router import RefusalError, Router
from tdvrp.roads.progress import ProgressToken

_loading = threading.Lock()


class DamagedMapError(PlannerError):
    """The prepared files cannot be loaded, and must be made again."""


class EmbeddedRouter(Router):
    kind = "map"

    def __init__(self, graph_folder: Path, source: str, vehicle: str) -> None:
        super().__init__()
        self.source, self.profile = source, vehicle
        self._folder = graph_folder
        # OSRM keeps Python's lock during a request, so the window waits for each block.
        self.block_size = 500 if algorithm_of(graph_folder) == "CH" else 200
        self._engine()

    def _engine(self) -> Any:
        """No router keeps it, so that `unload` really frees it."""
        try:
            with _loading:
                return _load(self._folder)
        except (RuntimeError, OSError, TypeError, ValueError) as error:
            raise DamagedMapError(
                f"The prepared map {self.source} could not be loaded. Choose the map again. If that fails, "
                "set TDVRP_HOME to a folder with a plain English name."
            ) from error

    def ask_table(self, points: Sequence[Point], origins: range, targets: range, progress: ProgressToken) -> Any:
        options = {"sources": list(origins), "destinations": list(targets), "annotations": ["duration", "distance"]}
        return self._ask("Table", points, options)

    def ask_route(self, points: Sequence[Point], progress: ProgressToken) -> Any:
        options = {"steps": True, "geometries": "geojson", "overview": "false", "continue_straight": False}
        return self._ask("Route", points, options)

    def ask_nearest(self, point: Point, progress: ProgressToken) -> Any:
        return self._ask("Nearest", [point], {})

    def _ask(self, service: str, points: Sequence[Point], options: dict[str, object]) -> Any:
        import osrm

        # Rounded as for a server, so that both give the same figures.
        coordinates = [(round(point.x, 6), round(point.y, 6)) for point in points]
        request = getattr(osrm, f"{service}Parameters")(coordinates=coordinates, generate_hints=False, **options)
        try:
            return getattr(self._engine(), service)(request)
        except RuntimeError as error:
            message = f"The map has no road for these places ({error}). Choose a map that covers them."
            raise RefusalError(str(error).partition(" ")[0], message) from error


@atexit.register
def unload() -> None:
    """Windows will not delete a loaded map's files, and the bindings complain if one is still loaded at exit."""
    _load.cache_clear()


@lru_cache(maxsize=len(VEHICLES))
def _load(folder: Path) -> Any:
    import osrm

    return osrm.OSRM(storage_config=str(folder / GRAPH_NAME), algorithm=algorithm_of(folder), use_shared_memory=False)
