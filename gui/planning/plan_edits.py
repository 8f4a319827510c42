"""Changes that the dispatcher makes to the plan by hand. Each is one undo step, and none is refused for a rule."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

from PySide6.QtCore import QObject, Signal

from gui.planning.wording import one_line
from gui.session.document import Document
from tdvrp.display.units import plural
from tdvrp.model import Plan
from tdvrp.model.edits import move_stops, with_empty_route, with_route


class PlanEdits(QObject):
    """Does nothing while a search runs, since its result would replace the edit."""

    message = Signal(str)

    def __init__(self, document: Document, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._document = document

    @property
    def plan(self) -> Plan:
        return self._document.plan or Plan()

    def in_plan_order(self, ids: Iterable[str]) -> list[str]:
        """Those that may go on a route: planned stops as they are visited, then the unassigned."""
        wanted, problem = set(ids), self._document.problem
        planned = [stop for route in self.plan.routes for stop in route.stops if stop in wanted]
        others = sorted(wanted.difference(planned).intersection(problem.numbers), key=problem.numbers.__getitem__)
        return [*planned, *(one for one in others if not problem.supplier(one).skipped)]

    def move_stops(self, ids: Iterable[str], route: int | None, position: int = 0) -> None:
        """Before what now stands at `position`; a `route` of None unassigns them."""
        document, stops = self._document, self.in_plan_order(ids)
        before, plan = document.schedule, move_stops(self.plan, stops, route, position)
        noun = "a stop" if len(stops) == 1 else plural(len(stops), "stop")
        if not (before and stops and self._apply(f"{'unassign' if route is None else 'move'} {noun}", plan)):
            return
        document.select(stops, route)
        after = document.schedule or before
        what = one_line(document.problem.supplier(stops[0]).label) if len(stops) == 1 else noun
        change = after.distance - before.distance
        distance = f"{document.units.distance(abs(change))} {'more' if change >= 0 else 'less'} in all"
        known = set(before.violations)
        there = () if route is None else after.routes[route].violations
        broken = next((one.message for one in there if one not in known), "")
        where = "Unassigned" if route is None else plan.routes[route].label
        self.message.emit(f"Moved {what} to {where}: {distance}. {broken}".strip())

    def move_to_best_position(self, ids: Iterable[str], route: int) -> None:
        """The place on this route that breaks the fewest rules, and then costs least."""
        stops = self.in_plan_order(ids)
        alone = Plan(routes=(self.plan.routes[route],))
        options = [move_stops(alone, stops, 0, at).routes[0] for at in range(len(alone.routes[0].stops) + 1)]
        scores = [
            (len(priced.violations), sum(stop.late for stop in priced.stops), priced.cost, priced.distance)
            for priced in self._document.evaluator.routes(options)
        ]
        self.move_stops(stops, route, scores.index(min(scores)))

    def nudge(self, ids: Iterable[str], step: int) -> None:
        """One place earlier (-1) or later (1), for stops on one route."""
        stops = self.in_plan_order(ids)
        for index, route in enumerate(self.plan.routes):
            if stops and set(stops) <= set(route.stops):
                first, last = route.stops.index(stops[0]), route.stops.index(stops[-1])
                self.move_stops(stops, index, max(first - 1, 0) if step < 0 else last + 2)

    def set_locked(self, index: int, locked: bool) -> None:
        route = replace(self.plan.routes[index], locked=locked)
        self._apply("lock a route" if locked else "unlock a route", with_route(self.plan, index, route))

    def set_pinned(self, ids: Iterable[str], pinned: bool) -> None:
        stops = frozenset(ids)
        routes = (
            replace(route, pinned=route.pinned | stops if pinned else route.pinned - stops)
            for route in self.plan.routes
        )
        self._apply("pin to a van" if pinned else "unpin", Plan(routes=tuple(routes)))

    def set_driver(self, index: int, driver: str) -> None:
        route = replace(self.plan.routes[index], driver=one_line(driver))
        self._apply("name a driver", with_route(self.plan, index, route))

    def add_van(self, vehicle_type: str) -> None:
        if self._apply("add a van", with_empty_route(self.plan, vehicle_type)):
            self._document.select(route=len(self.plan.routes) - 1)
            self.message.emit(f"Added {self.plan.routes[-1].label}. Drag stops onto it.")

    def _apply(self, name: str, plan: Plan) -> bool:
        if self._document.searching or plan == self.plan:
            return False
        self._document.edit_plan(name, plan)
        return True
