"""Which routes an edit of a day, or a report on it, can have changed."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import replace

from tdvrp.model import Problem, Route, SpeedCurve, VehicleLog
from tdvrp.schedule.pricing import RoutePricer
from tdvrp.schedule.start import earliest_move, log_of, logged_places


class Difference:
    """What differs between two states of a day, as far as the pricing of a route reads it.

    That is what all routes share, the route's own suppliers, its van's log, the time from which the van can go on, and
    which vans have called at its suppliers or carry their deliveries.
    """

    def __init__(self, old: RoutePricer, new: RoutePricer) -> None:
        self._old, self._new = old.problem, new.problem
        self._affects_all = _shared(self._old) != _shared(self._new)
        self._suppliers = _edited_suppliers(self._old, self._new)
        self._handed_over = _other_vans(old.callers, new.callers) | _other_vans(old.carriers, new.carriers)
        self._has_other_past: dict[tuple[str, int], bool] = {}

    def affects_supplier(self, supplier_id: str) -> bool:
        return self._affects_all or supplier_id in self._suppliers

    def affects(self, route: Route) -> bool:
        if self._affects_all or not all(ids.isdisjoint(route.stops) for ids in (self._suppliers, self._handed_over)):
            return True
        if (van := (route.vehicle_type, route.number)) not in self._has_other_past:
            self._has_other_past[van] = self._differs(log_of(self._old, route), log_of(self._new, route))
        if self._has_other_past[van]:
            return True
        is_same_time = earliest_move(self._old, None) == earliest_move(self._new, None)
        return not is_same_time and _goes_on_from(self._old, route) != _goes_on_from(self._new, route)

    def _differs(self, old: VehicleLog | None, new: VehicleLog | None) -> bool:
        if old is not new and old != new:
            return True
        named = (one for done in (old.done if old else ()) for one in (done.id, *(done.deliveries or ())))
        return bool(self._suppliers) and not self._suppliers.isdisjoint(named)


def _shared(problem: Problem) -> tuple[object, ...]:
    pace = problem.under_way.pace if problem.under_way else SpeedCurve()
    return replace(problem, suppliers=(), under_way=None), problem.units, pace


def _edited_suppliers(old: Problem, new: Problem) -> set[str]:
    """The ids of those that are changed, added or removed."""
    if old.suppliers is new.suppliers:
        return set()
    before = {supplier.id: supplier for supplier in old.suppliers}
    edited = {one.id for one in new.suppliers if (was := before.pop(one.id, None)) is not one and was != one}
    return edited.union(before)


def _other_vans(old: Mapping[str, VehicleLog], new: Mapping[str, VehicleLog]) -> set[str]:
    """The supplier ids that have another van in the one than in the other, or none."""
    before, after = ({(one, log.vehicle_type, log.number) for one, log in logs.items()} for logs in (old, new))
    return {supplier_id for supplier_id, _, _ in before ^ after}


def _goes_on_from(problem: Problem, route: Route) -> float:
    """The time now counts only once it has passed the van's last activity, and not if its work is over."""
    log = log_of(problem, route)
    earliest = earliest_move(problem, log)
    if not log or not (past := logged_places(problem, route)):
        return earliest
    if (last := past[-1][0]).kind != "end":
        return max(earliest, last.leave)
    return math.inf if set(route.stops) <= set(log.served) else earliest
