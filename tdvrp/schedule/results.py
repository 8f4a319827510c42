"""What the evaluator says of a plan."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from tdvrp.model import ActivityKind, Load, Place, Route, Supplier, VehicleType

Rule = Literal["late", "weight", "volume", "feature", "shift", "longest shift", "break", "no road", "fleet"]


@dataclass(frozen=True, kw_only=True)
class Violation:
    """A broken rule. `amount` is the excess in the rule's own unit, and `message` says it in plain words."""

    rule: Rule
    amount: float
    message: str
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

    @property
    def id(self) -> str:
        return self.place.id


@dataclass(frozen=True, kw_only=True)
class Stop:
    """`distance` is from the place before, and `load` is the (weight, volume) on board after loading.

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
    """The driver's break, taken at `stops[stop_index]`."""

    stop_index: int
    before_loading: bool
    start: float
    end: float


@dataclass(frozen=True, kw_only=True)
class RouteSchedule:
    """`cost` is fixed plus distance plus time cost. A route without stops has zero figures."""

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
        return self.stops[-1].load if self.stops else (0.0, 0.0)


@dataclass(frozen=True, kw_only=True)
class Unassigned:
    """A supplier on no route. It is `impossible` if no vehicle could serve it even alone."""

    supplier: Supplier
    impossible: bool
    reason: str
    remedy: str

    @property
    def id(self) -> str:
        return self.supplier.id


@dataclass(frozen=True, kw_only=True)
class Schedule:
    """`routes` matches `Plan.routes` one for one. Skipped suppliers are not unassigned.

    `value` is what the day's objective minimises; for "vehicles" that is after the number of vehicles.
    """

    routes: tuple[RouteSchedule, ...]
    unassigned: tuple[Unassigned, ...]
    value: float
    shortfall: str = ""  # why the day as a whole leaves suppliers out, where it does

    @property
    def vehicles(self) -> int:
        return sum(1 for route in self.routes if route.stops)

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
