"""The goods of an order, and their sums and differences."""

from __future__ import annotations

import operator
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from itertools import zip_longest
from typing import Any

from tdvrp.model import Supplier
from tdvrp.model.basics import require_amount, set_frozen
from tdvrp.model.loads import NO_COUNTS, as_counts, as_loads

_MEASURED, _COUNTED = ("load", "deliver"), ("counts", "deliver_counts")
AMOUNTS = (*_MEASURED, *_COUNTED)
# Sums of tenths must not leave a millionth of a gram open.
_DIGITS = 9


@dataclass(frozen=True, kw_only=True)
class Goods:
    """The fields of a `Supplier` that belong to an order. All the others belong to its site."""

    load: tuple[float, ...] = (0.0,)
    deliver: tuple[float, ...] = ()
    counts: Mapping[str, float] = NO_COUNTS
    deliver_counts: Mapping[str, float] = NO_COUNTS
    due_at_depot: float | None = None
    ready_at_depot: float | None = None
    priority: int = 0

    def __post_init__(self) -> None:
        set_frozen(self, **{name: as_loads(getattr(self, name), "The load") for name in _MEASURED})
        set_frozen(self, **{name: as_counts(getattr(self, name), "The load") for name in _COUNTED})
        set_frozen(self, load=self.load or (0.0,))
        for amount in (*self.load, *self.deliver):
            require_amount(amount, "The load")

    @classmethod
    def of(cls, supplier: Supplier) -> Goods:
        return cls(**{name: getattr(supplier, name) for name in GOODS_FIELDS})

    @property
    def values(self) -> dict[str, Any]:
        """To make a `Supplier` with."""
        return {name: getattr(self, name) for name in GOODS_FIELDS}

    @property
    def weight(self) -> float:
        """To collect."""
        return self.load[0]

    @property
    def is_empty(self) -> bool:
        return not any((*self.load, *self.deliver, *self.counts.values(), *self.deliver_counts.values()))

    @property
    def pickup(self) -> Goods:
        """Without the delivery."""
        return replace(self, deliver=(), deliver_counts=NO_COUNTS, ready_at_depot=None)

    def plus(self, other: Goods) -> Goods:
        """Both in one call, which must keep the stricter cut-off and release."""
        cut_offs = [time for time in (self.due_at_depot, other.due_at_depot) if time is not None]
        releases = [time for time in (self.ready_at_depot, other.ready_at_depot) if time is not None]
        return replace(
            self._combined(other, operator.add),
            due_at_depot=min(cut_offs, default=None),
            ready_at_depot=max(releases, default=None),
            priority=max(self.priority, other.priority),
        )

    def minus(self, other: Goods) -> Goods:
        """No amount falls below nothing."""
        return self._combined(other, lambda own, taken: max(own - taken, 0.0))

    def shared_among(self, orders: Sequence[Goods]) -> list[Goods]:
        """These amounts, dealt to the orders in turn. Each gets at most its own, but the last gets all that is left."""
        left, shares = self, []
        for goods in orders[:-1]:
            shares.append(goods._combined(left, min))
            left = left.minus(goods)
        return [*shares, *(replace(last, **{name: getattr(left, name) for name in AMOUNTS}) for last in orders[-1:])]

    def _combined(self, other: Goods, combine: Callable[[float, float], float]) -> Goods:
        amounts: dict[str, Any] = {}
        for name in _MEASURED:
            pairs = zip_longest(getattr(self, name), getattr(other, name), fillvalue=0.0)
            amounts[name] = tuple(round(combine(*pair), _DIGITS) for pair in pairs)
        for name in _COUNTED:
            own, others = getattr(self, name), getattr(other, name)
            amounts[name] = {
                unit: round(combine(own.get(unit, 0.0), others.get(unit, 0.0)), _DIGITS) for unit in {*own, *others}
            }
        return replace(self, **amounts)


GOODS_FIELDS = tuple(field.name for field in fields(Goods))
NO_GOODS = Goods()


def total(goods: Sequence[Goods]) -> Goods:
    first, *others = goods or (NO_GOODS,)
    for other in others:
        first = first.plus(other)
    return first
