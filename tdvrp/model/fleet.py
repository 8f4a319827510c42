"""The vehicles on offer and their drivers' rules."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass

from tdvrp.model.basics import (
    DAY,
    Window,
    as_features,
    as_limit,
    as_names,
    as_window,
    require,
    require_amount,
    set_frozen,
)
from tdvrp.model.loads import NO_COUNTS, as_counts, as_loads

# As a vehicle's `end`: the day ends at its last delivery or unloading.
LAST_STOP = "last stop"
_EARLIEST_SHARE = 2 / 3


@dataclass(frozen=True, kw_only=True)
class Break:
    """The driver's one rest of the day, taken at a supplier or between trips at a depot, before or after the work.

    It lies wholly inside `window`; a route takes none if it is back by the time the break is due, or leaves after
    that. With `after`, the clock does not count: a route that lasts longer than that many minutes starts its break
    in the last third of them.
    """

    length: float
    window: Window = Window(0.0, DAY)  # noqa: RUF009
    after: float | None = None

    def __post_init__(self) -> None:
        require_amount(self.length, "The length of the break", positive=True)
        set_frozen(self, window=as_window(self.window, "The break's hours"))
        if self.after is not None:
            require_amount(self.after, "The working time before the break", positive=True)
        require(self.due >= self.window.opens, "The break is longer than its hours.", "Shorten it or widen the hours.")

    @property
    def due(self) -> float:
        """The last moment on the clock at which it can start."""
        return self.window.closes - self.length

    @property
    def since_departure(self) -> Window | None:
        """When it may start, in minutes after the van left; None for a break by the clock."""
        return None if self.after is None else Window(_EARLIEST_SHARE * self.after, self.after)


@dataclass(frozen=True, kw_only=True)
class VehicleType:
    """Like vehicles. A `count` of None is as many as needed; a capacity left out, or infinite, is no limit.

    `distance_cost` is for one km, and `hourly_cost` for 60 minutes. With no `shift` the depot's hours apply.
    """

    name: str = "Van"
    count: int | None = None
    capacity: tuple[float, ...] = ()
    shift: Window | None = None
    longest_shift: float | None = None
    driver_break: Break | None = None
    fixed_cost: float = 0.0
    distance_cost: float = 1.0
    hourly_cost: float = 0.0
    speed_factor: float = 1.0
    features: frozenset[str] = frozenset()
    max_counts: Mapping[str, float] = NO_COUNTS  # the capacity in named units, such as pallets
    driver: str = ""
    available: bool = True  # ticked in for today
    trips: int | None = 1  # the most in a day; None is any number
    unload_time: float = 20.0  # at each call at a depot between the day's start and its end
    start: str = ""  # the id of a depot or home; empty is the first depot
    end: str = ""  # the same, or LAST_STOP
    unload_at: frozenset[str] = frozenset()  # ids of depots; none is any
    max_stops: int | None = None
    max_distance: float | None = None
    profile: str = ""  # the roads that it may use, such as "truck"; empty is the day's own table

    def __post_init__(self) -> None:
        require(self.name.strip(), "A vehicle type has no name.", 'Name it, for example "Van".')
        capacity = as_loads(self.capacity, f"The capacity of {self.name}")
        for amount in capacity:
            if amount != math.inf:
                require_amount(amount, f"The capacity of {self.name}")
        if self.count is not None:
            require_amount(self.count, f"The number of {self.name} vehicles")
            require(self.count == int(self.count), f"{self.name} has {self.count} vehicles.", "Give a whole number.")
            set_frozen(self, count=int(self.count))
        if self.longest_shift is not None:
            require_amount(self.longest_shift, f"The longest shift of {self.name}", positive=True)
        if self.max_distance is not None:
            require_amount(self.max_distance, f"The longest distance of {self.name}", positive=True)
        require_amount(self.fixed_cost, f"The fixed cost of {self.name}")
        require_amount(self.distance_cost, f"The cost per km of {self.name}")
        require_amount(self.hourly_cost, f"The cost per hour of {self.name}")
        require_amount(self.speed_factor, f"The speed factor of {self.name}", positive=True)
        require_amount(self.unload_time, f"The unloading time of {self.name}")
        require(
            not self.driver.strip() or self.count in (0, 1),
            f"{self.name} has the driver {self.driver}, but stands for more than one vehicle.",
            "Give each named driver a row with a count of 1.",
        )
        set_frozen(
            self,
            capacity=capacity,
            shift=None if self.shift is None else as_window(self.shift, f"The shift hours of {self.name}"),
            features=as_features(self.features),
            max_counts=as_counts(self.max_counts, f"The capacity of {self.name}"),
            driver=self.driver.strip(),
            trips=as_limit(self.trips, f"The number of trips of {self.name}"),
            unload_at=as_names(self.unload_at),
            max_stops=as_limit(self.max_stops, f"The most stops of {self.name}"),
        )

    @property
    def max_weight(self) -> float:
        return self.capacity[0] if self.capacity else math.inf

    @property
    def max_volume(self) -> float:
        return self.capacity[1] if len(self.capacity) > 1 else math.inf

    @property
    def count_today(self) -> int | None:
        return self.count if self.available else 0

    def has(self, number: int) -> bool:
        """Whether today's fleet has the vehicle of this number."""
        return self.count_today is None or number <= self.count_today

    def label(self, number: int) -> str:
        """What people call one vehicle: "Van 2", or the name alone where that already means a single van."""
        is_single = self.count == 1 == number and (self.driver or self.name[-1].isdigit())
        return self.name if is_single else f"{self.name} {number}"

    def answers_to(self, name: str, number: int, driver: str = "") -> bool:
        """Whether `name` means this type, its vehicle `number`, or the driver, who may be the route's own."""
        known = self.name, f"{self.name} {number}", driver.strip() or self.driver
        return bool(name) and name.casefold() in {one.casefold() for one in known}
