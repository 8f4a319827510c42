"""A whole day's work."""

from __future__ import annotations

import datetime
import math
from collections import Counter
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal, get_args

from tdvrp.errors import bad_input
from tdvrp.model import clock
from tdvrp.model.basics import Window, require, require_amount, set_frozen
from tdvrp.model.fleet import LAST_STOP, Break, VehicleType
from tdvrp.model.loads import MEASURED_UNITS, MOST_UNITS, Load, as_vector
from tdvrp.model.places import Depot, Place, Supplier
from tdvrp.model.roads import Roads
from tdvrp.model.traffic import Traffic
from tdvrp.model.under_way import UnderWay

Objective = Literal["vehicles", "distance", "duration", "cost"]
OBJECTIVES: tuple[Objective, ...] = get_args(Objective)
MOST_SUPPLIERS = 10_000
MOST_DEPOTS = 1000
MOST_FEATURES = 62


@dataclass(frozen=True, kw_only=True)
class Problem:
    """Everything that decides which plans are allowed and which is best.

    With `real_units`, distances are km, times are minutes after midnight, and loads are kg and m³; benchmark
    files keep their own units. A window bounds the start of loading, or its end too with `finish_by_closing`.
    `safety` runs from 0 (plan to the minute) to 1 (keep the widest margin for slow days).
    """

    name: str = ""
    date: datetime.date | None = None
    depot: Depot = field(default_factory=Depot)
    suppliers: tuple[Supplier, ...] = ()
    fleet: tuple[VehicleType, ...] = (VehicleType(),)
    traffic: Traffic = field(default_factory=Traffic)
    roads: Roads = field(default_factory=Roads)
    objective: Objective = "vehicles"
    geographic: bool = True
    real_units: bool = True
    finish_by_closing: bool = False
    safety: float = 0.0
    other_depots: tuple[Depot, ...] = ()  # and drivers' homes
    balance: float = 0.0  # from 0 (the cheapest plan) to 1 (working days of like length)
    late_price: float = 1.0  # of a minute of a supplier's grace
    loyalty: float = 6.0  # the minutes of driving that it is worth to keep a supplier with its usual vehicle
    under_way: UnderWay | None = None

    def __post_init__(self) -> None:
        set_frozen(
            self, suppliers=tuple(self.suppliers), fleet=tuple(self.fleet), other_depots=tuple(self.other_depots)
        )
        require(
            len(self.suppliers) <= MOST_SUPPLIERS,
            f"The day has {len(self.suppliers):,} suppliers; the limit is {MOST_SUPPLIERS:,}.",
            "Split it by region.",
        )
        require(self.fleet, "The fleet is empty.", "Add a vehicle type.")
        _require_unique([supplier.id for supplier in self.suppliers], "suppliers have the id")
        _require_unique([vehicle.name for vehicle in self.fleet], "vehicle types have the name")
        require(self.objective in OBJECTIVES, f'"{self.objective}" is no objective.', f"Use {', '.join(OBJECTIVES)}.")
        require(0 <= self.safety <= 1, f"The safety margin is {self.safety:g}.", "Give a number from 0 to 1.")
        require(0 <= self.balance <= 1, f"The balance is {self.balance:g}.", "Give a number from 0 to 1.")
        require_amount(self.late_price, "The price of a late minute")
        require_amount(self.loyalty, "The worth of a supplier's usual vehicle")
        features = frozenset().union(*(vehicle.features for vehicle in self.fleet))
        require(len(features) <= MOST_FEATURES, f"The fleet has over {MOST_FEATURES} features.", "Remove unused ones.")
        require(len(self.units) <= MOST_UNITS, f"Loads come in over {MOST_UNITS} units.", "Remove unused ones.")
        self._require_known_depots()
        if self.geographic:
            self._require_positions_on_earth()

    def _require_known_depots(self) -> None:
        require(not self.depot.is_home, f"{self.depot.label} is a home, but the day needs a depot.", "Add a depot.")
        require(len(self.depots) <= MOST_DEPOTS, f"There are over {MOST_DEPOTS:,} depots and homes.", "Remove some.")
        if self.other_depots:
            _require_unique([depot.id for depot in self.depots], "depots and homes have the id")
            _require_unique([place.id for place in self.places[1:]], "places have the id")
        for vehicle in self.fleet:
            for depot_id in {vehicle.start, "" if vehicle.end == LAST_STOP else vehicle.end, *vehicle.unload_at} - {""}:
                cause = f'{vehicle.name} uses "{depot_id}", which is no depot or home of the day.'
                require(depot_id in self.depot_numbers, cause, f"Use one of {', '.join(self.depot_numbers)}.")
            for home in (depot for depot in map(self.depot_of, vehicle.unload_at) if depot.is_home):
                raise bad_input(f"{vehicle.name} unloads at {home.label}, which is a home.", "Name a depot.")

    def _require_positions_on_earth(self) -> None:
        for place in self.places:
            if place.position and (abs(place.position.x) > 180 or abs(place.position.y) > 90):
                raise bad_input(
                    f"{place.label} is at latitude {place.position.y:g}, longitude {place.position.x:g}.",
                    "Latitude runs from -90 to 90 and longitude from -180 to 180.",
                )

    # Places

    @cached_property
    def places(self) -> tuple[Place, ...]:
        """All that has a position, by place number: the first depot, the suppliers, then other depots and homes."""
        return (self.depot, *self.suppliers, *self.other_depots)

    @property
    def depots(self) -> tuple[Depot, ...]:
        """Homes included."""
        return (self.depot, *self.other_depots)

    @cached_property
    def numbers(self) -> dict[str, int]:
        """Each supplier id's place number, which is its place in file order, counted from 1."""
        return {supplier.id: number for number, supplier in enumerate(self.suppliers, 1)}

    @cached_property
    def depot_numbers(self) -> dict[str, int]:
        """Each depot's and home's place number, by its id."""
        others = enumerate(self.other_depots, len(self.suppliers) + 1)
        return {self.depot.id: 0} | {depot.id: number for number, depot in others}

    def number_of(self, place: Place) -> int:
        return (self.depot_numbers if isinstance(place, Depot) else self.numbers)[place.id]

    def supplier(self, supplier_id: str) -> Supplier:
        require(supplier_id in self.numbers, f'The day has no supplier "{supplier_id}".', "Check the id.")
        return self.suppliers[self.numbers[supplier_id] - 1]

    def depot_of(self, depot_id: str) -> Depot:
        """A depot or home; the first depot for an empty id."""
        require(not depot_id or depot_id in self.depot_numbers, f'The day has no depot "{depot_id}".', "Check the id.")
        number = self.depot_numbers.get(depot_id, 0)
        return self.other_depots[number - len(self.suppliers) - 1] if number else self.depot

    def is_active(self, supplier: Supplier) -> bool:
        """Whether it is to be served: it is not skipped, and applies on the day's weekday."""
        return not supplier.skipped and (not supplier.days or not self.date or self.date.weekday() in supplier.days)

    # Vehicles

    def vehicle_type(self, name: str) -> VehicleType:
        for vehicle in self.fleet:
            if vehicle.name == name:
                return vehicle
        raise bad_input(f'The fleet has no vehicle type "{name}".', "Check the name.")

    def start_of(self, vehicle: VehicleType) -> Depot:
        return self.depot_of(vehicle.start)

    def end_of(self, vehicle: VehicleType) -> Depot | None:
        """None if the day ends at the last stop."""
        return None if vehicle.end == LAST_STOP else self.depot_of(vehicle.end)

    def unloading_depots(self, vehicle: VehicleType) -> tuple[Depot, ...]:
        """Where it may call during the day, to unload or to load deliveries."""
        allowed = vehicle.unload_at
        return tuple(depot for depot in self.depots if not depot.is_home and (not allowed or depot.id in allowed))

    # Loads

    @cached_property
    def units(self) -> tuple[str, ...]:
        """The names of a load's parts: weight, volume, then the day's named units."""
        named = {unit for vehicle in self.fleet for unit in vehicle.max_counts}
        for supplier in self.suppliers:
            if supplier.counts or supplier.deliver_counts:
                named.update(supplier.counts, supplier.deliver_counts)
        return (*MEASURED_UNITS, *sorted(named))

    def collected(self, supplier: Supplier) -> Load:
        return as_vector(supplier.load, supplier.counts, self.units, 0.0)

    def delivered(self, supplier: Supplier) -> Load:
        return as_vector(supplier.deliver, supplier.deliver_counts, self.units, 0.0)

    def capacity(self, vehicle: VehicleType) -> Load:
        return as_vector(vehicle.capacity, vehicle.max_counts, self.units, math.inf)

    # Hours

    @cached_property
    def horizon(self) -> Window:
        """From the first moment that any vehicle may leave to the last that any may return."""
        shifts = [self.working_hours(vehicle) for vehicle in self.fleet]
        return Window(min(shift.opens for shift in shifts), max(shift.closes for shift in shifts))

    def working_hours(self, vehicle: VehicleType) -> Window:
        """The shift within the hours of the depots where it starts and ends. It closes first if they never meet.

        A home and the last stop have no hours, so there the shift holds alone, or else the first depot's hours.
        """
        shift = vehicle.shift
        if shift is None:
            start, end = (self._hours_of(depot) for depot in (self.start_of(vehicle), self.end_of(vehicle)))
            return Window(start.opens, end.closes)
        start_hours, end_hours = map(self._limiting_hours, (self.start_of(vehicle), self.end_of(vehicle)))
        if start_hours and self.real_units:
            shift = shift if _meet(shift, start_hours) else clock.nearest(shift, start_hours)
        if end_hours and self.real_units and not _meet(shift, end_hours):
            end_hours = clock.nearest(end_hours, shift)
        opens = max(shift.opens, start_hours.opens) if start_hours else shift.opens
        return Window(opens, min(shift.closes, end_hours.closes) if end_hours else shift.closes)

    def _hours_of(self, depot: Depot | None) -> Window:
        return self.depot.hours if depot is None or depot.is_home else depot.hours

    def _limiting_hours(self, depot: Depot | None) -> Window | None:
        if depot is None or depot.is_home or (self.real_units and clock.is_all_day(depot.hours)):
            return None
        return depot.hours

    def unloading_hours(self, depot: Depot) -> tuple[Window, ...]:
        """When a call between trips may start there; empty is any time."""
        hours = self._limiting_hours(depot)
        return self._daily((hours,)) if hours else ()

    def break_of(self, vehicle: VehicleType) -> Break | None:
        """The driver's break, on the day that the shift means."""
        rest = vehicle.driver_break
        if rest is None or not self.real_units:
            return rest
        window = clock.nearest(rest.window, self.working_hours(vehicle))
        return rest if window == rest.window else replace(rest, window=window)

    def opening_hours(self, supplier: Supplier) -> tuple[Window, ...]:
        """Sorted windows that do not touch. Clock times repeat daily, so 20:00-08:00 also holds this morning."""
        if (hours := self._opening_hours.get(supplier.windows)) is None:
            hours = self._opening_hours[supplier.windows] = self._daily(supplier.windows)
        return hours

    @cached_property
    def _opening_hours(self) -> dict[tuple[Window, ...], tuple[Window, ...]]:
        """Those worked out so far, by the windows as given. Pricing a route asks for them at every stop."""
        return {}

    def _daily(self, windows: tuple[Window, ...]) -> tuple[Window, ...]:
        horizon = self.horizon
        if self.real_units and horizon.opens <= horizon.closes:
            copies = (clock.occurrences(one, horizon) or [clock.nearest(one, horizon)] for one in windows)
            windows = tuple(copy for daily in copies for copy in daily)
        return windows if len(windows) < 2 else clock.merged(windows)

    def start_windows(self, supplier: Supplier) -> tuple[Window, ...]:
        """When loading may start without grace; empty is any time. If it fits no window, one closes too early."""
        windows = self.opening_hours(supplier)
        if not self.finish_by_closing:
            return windows
        windows = tuple(Window(opens, closes - supplier.service) for opens, closes in windows)
        return tuple(window for window in windows if window.opens <= window.closes) or windows[-1:]

    def trip_hours(self, supplier: Supplier) -> Window:
        """The trip that calls here leaves no earlier than this opens, and reaches a depot before it closes."""
        ready, due = supplier.ready_at_depot, supplier.due_at_depot
        if self.real_units:
            ready, due = (None if time is None else clock.moment_in(time, self.horizon) for time in (ready, due))
        return Window(-math.inf if ready is None else ready, math.inf if due is None else due)


def _meet(window: Window, other: Window) -> bool:
    return window.opens < other.closes and other.opens < window.closes


def _require_unique(keys: list[str], what: str) -> None:
    if len(set(keys)) < len(keys):
        key, count = Counter(keys).most_common(1)[0]
        raise bad_input(f'{count} {what} "{key}".', "Give each its own.")
