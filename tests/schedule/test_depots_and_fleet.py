"""Rules of depots and of the fleet, in the evaluator and the search alike, on the line of tests/days.py."""

from dataclasses import replace

import pytest

from tdvrp.model import LAST_STOP, Break, Depot, Done, Plan, Project, Route, SearchSettings, UnderWay, VehicleLog
from tdvrp.replanning.advancing import advance
from tdvrp.replanning.events import Collected
from tdvrp.replanning.recording import record
from tdvrp.schedule import Evaluator, evaluate
from tdvrp.schedule.insertion import insert_best
from tdvrp.solver.search import search
from tests.days import line_day, plan_of, with_supplier, with_van

HOME = Depot(id="home", position=(0, 0), is_home=True)


def day_of(names, *others, **van):
    day = line_day(other_depots=others)
    return with_van(replace(day, suppliers=[day.supplier(name) for name in names]), **van)


def solved(day, start=None):
    schedule = evaluate(day, search(day, SearchSettings(generations=5, threads=1), start=start).plan)
    assert schedule.violations == ()
    return schedule


def rules(day, plan):
    return [violation.rule for violation in evaluate(day, plan).violations]


def story(route):
    return [(one.kind, one.id, one.start, one.leave) for one in route.activities]


def test_goods_go_only_to_a_depot_where_the_van_may_unload():
    day = day_of("A", Depot(id="hub", position=(25, 0)), unload_at={"hub"})
    for route in (evaluate(day, plan_of("A")).routes[0], solved(day).routes[0]):
        assert [(one.id, one.put_down[0]) for one in route.activities[2:]] == [("hub", 100), ("depot", 0)]
        assert route.distance == 50


def test_the_search_counts_the_way_to_the_depot_where_a_van_may_unload():
    day = day_of("A", Depot(id="hub", position=(25, 0)), unload_at={"hub"}, max_distance=40)
    assert [(one.kind, one.impossible) for one in solved(day).unassigned] == [("distance", True)]


def late_delivery(**van):
    """The depot closes at 18:00, and A takes its delivery from 19:00."""
    day = day_of("A", HOME, end="home", shift=(480, 1300), **van)
    return with_supplier(day, "A", load=(0,), deliver=(100,), windows=[(1140, 1200)])


def test_a_van_leaves_before_its_depot_closes():
    day = late_delivery()
    assert evaluate(day, plan_of("A")).routes[0].depart == solved(day).routes[0].depart == 1080
    assert rules(day, Plan(routes=[Route(stops="A", departure=1130)])) == ["depot hours"]


@pytest.mark.parametrize(
    "day",
    [
        late_delivery(longest_shift=60),
        replace(late_delivery(), under_way=UnderWay(now=1090)),
        with_supplier(late_delivery(), "A", ready_at_depot=1090),
        with_supplier(late_delivery(start="home"), "A", ready_at_depot=1090),
    ],
    ids=["short shift", "now", "goods ready later", "waiting for goods"],
)
def test_no_van_leaves_or_loads_after_closing(day):
    assert rules(day, plan_of("A"))
    assert [one.id for one in solved(day).unassigned] == ["A"]


def test_a_departure_set_after_closing_gets_no_stops():
    start = Plan(routes=[Route(departure=1100)])
    assert solved(late_delivery(count=1), start).vehicles == 0


def test_a_van_that_ended_at_a_depot_stays_there_once_it_has_closed():
    day = with_supplier(day_of("AB", end=LAST_STOP, shift=(480, 1300), trips=2, count=1), "B", load=(0,), deliver=(9,))
    project = advance(Project(problem=day, plan=plan_of("A")), 1090)
    assert rules(project.problem, plan_of("AB")) == ["depot hours"]
    assert [one.id for one in solved(project.problem, project.plan).unassigned] == ["B"]


def test_a_day_ends_only_once_its_depot_is_open():
    day = day_of("A", HOME, start="home", shift=(360, 900))
    assert story(solved(day).routes[0])[0] == ("start", "home", 450, 450)
    early = with_supplier(day, "A", windows=[(380, 380)])
    assert (solved(early).routes[0].back, solved(early).routes[0].waiting) == (480, 80)
    assert solved(with_van(early, longest_shift=60)).vehicles == 0
    assert solved(with_supplier(early, "A", due_at_depot=450)).vehicles == 0


def due_at(time, rest_until):
    """The van is at the depot at 11:30, and its driver lives far from it."""
    far = replace(HOME, position=(-90, 0))
    day = day_of("D", far, end="home", driver_break=Break(length=30, window=(690, rest_until)))
    return with_supplier(day, "D", windows=[(640, 640)], due_at_depot=time)


def test_goods_with_a_cut_off_are_unloaded_before_the_break():
    day = due_at(695, 750)
    for route in (evaluate(day, plan_of("D")).routes[0], solved(day).routes[0]):
        assert story(route)[2:4] == [("unload", "depot", 690, 710), ("break", "depot", 710, 740)]


