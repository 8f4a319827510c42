"""Searching with a safety margin, which gives way wherever it would cost a supplier its van."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from typing import Protocol

from tdvrp.model import Plan, Problem, SearchSettings
from tdvrp.model.safety import yielding
from tdvrp.schedule import Evaluator, Violation
from tdvrp.schedule.insertion import insert_best
from tdvrp.schedule.objective import driving_minute, rank
from tdvrp.solver.budget import Budget
from tdvrp.solver.progress import Outcome, Progress

# By this share of its time, a search has found a place for all whom it can.
_CHECKED_AT = 0.4
# Trying to put a supplier in is slow on a large day, so only the final plan is tried with all.
_MOST_FAILURES = 5
# In minutes of driving: a minute of the margin, and a further van where the fewest are wanted.
_MARGIN_MINUTE, _VAN = 100.0, 8 * 60.0


class DaySearch(Protocol):
    """One search of a day, by that day's own rules."""

    def __call__(
        self,
        evaluator: Evaluator,
        settings: SearchSettings,
        start: Plan | None,
        on_progress: Callable[[Progress], None] | None,
        should_stop: Callable[[], bool],
    ) -> Outcome: ...


class MarginSearch:
    """The harder day is searched first. Only if that leaves someone out do further searches share the time limit."""

    def __init__(
        self,
        evaluator: Evaluator,
        search_day: DaySearch,
        settings: SearchSettings,
        on_progress: Callable[[Progress], None] | None,
        should_stop: Callable[[], bool],
    ) -> None:
        self._evaluator, self._search_day, self._settings = evaluator, search_day, settings
        self._on_progress, self._should_stop = on_progress, should_stop
        self._budget = Budget(settings)
        self._spent = Outcome(plan=Plan())
        self._fraction = 0.0

    def run(self, harder: Evaluator, start: Plan | None) -> Outcome:
        careful, settled = self._first_search(harder, start)
        plan = settled or self._with_the_rest(self._fullest(harder, start, careful), math.inf)
        return replace(self._spent, plan=plan)

    def _first_search(self, harder: Evaluator, start: Plan | None) -> tuple[Plan, Plan | None]:
        """The harder day's plan, and a settled plan if there is one.

        Under a time limit it ends early if it is not settled, so that the other searches have time.
        """
        checked: list[Plan | None] = []

        def watch(progress: Progress) -> None:
            self._report(progress)
            if self._budget.is_timed and progress.fraction >= _CHECKED_AT and not checked:
                checked.append(self._settled(progress.plan))

        def should_stop() -> bool:
            return checked == [None] or self._should_stop()

        is_watched = self._on_progress or self._budget.is_timed
        self._spent = self._search_day(harder, self._settings, start, watch if is_watched else None, should_stop)
        return self._spent.plan, self._settled(self._spent.plan) or next(iter(checked), None)

    def _settled(self, careful: Plan) -> Plan | None:
        """The plan with all others put in, if they fit and take no margin but their own."""
        plan = self._with_the_rest(careful, 0)
        if not self._serves_all(plan):
            return None
        added = {entry.id for entry in self._evaluator.schedule(careful).unassigned}
        before, after = (Counter(one.supplier_id for one in self._tight(each)) for each in (careful, plan))
        return plan if added.issuperset(after - before) else None

    def _fullest(self, harder: Evaluator, start: Plan | None, careful: Plan) -> Plan:
        """A plan that serves as many as one with no margin does."""
        plan = self._with_the_rest(careful)
        if not self._serves_all(plan):
            plain = self._search(Evaluator(replace(self._evaluator.problem, safety=0.0)), start, 0.5)
            plan = min(plan, plain, key=self._left_out)
        if self._left_out(plan) < self._left_out(careful):
            return self._with_most_margin(plan)
        # The margin is not what leaves them out, so its search has the remaining time back.
        return (
            min(self._search(harder, careful, 1.0), careful, key=self._left_out) if self._budget.is_timed else careful
        )

    def _search(self, evaluator: Evaluator, start: Plan | None, share: float) -> Plan:
        """With this share of the time that is left."""
        settings, spent = self._settings, self._spent
        if self._should_stop():
            return spent.plan if start is None else start
        if self._budget.is_timed or settings.time_limit is not None:
            settings = replace(settings, time_limit=share * max(self._budget.time_limit - spent.seconds, 0.0))

        def report(progress: Progress) -> None:
            seconds, generation = spent.seconds + progress.seconds, spent.generations + progress.generation
            fraction = min(seconds / self._budget.time_limit, 1.0) if self._budget.time_limit else 1.0
            self._report(replace(progress, seconds=seconds, generation=generation, fraction=fraction))

        found = self._search_day(evaluator, settings, start, report if self._on_progress else None, self._should_stop)
        self._spent = replace(
            spent,
            seconds=spent.seconds + found.seconds,
            generations=spent.generations + found.generations,
            steps=spent.steps + found.steps,
        )
        return found.plan

    def _report(self, progress: Progress) -> None:
        self._fraction = max(self._fraction, progress.fraction)
        if self._on_progress:
            self._on_progress(replace(progress, fraction=self._fraction))

    def _with_most_margin(self, full: Plan) -> Plan:
        """A plan that serves as many as `full`, and takes as few minutes from the margin as can be found."""
        plans = [full]
        for is_slower, share in ((True, 0.6), (False, 1.0)):
            day = _with_dear_grace(yielding(self._evaluator.problem, is_slower=is_slower))
            plans.insert(0, self._with_the_rest(self._search(Evaluator(day), full, share)))
            if self._left_out(plans[0]) <= self._left_out(full):
                break
        return min(plans, key=lambda plan: (self._left_out(plan), round(sum(one.amount for one in self._tight(plan)))))

    def _with_the_rest(self, plan: Plan, most_failures: float = _MOST_FAILURES) -> Plan:
        """The plan with those put in who fit as it stands, though only without the margin."""
        failures = 0
        for entry in sorted(self._evaluator.schedule(plan).unassigned, key=lambda entry: -entry.supplier.priority):
            if failures > most_failures or self._should_stop():
                break
            if not entry.impossible:
                fuller = insert_best(self._evaluator, plan, entry.id)
                plan, failures = fuller or plan, failures + (fuller is None)
        return plan

    def _tight(self, plan: Plan) -> list[Violation]:
        return [one for route in self._evaluator.routes(plan.routes) for one in route.warnings if one.rule == "margin"]

    def _serves_all(self, plan: Plan) -> bool:
        return all(entry.impossible for entry in self._evaluator.schedule(plan).unassigned)

    def _left_out(self, plan: Plan) -> tuple[float, ...]:
        """Routes that break a rule, then suppliers without a van from the highest priority down."""
        return rank(self._evaluator.problem, self._evaluator.schedule(plan))[:-2]


def _with_dear_grace(day: Problem) -> Problem:
    """The day on which a minute of grace outweighs much driving, and a few minutes of it a van."""
    minute = driving_minute(day)
    day = replace(day, late_price=max(day.late_price, _MARGIN_MINUTE * minute))
    if day.objective != "vehicles":
        return day
    fleet = tuple(replace(vehicle, fixed_cost=vehicle.fixed_cost + _VAN * minute) for vehicle in day.fleet)
    return replace(day, fleet=fleet, objective="cost")
