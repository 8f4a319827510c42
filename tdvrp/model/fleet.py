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
from tdvrp.model.fields import column, declare
from tdvrp.model.loads import COMMON_UNITS, NO_COUNTS, as_counts, as_loads

# As a vehicle's `end`: the day ends at its last delivery or unloading.
LAST_STOP = "last stop"
_EARLIEST_SHARE = 2 / 3

# The columns of the fields that a sheet gives in several.
_CAPACITY = (
    column(
        "capacity", "number", "Carries", "The weight that one can carry.",
        unit="kg", noun="capacity", blank="no limit", is_usual=True,
    ),
    column(
        "volume", "number", "Space", "The volume that one can carry.",
        unit="m³", noun="capacity", blank="no limit", is_usual=True,
    ),
)  # fmt: skip
_SHIFT = (
    column(
        "shift_start", "time", "Shift starts", "The earliest time to leave, like 07:00.",
        blank="the depot's hours", is_usual=True,
    ),
    column("shift_end", "time", "Shift ends", "The latest time to be back, like 18:00.", is_usual=True),
)  # fmt: skip
_BREAK = (
    column(
        "break_minutes", "duration", "Break", "The length of the driver's break, like 30.", unit="min", is_usual=True
    ),
    column("break_from", "time", "Break from", "The earliest start of the break, like 11:30.", is_usual=True),
    column("break_until", "time", "Break until", "The latest end of the break, like 14:00.", is_usual=True),
    column(
        "break_after_hours", "duration", "Break after",
        "The break falls due after this much work, like 4.5, whatever the clock says.",
        unit="h",
    ),
)  # fmt: skip
_HELD = "How many one can carry."
_COUNTS = tuple(column(unit, "number", unit.capitalize(), _HELD, blank="no limit") for unit in COMMON_UNITS)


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
    Times are in minutes, and `trips` of None is any number.
    """

    name: str = declare(
        "Van", "text", "Name", 'One row for each kind of vehicle, like "Van". With no rows, the usual van is used.',
        is_usual=True, travels=True,
    )  # fmt: skip
    count: int | None = declare(
        None, "whole", "How many", "How many you have.", noun="number", blank="as needed", is_usual=True
    )
    capacity: tuple[float, ...] = declare((), "load", "Capacity", blank="no limit", parts=_CAPACITY, is_usual=True)
    shift: Window | None = declare(
        None, "window", "Shift", "When it may be on the road, such as 7-15:30 or 22-06.",
        blank="depot hours", parts=_SHIFT, is_usual=True,
    )  # fmt: skip
    longest_shift: float | None = declare(
        None, "duration", "Longest shift", "The most time from leaving to being back, like 9.",
        header="longest_shift_hours", unit="h", blank="no limit", is_usual=True,
    )  # fmt: skip
    driver_break: Break | None = declare(None, "break", "Break", noun="driver's break", parts=_BREAK, is_usual=True)
    fixed_cost: float = declare(
        0.0, "number", "Cost a day", "Paid once for each vehicle that leaves the depot.", noun="cost", is_usual=True
    )
    distance_cost: float = declare(
        1.0, "number", "Cost a km", "The cost of driving one km.", header="cost_per_km", noun="cost", is_usual=True
    )
    hourly_cost: float = declare(
        0.0, "number", "Cost an hour", "The cost of one working hour.",
        header="cost_per_hour", noun="cost", is_usual=True,
    )  # fmt: skip
    speed_factor: float = declare(
        1.0, "share", "Speed", "Its speed as a share of the traffic's, like 80% for a slow lorry.", is_usual=True
    )
    features: frozenset[str] = declare(
        frozenset(), "features", "Features", 'What it has that suppliers need, like "tail lift, chilled".',
        is_usual=True,
    )  # fmt: skip
    max_counts: Mapping[str, float] = declare(
        NO_COUNTS, "counts", "", _HELD, noun="capacity", blank="no limit", parts=_COUNTS
    )
    driver: str = declare(
        "", "text", "Driver", "The driver's name, in a row with a count of 1.", blank="anyone", travels=True
    )
    available: bool = declare(True, "flag", "Available", "Ticked in for today.", header="")
    trips: int | None = declare(
        1, "whole", "Most trips", 'The most trips in a day, or "any". A full van can unload and go out again.',
        noun="trips",
    )  # fmt: skip
    unload_time: float = declare(
        20.0, "duration", "Unloading", "The time at the depot between two trips.",
        header="unload_minutes", unit="min", noun="unloading time", blank="20",
    )  # fmt: skip
    start: str = declare("", "depot", "Starts at", "The id of a depot or home.", noun="start", blank="the first depot")
    end: str = declare(
        "", "depot", "Ends at", f'The id of a depot or home, or "{LAST_STOP}".', noun="end", blank="the first depot"
    )
    unload_at: frozenset[str] = declare(
        frozenset(), "depots", "Unloads at", "The depots at which it may unload, with commas between them.",
        noun="unloading depots", blank="any depot",
    )  # fmt: skip
    max_stops: int | None = declare(None, "whole", "Most stops", "The most stops in a day.", blank="no limit")
    max_distance: float | None = declare(
        None, "number", "Most km", "The longest distance in a day.",
        header="max_km", unit="km", noun="longest distance", blank="no limit",
    )  # fmt: skip
    profile: str = declare(
        "", "choice", "Roads", '"truck" keeps to roads that allow one. It needs a map.',
        blank="as the day's", choices=("van", "truck"),
    )  # fmt: skip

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
        return name.casefold() in self.names(number, driver)

    def names(self, number: int, driver: str = "") -> set[str]:
        """All that `answers_to` accepts, case-folded."""
        return {one.casefold() for one in (self.name, f"{self.name} {number}", driver.strip() or self.driver) if one}
