"""Changes that the dispatcher makes to the plan by hand. Each is one undo step, and only the past is refused."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

from PySide6.QtCore import QObject, Signal

from gui.planning.calls import Slot, first_open_slot, past_stops, slots_of
from gui.planning.wording import one_line
from gui.session.document import Document
from tdvrp.display.units import plural
from tdvrp.model import Plan, Route
from tdvrp.model.drivers import drivers_of, with_driver
from tdvrp.model.edits import move_stops, with_route, with_unload, without_unload
from tdvrp.replanning.past import log_of, van_of
from tdvrp.schedule import Schedule
from tdvrp.schedule.spares import free_vans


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
        """Those that may be moved: planned stops as they are visited, then the unassigned."""
        problem = self._document.problem
        wanted = set(ids) - past_stops(problem)
        planned = [stop for route in self.plan.routes for stop in route.stops if stop in wanted]
        others = sorted(wanted.difference(planned).intersection(problem.numbers), key=problem.numbers.__getitem__)
        return [*planned, *(one for one in others if problem.is_active(problem.supplier(one)))]

    def is_open(self, index: int, slot: Slot | None = None) -> bool:
        """Whether something may still go there, or with no `slot` anywhere on the route."""
        schedule = self._document.schedule
        first = first_open_slot(self._document.problem, schedule.routes[index]) if schedule else None
        return first is not None and (slot is None or slot >= first)

    def remove_selected(self) -> None:
        """Unassigns the selected stops, or removes the selected unloading."""
        selection = self._document.selection
        if selection.route is not None and selection.unload is not None:
            self.remove_unload(selection.route, selection.unload)
        else:
            self.move_stops(selection.suppliers, None)

    # Stops

    def move_stops(self, ids: Iterable[str], route: int | None, position: int = 0, after_unload: bool = False) -> None:
        """Before what now stands at `position`; a `route` of None unassigns them."""
        if (stops := self._movable(ids)) and (route is None or self._allows(route, Slot(position, after_unload))):
            self._move(stops, route, move_stops(self.plan, stops, route, position, after_unload=after_unload))

    def move_to_best_position(self, ids: Iterable[str], route: int) -> None:
        """The place on this route, or on a further trip, that breaks the fewest rules and then costs least."""
        if not ((stops := self._movable(ids)) and self._allows(route)):
            return
        alone = Plan(routes=(self.plan.routes[route],))
        slots = [slot for slot in slots_of(alone.routes[0]) if self.is_open(route, slot)]
        options = [move_stops(alone, stops, 0, at, after_unload=is_after).routes[0] for at, is_after in slots]
        if options and (others := len(options[-1].stops) - len(stops)):
            options += [with_unload(options[-1], others)] * self._has_a_trip_to_spare(options[-1])
        scores = [
            (len(priced.violations), sum(one.late for one in priced.activities), priced.cost, priced.distance)
            for priced in self._document.evaluator.routes(options)
        ]
        moved = move_stops(self.plan, stops, route)
        best = replace(options[scores.index(min(scores))], pinned=moved.routes[route].pinned)
        self._move(stops, route, with_route(moved, route, best))

    def nudge(self, ids: Iterable[str], step: int) -> None:
        """One place earlier (-1) or later (1), for stops on one route. Passing an unloading is one place."""
        stops = self._movable(ids)
        for index, route in enumerate(self.plan.routes):
            if stops and set(stops) <= set(route.stops):
                first, end = route.stops.index(stops[0]), route.stops.index(stops[-1]) + 1
                slots = slots_of(route)
                before = max(place for place, slot in enumerate(slots) if slot.position == first)
                place = max(before - 1, 0) if step < 0 else min(slots.index(Slot(end)) + 1, len(slots) - 1)
                self.move_stops(stops, index, *slots[place])

    def set_pinned(self, ids: Iterable[str], pinned: bool) -> None:
        stops = frozenset(ids)
        routes = (
            replace(route, pinned=route.pinned | stops if pinned else route.pinned - stops)
            for route in self.plan.routes
        )
        self._apply("pin to a van" if pinned else "unpin", Plan(routes=tuple(routes)))

    # Unloadings, each known by its route and the number of stops before it

    def add_unload(self, index: int, after: int) -> None:
        route = with_unload(self.plan.routes[index], after)
        self._change_unload("add an unloading", "Added an unloading", index, route, after, Slot(after))

    def remove_unload(self, index: int, after: int) -> None:
        route = without_unload(self.plan.routes[index], after)
        if route == self.plan.routes[index]:
            self.message.emit("The van needs this call at a depot, for goods that it carries from there or to there.")
        else:
            self._change_unload("remove an unloading", "Removed an unloading", index, route, None, Slot(after))

    def move_unload(self, index: int, after: int, to: int) -> None:
        route = self.plan.routes[index]
        if to in range(len(route.stops) + 1):
            depot = dict(route.unloads).get(after, "")
            route = with_unload(without_unload(route, after), to, depot)
            self._change_unload("move an unloading", "Moved an unloading", index, route, to, Slot(min(after, to)))

    def send_unload(self, index: int, after: int, depot: str) -> None:
        """With no `depot`, to the one that is least out of the way."""
        route = with_unload(self.plan.routes[index], after, depot)
        where = one_line(self._document.problem.depot_of(depot).label) if depot else "the nearest depot"
        self._change_unload("choose where to unload", f"Sent an unloading to {where}", index, route, after, Slot(after))

    # Vans

    def set_locked(self, index: int, locked: bool) -> None:
        route = replace(self.plan.routes[index], locked=locked)
        self._apply("lock a route" if locked else "unlock a route", with_route(self.plan, index, route))

    def set_driver(self, index: int, driver: str) -> None:
        """Somebody who has another van swaps with this one's driver, unless that van has broken down."""
        document, route = self._document, replace(self.plan.routes[index], driver=one_line(driver))
        problem, van = document.problem, van_of(route)
        has_another = any(
            name.casefold() == route.driver.casefold() and other != van and not log_of(problem, other).out_of_service
            for other, name in drivers_of(document.project).items()
        )
        if has_another and not document.searching:
            document.edit("swap two drivers", with_driver(document.project, van, route.driver))
        else:
            self._apply("name a driver", with_route(self.plan, index, route))

    def set_departure(self, index: int, departure: float | None) -> None:
        """None leaves the time to the planner."""
        document, route = self._document, replace(self.plan.routes[index], departure=departure)
        name = "clear a departure time" if departure is None else "set a departure time"
        if (before := document.schedule) and self._apply(name, with_route(self.plan, index, route)):
            now = (document.schedule or before).routes[index]
            how = "the planner's choice" if departure is None else "and planning keeps that time"
            leaves = f"{now.label} leaves at {document.units.time(now.depart)}, {how}."
            self.message.emit(f"{leaves} {self._newly_broken(before, index)}".strip())

    def add_van(self, vehicle_type: str) -> None:
        """Does nothing if no vehicle of that type is free."""
        vans = (van for van in free_vans(self._document.problem, self.plan) if van.vehicle_type == vehicle_type)
        if self._apply("add a van", Plan(routes=(*self.plan.routes, *vans))):
            index = len(self.plan.routes) - 1
            self._document.select(route=index)
            self.message.emit(f"Added {self._label(index)}. Drag stops onto it.")

    def _label(self, index: int) -> str:
        route = self.plan.routes[index]
        return self._document.problem.vehicle_type(route.vehicle_type).label(route.number)

    def _has_a_trip_to_spare(self, route: Route) -> bool:
        most = self._document.problem.vehicle_type(route.vehicle_type).trips
        return most is None or len(route.unloads) + 1 < most

    def _movable(self, ids: Iterable[str]) -> list[str]:
        wanted = set(ids)
        if not wanted.isdisjoint(past_stops(self._document.problem)):
            self.message.emit("A stop that is done, or that its van is driving to, cannot be moved.")
        return self.in_plan_order(wanted)

    def _allows(self, index: int, slot: Slot | None = None) -> bool:
        if not (is_open := self.is_open(index, slot)):
            why = "has already driven that part of its day" if self.is_open(index) else "is out of service"
            self.message.emit(f"{self._label(index)} {why}.")
        return is_open

    def _move(self, stops: list[str], route: int | None, plan: Plan) -> None:
        document, before = self._document, self._document.schedule
        is_within = route is not None and set(stops) <= set(self.plan.routes[route].stops)
        noun = "a stop" if len(stops) == 1 else plural(len(stops), "stop")
        if before and self._apply(f"{'unassign' if route is None else 'move'} {noun}", plan):
            document.select(stops, route)
            what = one_line(document.problem.supplier(stops[0]).label) if len(stops) == 1 else noun
            where = "to Unassigned" if route is None else f"{'within' if is_within else 'to'} {self._label(route)}"
            self._report(f"Moved {what} {where}", before, route)

    def _change_unload(self, name: str, said: str, index: int, route: Route, after: int | None, first: Slot) -> None:
        """`first` is the earliest place that the change touches, and `after` the unloading to select."""
        before = self._document.schedule
        if before and self._allows(index, first) and self._apply(name, with_route(self.plan, index, route)):
            self._document.select(route=index, unload=after)
            self._report(f"{said} on {self._label(index)}", before, index)

    def _report(self, what: str, before: Schedule, index: int | None) -> None:
        change = (self._document.schedule or before).distance - before.distance
        distance = f"{self._document.units.distance(abs(change))} {'more' if change >= 0 else 'less'} in all"
        self.message.emit(f"{what}: {distance}. {self._newly_broken(before, index)}".strip())

    def _newly_broken(self, before: Schedule, index: int | None) -> str:
        known, after = set(before.violations), self._document.schedule or before
        there = () if index is None else after.routes[index].violations
        return next((one.message for one in there if one not in known), "")

    def _apply(self, name: str, plan: Plan) -> bool:
        if self._document.searching or plan == self.plan:
            return False
        self._document.edit_plan(name, plan)
        return True
