"""What really happened at the stops, written into the day's logs."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

from tdvrp.errors import Fault, InputError
from tdvrp.model import Done, Problem, Project, VehicleLog
from tdvrp.model.basics import as_time, require, require_amount, set_frozen
from tdvrp.model.loads import as_counts
from tdvrp.model.under_way import Setback
from tdvrp.register import Day, Goods
from tdvrp.register.goods import total
from tdvrp.replanning.advancing import advance, time_of_day
from tdvrp.replanning.past import plan_of, state_of, with_logs, with_state
from tdvrp.replanning.retiming import with_changed
from tdvrp.schedule import Evaluator


@dataclass(frozen=True, kw_only=True)
class Actual:
    """What happened at a site. `load` is the kg collected, and `counts` the same in units such as pallets.

    Whatever is left out was as planned. Times are minutes after midnight.
    """

    id: str
    status: Literal["done", "failed"] = "done"
    reason: str = ""
    load: float | None = None
    counts: Mapping[str, float] = field(default_factory=dict)
    arrive: float | None = None
    leave: float | None = None

    def __post_init__(self) -> None:
        require(self.status in ("done", "failed"), f'"{self.status}" is no status.', "Give done or failed.")
        if self.load is not None:
            require_amount(self.load, f"The load collected at {self.id}")
        set_frozen(
            self,
            counts=as_counts(self.counts, f"The load collected at {self.id}"),
            arrive=as_time(self.arrive, f"The arrival at {self.id}"),
            leave=as_time(self.leave, f"The time of leaving {self.id}"),
        )
        has_goods = self.load or any(self.counts.values())
        cause = f"{self.id} failed, but has a load."
        require(self.status == "done" or not has_goods, cause, "Mark it as done: what is missing stays open.")


def unusable_actuals(day: Day, actuals: Sequence[Actual]) -> dict[int, Fault]:
    """Why each actual that cannot be used cannot, by its place in the list."""
    sites, seen, faults = {*day.calls, *(call.site for call in day.calls.values())}, set(), {}
    problem = day.project.problem
    for index, actual in enumerate(actuals):
        arrive, leave = (None if time is None else time_of_day(problem, time) for time in (actual.arrive, actual.leave))
        if actual.id not in sites:
            cause = f'No supplier "{actual.id}" was due on {day.date.isoformat()}.'
            faults[index] = Fault(cause=cause, remedy="Check the id and the date.")
        elif actual.id in seen:
            faults[index] = Fault(cause=f'"{actual.id}" is reported twice.', remedy="Keep one report of it.")
        elif arrive is not None and leave is not None and leave < arrive:
            faults[index] = Fault(cause=f'The van left "{actual.id}" before it came.', remedy="Correct the times.")
        seen.add(actual.id)
    return faults


def by_call(day: Day, actuals: Iterable[Actual]) -> dict[str, Actual]:
    """The actuals by the day's supplier ids. That of a site with several calls is shared among them."""
    actuals = list(actuals)
    if faults := unusable_actuals(day, actuals):
        raise InputError(faults.values())
    named, calls_at = {actual.id for actual in actuals}, defaultdict(list)
    for call_id, call in day.calls.items():
        calls_at[call_id if call_id in named else call.site].append(call_id)
    result = {}
    for actual in actuals:
        ordered = [total([order.goods for order in day.calls[call_id].orders]) for call_id in calls_at[actual.id]]
        load = None if actual.load is None else (actual.load,)
        shares = goods_collected(total(ordered), load, actual.counts).shared_among(ordered)
        for index, (call_id, goods) in enumerate(zip(calls_at[actual.id], shares, strict=True)):
            own = replace(actual, id=call_id) if index == 0 else replace(actual, id=call_id, arrive=None, leave=None)
            is_measured = actual.status == "done" and (load or actual.counts)
            result[call_id] = replace(own, load=goods.weight, counts=goods.counts) if is_measured else own
    return result


