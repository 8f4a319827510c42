"""Events on a day that can be checked by hand: Van 1 leaves at 08:00, and starts at A, B, C and D every 20 minutes."""

from dataclasses import replace

import pytest

from tdvrp import InputError
from tdvrp.model import Plan, Project, Route, Supplier, Unload, VehicleType
from tdvrp.model.edits import move_stops
from tdvrp.replanning.advancing import advance, time_of_day
from tdvrp.replanning.changes import changes_between, stranded_goods, summarise
from tdvrp.replanning.events import (
    BackInService,
    Cancelled,
    Collected,
    Delayed,
    Failed,
    NewOrder,
    OutOfService,
    SlowerTraffic,
)
from tdvrp.replanning.past import conflict, find_van
from tdvrp.replanning.positions import whereabouts
from tdvrp.replanning.recording import record
from tdvrp.replanning.rest import replan_rest
from tdvrp.replanning.sheets import outdated_sheets, with_sheets_issued
from tdvrp.schedule import evaluate
from tests.days import line_day, plan_of, with_supplier, with_van
from tests.replanning.random_days import QUICK


def morning(day=None, *routes):
    plan = Plan(routes=[replace(route, departure=480) for route in plan_of(*routes or ["ABCD"]).routes])
    return Project(problem=day or line_day(), plan=plan, search=QUICK)


def schedule_of(project):
    return evaluate(project.problem, project.plan)


def starts(project):
    return {stop.id: round(stop.start, 6) for route in schedule_of(project).routes for stop in route.stops}


def orders(project):
    return ["".join(route.stops) for route in project.plan.routes]


def replanned(project):
    return replace(project, plan=replan_rest(project).plan)


@pytest.mark.parametrize(
    ("now", "served", "where"),
    [
        (480, "", "Leaves at 08:00"),
        (481, "A", "Driving to Supplier A, there at 08:10"),
        (495, "A", "Loading at Supplier A until 08:20"),
        (505, "AB", "Driving to Supplier B, there at 08:30"),
        (700, "ABCD", "Finished at 10:00"),
    ],
)
def test_the_plan_is_taken_as_kept_and_a_van_finishes_its_leg(now, served, where):
    project = advance(morning(), now)
    assert "".join(stop for log in project.problem.under_way.logs for stop in log.served) == served
    assert whereabouts(project.problem, schedule_of(project).routes[0]) == where


def test_time_does_not_run_backwards():
    with pytest.raises(InputError, match="already reached 08:25"):
        advance(advance(morning(), 505), 490)


def test_one_in_the_morning_belongs_to_the_night_shift():
    night = line_day(depot=replace(line_day().depot, hours=(1320, 1800)))
    assert (time_of_day(night, 60), time_of_day(night, 1380), time_of_day(line_day(), 60)) == (1500, 1380, 60)


@pytest.mark.parametrize(
    ("now", "event", "expected"),
    [
        (505, Delayed("Van 1", 15), (490, 525, 545, 565)),
        (495, Delayed("van  1", 15), (490, 525, 545, 565)),
        (470, Delayed("Van 1", 15), (505, 525, 545, 565)),
        (505, SlowerTraffic(1.0), (490, 515, 545, 575)),
        (525, Collected("A", at=520), (510, 530, 550, 570)),
        (505, Collected("A", at=496), (486, 506, 526, 546)),
        (525, Collected("C"), (490, 510, 520, 535)),
    ],
)
def test_an_event_moves_the_times_that_follow(now, event, expected):
    assert starts(record(morning(), now, [event])) == dict(zip("ABCD", expected, strict=True))


def test_a_wait_for_opening_takes_up_a_delay():
    day = with_supplier(line_day(), "B", windows=[(540, 600)])
    assert starts(record(morning(day), 505, [Delayed("Van 1", 20)])) == starts(morning(day))


def test_the_effect_names_who_will_be_late():
    before = advance(morning(with_supplier(line_day(), "D", windows=[(480, 560)])), 505)
    changes = changes_between(schedule_of(before), schedule_of(record(before, 505, [Delayed("Van 1", 15)])))
    assert [(one.kind, one.supplier, one.late) for one in changes] == [
        ("late", "D", 5),
        ("time", "B", 0),
        ("time", "C", 0),
    ]
    assert summarise(changes) == "1 stop will be late. 2 stops get a new time."


def test_a_stop_collected_out_of_turn_joins_the_past_and_frees_the_one_assumed():
    project = record(morning(), 515, [Collected("D", at=514)])
    assert (orders(project), project.problem.under_way.logs[0].served) == (["ADBC"], ("A", "D"))


def test_a_van_that_left_early_has_a_past_too():
    project = Project(problem=line_day(), plan=Plan(routes=[Route(stops=tuple("AB"), departure=600)]))
    project = record(project, 530, [Collected("A")])
    assert (schedule_of(project).routes[0].depart, starts(project)) == (510, {"A": 520, "B": 540})


def test_a_heavier_load_overfills_the_van_and_replanning_mends_that():
    project = record(morning(), 505, [Collected("A", load=(850,))])
    assert [one.rule for one in schedule_of(project).violations] == ["weight"]
    project = replanned(project)
    assert (orders(project)[0], schedule_of(project).violations, schedule_of(project).unassigned) == ("AB", (), ())