def test_the_break_comes_first_only_if_the_cut_off_allows():
    assert story(solved(due_at(720, 735)).routes[0])[2:4] == [
        ("break", "depot", 690, 720),
        ("unload", "depot", 720, 740),
    ]
    assert rules(due_at(695, 735), plan_of("D"))
    assert solved(due_at(695, 735)).vehicles == 0


def back_at_a_quarter_to_one(now, **changes):
    """The break must start by 13:00, and the van has come back without one."""
    day = day_of("AD", count=1, trips=2, driver_break=Break(length=30, window=(690, 810)))
    done = [
        Done(kind="start", id="depot", arrive=480, start=480, leave=480, deliveries=()),
        Done(kind="stop", id="A", arrive=490, start=490, leave=755),
        Done(kind="end", id="depot", arrive=765, start=765, leave=765),
    ]
    log = VehicleLog(vehicle_type="Van", done=done)
    return replace(with_supplier(day, "A", **changes), under_way=UnderWay(now=now, logs=[log]))


@pytest.mark.parametrize("now", [760, 770, 900])
def test_a_driver_who_is_sent_out_again_still_rests(now):
    day = back_at_a_quarter_to_one(now)
    route = solved(day, plan_of("A")).routes[0]
    assert story(route)[2:4] == [("break", "depot", 765, 795), ("unload", "depot", 795, 815)]
    assert (route.stops[1].arrive, route.warnings) == (max(815, now) + 40, ())
    later = advance(Project(problem=day, plan=Plan(routes=[route.route])), now + 70)
    assert story(evaluate(later.problem, later.plan).routes[0]) == story(route)


def test_a_driver_who_cannot_rest_in_time_is_not_sent_out_again():
    day = back_at_a_quarter_to_one(760, due_at_depot=770)
    assert rules(day, plan_of("AD")) == ["break"]
    assert [one.id for one in solved(day, plan_of("A")).unassigned] == ["D"]


@pytest.mark.parametrize("end", ["", LAST_STOP])
def test_a_van_that_is_sent_out_again_unloads_once_and_for_its_whole_time(end):
    project = advance(Project(problem=day_of("AB", count=1, trips=2, end=end), plan=plan_of("A")), 600)
    route = solved(project.problem, project.plan).routes[0]
    assert story(route)[2:4] == [("unload", "depot", 510, 530), ("stop", "B", 620, 630)]


def test_a_van_that_waits_at_the_depot_can_take_goods_that_are_ready_later():
    day = with_supplier(day_of("AB", count=1, trips=2), "B", ready_at_depot=700)
    project = advance(Project(problem=day, plan=plan_of("A")), 600)
    assert solved(project.problem, project.plan).routes[0].stops[1].arrive == 720


def test_a_van_that_the_fleet_lacks_breaks_a_rule():
    plan = Plan(routes=[Route(number=3, stops="A"), Route(number=1, stops="B"), Route(number=2, stops="C")])
    routes = evaluate(day_of("ABC", count=2), plan).routes
    assert [[one.rule for one in route.violations] for route in routes] == [["fleet"], [], []]


def test_no_van_stands_in_for_one_that_is_out_of_service():
    log = VehicleLog(vehicle_type="Van", out_of_service=True)
    day = replace(day_of("AB", count=2, capacity=(100,)), safety=1, under_way=UnderWay(now=420, logs=[log]))
    plan = Plan(routes=[Route(number=2, stops="B")])
    assert insert_best(Evaluator(day), plan, "A") is None
    assert [route.label for route in solved(day, plan).routes if route.stops] == ["Van 2"]
    assert [one.kind for one in evaluate(day, plan).unassigned] == ["no room"]


@pytest.mark.parametrize("now", [None, 485])
def test_the_search_takes_its_work_from_a_van_that_the_fleet_lacks(now):
    project = Project(problem=day_of("ABC", count=2), plan=Plan(routes=[Route(number=3, stops="ABC")]))
    project = advance(project, now) if now else project
    schedule = solved(project.problem, project.plan)
    ahead = [route.label for route in schedule.routes if any(not one.is_past for one in route.activities[1:-1])]
    assert (ahead, schedule.unassigned) == (["Van 1"], ())


def test_a_van_that_has_made_its_only_trip_leaves_a_new_order_to_another():
    project = advance(Project(problem=day_of("AB", count=2, fixed_cost=40), plan=plan_of("A")), 600)
    assert [route.route.stops for route in solved(project.problem, project.plan).routes] == [("A",), ("B",)]


def test_a_van_that_was_overloaded_unloads_and_goes_on():
    day = day_of("AB", count=1, trips=2)
    project = record(Project(problem=day, plan=plan_of("A")), 500, [Collected("A", 500, (1200,))])
    route = solved(project.problem, project.plan).routes[0]
    assert [one.id for one in route.activities] == ["depot", "A", "depot", "B", "depot"]


def test_an_unloading_with_no_depot_named_passes_over_one_that_has_closed():
    day = day_of("D", Depot(id="east", position=(45, 0), hours=(480, 600)), end=LAST_STOP)
    for now, depot in ((480, "east"), (600, "depot")):
        schedule = evaluate(replace(day, under_way=UnderWay(now=now)), plan_of("D"))
        assert (schedule.routes[0].activities[2].id, schedule.violations) == (depot, ())
