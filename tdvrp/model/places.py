"""Where vans go: depots, drivers' homes, and the jobs at suppliers' gates."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from tdvrp.model.basics import (
    DAY,
    WEEK,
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
from tdvrp.model.fields import REQUIRED, column, declare
from tdvrp.model.loads import COMMON_UNITS, NO_COUNTS, as_counts, as_loads

# The columns of the fields that a sheet gives in several.
_POSITION = (
    column(
        "lat", "degrees", "Latitude", "Latitude, like 41.1496. Leave it empty if you have only the address.",
        is_usual=True,
    ),
    column("lon", "degrees", "Longitude", "Longitude, like -8.6109.", is_usual=True),
)  # fmt: skip
_HOURS = (
    column(
        "open", "time", "Opens", "The earliest time at which loading may start, like 08:00.",
        blank="any time", is_usual=True,
    ),
    column("close", "time", "Closes", "The latest time at which loading may start, like 12:00.", is_usual=True),
    column("open2", "time", "Opens again", "The start of a second window, such as after lunch.", is_usual=True),
    column("close2", "time", "Closes again", "The end of the second window.", is_usual=True),
)  # fmt: skip
_LOAD = (
    column("load", "number", "Load", "The weight to collect.", unit="kg", is_usual=True),
    column("volume", "number", "Volume", "The volume to collect.", unit="m³", is_usual=True),
)
_DELIVERY = (
    column(
        "deliver", "number", "Deliver", "The weight to bring from the depot, such as returns.",
        unit="kg", noun="delivery",
    ),
    column("deliver_volume", "number", "Deliver", "The volume to bring from the depot.", unit="m³", noun="delivery"),
)  # fmt: skip
_COLLECTED = "How many to collect. The fleet says how many a van holds."
_BROUGHT = "How many to bring from the depot."
_COUNTS = tuple(column(unit, "number", unit.capitalize(), _COLLECTED) for unit in COMMON_UNITS)
_DELIVERED_COUNTS = tuple(column(f"deliver_{unit}", "number", f"Deliver {unit}", _BROUGHT) for unit in COMMON_UNITS)


@dataclass(frozen=True, kw_only=True)
class Depot:
    """A place where vans start, unload and end. With clock times, hours of a whole day mean always open.

    A driver's home (`is_home`) is only a place to start or end: nothing is loaded or unloaded there.
    """

    id: str = declare("depot", "text", "Id", "What it is called in your own files.", is_usual=True)
    name: str = declare("Depot", "text", "Name", is_usual=True, travels=True)
    position: Point | None = declare(None, "position", "Position", parts=_POSITION, is_usual=True)
    hours: Window = declare(
        Window(0.0, DAY), "window", "Opening hours",
        "Vans leave, unload and return within these hours, such as 6-20 or 22-06.",
        noun="hours", parts=_HOURS[:2], is_usual=True,
    )  # fmt: skip
    address: str = declare("", "text", "Address", is_usual=True, travels=True)
    is_home: bool = declare(False, "flag", "Home", header="")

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
    served before any number of lower ones. Times are in minutes, and `days` count from 0 for Monday.
    """

    id: str = declare(
        REQUIRED, "text", "Id", "Your own code. Rows with the same one are lines of one order. May be left empty.",
        is_usual=True,
    )  # fmt: skip
    name: str = declare(
        "", "text", "Name", "As the driver should see it.", is_usual=True, travels=True, belongs_to="gate"
    )
    position: Point | None = declare(None, "position", "Position", parts=_POSITION, is_usual=True, belongs_to="gate")
    load: tuple[float, ...] = declare((0.0,), "load", "Load", parts=_LOAD, is_usual=True, belongs_to="order")
    windows: tuple[Window, ...] = declare((), "windows", "Opening hours", blank="any time", parts=_HOURS, is_usual=True)
    service: float = declare(
        0.0, "duration", "Loading", "How long the van stays.",
        header="service_minutes", unit="min", noun="loading time", is_usual=True,
    )  # fmt: skip
    needs: frozenset[str] = declare(
        frozenset(), "features", "Needs", 'The features that the van must have, like "tail lift, chilled".',
        is_usual=True,
    )  # fmt: skip
    priority: int = declare(
        0, "whole", "Priority", "When not all suppliers fit, a higher number is served first.", blank="0", is_usual=True
    )
    skipped: bool = declare(
        False, "flag", "Skip", '"yes" keeps the row but leaves it out of the plan.',
        header="skip", noun="skipping", is_usual=True, belongs_to="order",
    )  # fmt: skip
    address: str = declare(
        "", "text", "Address", "Street, number and town.", is_usual=True, travels=True, belongs_to="gate"
    )
    contact: str = declare(
        "", "text", "Contact", "Whom the driver should ask for.", is_usual=True, travels=True, belongs_to="gate"
    )
    phone: str = declare("", "text", "Phone", "Printed for the driver.", is_usual=True, travels=True, belongs_to="gate")
    notes: str = declare("", "text", "Notes", "Printed for the driver.", is_usual=True, travels=True)
    deliver: tuple[float, ...] = declare((), "load", "Deliver", noun="delivery", parts=_DELIVERY, belongs_to="order")
    counts: Mapping[str, float] = declare(
        NO_COUNTS, "counts", "", _COLLECTED, noun="load", parts=_COUNTS, belongs_to="order"
    )
    deliver_counts: Mapping[str, float] = declare(
        NO_COUNTS, "counts", "Deliver", _BROUGHT, noun="delivery", parts=_DELIVERED_COUNTS, belongs_to="order"
    )
    due_at_depot: float | None = declare(
        None, "time", "Due at depot", "The collected goods must reach a depot by then, like 15:00.", noun="cut-off"
    )
    ready_at_depot: float | None = declare(
        None, "time", "Ready at depot", "The trip that delivers here cannot leave the depot earlier, like 10:00.",
        noun="release time", belongs_to="order",
    )  # fmt: skip
    setup: float = declare(
        0.0, "duration", "Set-up", "Parking and reporting in, once for all orders at one gate.",
        header="setup_minutes", unit="min", noun="set-up time",
    )  # fmt: skip
    grace: float = declare(
        0.0, "duration", "Grace", "Loading may start this much after the last closing, at the price of a late minute.",
        header="grace_minutes", unit="min", noun="grace period",
    )  # fmt: skip
    only_vehicles: frozenset[str] = declare(
        frozenset(), "vans", "Only van", "The vans or drivers that may call here, with commas between them.",
        header="only_vehicle",
    )  # fmt: skip
    usual_vehicle: str = declare(
        "", "van", "Usual van", "The van or driver that should call here, where that costs little.", belongs_to="gate"
    )
    days: frozenset[int] = declare(
        frozenset(), "weekdays", "Weekdays", "The days on which the row applies, like Mon-Wed, Fri.",
        blank="every day", belongs_to="order",
    )  # fmt: skip
    # Why the row was skipped when it was read, until it is mended or dismissed.
    fault: str = declare("", "text", "Fault", header="", travels=True, belongs_to="order")
    # Its own, while `grace` is that of a late call agreed for today.
    usual_grace: float | None = declare(None, "duration", "Usual grace", header="", unit="min", travels=True)
    email: str = declare("", "text", "Email", "Where to send the time slot.", travels=True, belongs_to="gate")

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
        require(days <= WEEK, f"{self.label} has an unknown weekday.", "Give 0 for Monday to 6 for Sunday.")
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
