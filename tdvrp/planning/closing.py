"""Closes a day: its record is kept, and whatever was not collected stays open."""

from __future__ import annotations

import datetime
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import takewhile

from tdvrp.errors import bad_input
from tdvrp.model import Plan
from tdvrp.model.basics import require
from tdvrp.planning.actuals import Actual, as_driven, by_call, goods_collected
from tdvrp.planning.deriving import day_on
from tdvrp.planning.due import DueDates
from tdvrp.planning.worked import minutes_worked
from tdvrp.register import Call, Day, Order, Outcome, Record, Register, Workspace, changes
from tdvrp.register.calendar import ONE_DAY
from tdvrp.register.crew import van_id
from tdvrp.register.goods import total
from tdvrp.register.orders import Setback, terms_without
from tdvrp.replanning.past import deliveries_on_board
from tdvrp.replanning.usual import usual_routes


def close_day(workspace: Workspace, date: datetime.date, actuals: Iterable[Actual] = ()) -> Workspace:
    """The day counts as driven to plan, except where its reports or `actuals` differ."""
    day = day_on(workspace, date)
    require(day.record is None, f"{date.isoformat()} is closed already.", "Choose a day that is still open.")
    if not (day.has_begun or workspace.register.calendar.works_on(date)):
        raise bad_input(f"{date.isoformat()} is no working day.", "Check the date.")
    if day.project.plan is None and day.calls:
        raise bad_input(f"{date.isoformat()} has no plan.", "Plan it first or, if nobody drove, make it a holiday.")
    reported = by_call(day, actuals)
    register = _with_usual_vans(workspace.register, day)
    project = as_driven(replace(day.project, plan=day.project.plan or Plan()), reported)
    day = replace(day, project=replace(project, plan_is_stale=False))
    settled = [*_unloaded(day), *_Settlement(day, reported, register).outcomes()]
    called_off = {order.id for order in register.cancelled}
    outcomes = [_unless_cancelled(outcome, register, called_off) for outcome in settled]
    # An order that a day under way still has is left to that day, which may yet collect it.
    due, own = DueDates(workspace), {order.id for order in day.orders}
    cancelled = [order for order in register.cancelled if order.id not in own]
    outcomes += [Outcome(order=order, status="cancelled") for order in cancelled if not due.is_under_way(order)]
    register = replace(_after(register, day, outcomes), cancelled=tuple(filter(due.is_under_way, cancelled)))
    record = Record(outcomes=tuple(outcomes), worked=dict(minutes_worked(day)))
    closed = workspace.with_register(register).with_day(replace(day, record=record))
    return replace(closed, start=max(workspace.start, date + ONE_DAY))


def passed_over(before: Workspace, after: Workspace) -> list[datetime.date]:
    """The working days that were never planned, and that now lie behind."""
    dates = takewhile(lambda date: date < after.start, before.register.calendar.working_dates(before.start))
    return [date for date in dates if after.state(date) == "open"]


def _unloaded(day: Day) -> list[Outcome]:
    return [Outcome(order=order, status="collected") for order in day.to_unload if order.is_loaded]


def _unless_cancelled(outcome: Outcome, register: Register, cancelled: set[str]) -> Outcome:
    """A day under way keeps its orders, even if they are cancelled or their site is removed meanwhile."""
    order = outcome.order
    is_cancelled = not order.is_loaded and order.id in cancelled
    is_over = outcome.status == "open" and (is_cancelled or not register.has_site(order.site))
    return replace(outcome, status="cancelled") if is_over else outcome


