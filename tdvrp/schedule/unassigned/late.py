"""Offers to serve a supplier after closing time, where no van can be there sooner.

Pricing a route in full is slow. So every place is first timed roughly, on the quickest drives and with no break, and
only the most promising are priced.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from tdvrp.display.message import Message
from tdvrp.model import TOLERANCE, Depot, Place, Route, Supplier
from tdvrp.schedule.itinerary import loading
from tdvrp.schedule.openings import Opening, Vans, opening_of
from tdvrp.schedule.pricing import RoutePricer
from tdvrp.schedule.results import LateOffer, RouteSchedule, Unassigned
from tdvrp.schedule.steps import ANY_TIME, Drive, Task

# Every edit of a plan explains again who is left out, so the work for offers has a bound that no day's size moves.
_MOST_SUPPLIERS = 25
_MOST_STOPS_PRICED = 800
_NEAREST_VANS = 8
_TRIES = 12
_CAUSES = frozenset({"late", "release", "no room", "vehicle", "fleet"})


def with_offers(
    pricer: RoutePricer, routes: Sequence[RouteSchedule], entries: Sequence[Unassigned]
) -> list[Unassigned]:
    """The entries, with an offer where one is found. Those with a higher priority are tried first."""
    wanted = [one for one in entries if one.kind in _CAUSES and one.supplier.windows]
    if not wanted:
        return list(entries)
    search, offered = LateSearch(pricer, routes), {}
    for entry in sorted(wanted, key=lambda one: (-one.supplier.priority, not one.impossible))[:_MOST_SUPPLIERS]:
        if search.stops_priced > _MOST_STOPS_PRICED:
            break
        if offer := search.least_late(entry.supplier):
            fields: dict[str, Any] = dict(vars(entry), offer=offer)  # `replace` would word the messages
            fields["remedy"] = Message("offer:served_late", offer=offer.summary(pricer.problem), more=fields["remedy"])
            offered[entry.id] = Unassigned(**fields)
    return [offered.get(entry.id, entry) for entry in entries]


class _Gaps(NamedTuple):
    """For each open place of a route: the calls on either side, the earliest leaving and the latest arrival."""

    opening: Opening
    origins: np.ndarray
    targets: np.ndarray
    earliest: list[float]
    latest: list[float]


class _Try(NamedTuple):
    least_late: float
    detour: float
    van: int
    place: int
    opening: Opening


class LateSearch:
    """Finds the late offers of one plan."""

    def __init__(self, pricer: RoutePricer, routes: Sequence[RouteSchedule], *, call_back: bool = False) -> None:
        self._pricer, self._vans = pricer, Vans(pricer, routes, call_back=call_back)
        self._gaps: dict[Route, _Gaps | None] = {}
        self._top_speeds = {profile: legs.top_speeds for profile, legs in pricer.legs_of.items()}
        self.stops_priced = 0

    def least_late(self, supplier: Supplier) -> LateOffer | None:
        """The best offer that makes nobody else late. None if there is none, or if the supplier fits on time."""
        best = None
        for one, route in islice(self._routes_to_try(supplier, 0.0), _TRIES):
            if best and one.least_late >= best.minutes - TOLERANCE:
                break
            offer = self._offer(one, route, supplier)
            if offer and offer.late.keys() <= {supplier.id} and (not best or offer.minutes < best.minutes):
                best = offer
        return best if best and best.late else None

    def near_misses(self, supplier: Supplier, others_by: float, tries: int) -> list[LateOffer]:
        """The best offer of each van that cannot do it on time, best first. Others may be up to `others_by` late."""
        best: dict[int, LateOffer] = {}
        for one, route in islice(self._routes_to_try(supplier, others_by), tries):
            known = best.get(one.van)
            if known and one.least_late >= known.minutes - TOLERANCE:
                continue
            offer = self._offer(one, route, supplier)
            if not offer or any(late > others_by for stop, late in offer.late.items() if stop != supplier.id):
                continue
            if not known or offer.minutes < known.minutes:
                best[one.van] = offer
        return sorted((offer for offer in best.values() if offer.late), key=lambda offer: offer.minutes)

    def _routes_to_try(self, supplier: Supplier, others_by: float) -> Iterator[tuple[_Try, Route]]:
        vans = islice(self._vans.worth_trying(supplier), _NEAREST_VANS + len(self._pricer.problem.fleet))
        tries = [one for index, before in vans for one in self._tries(index, before, supplier, others_by)]
        for one in sorted(tries, key=lambda one: one[:-1]):
            for added in (added for ways in one.opening.additions(supplier) for added in ways):
                if one.opening.has_room(self._pricer, one.place, added, supplier):
                    yield one, one.opening.with_added(one.place, added)

    def _tries(self, index: int, before: RouteSchedule, supplier: Supplier, others_by: float) -> Iterator[_Try]:
        if before.route not in self._gaps:
            self._gaps[before.route] = self._gaps_of(before)
        if not (gaps := self._gaps[before.route]):
            return
        problem = self._pricer.problem
        here, work = np.array([problem.numbers[supplier.id]]), loading(problem, supplier)
        there, onward = self._drives(before, gaps.origins, here), self._drives(before, here, gaps.targets)
        if problem.end_of(before.vehicle) is None:
            onward[-1] = onward[-1]._replace(free_time=0.0)
        for at, place in enumerate(gaps.opening.places):
            arrive = there[at].end(gaps.earliest[at])
            overrun = onward[at].end(work.end(arrive)) - gaps.latest[at]
            if overrun <= others_by + TOLERANCE:
                late = work.lateness(arrive) + max(overrun, 0.0)
                yield _Try(late, there[at].free_time + onward[at].free_time, index, place, gaps.opening)

    def _gaps_of(self, before: RouteSchedule) -> _Gaps | None:
        problem, vehicle = self._pricer.problem, before.vehicle
        if not (opening := opening_of(self._pricer, before)):
            return None
        state = self._pricer.start_state(before.route)
        arrivals = {one.id: one.start for one in before.stops if one.late}
        places: list[Place] = [state.place]
        tasks = []
        for call in opening.calls[opening.first :]:
            if isinstance(call, str):
                places.append(supplier := problem.supplier(call))
                tasks.append(loading(problem, supplier))
            else:
                # The planner chooses a depot that has no id, so no drive to it can be counted on.
                places.append(problem.depot_of(call.depot) if call.depot or not problem.other_depots else places[-1])
                tasks.append(Task(ANY_TIME, vehicle.unload_time))
        end: Depot | None = problem.end_of(vehicle)
        tour = np.array([problem.number_of(place) for place in (*places, end or places[-1])])
        drives = self._drives(before, tour[:-1], tour[1:])
        earliest, latest = [state.departures.opens], [max(problem.working_hours(vehicle).closes, before.back)]
        for drive, task in zip(drives, tasks, strict=False):
            earliest.append(task.end(drive.end(earliest[-1])))
        for drive, task, place in zip(drives[:0:-1], tasks[::-1], places[:0:-1], strict=True):
            closes = max(task.windows[-1].closes, arrivals.get(place.id, -math.inf))
            latest.append(min(drive.leave_by(latest[-1]) - task.length, closes))
        return _Gaps(opening, tour[:-1], tour[1:], earliest, latest[::-1])

    def _drives(self, route: RouteSchedule, origins: np.ndarray, targets: np.ndarray) -> list[Drive]:
        legs = self._pricer.legs_of[route.vehicle.profile]
        times = np.where(origins == targets, 0.0, legs.free_time(origins, targets)) / route.vehicle.speed_factor
        speeds = self._top_speeds[route.vehicle.profile]
        return [Drive(time, legs.changes, speeds) for time in times.tolist()]

    def _offer(self, one: _Try, route: Route, supplier: Supplier) -> LateOffer | None:
        """None if the route breaks any other rule, or breaks it further, or delays a stop that is late already."""
        before, after = one.opening.before, self._pricer.route(route)
        self.stops_priced += len(route.stops)
        known = {(broken.rule, broken.supplier_id): broken.amount for broken in before.violations}
        worse = [
            broken
            for broken in after.violations
            if broken.amount > known.get((broken.rule, broken.supplier_id), -1.0) + TOLERANCE
        ]
        if any(broken.rule != "late" or (broken.rule, broken.supplier_id) in known for broken in worse):
            return None
        ids = {broken.supplier_id for broken in worse}
        late = {stop.id: stop.late + stop.grace for stop in after.activities if stop.late and stop.id in ids}
        return LateOffer(supplier_id=supplier.id, index=one.van, before=before, after=after, late=late)
