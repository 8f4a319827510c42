"""Where vans go: depots, drivers' homes, and the jobs at suppliers' gates."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from tdvrp.model.basics import (
    DAY,
    Point,
    Window,
    as_features,
    as_names,
    as_point,
    as_time,
    as_window,
    require,
    require_amount,
    set_frozen,
)
from tdvrp.model.loads import NO_COUNTS, as_counts, as_loads

_WEEK = frozenset(range(7))


@dataclass(frozen=True, kw_only=True)
class Depot:
    """A place where vans start, unload and end. With clock times, hours of a whole day mean always open.

    A driver's home (`is_home`) is only a place to start or end: nothing is loaded or unloaded there.
    """

    id: str = "depot"
    name: str = "Depot"
    position: Point | None = None
    hours: Window = Window(0.0, DAY)  # noqa: RUF009
    address: str = ""
    is_home: bool = False

    def __post_init__(self) -> None:
        set_frozen(
            self, position=as_point(self.position, "the depot"), hours=as_window(self.hours, "The depot's hours")
        )

    @property
    def label(self) -> str:
        return self.name or self.id


@dataclass(frozen=True, kw_only=True)
class Supplier:
    """One job: goods to collect, deliver or both at a gate. No windows means any time.

    `load` is collected and `deliver` is brought from a depot, each as (weight,) or (weight, volume); `counts` and
    `deliver_counts` hold the same goods in named units, such as pallets. When not all fit, a higher `priority` is
    served before any number of lower ones.
    """

    id: str
    name: str = ""
    position: Point | None = None
    load: tuple[float, ...] = (0.0,)
    windows: tuple[Window, ...] = ()
    service: float = 0.0
    needs: frozenset[str] = frozenset()
    priority: int = 0
    skipped: bool = False
    address: str = ""
    contact: str = ""
    phone: str = ""
    notes: str = ""
    deliver: tuple[float, ...] = ()
    counts: Mapping[str, float] = NO_COUNTS
    deliver_counts: Mapping[str, float] = NO_COUNTS
    due_at_depot: float | None = None  # the trip that calls here reaches a depot by then
    ready_at_depot: float | None = None  # the trip that calls here leaves no earlier
    setup: float = 0.0  # parking and reporting in, which a job that follows another at the same gate is spared
    grace: float = 0.0  # loading may start this much after the day's last closing, at `Problem.late_price`
    only_vehicles: frozenset[str] = frozenset()  # vehicles, types or drivers, one of which must call
    usual_vehicle: str = ""  # the vehicle or driver that should call
    days: frozenset[int] = frozenset()  # weekdays on which the job applies, from 0 for Monday; none is all
    fault: str = ""  # why the row was skipped when it was read, until it is mended or dismissed
    usual_grace: float | None = None  # its own, while `grace` is that of a late call agreed for today

    def __post_init__(self) -> None:
        require(isinstance(self.id, str) and self.id.strip(), "A supplier has no id.", "Give it an id, as text.")
        collected, delivered = f"The load of {self.label}", f"The delivery for {self.label}"
        load, deliver = as_loads(self.load, collected) or (0.0,), as_loads(self.deliver, delivered)
        for amount in load:
            require_amount(amount, collected)
        for amount in deliver:
            require_amount(amount, delivered)
        require_amount(self.service, f"The loading time of {self.label}")
        require_amount(self.setup, f"The set-up time of {self.label}")
        require_amount(self.grace, f"The grace period of {self.label}")
        require_amount(self.usual_grace or 0.0, f"The usual grace period of {self.label}")
        days = frozenset(self.days)
        require(days <= _WEEK, f"{self.label} has an unknown weekday.", "Give 0 for Monday to 6 for Sunday.")
        set_frozen(
            self,
            position=as_point(self.position, self.label),
            load=load,
            windows=tuple(sorted(as_window(window, f"The opening hours of {self.label}") for window in self.windows)),
            needs=as_features(self.needs),
            deliver=deliver,
            counts=as_counts(self.counts, collected),
            deliver_counts=as_counts(self.deliver_counts, delivered),
            due_at_depot=as_time(self.due_at_depot, f"The cut-off of {self.label}"),
            ready_at_depot=as_time(self.ready_at_depot, f"The release time of {self.label}"),
            only_vehicles=as_names(self.only_vehicles),
            usual_vehicle=self.usual_vehicle.strip(),
            days=days,
        )

    @property
    def label(self) -> str:
        return self.name or self.id

    @property
    def weight(self) -> float:
        return self.load[0]

    @property
    def volume(self) -> float:
        return self.load[1] if len(self.load) > 1 else 0.0

    @property
    def delivers(self) -> bool:
        """Whether its trip must begin at a depot."""
        return any(self.deliver) or any(self.deliver_counts.values())

    @property
    def collects(self) -> bool:
        """Whether its trip must end at a depot. A job with no amounts at all is a pickup of unknown size."""
        return any(self.load) or any(self.counts.values()) or self.due_at_depot is not None or not self.delivers


Place = Depot | Supplier
