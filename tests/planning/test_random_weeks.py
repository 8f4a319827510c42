"""Whatever a dispatcher does, no goods are lost or doubled, and no driver is overbooked."""

from collections import Counter

import pytest

import tdvrp
from tdvrp.model import Plan
from tdvrp.planning.deriving import day_on
from tdvrp.planning.due import DueDates
from tdvrp.register.calendar import monday_of
from tests.planning.random_weeks import DATES, Dispatcher

STEPS = 30


def check_the_books(dispatcher):
    workspace, found = dispatcher.workspace, Counter()
    outcomes = [outcome for date in workspace.dates("closed") for outcome in workspace.days[date].whole.record.outcomes]
    settled = [outcome.order for outcome in outcomes if outcome.status != "open"]
    for order in (*settled, *workspace.register.cancelled, *workspace.register.orders):
        found.update(
            {(order.site[0], "load"): order.goods.weight, (order.site[0], "deliver"): sum(order.goods.deliver)}
        )
    assert +found == +dispatcher.ordered()


def check_the_orders(workspace, days):
    days = [day for day in days if day.state != "closed" and (day.date >= workspace.start or day.state != "open")]
    dates_of, due = {}, DueDates(workspace)
    for day in days:
        for stop, call in day.calls.items():
            assert day.project.problem.supplier(stop).weight == sum(order.goods.weight for order in call.orders)
            for order in call.orders:
                assert dates_of.setdefault(order.id, day.date) == day.date
    for order in workspace.register.orders:
        date = due.call(order)
        assert date or order.is_loaded
        assert dates_of.get(order.id) == (date if date in DATES else None)
    assert max(Counter(order.id for day in days for order in day.to_unload).values(), default=0) <= 1


def check_the_drivers(workspace, days):
    """Hours that have been driven cannot be helped, but no plan that breaks no rule may add to them beyond the week."""
    minutes, planned = Counter(), set()
    for day in days:
        problem = day.project.problem
        routes = [route for route in tdvrp.evaluate(problem, day.project.plan or Plan()).routes if route.driver]
        logs = problem.under_way.logs if problem.under_way else ()
        stopped = {(log.vehicle_type, log.number) for log in logs if log.out_of_service}
        out = [one for one in routes if one.stops and (one.vehicle.name, one.route.number) not in stopped]
        names = [one.driver for one in (out if day.has_begun else problem.fleet) if one.driver]
        assert len(names) == len(set(names))
        assert day.has_begun or all(workspace.register.driver_called(name).works_on(day.date) for name in names)
        for route in routes:
            if route.is_used and (day.has_begun or not route.violations):
                minutes[route.driver, monday_of(day.date)] += route.duration
                planned.update([] if day.has_begun else [(route.driver, monday_of(day.date))])
    for name, monday in planned:
        limit = workspace.register.driver_called(name).week_hours
        assert limit is None or minutes[name, monday] <= 60 * limit + 1e-6


def run_week(seed):
    dispatcher = Dispatcher(seed)
    for step in range(1, STEPS + 1):
        print(dispatcher.act())
        check_the_books(dispatcher)
        if step % 5 == 0:
            days = [day_on(dispatcher.workspace, date) for date in DATES]
            check_the_orders(dispatcher.workspace, days)
            check_the_drivers(dispatcher.workspace, days)


@pytest.mark.parametrize("seed", range(15))
def test_a_random_week(seed):
    run_week(seed)
