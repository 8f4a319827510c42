"""The places behind the map's pins, and where a stop goes that is dropped on one."""

from __future__ import annotations

from collections.abc import Container
from dataclasses import replace

from gui.planning.calls import Slot, steps_of
from tdvrp.model import Depot, Point, Problem, Supplier
from tdvrp.schedule import RouteSchedule


def orders_at(problem: Problem, place: int) -> list[Supplier]:
    """The supplier with this place number, and the others at its gate."""
    gate = problem.places[place].position
    return [supplier for supplier in problem.suppliers if supplier.position == gate]


def slot_after(route: RouteSchedule, supplier: Supplier) -> Slot:
    """Just after the call that serves this supplier, so that orders at one gate stay together."""
    steps = [step for step in steps_of(route) if step.supplier_id and not step.activity.failed]
    call = next(step.number for step in steps if step.supplier_id == supplier.id)
    return max(step.after for step in steps if step.number == call)


def with_pin_at(problem: Problem, place: int, position: Point, selected: Container[str]) -> Problem:
    """The day with this place moved. The `selected` orders at a supplier's gate move with it."""
    moved = problem.places[place]
    if isinstance(moved, Depot):
        depot, *others = (replace(one, position=position) if one is moved else one for one in problem.depots)
        return replace(problem, depot=depot, other_depots=tuple(others))
    ids = {moved.id, *(order.id for order in orders_at(problem, place) if order.id in selected)}
    suppliers = (replace(one, position=position) if one.id in ids else one for one in problem.suppliers)
    return replace(problem, suppliers=tuple(suppliers))
