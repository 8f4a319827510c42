"""Random planned days, with deliveries, second trips and other depots, and random things that happen on them."""

import random
from dataclasses import replace

from tdvrp.model import Break, Depot, Plan, Project, SearchSettings, Supplier
from tdvrp.replanning import events
from tdvrp.replanning.past import label_of, log_of, van_of
from tdvrp.schedule import Evaluator
from tdvrp.schedule.insertion import insert_best
from tests.days import random_day

QUICK = SearchSettings(generations=2, threads=1)
_RULES = ("traffic", "types", "volume", "features", "windows", "break", "longest", "priority", "few")


def planned_day(seed, size=10):
    draw = random.Random(seed)
    day = random_day(seed, size, [rule for rule in _RULES if draw.random() < 0.4])
    if draw.random() < 0.5:
        day = replace(day, suppliers=[_with_delivery(draw, one) for one in day.suppliers])
    if draw.random() < 0.3:
        day = replace(
            day, other_depots=[Depot(id="yard", position=(12, 9)), Depot(id="home", position=(-9, 4), is_home=True)]
        )
        ends = {"start": draw.choice(["", "yard", "home"]), "end": draw.choice(["", "yard", "home", "last stop"])}
        day = replace(day, fleet=[replace(one, **ends) for one in day.fleet])
    if draw.random() < 0.6:
        day = replace(day, fleet=[replace(one, trips=draw.choice([2, None]), capacity=(600,)) for one in day.fleet])
    if draw.random() < 0.2:
        day = replace(day, fleet=[replace(one, driver_break=Break(length=30, after=180)) for one in day.fleet])
    evaluator, plan = Evaluator(day), Plan()
    for supplier in day.suppliers:
        plan = insert_best(evaluator, plan, supplier.id) or plan
    return Project(problem=day, plan=plan, search=QUICK)


def _with_delivery(draw, supplier):
    if draw.random() < 0.6:
        return supplier
    return replace(supplier, deliver=(draw.randrange(20, 200, 10),), load=draw.choice([supplier.load, (0,)]))


def random_event(draw, project, *, corrects_the_past):
    """Something that can be reported of the project as it stands."""
    problem, now = project.problem, project.problem.under_way.now
    logs = {van_of(route): log_of(problem, van_of(route)) for route in project.plan.routes}
    working = [label_of(problem, van) for van, log in logs.items() if not log.out_of_service]
    broken = [label_of(problem, van) for van, log in logs.items() if log.out_of_service]
    begun = {one.id for log in logs.values() for one in log.done if one.arrive <= now}
    stops = [stop for route in project.plan.routes for stop in route.stops]
    order = Supplier(
        id=f"N{len(problem.suppliers)}", position=(draw.uniform(-25, 25), draw.uniform(-25, 25)), load=(90,)
    )
    choices = [events.SlowerTraffic(draw.choice([0, 0.3, 1])), events.NewOrder(order)]
    if working:
        choices += [
            events.Delayed(draw.choice(working), draw.choice([5, 45])),
            events.OutOfService(draw.choice(working)),
        ]
    if broken:
        choices += [events.BackInService(draw.choice(broken))]
    if ahead := [stop for stop in stops if stop not in begun]:
        choices += [events.Cancelled(draw.choice(ahead))]
    if stops and corrects_the_past and now >= problem.horizon.opens:
        at = draw.choice([None, now, max(now - draw.uniform(0, 90), problem.horizon.opens)])
        choices = [
            events.Collected(draw.choice(stops), at, draw.choice([None, (35,)])),
            events.Failed(draw.choice(stops)),
        ]
    return draw.choice(choices)