class _Settlement:
    """What became of each order behind the day's calls."""

    def __init__(self, day: Day, actuals: Mapping[str, Actual], register: Register) -> None:
        self._day, self._actuals = day, actuals
        self._latest = {order.id: order for order in register.orders}
        state = day.project.problem.under_way
        logs = state.logs if state else ()
        self._setbacks = {setback.id: setback.kind for setback in state.setbacks} if state else {}
        visits = (done for log in logs for done in log.done if done.kind == "stop" and not done.failed)
        self._loads = {visit.id: visit.load for visit in visits}
        self._on_van: dict[str, str] = {}
        for log in (log for log in logs if log.out_of_service):
            van = van_id(day.vehicles[log.vehicle_type], log.number)
            depots = [index for index, done in enumerate(log.done) if done.kind in ("start", "unload", "end")]
            trip = log.done[max(depots, default=0) :]
            loaded = [done.id for done in trip if done.kind == "stop" and not done.failed]
            self._on_van |= dict.fromkeys([*loaded, *deliveries_on_board(log)], van)

    def outcomes(self) -> Iterator[Outcome]:
        for call_id, call in self._day.calls.items():
            actual = self._actuals.get(call_id)
            if call_id in self._loads or (actual and actual.status == "done"):
                yield from self._served(call_id, call, actual)
            else:
                yield from (self._not_served(call_id, order, actual) for order in call.orders)

    def _served(self, call_id: str, call: Call, actual: Actual | None) -> Iterator[Outcome]:
        ordered = [order.goods for order in call.orders]
        load = self._loads.get(call_id) or (None if actual is None or actual.load is None else (actual.load,))
        collected = goods_collected(total(ordered), load, actual.counts if actual else {})
        van = self._on_van.get(call_id, "") if call_id in self._loads else ""
        for order, taken in zip(call.orders, collected.shared_among(ordered), strict=True):
            left = order.goods.minus(taken)
            if van and (order.goods.is_empty or not taken.pickup.is_empty):
                stranded = self._left_open(replace(order, goods=taken.pickup), "stranded", on_van=van, is_loaded=True)
                yield replace(stranded, order=replace(stranded.order, id=f"{order.id}+{self._day.date:%m%d}"))
                taken = taken.minus(taken.pickup)
            if not taken.is_empty or (order.goods.is_empty and not van):
                yield Outcome(order=replace(order, goods=taken), status="collected")
            if not left.is_empty:
                yield self._left_open(replace(order, goods=left), "short", actual.reason if actual else "")

    def _not_served(self, call_id: str, order: Order, actual: Actual | None) -> Outcome:
        setback = self._setbacks.get(call_id)
        # Cancelling today's call is no word on goods that were waiting already.
        if setback == "cancelled" and not order.since:
            return Outcome(order=order, status="cancelled")
        van = self._on_van.get(call_id, "") if order.goods != order.goods.pickup else ""
        kind: Setback = "failed" if actual or setback in ("failed", "postponed") else "stranded" if van else "unserved"
        return self._left_open(order, kind, actual.reason if actual else "", on_van=van)

    def _left_open(
        self, order: Order, setback: Setback, reason: str = "", *, on_van: str = "", is_loaded: bool = False
    ) -> Outcome:
        date = self._day.date
        # It may have been postponed since the day began.
        latest = self._latest.get(order.id, order)
        has_time = latest.by_date is not None and latest.by_date > date and not is_loaded
        order = replace(
            order,
            from_date=max(date + ONE_DAY, latest.from_date or date) if has_time else date + ONE_DAY,
            by_date=latest.by_date if has_time else None,
            # The hours that were agreed for one date say nothing of the next.
            terms=order.terms if has_time else terms_without(order.terms, ["windows"]),
            since=order.waiting_since(date) or date,
            setback=setback,
            reason=reason,
            on_van=on_van,
            is_loaded=is_loaded,
        )
        return Outcome(order=order, status="open")


def _after(register: Register, day: Day, outcomes: Sequence[Outcome]) -> Register:
    """The register without the day's orders and exceptions, and with what the day left open."""
    settled = {order.id for order in day.orders}
    unloaded = {order.id for order in day.to_unload}
    orders = [
        replace(order, on_van="") if order.id in unloaded else order
        for order in register.orders
        if order.id not in settled
    ]
    orders += [outcome.order for outcome in outcomes if outcome.status == "open"]
    for van in sorted({order.on_van for order in orders} - {""}):
        register = changes.with_van_listed(register, van)
    return changes.without_date(replace(register, orders=tuple(orders)), day.date)


def _with_usual_vans(register: Register, day: Day) -> Register:
    """A site with no usual van gets the one of this morning's plan, so that a breakdown changes nobody's area."""
    sites = []
    for route in usual_routes(day.project).routes:
        van = van_id(day.vehicles.get(route.vehicle_type, ""), route.number)
        for site_id in map(day.site_of, route.stops) if register.vehicle_of(van) else ():
            if register.has_site(site_id) and not (site := register.site(site_id)).details.usual_vehicle:
                sites.append(replace(site, details=replace(site.details, usual_vehicle=van)))
    return replace(register, sites=changes.updated(register.sites, sites))
