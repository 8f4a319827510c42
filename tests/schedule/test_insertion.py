from dataclasses import replace

from tdvrp.model.edits import with_route
from tdvrp.schedule import Evaluator
from tdvrp.schedule.insertion import best_places, insert_best
from tests.days import line_day, plan_of, with_supplier, with_van


def stops(plan):
    return ["".join(route.stops) for route in plan.routes]


def test_goes_where_it_is_on_time_and_costs_least():
    day = with_supplier(line_day(), "C", windows=[(480, 525)])
    assert stops(insert_best(Evaluator(day), plan_of("A", "BD"), "C")) == ["A", "BCD"]


def test_leaves_a_locked_route_alone_and_takes_a_spare_van():
    plan = plan_of("ABD")
    plan = with_route(plan, 0, replace(plan.routes[0], locked=True))
    result = insert_best(Evaluator(line_day()), plan, "C")
    assert (stops(result), result.routes[1].label) == (["ABD", "C"], "Van 2")


def test_says_when_there_is_no_place():
    assert insert_best(Evaluator(with_van(line_day(), count=1, capacity=(300,))), plan_of("ABD"), "C") is None


def test_offers_an_unloading_when_the_van_is_full():
    day = with_van(line_day(), count=1, capacity=(200,), trips=2)
    plan = insert_best(Evaluator(day), plan_of("CD"), "A")
    route = Evaluator(day).route(plan.routes[0])
    assert (route.trips, route.distance, route.violations) == (2, 100, ())


def test_takes_the_van_that_a_supplier_is_tied_to():
    day = with_supplier(with_van(line_day(), count=4), "C", only_vehicles={"Van 3"})
    assert insert_best(Evaluator(day), plan_of("ABD"), "C").routes[1].label == "Van 3"


def test_the_best_places_are_on_different_vans_with_cost_and_arrival():
    places = best_places(Evaluator(line_day()), plan_of("A", "D"), "C", 3)
    figures = [(place.route.label, place.added_cost, place.arrive) for place in places]
    assert figures == [("Van 2", 0, 510), ("Van 1", 40, 510), ("Van 3", 60, 510)]
    assert stops(places[2].plan) == ["A", "D", "C"]
