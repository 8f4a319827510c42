"""The business that days are made from."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

from tdvrp.errors import bad_input
from tdvrp.model import Project
from tdvrp.model.basics import require, set_frozen
from tdvrp.register.calendar import Calendar
from tdvrp.register.crew import Driver, Vehicle, row_of
from tdvrp.register.orders import Order, StandingOrder
from tdvrp.register.sites import Site


@dataclass(frozen=True, kw_only=True)
class Register:
    """Sites, orders, vehicles and drivers, each under an id that never changes.

    `base` has what all days share: depots, traffic, roads and settings. Its suppliers and fleet mean nothing.
    `orders` are the open ones; `cancelled` ones wait here for the next closing, whose record keeps them.
    A van needs one of `drivers` if it is somebody's usual one, or if there are `only_listed_drivers`.
    """

    base: Project = field(default_factory=Project)
    sites: tuple[Site, ...] = ()
    standing_orders: tuple[StandingOrder, ...] = ()
    orders: tuple[Order, ...] = ()
    cancelled: tuple[Order, ...] = ()
    vehicles: tuple[Vehicle, ...] = ()
    drivers: tuple[Driver, ...] = ()
    only_listed_drivers: bool = False
    calendar: Calendar = field(default_factory=Calendar)
    last_number: int = 0  # of the ids given out, so that none is given twice

    def __post_init__(self) -> None:
        for name in ("sites", "standing_orders", "orders", "cancelled", "vehicles", "drivers"):
            set_frozen(self, **{name: tuple(getattr(self, name))})
            _require_unique((one.id for one in getattr(self, name)), f"{name.replace('_', ' ')} have the id")
        _require_unique((driver.name.casefold() for driver in self.drivers), "drivers are called")
        _require_unique((vehicle.type.name for vehicle in self.vehicles), "vehicles are called")
        orders: list[Order | StandingOrder] = [*self.orders, *self.standing_orders]
        if unknown := {order.site for order in orders} - self._sites.keys():
            raise bad_input(f'An order is for "{min(unknown)}", which is no supplier.', "Add that supplier first.")

    @cached_property
    def _sites(self) -> Mapping[str, Site]:
        return {site.id: site for site in self.sites}

    @cached_property
    def _standing(self) -> Mapping[str, list[StandingOrder]]:
        by_site = defaultdict(list)
        for order in self.standing_orders:
            by_site[order.site].append(order)
        return by_site

    @cached_property
    def _vehicles(self) -> Mapping[str, Vehicle]:
        return {vehicle.id: vehicle for vehicle in self.vehicles}

    @cached_property
    def _drivers(self) -> Mapping[str, Driver]:
        return {driver.id: driver for driver in self.drivers}

    def has_site(self, site_id: str) -> bool:
        return site_id in self._sites

    def site(self, site_id: str) -> Site:
        if site_id not in self._sites:
            raise bad_input(f'There is no supplier "{site_id}".', "Check the id.")
        return self._sites[site_id]

    def standing_at(self, site_id: str) -> tuple[StandingOrder, ...]:
        return tuple(self._standing.get(site_id, ()))

    def vehicle_of(self, van: str) -> Vehicle | None:
        """The row of the fleet that a van is in now."""
        return self._vehicles.get(van) or self._vehicles.get(row_of(van))

    def driver(self, driver_id: str) -> Driver | None:
        return self._drivers.get(driver_id)

    def driver_called(self, name: str) -> Driver | None:
        """The driver whom a typed name means."""
        name = " ".join(name.split()).casefold()
        return next((driver for driver in self.drivers if driver.name.casefold() == name), None)

    def new_id(self, prefix: str) -> tuple[Register, str]:
        """An id that nothing has had, and the register that knows it is taken."""
        return replace(self, last_number=self.last_number + 1), f"{prefix}{self.last_number + 1}"


def _require_unique(keys: Iterable[str], what: str) -> None:
    for key, count in Counter(keys).most_common(1):
        require(count == 1, f'{count} {what} "{key}".', "Give each its own.")
