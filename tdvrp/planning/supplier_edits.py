"""What an edit of a day's suppliers means for sites and orders."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import count
from typing import Any

from tdvrp.errors import bad_input
from tdvrp.model import Supplier
from tdvrp.model.basics import WEEK, changed_fields, renamed_keys, require
from tdvrp.planning.calls import orders_on_show, orders_to_join
from tdvrp.planning.due import DueDates
from tdvrp.register import Call, Day, Goods, Order, Register, Site, StandingOrder, Workspace
from tdvrp.register.changes import updated
from tdvrp.register.goods import AMOUNTS, GOODS_FIELDS
from tdvrp.register.orders import terms_without
from tdvrp.register.sites import SITE_FIELDS, details_of
from tdvrp.register.ties import with_ids


def with_supplier_edits(workspace: Workspace, before: Day, after: Day) -> tuple[Register, Day]:
    """The register, and the edited day with the orders that its stops now stand for."""
    old, new = before.project.problem.suppliers, after.project.problem.suppliers
    draft = _Draft(workspace, after)
    renamed = renamed_keys([supplier.id for supplier in old], [supplier.id for supplier in new])
    for old_id, new_id in renamed.items():
        draft.rename(old_id, new_id)
    known = {renamed.get(supplier.id, supplier.id): supplier for supplier in old}
    draft.remove([supplier_id for supplier_id in known if supplier_id not in after.project.problem.numbers])
    for supplier in new:
        if supplier.id not in known:
            draft.add(supplier)
        elif supplier is not known[supplier.id]:
            draft.change(known[supplier.id], supplier)
    return draft.register(), replace(after, calls=draft.calls)


class _Draft:
    """The sites and orders in tables that can change, since a pasted column edits thousands at once."""

    def __init__(self, workspace: Workspace, day: Day) -> None:
        self._register = register = workspace.register
        self._workspace, self._day, self._date = workspace, day, day.date
        self._last_number = register.last_number
        self._sites = {site.id: site for site in register.sites}
        self._standing: dict[str, list[StandingOrder]] = defaultdict(list)
        for order in register.standing_orders:
            self._standing[order.site].append(order)
        self._orders = {order.id: order for order in register.orders}
        self._cancelled = list(register.cancelled)
        self.calls = dict(day.calls)
        self._on_show = orders_on_show(register, day)
        state = day.project.problem.under_way
        self._new_orders = state.new_orders if state else ()
        self._set_back = {setback.id for setback in state.setbacks} if state else set()

    def register(self) -> Register:
        return replace(
            self._register,
            sites=tuple(self._sites.values()),
            standing_orders=tuple(order for orders in self._standing.values() for order in orders),
            orders=tuple(self._orders.values()),
            cancelled=tuple(self._cancelled),
            last_number=self._last_number,
        )

    def add(self, supplier: Supplier) -> None:
        """A new order of a day under way is for that day. Any other new row comes again."""
        supplier = with_ids(self._register, supplier)
        is_once = supplier.id in self._new_orders
        site = (is_once and self._site_at(supplier)) or self._site_for(supplier)
        if is_once:
            order = Order(id=self._new_id("o"), site=site.id, goods=Goods.of(supplier))
            self._orders[order.id] = order = replace(order, from_date=self._date, by_date=self._date)
        else:
            standing = StandingOrder(id=self._new_id("s"), site=site.id, goods=Goods.of(supplier), days=supplier.days)
            self._standing[site.id].append(standing)
            order = standing.order_for(self._date)
        if self._day.project.problem.is_active(supplier) or supplier.id in self._set_back:
            self.calls[supplier.id] = Call(site=site.id, orders=(order,))

    def _site_at(self, order: Supplier) -> Site | None:
        """The site that a further order was copied from."""
        gate = order.name, order.position
        return next((site for site in self._sites.values() if (site.details.name, site.details.position) == gate), None)

    def _site_for(self, supplier: Supplier) -> Site:
        """The day does not show a site that has no orders. A new row may be that site, or only have its id."""
        details = replace(details_of(supplier), skipped=supplier.skipped and supplier.id not in self._set_back)
        known = self._sites.get(supplier.id)
        if known and known.details.name == details.name:
            details = replace(details, position=details.position or known.details.position)
        elif known:
            problem, ids = self._day.project.problem, (f"{supplier.id}-{number}" for number in count(2))
            taken = self._sites, problem.numbers, problem.depot_numbers
            details = replace(details, id=next(one for one in ids if not any(one in others for others in taken)))
        hours = dict.fromkeys(supplier.days or WEEK, supplier.windows)
        self._sites[details.id] = Site(details=details, hours=hours, added_on=self._date)
        self._agree_late_call(details.id, supplier)
        return self._sites[details.id]

    def remove(self, supplier_ids: Sequence[str]) -> None:
        """Removing a site's own row removes the site. Removing a further call cancels only its orders."""
        calls = {one: self.calls.pop(one, Call(site=one, orders=())) for one in supplier_ids}
        gone = {one for one, call in calls.items() if call.site == one and one in self._sites}
        self._require_not_held(gone)
        orders = [order for call in calls.values() if call.site not in gone for order in call.orders]
        for order in (order for order in orders if order.id not in self._orders):
            self._revise(replace(order, goods=Goods()))
        orders += [order for order in self._orders.values() if order.site in gone and not order.is_loaded]
        self._cancelled += [self._orders.pop(order.id) for order in orders if order.id in self._orders]
        in_use = {order.site for order in self._orders.values()} | {call.site for call in self.calls.values()}
        for site_id in gone:
            self._standing.pop(site_id, None)
            if site_id not in in_use:
                del self._sites[site_id]

    def rename(self, old: str, new: str) -> None:
        """Closed days keep the old id."""
        is_own_row = self._day.site_of(old) == old
        if old in self.calls:
            self.calls[new] = self.calls.pop(old)
        if old not in self._sites or not is_own_row:
            return
        require(new not in self._sites, f'An earlier supplier has the id "{new}".', "Give this one another.")
        self._require_not_held({old})
        site = replace(self._sites[old], details=replace(self._sites[old].details, id=new))
        self._sites = {new if key == old else key: site if key == old else other for key, other in self._sites.items()}
        self._standing[new] = [replace(order, site=new) for order in self._standing.pop(old, [])]
        self._orders |= {key: replace(order, site=new) for key, order in self._orders.items() if order.site == old}
        for key, call in self.calls.items():
            if call.site == old:
                self.calls[key] = Call(site=new, orders=tuple(replace(order, site=new) for order in call.orders))

    def _require_not_held(self, site_ids: set[str]) -> None:
        for date in (date for date in self._workspace.dates("under way") if date != self._date):
            if held := site_ids.intersection(call.site for call in self._workspace.days[date].whole.calls.values()):
                cause = f"{self._sites[min(held)].label} is part of {date.isoformat()}, which is under way."
                raise bad_input(cause, "Close that day first.")

    def change(self, old: Supplier, new: Supplier) -> None:
        values = changed_fields(old, new)
        values.pop("id", None)
        site_id = self.calls[new.id].site if new.id in self.calls else new.id
        if new.id in self._set_back or (self._was_set_back(old) and not self._day.has_begun):
            # The day's own record of a failed or cancelled stop is no change of the site's.
            values = {name: value for name, value in values.items() if name not in ("skipped", "windows")}
        if not values or site_id not in self._sites:
            return
        if new.usual_grace is not None or "usual_grace" in values:
            values.pop("grace", None)
            self._agree_late_call(site_id, new)
        if "skipped" in values:
            if not (new.skipped or old.fault) and self._has_only_other_dates(site_id, new):
                self._order_for_today(site_id, new, is_further=not values.keys().isdisjoint(AMOUNTS))
            self._skip(site_id, new)
        if details := {name for name in values if name in SITE_FIELDS and name != "skipped"}:
            tied = with_ids(self._register, new)
            self._describe(site_id, {name: getattr(tied, name) for name in details})
        if "days" in values:
            self._move_weekdays(site_id, new)
        if "windows" in values:
            self._set_hours(site_id, new)
        if goods := {name: value for name, value in values.items() if name in GOODS_FIELDS}:
            self._set_goods(site_id, new, goods)
        if self._day.has_begun and new.id not in self.calls and self._day.project.problem.is_active(new):
            own = [order for order in self._orders.values() if order.site == site_id]
            orders = orders_to_join(own, self._shown_orders(site_id), self._date, DueDates(self._workspace))
            self.calls[new.id] = Call(site=site_id, orders=orders)

    def _has_only_other_dates(self, site_id: str, supplier: Supplier) -> bool:
        return not (self._is_due(supplier) or self._standing[site_id] or self._date in self._sites[site_id].away)

    def _order_for_today(self, site_id: str, supplier: Supplier, *, is_further: bool) -> None:
        """The order on show moves to this date. With other amounts it is a further one."""
        shown = next(filter(None, map(self._orders.get, self._on_show[site_id])), None)
        if shown is None or is_further:
            shown = Order(id=self._new_id("o"), site=site_id, goods=Goods.of(supplier))
        else:
            self._require_not_held({site_id})
        self._orders[shown.id] = replace(shown, from_date=self._date, by_date=self._date)
        self._on_show[site_id] = [shown.id]

    def _was_set_back(self, supplier: Supplier) -> bool:
        kept = self._workspace.days.get(self._date)
        state = kept.whole.project.problem.under_way if kept else None
        return state is not None and any(setback.id == supplier.id for setback in state.setbacks)

    def _agree_late_call(self, site_id: str, supplier: Supplier) -> None:
        site = self._sites[site_id]
        agreed = {date: grace for date, grace in site.agreed_grace.items() if date != self._date}
        agreed |= {} if supplier.usual_grace is None else {self._date: supplier.grace}
        self._sites[site_id] = replace(site, agreed_grace=agreed)

    def _skip(self, site_id: str, supplier: Supplier) -> None:
        site = self._sites[site_id]
        if supplier.skipped:
            self._sites[site_id] = replace(site, away=site.away | {self._date})
            state = self._day.project.problem.under_way
            if not (state and any(supplier.id in log.served for log in state.logs)):
                self.calls.pop(supplier.id, None)
        else:
            self._sites[site_id] = replace(
                site, details=replace(site.details, skipped=False), away=site.away - {self._date}
            )

    def _describe(self, site_id: str, values: Mapping[str, Any]) -> None:
        """What is typed holds for all of the site's orders, whatever terms of their own they had."""
        site = self._sites[site_id]
        self._sites[site_id] = replace(site, details=replace(site.details, **values))
        self._standing[site_id] = [
            replace(order, terms=terms_without(order.terms, values)) if order.terms else order
            for order in self._standing[site_id]
        ]
        for order in filter(None, map(self._orders.get, self._on_show[site_id])):
            self._orders[order.id] = replace(order, terms=terms_without(order.terms, values))

    def _shown_orders(self, site_id: str) -> list[StandingOrder]:
        standing = self._standing[site_id]
        return [order for order in standing if order.comes_on(self._date.weekday())] or standing[:1]

    def _move_weekdays(self, site_id: str, supplier: Supplier) -> None:
        """New weekdays get the goods and hours that are on show."""
        wanted, site, shown = supplier.days or WEEK, self._sites[site_id], self._shown_orders(site_id)
        added = wanted.difference(*(order.days or WEEK for order in self._standing[site_id]))
        orders = []
        for order in self._standing[site_id]:
            if days := (order.days or WEEK) & wanted | (added if order in shown else frozenset()):
                orders.append(replace(order, days=frozenset() if days == WEEK else days))
        new = StandingOrder(id=self._new_id("s"), site=site_id, goods=Goods.of(supplier), days=supplier.days)
        if self._is_due(supplier):
            # The goods on show are this date's orders already.
            new = replace(new, on_dates={self._date: Goods()})
        self._standing[site_id] = orders or [new]
        self._sites[site_id] = replace(site, hours={**dict.fromkeys(wanted, supplier.windows), **site.hours})

    def _set_hours(self, site_id: str, supplier: Supplier) -> None:
        site = self._sites[site_id]
        if self._is_due(supplier) and not self._is_new(site_id):
            special = {**site.special_hours, self._date: supplier.windows}
            has_own = any(order.terms for order in self.calls[supplier.id].orders)
            if supplier.windows == site.usual_hours(self._date.weekday()) and not has_own:
                del special[self._date]
            self._sites[site_id] = replace(site, special_hours=special)
        else:
            shown = site.usual_hours(self._date.weekday())
            hours = {day: supplier.windows if windows == shown else windows for day, windows in site.hours.items()}
            self._sites[site_id] = replace(site, hours=hours)

    def _set_goods(self, site_id: str, supplier: Supplier, values: Mapping[str, Any]) -> None:
        """A new total changes the newest order first, so that older goods keep their amounts and their age."""
        if not (self._is_due(supplier) or self._standing[site_id]):
            for order in filter(None, map(self._orders.get, self._on_show[site_id])):
                self._revise(replace(order, goods=_shared(supplier, values, [order])[0]))
        elif not self._is_due(supplier) or self._is_new(site_id):
            shown = self._shown_orders(site_id)
            shares = _shared(supplier, values, [order.order_for(self._date) for order in shown])
            changed = (
                replace(order, on_dates={**order.on_dates, self._date: goods})
                if self._date in order.on_dates
                else replace(order, goods=goods)
                for order, goods in zip(shown, shares, strict=True)
            )
            self._standing[site_id] = list(updated(self._standing[site_id], changed))
        if self._is_due(supplier):
            call = self.calls[supplier.id]
            shares_of_call = _shared(supplier, values, call.orders)
            orders = tuple(
                replace(order, goods=goods) for order, goods in zip(call.orders, shares_of_call, strict=True)
            )
            self.calls[supplier.id] = replace(call, orders=orders)
            for order in orders:
                self._revise(order)

    def _revise(self, order: Order) -> None:
        if order.id in self._orders:
            self._orders[order.id] = replace(self._orders[order.id], goods=order.goods)
            return
        for index, standing in enumerate(self._standing[order.site]):
            if standing.id == order.standing:
                dates = {**standing.on_dates, self._date: order.goods}
                dates = {date: goods for date, goods in dates.items() if goods != standing.goods}
                self._standing[order.site][index] = replace(standing, on_dates=dates)

    def _is_due(self, supplier: Supplier) -> bool:
        return supplier.id in self.calls

    def _is_new(self, site_id: str) -> bool:
        """Whether the row was added on this day, and is still being filled in."""
        return self._sites[site_id].added_on == self._date

    def _new_id(self, prefix: str) -> str:
        self._last_number += 1
        return f"{prefix}{self._last_number}"


def _shared(supplier: Supplier, values: Mapping[str, Any], orders: Sequence[Order]) -> list[Goods]:
    terms = {name: value for name, value in values.items() if name not in AMOUNTS}
    return [replace(goods, **terms) for goods in Goods.of(supplier).shared_among([order.goods for order in orders])]
