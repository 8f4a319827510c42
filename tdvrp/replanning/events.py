"""What a dispatcher can report of a day under way. Times are minutes after midnight."""

from __future__ import annotations

from dataclasses import dataclass

from tdvrp.model import Supplier


@dataclass(frozen=True)
class Collected:
    """Loading ended `at` this time, with this (weight,) or (weight, volume). None is as planned, or else now."""

    supplier: str
    at: float | None = None
    load: tuple[float, ...] | None = None


@dataclass(frozen=True)
class Failed:
    """The van called in vain. With `retry_from` the supplier awaits another call from then on; else none today."""

    supplier: str
    retry_from: float | None = None


@dataclass(frozen=True)
class Cancelled:
    """The supplier needs no call today. A van on its way there still finishes that leg."""

    supplier: str


@dataclass(frozen=True)
class Delayed:
    """A vehicle, named as "Van 2" or by its driver, is this many minutes behind the times that the plan now gives."""

    vehicle: str
    minutes: float


@dataclass(frozen=True)
class OutOfService:
    """A vehicle does nothing more today. Its remaining stops are left without a van until the rest is replanned."""

    vehicle: str


@dataclass(frozen=True)
class BackInService:
    """A vehicle that was out of service can go on from its last stop."""

    vehicle: str


@dataclass(frozen=True)
class SlowerTraffic:
    """From now on, driving takes this share longer than the day's traffic says: 0.25 is a quarter, and 0 ends it."""

    extra: float


@dataclass(frozen=True)
class NewOrder:
    """A job that the day did not have. It has no van until it is placed, or the rest is replanned."""

    supplier: Supplier


Event = Collected | Failed | Cancelled | Delayed | OutOfService | BackInService | SlowerTraffic | NewOrder
