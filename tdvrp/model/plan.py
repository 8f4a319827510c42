"""The decisions: which vehicle visits whom, in what order. Figures come from `tdvrp.schedule`."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import NamedTuple

from tdvrp.model.basics import require, set_frozen

Van = tuple[str, int]  # a vehicle type's name, and a number


class Unload(NamedTuple):
    """A call at a depot after the route's first `after` stops. With no id, at the one least out of the way."""

    after: int
    depot: str = ""


@dataclass(frozen=True, kw_only=True)
class Route:
    """One vehicle's stops, as supplier ids. The vehicle is number `number`, from 1, of its type.

    Improving a plan leaves a `locked` route as it is, and keeps `pinned` stops on this vehicle.
    With no `departure`, the route leaves when that makes it shortest. `unloads` cut the stops into trips.
    """

    vehicle_type: str = "Van"
    number: int = 1
    stops: tuple[str, ...] = ()
    locked: bool = False
    pinned: frozenset[str] = frozenset()
    driver: str = ""
    departure: float | None = None
    unloads: tuple[Unload, ...] = ()

    def __post_init__(self) -> None:
        set_frozen(self, stops=tuple(self.stops), pinned=frozenset(self.pinned).intersection(self.stops))
        require(self.departure is None or math.isfinite(self.departure), f"The departure of {self.label} is no time.")
        unloads = {after: Unload(after, depot) for after, depot in (Unload(*one) for one in self.unloads)}
        require(
            all(after in range(len(self.stops) + 1) for after in unloads),
            f"{self.label} unloads after a stop that it does not have.",
            "Remove that unloading.",
        )
        set_frozen(self, unloads=tuple(sorted(unloads.values())))

    @property
    def label(self) -> str:
        return f"{self.vehicle_type} {self.number}"


@dataclass(frozen=True, kw_only=True)
class Plan:
    """The routes of a day. Suppliers on no route are unassigned, and a route without stops uses no vehicle."""

    routes: tuple[Route, ...] = ()

    def __post_init__(self) -> None:
        set_frozen(self, routes=tuple(self.routes))
        seen: set[str] = set()
        for stop in (stop for route in self.routes for stop in route.stops):
            require(stop not in seen, f'The plan visits supplier "{stop}" twice.', "Remove one of the visits.")
            seen.add(stop)