def goods_collected(ordered: Goods, load: Sequence[float] | None, counts: Mapping[str, float]) -> Goods:
    """The goods as they were measured. An amount that was not measured falls short in the same proportion."""
    given = [*zip(load or (), ordered.load, strict=False)]
    given += [(amount, ordered.counts.get(unit, 0.0)) for unit, amount in counts.items()]
    share = next((min(real / planned, 1.0) for real, planned in given if planned), 1.0)
    measured = (*(load or ()), *(amount * share for amount in ordered.load[len(load or ()) :]))
    # A pallet that is partly there is a pallet.
    counted = {unit: min(math.ceil(amount * share - 1e-9), amount) for unit, amount in ordered.counts.items()}
    return replace(ordered, load=measured, counts={**counted, **counts})


def as_driven(project: Project, actuals: Mapping[str, Actual]) -> Project:
    """The day at its end, with all of it in the logs."""
    problem, state = project.problem, project.problem.under_way
    evaluator = Evaluator(problem)
    ends = [route.back for route in evaluator.routes(plan_of(project).routes) if route.is_used]
    last = max([problem.horizon.opens, *filter(math.isfinite, ends)])
    project = advance(project, max(last + 1, state.now) if state else last + 1, evaluator)
    logs = state_of(project.problem).logs
    reported = (log for log in logs if not actuals.keys().isdisjoint(log.served))
    project = with_logs(project, [(_corrected(project.problem, log, actuals), ()) for log in reported])
    failed = {stop for log in logs for stop in log.served if stop in actuals and actuals[stop].status == "failed"}
    return _ended(project, failed)


def _corrected(problem: Problem, log: VehicleLog, actuals: Mapping[str, Actual]) -> VehicleLog:
    done = list(log.done)
    visits = [index for index, one in enumerate(done) if one.kind == "stop" and not one.failed and one.id in actuals]
    real = {index: _real_visit(problem, done[index], actuals[done[index].id]) for index in visits}
    timed = [index for index in visits if real[index].confirmed]
    # Stops that were made out of turn change places.
    real |= dict(zip(timed, sorted((real[index] for index in timed), key=lambda visit: visit.arrive), strict=True))
    for index in visits:
        times = {} if index in timed else {name: getattr(done[index], name) for name in ("arrive", "start", "leave")}
        done = with_changed(problem, done, index, replace(real[index], **times), -math.inf)
    return replace(log, done=tuple(done))


def _real_visit(problem: Problem, planned: Done, actual: Actual) -> Done:
    visit = replace(planned, failed=actual.status == "failed")
    if actual.load is not None and not visit.failed:
        ordered = Goods.of(problem.supplier(planned.id))
        visit = replace(visit, load=goods_collected(ordered, (actual.load,), {}).load)
    if actual.arrive is None and actual.leave is None:
        return visit
    work = 0.0 if visit.failed else planned.leave - planned.start
    arrive, leave = (None if time is None else time_of_day(problem, time) for time in (actual.arrive, actual.leave))
    leave = (
        max(arrive or 0.0, planned.start if planned.start > planned.arrive else 0.0) + work if leave is None else leave
    )
    arrive = leave - work if arrive is None else arrive
    return replace(visit, arrive=arrive, start=max(arrive, leave - work), leave=leave, confirmed=True)


def _ended(project: Project, failed: set[str]) -> Project:
    """With these stops marked as failed, and the time after all that was done."""
    problem, state = project.problem, state_of(project.problem)
    setbacks = {setback.id: setback for setback in state.setbacks}
    setbacks |= {
        stop: Setback(id=stop, kind="failed", windows=problem.supplier(stop).windows) for stop in sorted(failed)
    }
    suppliers = tuple(replace(one, skipped=True) if one.id in failed else one for one in problem.suppliers)
    now = max([state.now, *(done.leave for log in state.logs for done in log.done)])
    project = replace(project, problem=replace(problem, suppliers=suppliers))
    return with_state(project, replace(state, now=now, setbacks=tuple(setbacks.values())))
