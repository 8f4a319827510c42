"""What the evaluator says of a plan."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from tdvrp.display.message import Message, Worded
from tdvrp.display.units import Units
from tdvrp.model import ActivityKind, Load, Place, Problem, Route, Supplier, VehicleType

Rule = Literal[
    "late", "weight", "volume", "feature", "shift", "longest shift", "break", "no road", "fleet",
    "count",  # too much in a named unit, such as pallets
    "trips", "stops", "distance",  # more than the vehicle's most
    "vehicle",  # the supplier is tied to another
    "depot",  # the vehicle may not unload there
    "depot hours", "cut-off", "release",
    "past", "delivery", "out of service",  # on a day under way
    "grace", "no break", "on board", "margin", "clock change",  # warnings only
]  # fmt: skip
# Besides a rule that no vehicle can keep: a faulty row, no position, not planned yet, or no room in this plan.
Cause = Rule | Literal["fault", "position", "unplanned", "no room"]
RULES_OF_TIME: frozenset[Rule] = frozenset(
    {"late", "shift", "longest shift", "break", "depot hours", "cut-off", "release"}
)


@dataclass(frozen=True, kw_only=True)
class Violation:
    """A broken rule. `amount` is the excess in the rule's own unit, and `message` says it in plain words."""

    rule: Rule
    amount: float
    message: Worded = Worded()
    supplier_id: str | None = None


@dataclass(frozen=True, kw_only=True)
class Activity:
    """One thing that a vehicle does. Views, exports and the simulation iterate these and know no other rule.

    The van gets there at `arrive`, works or rests from `start`, and is free at `leave`. A break is an activity of its
    own, at the place of the one before or after it; whichever of the two comes first has the `distance` driven there.
    Loads have an amount for each of `Problem.units`.
    """

    kind: ActivityKind
    place: Place
    arrive: float
    start: float
    leave: float
    load: Load  # on board on leaving
    taken_on: Load  # collected at a stop; at a depot, the next trip's deliveries
    put_down: Load  # delivered at a stop; at a depot, what was collected
    distance: float = 0.0
    trip: int = 1  # counted from 1; an unloading belongs to the trip that it ends
    late: float = 0.0  # minutes past closing and grace, which break a rule
    grace: float = 0.0  # minutes of grace used
    spare: float = float("inf")  # minutes by which it could start later and still be within its own hours
    is_past: bool = False
    failed: bool = False
    driving: float = 0.0  # minutes on the road before `arrive`
    setup: float = 0.0  # the first minutes after `arrive`, spent parking and reporting in
    held: float = 0.0  # the last minutes before `leave`, spent at a depot until the next trip's goods are ready

    @property
    def id(self) -> str:
        return self.place.id


@dataclass(frozen=True, kw_only=True)
class Stop:
    """A call at a supplier. `distance` is from the place before; `load` is the (weight, volume) on board after it.

    `leave` is when the vehicle drives on, so it includes a break taken after loading.
    """

    supplier: Supplier
    distance: float
    arrive: float
    start: float
    leave: float
    late: float
    load: tuple[float, float]

    @property
    def id(self) -> str:
        return self.supplier.id

    @property
    def finish(self) -> float:
        return self.start + self.supplier.service


@dataclass(frozen=True, kw_only=True)
class Rest:
    """The driver's break, taken at `stops[stop_index]`, or if `at_depot` at the depot call before or after it."""

    stop_index: int
    before_loading: bool
    start: float
    end: float
    at_depot: bool = False


@dataclass(frozen=True, kw_only=True)
class RouteSchedule:
    """One vehicle's day. `cost` is fixed, distance and time cost plus the price of grace.

    A route with no stops and no past has zero figures and no activities.
    """

    route: Route
    vehicle: VehicleType
    stops: tuple[Stop, ...]
    depart: float
    back: float
    distance: float
    driving: float
    waiting: float
    cost: float
    rest: Rest | None
    violations: tuple[Violation, ...]
    activities: tuple[Activity, ...] = ()
    warnings: tuple[Violation, ...] = ()  # allowed, but worth a look

    @property
    def label(self) -> str:
        return self.vehicle.label(self.route.number)

    @property
    def is_used(self) -> bool:
        """Whether the vehicle goes out, if only to a stop that failed."""
        return bool(self.stops or self.activities)

    @property
    def driver(self) -> str:
        return self.route.driver or self.vehicle.driver

    @property
    def trips(self) -> int:
        return len({activity.trip for activity in self.activities if activity.kind == "stop"})

    @property
    def grace(self) -> float:
        """Minutes of grace used."""
        return sum(activity.grace for activity in self.activities)

    @property
    def duration(self) -> float:
        return self.back - self.depart

    @property
    def load(self) -> tuple[float, float]:
        """The highest weight and volume on board."""
        peak = self.peak_load
        return peak[0], peak[1]

    @property
    def peak_load(self) -> Load:
        """The most on board at any time, in each of `Problem.units`."""
        loads = [activity.load for activity in self.activities] or [stop.load for stop in self.stops] or [(0.0, 0.0)]
        return tuple(map(max, zip(*loads, strict=True)))


@dataclass(frozen=True, kw_only=True)
class LateOffer:
    """A van's route `before` and `after` it takes a supplier. `index` is its place in the plan, or beyond the end.

    `late` has the minutes after closing of each supplier that this makes late. No other rule is broken by it.
    """

    supplier_id: str
    index: int
    before: RouteSchedule
    after: RouteSchedule
    late: Mapping[str, float]

    @property
    def minutes(self) -> float:
        return sum(self.late.values())

    def summary(self, problem: Problem) -> Message:
        """Such as "12 minutes late on Van 2"."""
        return Message("offer:on_van", lateness=lateness(problem, self.minutes), van=self.after.label)


def lateness(problem: Problem, minutes: float) -> Message:
    whole = max(math.floor(minutes + 0.5), 1)
    if problem.real_units and whole < 60:
        return Message("offer:minutes_late", count=whole)
    return Message("offer:late", Units.of(problem), late=minutes)


@dataclass(frozen=True, kw_only=True)
class Unassigned:
    """A supplier on no route. It is `impossible` if no plan could serve it, and `kind` names the cause.

    It has an `offer` if a van could serve it late without harm to anyone else.
    """

    supplier: Supplier
    impossible: bool
    reason: Worded = Worded()
    remedy: Worded = Worded()
    kind: Cause = "no room"
    offer: LateOffer | None = field(default=None, compare=False, repr=False)  # the remedy already tells of it

    @property
    def id(self) -> str:
        return self.supplier.id


@dataclass(frozen=True, kw_only=True)
class Schedule:
    """`routes` matches `Plan.routes` one for one. A skipped supplier is unassigned only if its row has a fault.

    `value` is what the day's objective minimises; for "vehicles" that is after the number of vehicles.
    """

    routes: tuple[RouteSchedule, ...]
    unassigned: tuple[Unassigned, ...]
    value: float
    shortfall: Worded = Worded(default="")  # why the day as a whole leaves suppliers out, where it does

    @property
    def vehicles(self) -> int:
        return sum(1 for route in self.routes if route.is_used)

    @property
    def distance(self) -> float:
        return sum(route.distance for route in self.routes)

    @property
    def duration(self) -> float:
        return sum(route.duration for route in self.routes)

    @property
    def cost(self) -> float:
        return sum(route.cost for route in self.routes)

    @property
    def violations(self) -> tuple[Violation, ...]:
        return tuple(violation for route in self.routes for violation in route.violations)

    @property
    def warnings(self) -> tuple[Violation, ...]:
        return tuple(warning for route in self.routes for warning in route.warnings)
