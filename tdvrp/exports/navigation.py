"""Links that open directions on a driver's phone. Making one sends nothing anywhere."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple
from urllib.parse import urlencode

from tdvrp.exports.visits import Visit
from tdvrp.model import Place, Point, Problem

# Google's Maps URLs carry three waypoints in a phone's browser, and then the destination.
STOPS_PER_LINK = 4


class Waypoint(NamedTuple):
    """A call with its number, or a depot, which has none."""

    number: int | None
    position: Point | None


@dataclass(frozen=True)
class Stage:
    """Places in a row that one link leads through: stops with these `numbers`, then perhaps a depot."""

    numbers: tuple[int, ...] = ()
    positions: tuple[Point, ...] = ()
    ends_at_depot: bool = False

    @property
    def caption(self) -> str:
        if not self.numbers:
            return "Depot"
        first, last = self.numbers[0], self.numbers[-1]
        span = f"{first}" if first == last else f"{first}–{last}"
        if list(self.numbers) != sorted(self.numbers):  # a second try at a stop that failed
            span = ", ".join(map(str, self.numbers))
        return f"{span}, depot" if self.ends_at_depot else f"Stop{'s' * (first != last)} {span}"

    @property
    def link(self) -> str:
        """The URL. It names no origin, so directions start from wherever the phone is."""
        *waypoints, destination = (f"{position.y:.5f},{position.x:.5f}" for position in self.positions)
        query = {"api": "1", "destination": destination, "travelmode": "driving"}
        if waypoints:
            query["waypoints"] = "|".join(waypoints)
        return "https://www.google.com/maps/dir/?" + urlencode(query)


def stages(waypoints: Iterable[Waypoint]) -> list[Stage]:
    """The links for these places. A depot ends its stage, and no link leads past a place without a position."""
    found: list[Stage] = []
    is_open = False
    for number, position in waypoints:
        if position is not None:
            stage = found.pop() if is_open else Stage()
            numbers = stage.numbers if number is None else (*stage.numbers, number)
            found.append(Stage(numbers, (*stage.positions, position), ends_at_depot=number is None))
        is_open = position is not None and number is not None and len(found[-1].positions) < STOPS_PER_LINK
    return found


def waypoint_of(problem: Problem, call: Sequence[Visit], start: Place) -> Waypoint | None:
    """Where a link leads for this call. None for what is done or off, for a home, and for the way to the `start`."""
    visit = call[-1]
    if not problem.geographic or visit.is_done or visit.activity.failed or visit.activity.kind == "start":
        return None
    if visit.number:
        return Waypoint(visit.number, visit.place.position)
    is_way_back = visit.activity.kind == "end" and visit.place == start
    return Waypoint(None, visit.place.position) if visit.is_at_dock and not is_way_back else None