def test_a_failed_stop_loads_nothing_and_is_not_called_at_again():
    project = replanned(record(morning(), 525, [Failed("A")]))
    (route,) = schedule_of(project).routes
    assert (orders(project), route.activities[1].failed, route.stops[-1].load[0]) == (["BCD"], True, 300)


def test_a_failed_stop_can_be_called_at_again_later():
    project = replanned(record(morning(), 525, [Failed("A", retry_from=700)]))
    assert starts(project)["A"] >= 700


def test_a_cancelled_stop_leaves_its_route_but_a_van_on_its_way_still_gets_there():
    assert starts(record(morning(), 505, [Cancelled("C")])) == {"A": 490, "B": 510, "D": 540}
    project = record(morning(), 505, [Cancelled("B")])
    assert starts(project) == {"A": 490, "C": 520, "D": 540}
    assert [one.id for one in schedule_of(project).routes[0].activities if one.failed] == ["B"]


def test_a_broken_van_keeps_its_goods_and_its_deliveries_and_loses_the_rest():
    day = with_supplier(line_day(), "D", deliver=(40,))
    project = replanned(record(morning(day), 505, [OutOfService("Van 1")]))
    schedule = schedule_of(project)
    assert (orders(project)[0], sorted(orders(project)[1])) == ("A", ["B", "C"])
    assert [one.id for one in schedule.unassigned] == ["D"]
    assert schedule.routes[1].depart >= 505
    assert [(one.supplier, one.goods) for one in stranded_goods(project.problem, schedule)] == [
        ("Supplier A", "Still on board: 100 kg collected"),
        ("Supplier D", "Still on board: 40 kg to deliver"),
    ]
    project = replanned(record(project, 600, [BackInService("Van 1")]))
    assert "D" in orders(project)[0]


def test_goods_that_were_unloaded_are_not_on_a_broken_van():
    plan = Plan(routes=[Route(stops=tuple("ABC"), unloads=[Unload(1)], departure=480)])
    project = record(Project(problem=with_van(line_day(), trips=2), plan=plan), 565, [OutOfService("Van 1")])
    assert [one.supplier for one in stranded_goods(project.problem, schedule_of(project))] == ["Supplier B"]


def test_replanning_leaves_a_stop_with_its_van_unless_moving_it_is_worth_it():
    day = with_van(line_day(objective="distance"), capacity=(200,))
    day = replace(
        day,
        suppliers=[
            replace(one, position=(x, y))
            for one, x, y in zip(day.suppliers, (30, 30, 30, 30), (-9, 1, 9, -1), strict=True)
        ],
    )
    project = advance(morning(day, "AB", "CD"), 481)
    assert orders(replanned(project)) == ["AB", "CD"]
    assert orders(replanned(replace(project, problem=replace(project.problem, loyalty=0)))) == ["AD", "CB"]


def test_only_drivers_with_other_stops_need_a_new_sheet():
    project = record(morning(None, "AB", "CD"), 485, [Delayed("Van 1", 30)])
    assert outdated_sheets(project.problem, schedule_of(project)) == []
    project = record(project, 485, [NewOrder(Supplier(id="E", position=(35, 0)))])
    project = replace(project, plan=move_stops(project.plan, ["E"], 1, 1))
    assert outdated_sheets(project.problem, schedule_of(project)) == [1]
    project = with_sheets_issued(project, schedule_of(project).routes[1:])
    assert outdated_sheets(project.problem, schedule_of(project)) == []
    project = record(project, 485, [Cancelled("B")])
    assert outdated_sheets(project.problem, schedule_of(project)) == [0]


def test_an_edit_of_the_past_is_a_conflict():
    project = advance(morning(), 505)
    assert conflict(replace(project, plan=plan_of("ABDC"))) == ""
    for plan in (plan_of("BACD"), plan_of("ACD", "B"), None):
        assert "Van 1 has already been sent to Supplier" in conflict(replace(project, plan=plan))
    assert conflict(replace(project, problem=replace(project.problem, suppliers=project.problem.suppliers[1:])))
    assert conflict(replace(project, problem=with_van(project.problem, name="Truck")))


def test_a_van_is_found_by_its_label_or_its_driver():
    day = line_day(fleet=[VehicleType(count=3), VehicleType(name="Truck", count=1, driver="Ana")])
    plan = Plan(routes=[Route(number=2, stops=("A",), driver="Rui")])
    names = ("Van 2", "rui", "Van 3", "Ana", "Truck")
    assert [find_van(day, plan, name) for name in names] == [("Van", 2)] * 2 + [("Van", 3)] + [("Truck", 1)] * 2


@pytest.mark.parametrize(
    ("event", "cause"),
    [
        (Delayed("Van 9", 5), 'no vehicle "Van 9"'),
        (Delayed("Van 1", -5), "The delay is -5"),
        (Collected("A", at=600), "10:00 is still to come"),
        (Collected("A", load=(-1,)), "is -1"),
        (Collected("Z"), 'no supplier "Z"'),
        (SlowerTraffic(-0.5), "Give 0% to 900%"),
        (BackInService("Van 1"), "in service already"),
        (NewOrder(Supplier(id="A")), 'have the id "A"'),
    ],
)
def test_a_wrong_report_is_refused(event, cause):
    with pytest.raises(InputError, match=cause):
        record(morning(), 505, [event])
