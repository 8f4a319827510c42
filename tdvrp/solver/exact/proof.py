"""The goals of a day, settled one after another: suppliers by priority, vehicles, then the objective's value."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple

from tdvrp.model import TOLERANCE, Plan, SearchSettings
from tdvrp.schedule import Evaluator, RouteSchedule, Schedule
from tdvrp.schedule.objective import preferences, rank
from tdvrp.solver.budget import Budget
from tdvrp.solver.exact.model import ArcFlowModel
from tdvrp.solver.exact.program import Result, Terms, solve
from tdvrp.solver.paper.reporting import Ticker
from tdvrp.solver.subproblem import Subproblem
from tdvrp.solver.supported import available_types

_NODES_A_GENERATION = 100
# How far the evaluator's figure may lie above HiGHS's bound, as a share, in a plan that is called optimal.
_AGREEMENT = 1e-6
_ROUNDING = 1e-4


class Verdict(NamedTuple):
    """What has been proven.

    `least_value` holds for plans that serve as many suppliers and, if those count, use no more vehicles.
    """

    most_are_served: bool
    least_vehicles: int
    least_value: float
    proven: bool


class Proof:
    """Runs HiGHS on each goal in turn. `plan` is the best that the evaluator has accepted."""

    def __init__(
        self,
        evaluator: Evaluator,
        model: ArcFlowModel,
        start: Plan,
        settings: SearchSettings,
        budget: Budget,
        ticker: Ticker,
    ) -> None:
        self._evaluator, self._model, self._settings = evaluator, model, settings
        self._budget, self._ticker = budget, ticker
        self._subproblem = Subproblem(evaluator, None)
        self._refused: list[RouteSchedule] = []  # of the latest solution
        self.plan, self.schedule = start, evaluator.schedule(start)

    def run(self) -> Verdict:
        model, problem = self._model, self._evaluator.problem
        priorities = sorted({supplier.priority for supplier in model.served}, reverse=True)
        service_bounds = [self._serve_most(priority) for priority in priorities]
        least_vehicles = 0
        if sum(len(route.stops) for route in self.plan.routes) == len(model.served):
            least_vehicles = model.fewest_vehicles()
            model.program.require(model.vehicles, least=least_vehicles)
        counts_vehicles = problem.objective == "vehicles"
        if counts_vehicles:
            least_vehicles = self._settle_count(model.vehicles, lambda schedule: schedule.vehicles, least_vehicles)
        least_score = max(self._minimise(model.score, self._budget.seconds_left), 0.0)
        score, value = rank(problem, self.schedule)[-1], self.schedule.value
        most_are_served = all(
            _minus_served(self.schedule, priority) <= bound
            for priority, bound in zip(priorities, service_bounds, strict=True)
        )
        proven = most_are_served and score - least_score <= _AGREEMENT * score + _ROUNDING
        proven &= not counts_vehicles or self.schedule.vehicles <= least_vehicles
        # The score may hold fixed costs, which the value leaves out.
        dearest = max(preferences(problem, vehicle).route for vehicle in available_types(problem))
        least_value = least_score - (score - value if proven else dearest * self.schedule.vehicles)
        return Verdict(most_are_served, least_vehicles, max(min(least_value, value), 0.0), proven)

    def _serve_most(self, priority: int) -> int:
        terms = {column: -1.0 for supplier, column in self._model.served.items() if supplier.priority == priority}
        return self._settle_count(terms, lambda schedule: _minus_served(schedule, priority), -len(terms))

    def _settle_count(self, terms: Terms, count: Callable[[Schedule], int], least: int) -> int:
        """Gives it half of the time left, holds later goals to the count reached, and returns its lower bound."""
        if count(self.schedule) > least:
            least = math.ceil(max(self._minimise(terms, self._budget.seconds_left / 2) - _ROUNDING, least))
        self._model.program.require(terms, most=count(self.schedule))
        return least

    def _minimise(self, objective: Terms, seconds: float) -> float:
        """Returns a lower bound."""
        model, budget, generations = self._model, self._budget, self._settings.generations
        ends, bound, self._refused = budget.seconds + seconds, -math.inf, []

        def is_over(result: Result) -> bool:
            self._examine(result)
            self._ticker.tick(lambda: self.plan)
            return budget.seconds >= ends or budget.is_stopped or self._has_reached_target() or self._needs_loads()

        while not is_over(Result()):
            result = solve(
                model.program.minimising(objective),
                model.whole_columns(self.schedule),
                seed=self._settings.seed,
                seconds=max(ends - budget.seconds, 0.0),
                nodes=None if generations is None else generations * _NODES_A_GENERATION,
                is_over=is_over,
            )
            self._examine(result)
            bound = max(bound, result.bound)
            if self._needs_loads():
                model.add_loads()
            elif self._refused and result.is_optimal:
                # HiGHS's tolerances are wider than the evaluator's, so its optimum can be a hair late or heavy.
                for route in self._refused:
                    model.forbid(route)
            else:
                break
            self._refused = []
        return bound

    def _examine(self, result: Result) -> None:
        """Takes every solution in turn, so that the plan does not depend on when this is called."""
        problem = self._evaluator.problem
        while result.solutions and not self._needs_loads():
            plan = self._subproblem.plan(self._model.visits(result.solutions.popleft()))
            schedule = self._evaluator.schedule(plan)
            self._refused = [route for route in schedule.routes if route.violations]
            *counts, score = rank(problem, schedule)
            # A plan that is better only by rounding must not displace one whose ties are settled.
            if (*counts, score + TOLERANCE) < rank(problem, self.schedule):
                self.plan, self.schedule = plan, schedule

    def _needs_loads(self) -> bool:
        return bool(self._refused) and not self._model.has_loads

    def _has_reached_target(self) -> bool:
        target = self._settings.target
        return target is not None and not self.schedule.unassigned and self.schedule.value <= target


def _minus_served(schedule: Schedule, priority: int) -> int:
    """Negative, so that every goal is a minimum."""
    return -sum(stop.supplier.priority == priority for route in schedule.routes for stop in route.stops)
