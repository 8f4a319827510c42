"""What the paper must say of a day that its `Problem` does not hold: goods that earlier days have left."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

from tdvrp.display.dates import day_name
from tdvrp.display.units import Units
from tdvrp.model import Problem
from tdvrp.model.loads import MEASURED_UNITS, as_vector
from tdvrp.register import Day, Goods, Order
from tdvrp.register.crew import van_id
from tdvrp.register.goods import total

HEADING = "Goods from earlier days"


@dataclass(frozen=True, kw_only=True)
class Remarks:
    """Sentences by a van's name in the fleet, and by supplier id."""

    vans: Mapping[str, str] = field(default_factory=dict)
    stops: Mapping[str, str] = field(default_factory=dict)

    def noted_in(self, problem: Problem) -> Problem:
        """The day with each stop's remark before its notes, so that it shows wherever they do."""
        if not self.stops:
            return problem
        suppliers = (
            replace(one, notes=f"{self.stops[one.id]} {one.notes}".strip()) if one.id in self.stops else one
            for one in problem.suppliers
        )
        return replace(problem, suppliers=tuple(suppliers))

    def listed(self, problem: Problem) -> list[tuple[str, str]]:
        """For a summary: whom each remark is about, and the remark."""
        vans = [(row.label(1), self.vans[row.name]) for row in problem.fleet if row.name in self.vans]
        return vans + [(one.label, self.stops[one.id]) for one in problem.suppliers if one.id in self.stops]


NO_REMARKS = Remarks()


def remarks_of(day: Day) -> Remarks:
    vans, stops = {}, {}
    for name, vehicle_id in day.vehicles.items():
        if orders := [order for order in day.to_unload if order.on_van == van_id(vehicle_id, 1)]:
            vans[name] = f"Before leaving, unload {describe_goods(on_board(orders))} from an earlier day."
    for stop, call in day.calls.items():
        if waiting := [order for order in call.orders if order.waiting_since(day.date)]:
            since = min(filter(None, (order.waiting_since(day.date) for order in waiting)))
            goods = total([order.goods for order in waiting])
            stops[stop] = f"Waiting since {day_name(since)}{'' if goods.is_empty else f': {describe_goods(goods)}'}."
    return Remarks(vans=vans, stops=stops)


def on_board(orders: Iterable[Order]) -> Goods:
    """A van that has not called still carries the delivery, but none of the pickup."""
    return total([order.goods if order.is_loaded else _delivery(order.goods) for order in orders])


def _delivery(goods: Goods) -> Goods:
    return Goods(load=goods.deliver, counts=goods.deliver_counts)


def describe_goods(goods: Goods, *, is_done: bool = False) -> str:
    """Such as "300 kg, 2 pallets and 50 kg to deliver"."""
    units = Units(names=(*MEASURED_UNITS, *sorted({*goods.counts, *goods.deliver_counts})))
    pickup, delivery = (
        ", ".join(units.load_parts(as_vector(part.load, part.counts, units.names, 0.0)))
        for part in (goods, _delivery(goods))
    )
    parts = [pickup, delivery and f"{delivery} {'delivered' if is_done else 'to deliver'}"]
    return " and ".join(filter(None, parts)) or units.weight(0)
