"""What has happened so far on a day that is being driven."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from tdvrp.model.basics import as_time, require, set_frozen

ActivityKind = Literal["start", "stop", "unload", "break", "end"]


@dataclass(frozen=True, kw_only=True)
class Done:
    """An activity that can no longer change: it has happened, or the van is on its way to it.

    `id` is the supplier's or depot's. At a `failed` stop nothing was loaded or delivered. `load` is the weight and
    volume really collected, where that differs from the order.
    """

    kind: ActivityKind
    id: str
    arrive: float
    start: float
    leave: float
    failed: bool = False
    load: tuple[float, ...] | None = None

    def __post_init__(self) -> None:
        require(self.arrive <= self.start <= self.leave, f"The times at {self.id} are out of order.", "Correct them.")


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

    @property
    def served(self) -> tuple[str, ...]:
        return tuple(one.id for one in self.done if one.kind == "stop" and not one.failed)


@dataclass(frozen=True, kw_only=True)
class UnderWay:
    """The state of a day at `now`. Nothing but what the logs hold starts before then."""

    now: float
    logs: tuple[VehicleLog, ...] = ()

    def __post_init__(self) -> None:
        set_frozen(self, now=as_time(self.now, "Now"), logs=tuple(self.logs))

    def log_of(self, vehicle_type: str, number: int) -> VehicleLog | None:
        return next((log for log in self.logs if (log.vehicle_type, log.number) == (vehicle_type, number)), None)
