"""A plan judged in a few words: whether it can be sent out, and how it differs from another."""

from __future__ import annotations

import math
from typing import NamedTuple

from gui.session.document import Document
from gui.widgets.theme import Tone
from tdvrp.display.units import Units, fixed, plural
from tdvrp.replanning.changes import Stranded, stranded_goods
from tdvrp.schedule import Schedule

_NOTICEABLE = 0.005


class Verdict(NamedTuple):
    parts: list[str]
    tone: Tone | None


def routes_at_risk(document: Document) -> list[int]:
    """Those that, leaving when they do, run late on more than one day in ten. Empty until the risk is known."""
    return [index for index, is_at_risk in enumerate(document.risk.at_risk) if is_at_risk] if document.risk else []


def risk_advice(document: Document, index: int) -> str:
    """What would help a route that is at risk. Empty for any other."""
    risk, schedule = document.risk, document.schedule
    if not (risk and schedule and risk.at_risk[index]):
        return ""
    route, latest = schedule.routes[index], risk.latest_safe_departure[index]
    advice = "Move a stop, or raise the safety margin and plan again."
    if latest is not None and latest < route.depart and not any(one.is_past for one in route.activities):
        advice = f"Leaving {document.units.duration(math.ceil(route.depart - latest))} earlier would help."
    return f"It risks running late, on {risk.route_chance[index]:.0%} of days. {advice}"


def stranded(document: Document) -> list[Stranded]:
    """The goods on vans that are out of service."""
    schedule = document.schedule
    return list(stranded_goods(document.problem, schedule)) if schedule and document.problem.under_way else []


def verdict(document: Document) -> Verdict:
    """It is good only once the simulation has found no van at risk."""
    if (schedule := document.schedule) is None:
        return Verdict([""], None)
    faulty = sum(bool(entry.supplier.fault) for entry in schedule.unassigned)
    waiting, broken = len(schedule.unassigned) - faulty, len(schedule.violations)
    in_grace = sum(warning.rule == "grace" for warning in schedule.warnings)
    at_risk, warnings = len(routes_at_risk(document)), len(schedule.warnings) - in_grace
    loads = len(stranded(document))
    faults = {
        f"{plural(broken, 'rule')} broken": broken,
        f"{fixed(waiting)} unassigned": waiting,
        f"{plural(faulty, 'faulty row')} left out": faulty,
    }
    doubts = {
        f"{plural(loads, 'load')} stranded": loads,
        f"{plural(at_risk, 'van')} at risk on a slow day": at_risk,
        f"{plural(in_grace, 'stop')} after closing": in_grace,
        plural(warnings, "warning"): warnings,
    }
    if found := [text for text, count in (faults | doubts).items() if count]:
        return Verdict(found, "bad" if any(faults.values()) else "warning")
    return Verdict(["all on time"], "good") if document.risk else Verdict(["no rule broken"], None)


def differences(before: Schedule, after: Schedule, units: Units) -> list[str]:
    """Such as ["1 van fewer", "12.5 km less", "cost 8.20 less"]."""

    def compared(change: float, amount: str, less: str = "less") -> list[str]:
        return [f"{amount} {less if change < 0 else 'more'}"] if abs(change) >= _NOTICEABLE else []

    served, vans = len(before.unassigned) - len(after.unassigned), after.vehicles - before.vehicles
    broken = len(after.violations) - len(before.violations)
    distance, cost = after.distance - before.distance, after.cost - before.cost
    return [
        *([f"{fixed(abs(served))} {'more' if served > 0 else 'fewer'} served"] if served else []),
        *compared(broken, plural(abs(broken), "broken rule"), "fewer"),
        *compared(vans, plural(abs(vans), "van"), "fewer"),
        *compared(distance, "distance " * (not units.real) + units.distance(abs(distance))),
        *compared(cost * units.real, f"cost {units.cost(abs(cost))}"),
    ]


def what_improved(before: Schedule, after: Schedule, units: Units) -> str:
    if [route.route for route in before.routes if route.stops] == [one.route for one in after.routes if one.stops]:
        return "No better plan was found, so nothing has changed."
    vans = {stop: route.label for route in before.routes for stop in route.route.stops}
    moved = sum(vans.get(stop, route.label) != route.label for route in after.routes for stop in route.route.stops)
    stops = f"{plural(moved, 'stop') if moved else 'no stop'} changed van"
    # Keeping a margin or the usual drivers can cost more, and "Improved" would then read as a contradiction.
    is_dearer = after.cost > before.cost + _NOTICEABLE and after.distance > before.distance
    return f"{'Replanned' if is_dearer else 'Improved'}: {' · '.join([stops, *differences(before, after, units)])}."
