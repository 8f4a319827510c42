"""Other open solvers, each as its own docs advise. They give stop numbers; our evaluator prices them."""

from __future__ import annotations

from itertools import accumulate
from pathlib import Path
from typing import NamedTuple

import numpy as np

from tdvrp.model import Problem
from tdvrp.model.legs import Legs


class Answer(NamedTuple):
    routes: list[list[int]]
    trace: list[tuple[float, float]]  # (seconds, objective) of each better plan


class _WholeNumbers:
    """For solvers without fractions: thousandths, with driving times rounded up so that their plans stay on time."""

    def __init__(self, problem: Problem) -> None:
        places = np.arange(len(problem.suppliers) + 1)
        distance = Legs(problem).distance(places[:, None], places[None, :])
        self.scale = scale = 1 if (distance == distance.round()).all() else 1000
        self.distance, self.time = (
            (distance * scale).round().astype(np.int64),
            np.ceil(distance * scale).astype(np.int64),
        )
        spans = [problem.depot.hours, *((one.windows or (problem.depot.hours,))[0] for one in problem.suppliers)]
        self.windows = [(round(opens * scale), round(closes * scale)) for opens, closes in spans]
        self.service = [0, *(round(one.service * scale) for one in problem.suppliers)]
        self.load = [0, *(round(one.weight * scale) for one in problem.suppliers)]
        self.capacity = round(problem.fleet[0].max_weight * scale)
        self.vehicles = problem.fleet[0].count or len(problem.suppliers)
        self.fixed_cost = int(10 * self.distance.max()) if problem.objective == "vehicles" else 0


def solve_pyvrp(problem: Problem, _path: Path, seconds: float, seed: int) -> Answer:
    import pyvrp
    from pyvrp.stop import MaxRuntime

    day = _WholeNumbers(problem)
    clients = [
        pyvrp.Client(place, [day.load[place]], [0], day.service[place], *day.windows[place])
        for place in range(1, len(day.load))
    ]
    opens, closes = day.windows[0]
    van = pyvrp.VehicleType(day.vehicles, [day.capacity], fixed_cost=day.fixed_cost, tw_early=opens, tw_late=closes)
    locations = [pyvrp.Location(0, 0) for _ in day.load]
    data = pyvrp.ProblemData(locations, clients, [pyvrp.Depot(0)], [van], [day.distance], [day.time])
    result = pyvrp.solve(data, MaxRuntime(seconds), seed)
    trace: list[tuple[float, float]] = []
    for elapsed, datum in zip(accumulate(result.stats.runtimes), result.stats.data, strict=True):
        if datum.best_feas and (not trace or datum.best_cost / day.scale < trace[-1][1]):
            trace.append((elapsed, datum.best_cost / day.scale))
    return Answer([[visit.idx + 1 for visit in route if visit.is_client()] for route in result.best.routes()], trace)


def solve_kayros(_problem: Problem, path: Path, seconds: float, seed: int) -> Answer:
    """Its loading, which is slow at 1,000 stops, is not counted."""
    import kayros
    from kayros.io import load_instance

    trace = []
    solution = kayros.solve(
        load_instance(path),
        time_limit=seconds,
        seed=seed,
        on_incumbent=lambda incumbent, _routes: trace.append((incumbent.seconds, incumbent.value)),
    )
    return Answer(solution.routes, trace)


def solve_ortools(problem: Problem, _path: Path, seconds: float, _seed: int) -> Answer:
    """Guided local search from parallel cheapest insertion, with matrices in place of Python callbacks."""
    from ortools.constraint_solver import pywrapcp, routing_enums_pb2

    day = _WholeNumbers(problem)
    manager = pywrapcp.RoutingIndexManager(len(day.load), min(day.vehicles, 50), 0)
    model = pywrapcp.RoutingModel(manager)
    model.SetArcCostEvaluatorOfAllVehicles(model.RegisterTransitMatrix(day.distance.tolist()))
    model.SetFixedCostOfAllVehicles(day.fixed_cost)
    model.AddVectorDimension(day.load, day.capacity, True, "load")
    closes = day.windows[0][1]
    passing = model.RegisterTransitMatrix((day.time + np.array(day.service)[:, None]).tolist())
    model.AddDimension(passing, closes, closes, False, "time")
    for place in range(1, len(day.load)):
        model.GetDimensionOrDie("time").CumulVar(manager.NodeToIndex(place)).SetRange(*day.windows[place])
        # Lets the search start even if its first plan leaves a stop out.
        model.AddDisjunction([manager.NodeToIndex(place)], int(1000 * day.distance.max()))
    options = pywrapcp.DefaultRoutingSearchParameters()
    options.first_solution_strategy = routing_enums_pb2.FirstSolutionStrategy.PARALLEL_CHEAPEST_INSERTION
    options.local_search_metaheuristic = routing_enums_pb2.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
    options.time_limit.FromMilliseconds(int(seconds * 1000))
    solution = model.SolveWithParameters(options)
    routes = []
    for vehicle in range(model.vehicles() if solution else 0):
        index, route = solution.Value(model.NextVar(model.Start(vehicle))), []
        while not model.IsEnd(index):
            route.append(manager.IndexToNode(index))
            index = solution.Value(model.NextVar(index))
        routes.append(route)
    return Answer(routes, [])


PEERS = {"pyvrp": solve_pyvrp, "kayros": solve_kayros, "ortools": solve_ortools}
