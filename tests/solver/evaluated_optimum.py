"""The rank of the best plan of a tiny day with pickups only, by trying everything through the evaluator."""

from collections import Counter
from itertools import combinations, permutations

from tdvrp import Plan, Route
from tdvrp.schedule import Evaluator
from tdvrp.schedule.objective import rank, route_value


def best_rank(day):
    evaluator = Evaluator(day)
    ids = [supplier.id for supplier in day.suppliers]
    cheapest = {}
    for size in range(1, len(ids) + 1):
        for group in combinations(ids, size):
            for vehicle in day.fleet:
                orders = evaluator.routes(
                    [Route(vehicle_type=vehicle.name, stops=order) for order in permutations(group)]
                )
                if legal := [order for order in orders if not order.violations]:
                    cheapest[frozenset(group), vehicle] = min(legal, key=lambda order: route_value(day, order)).route

    def plans(left, used):
        if not left:
            yield ()
            return
        first = min(left)
        yield from plans(left - {first}, used)
        for (group, vehicle), route in cheapest.items():
            if first in group and group <= left and used[vehicle] != vehicle.count:
                yield from ((route, *rest) for rest in plans(left - group, used + Counter([vehicle])))

    return min(rank(day, evaluator.schedule(Plan(routes=routes))) for routes in plans(frozenset(ids), Counter()))
