"""What the embedded OSRM and an OSRM server share: their answers have one shape."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any, Literal, NamedTuple

import numpy as np

from tdvrp.errors import PlannerError
from tdvrp.model import Point
from tdvrp.roads.progress import ProgressToken

OSM_CREDIT = "© OpenStreetMap contributors"
_LONGEST_DRIVE = 1000.0  # metres of nameless road that still count as a part of the street before


class RefusalError(PlannerError):
    """OSRM answered with one of its error codes, such as "TooBig"."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(message)
        self.code = code


class Block(NamedTuple):
    """Km and minutes from each origin to each target, and the metres from each of them to its road."""

    distance: np.ndarray
    time: np.ndarray
    origin_gaps: np.ndarray
    target_gaps: np.ndarray


class Path(NamedTuple):
    """A leg's line from pin to pin, and the last street with a name near its end."""

    line: np.ndarray
    last_street: str


class Router(ABC):
    """Answers for one map and vehicle. It learns its limits from refusals.

    `block_size` is the most origins, and the most targets, of one request. `roadless` are points that it refuses.
    """

    kind: Literal["map", "server"]
    source: str
    profile: str = ""
    block_size: int

    def __init__(self) -> None:
        self.roadless: set[Point] = set()

    @abstractmethod
    def ask_table(self, points: Sequence[Point], origins: range, targets: range, progress: ProgressToken) -> Any: ...

    @abstractmethod
    def ask_route(self, points: Sequence[Point], progress: ProgressToken) -> Any: ...

    @abstractmethod
    def ask_nearest(self, point: Point, progress: ProgressToken) -> Any: ...

    def gap(self, point: Point, progress: ProgressToken) -> float:
        """Metres to the very nearest road, or infinity if the router will not say.

        A table may use a farther road: OSRM moves a point off a small part of the network that is cut off.
        """
        try:
            return float(self.ask_nearest(point, progress)["waypoints"][0]["distance"])
        except (RefusalError, LookupError, TypeError, ValueError):
            return np.inf

    def block(self, origins: Sequence[Point], targets: Sequence[Point], depot: Point, progress: ProgressToken) -> Block:
        # OSRM uses a cut-off yard or lane only if every point of a request lies in it. With the depot in
        # each request, a place meets the same road whichever block it falls in.
        points = [*origins, *targets, depot]
        answer = self.ask_table(points, range(len(origins)), range(len(origins), len(points) - 1), progress)
        try:
            metres, seconds = (
                np.array([list(row) for row in answer[key]], float) for key in ("distances", "durations")
            )
            origin_gaps, target_gaps = (
                np.array([float(point["distance"]) for point in answer[key]]) for key in ("sources", "destinations")
            )
        except (KeyError, TypeError, ValueError, OverflowError) as error:
            raise self._garbled() from error
        if not metres.shape == seconds.shape == (len(origin_gaps), len(target_gaps)) == (len(origins), len(targets)):
            raise self._garbled()
        # Two places at one spot can come out a metre below nothing.
        if (metres < -100).any() or (seconds < -100).any():
            raise self._garbled()
        no_way = ~np.isfinite(metres + seconds)
        distance, time = (np.where(no_way, np.inf, np.maximum(values, 0)) for values in (metres / 1000, seconds / 60))
        return Block(distance, time, origin_gaps, target_gaps)

    def paths(self, stops: Sequence[Point], progress: ProgressToken) -> list[Path]:
        """One for each leg of a tour."""
        answer = self.ask_route(stops, progress)
        try:
            return [
                Path(np.array([origin, *_corners(leg), target], float).reshape(-1, 2), _last_street(leg))
                for origin, target, leg in zip(stops[:-1], stops[1:], answer["routes"][0]["legs"], strict=True)
            ]
        except (LookupError, TypeError, ValueError, OverflowError) as error:
            raise self._garbled() from error

    def _garbled(self) -> PlannerError:
        return PlannerError(
            f"The answer from {self.source} is incomplete or garbled. Check that it is OSRM, and gives distances too."
        )


def _last_street(leg: Any) -> str:
    nameless = 0.0
    for step in reversed(list(leg["steps"])):
        if name := " ".join(str(step["name"]).split()):
            return "".join(filter(str.isprintable, name[:200]))
        if (nameless := nameless + float(step["distance"])) > _LONGEST_DRIVE:
            break
    return ""


def _corners(leg: Any) -> list[tuple[float, float]]:
    corners = [(x, y) for step in leg["steps"] for x, y in step["geometry"]["coordinates"]]
    return [corner for corner, before in zip(corners, [None, *corners], strict=False) if corner != before]
