"""Links that open directions on a driver's phone. Making one sends nothing anywhere."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from urllib.parse import urlencode

from tdvrp.model import Point

# Google's Maps URLs carry three waypoints in a phone's browser, and then the destination.
STOPS_PER_LINK = 4


@dataclass(frozen=True)
class Stage:
    """Stops in a row, from stop number `first`, that one link leads through."""

    first: int
    positions: tuple[Point, ...]

    @property
    def last(self) -> int:
        return self.first + len(self.positions) - 1

    @property
    def caption(self) -> str:
        return f"Stop {self.first}" if self.first == self.last else f"Stops {self.first}–{self.last}"

    @property
    def link(self) -> str:
        """It names no origin, so directions start from wherever the phone is."""
        *waypoints, destination = (f"{position.y:.5f},{position.x:.5f}" for position in self.positions)
        query = {"api": "1", "destination": destination, "travelmode": "driving"}
        if waypoints:
            query["waypoints"] = "|".join(waypoints)
        return "https://www.google.com/maps/dir/?" + urlencode(query)


def stages(stops: Iterable[tuple[int, Point | None]]) -> list[Stage]:
    """Takes stop numbers with positions. A stop without one ends its stage, so that no link leads past it."""
    found: list[Stage] = []
    for number, position in stops:
        if position is None:
            continue
        if found and found[-1].last == number - 1 and len(found[-1].positions) < STOPS_PER_LINK:
            found[-1] = Stage(found[-1].first, (*found[-1].positions, position))
        else:
            found.append(Stage(number, (position,)))
    return found
