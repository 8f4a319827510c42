"""What has happened so far on a day that is being driven."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

from tdvrp.model.basics import Window, as_time, as_window, require, require_amount, set_frozen
from tdvrp.model.loads import as_loads
from tdvrp.model.plan import Plan
from tdvrp.model.traffic import SpeedCurve

ActivityKind = Literal["start", "stop", "unload", "break", "end"]


@dataclass(frozen=True, kw_only=True)
class Done:
    """An activity that can no longer change: it has happened, or the van is on its way to it.

    `id` is the supplier's or depot's. At a `failed` stop nothing was loaded or delivered. `load` is the weight and
    volume really collected, where that differs from the order. Once the van has left a depot, `deliveries` holds
    the suppliers whose goods it took on there. The dispatcher has vouched for a `confirmed` activity; any other is
    taken from the plan.
    """

    kind: ActivityKind
    id: str
    arrive: float
    start: float
    leave: float
    failed: bool = False
    load: tuple[float, ...] | None = None
    deliveries: tuple[str, ...] | None = None
    confirmed: bool = False

    def __post_init__(self) -> None:
        require(self.arrive <= self.start <= self.leave, f"The times at {self.id} are out of order.", "Correct them.")
        if self.load is not None:
            set_frozen(self, load=as_loads(self.load, f"The load collected at {self.id}"))
            for amount in self.load:
                require_amount(amount, f"The load collected at {self.id}")
        if self.deliveries is not None:
            set_frozen(self, deliveries=tuple(self.deliveries))


@dataclass(frozen=True, kw_only=True)
class VehicleLog:
    """One vehicle's past. Its route begins with the stops that are `done` and did not fail, in that order.

    It goes on no earlier than `free_from`. One that is `out_of_service` goes on no more.
    """

    vehicle_type: str
    number: int = 1
    done: tuple[Done, ...] = ()
    free_from: float | None = None
    out_of_service: bool = False

    def __post_init__(self) -> None:
        set_frozen(self, done=tuple(self.done), free_from=as_time(self.free_from, "The end of a van's delay"))

    @cached_property
    def served(self) -> tuple[str, ...]:
        return tuple(one.id for one in self.done if one.kind == "stop" and not one.failed)


@dataclass(frozen=True, kw_only=True)
class Setback:
    """A supplier that is skipped or put off for today only. `windows` are the opening hours that it had before."""

    id: str
    kind: Literal["cancelled", "failed", "postponed"]
    windows: tuple[Window, ...] = ()

    def __post_init__(self) -> None:
        set_frozen(self, windows=tuple(as_window(one, f"The opening hours of {self.id}") for one in self.windows))


@dataclass(frozen=True, kw_only=True)
class UnderWay:
    """The state of a day at `now`. Nothing but what the logs hold starts before then.

    `pace` multiplies every speed of the day's traffic. `morning` is the plan with which the day began, and `issued`
    the one on the drivers' sheets, with their departures.
    """

    now: float
    logs: tuple[VehicleLog, ...] = ()
    pace: SpeedCurve = field(default_factory=SpeedCurve)
    setbacks: tuple[Setback, ...] = ()
    morning: Plan | None = None
    issued: Plan | None = None
    new_orders: tuple[str, ...] = ()  # the ids of suppliers that were added for today only

    def __post_init__(self) -> None:
        set_frozen(self, now=as_time(self.now, "Now"), logs=tuple(self.logs), setbacks=tuple(self.setbacks))
        set_frozen(self, new_orders=tuple(self.new_orders))

    def log_of(self, vehicle_type: str, number: int) -> VehicleLog | None:
        return self._logs_by_vehicle.get((vehicle_type, number))

    @cached_property
    def _logs_by_vehicle(self) -> dict[tuple[str, int], VehicleLog]:
        return {(log.vehicle_type, log.number): log for log in reversed(self.logs)}
