"""What a user saves: the day, how to search it, and its plan."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Literal, get_args

from tdvrp.model.basics import require, require_amount
from tdvrp.model.plan import Plan
from tdvrp.model.problem import Problem

Algorithm = Literal["memetic", "paper", "exact"]
ALGORITHMS: tuple[Algorithm, ...] = get_args(Algorithm)
MOST_THREADS = 256


@dataclass(frozen=True, kw_only=True)
class PaperSettings:
    """The parameters of Kumar and Panneerselvam's genetic algorithm. Shares run from 0 to 1."""

    population: int = 100
    tournament: int = 3
    overlap: float = 0.1  # the best share, which mutation spares
    mutation_rate: float = 0.01  # for each gene
    heuristic_share: float = 0.5  # of the first population; the rest is random

    def __post_init__(self) -> None:
        require(2 <= self.population <= 10_000, f"The population is {self.population}.", "Give 2 to 10,000.")
        require(1 <= self.tournament <= 10_000, f"The tournament size is {self.tournament}.", "Give 1 to 10,000.")
        for name in ("overlap", "mutation_rate", "heuristic_share"):
            share = getattr(self, name)
            require(0 <= share <= 1, f"The {name.replace('_', ' ')} is {share:g}.", "Give a share from 0 to 1.")


@dataclass(frozen=True, kw_only=True)
class SearchSettings:
    """The search ends at the first limit that it meets; with neither time nor generations it takes 10 seconds."""

    algorithm: Algorithm = "memetic"
    time_limit: float | None = None  # seconds of search
    generations: int | None = None
    stagnation: int | None = None  # generations without a better plan
    target: float | None = None  # an objective value that is good enough, once all are served
    seed: int = 0
    threads: int | None = None  # None is one for each core, up to 8
    paper: PaperSettings = field(default_factory=PaperSettings)

    def __post_init__(self) -> None:
        require(self.algorithm in ALGORITHMS, f'"{self.algorithm}" is no algorithm.', f"Use {', '.join(ALGORITHMS)}.")
        for name in ("time_limit", "generations", "stagnation", "target"):
            if (limit := getattr(self, name)) is not None:
                require_amount(limit, f"The {name.replace('_', ' ')} setting")
        require(self.seed >= 0, f"The seed is {self.seed}.", "Give a whole number from 0 up.")
        holds = self.threads is None or 1 <= self.threads <= MOST_THREADS
        require(holds, f"The number of threads is {self.threads}.", f"Give 1 to {MOST_THREADS}.")


@dataclass(frozen=True, kw_only=True)
class Uncertainty:
    """How real days differ from the plan: standard deviations, as shares of the planned time."""

    driving: float = 0.2  # each leg on its own
    loading: float = 0.25  # each stop on its own
    whole_day: float = 0.1  # all driving of one day together
    days: int = 1000

    def __post_init__(self) -> None:
        for name in ("driving", "loading", "whole_day"):
            spread = getattr(self, name)
            require(
                0 <= spread <= 2, f"The {name.replace('_', '-')} spread is {spread:g}.", "Give a share from 0 to 2."
            )
        require(1 <= self.days <= 100_000, f"The number of simulated days is {self.days}.", "Give 1 to 100,000.")


@dataclass(frozen=True, kw_only=True)
class Project:
    """A day and its plan. `plan_is_stale` says that the day was edited after the plan was searched for.

    `baseline` holds the routes as they were driven before the planner was used, to measure the saving against.
    """

    problem: Problem = field(default_factory=Problem)
    plan: Plan | None = None
    plan_is_stale: bool = False
    search: SearchSettings = field(default_factory=SearchSettings)
    uncertainty: Uncertainty = field(default_factory=Uncertainty)
    baseline: Plan | None = None
