"""The amounts of goods that a firm uses, each with its text."""

from __future__ import annotations

from dataclasses import dataclass, replace

from gui.editors.typed import number_text, read_number
from tdvrp.display.units import Units
from tdvrp.model import Problem
from tdvrp.model.loads import MEASURED_UNITS, as_vector
from tdvrp.register import Goods


@dataclass(frozen=True)
class Amount:
    """One part of a load, to collect or to deliver."""

    title: str
    units: tuple[str, ...]
    part: int
    is_delivered: bool = False

    def text(self, goods: Goods) -> str:
        return number_text(self.vector(goods)[self.part])

    def typed(self, goods: Goods, text: str) -> Goods:
        vector = list(self.vector(goods))
        vector[self.part] = read_number(text, "" if self.part else "kg") if text else 0.0
        measured = tuple(vector[:2] if vector[1] else vector[:1])
        counts = {unit: amount for unit, amount in zip(self.units[2:], vector[2:], strict=True) if amount}
        if self.is_delivered:
            return replace(goods, deliver=measured if any(measured) else (), deliver_counts=counts)
        return replace(goods, load=measured, counts=counts)

    def vector(self, goods: Goods) -> tuple[float, ...]:
        measured, counts = (goods.deliver, goods.deliver_counts) if self.is_delivered else (goods.load, goods.counts)
        return as_vector(measured, counts, self.units, 0.0)


def amounts_in_use(problem: Problem, *also: Goods) -> list[Amount]:
    """The weight to collect, and whatever else the day or these goods have."""
    goods = [*map(Goods.of, problem.suppliers), *also]
    named = sorted({*problem.units[2:], *(unit for one in also for unit in (*one.counts, *one.deliver_counts))})
    units = Units(names=(*MEASURED_UNITS, *named))
    amounts = [
        Amount(
            f"Deliver: {units.title(part).lower()}" if is_delivered else units.title(part),
            units.names,
            part,
            is_delivered,
        )
        for is_delivered in (False, True)
        for part in range(len(units.names))
    ]
    return [amounts[0], *(amount for amount in amounts[1:] if any(amount.vector(one)[amount.part] for one in goods))]
