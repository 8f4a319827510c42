"""Edits of one day, and what they mean for the others."""

from dataclasses import replace

import pytest

import tdvrp
from tdvrp.model import VehicleType
from tdvrp.planning.absences import with_van_off
from tdvrp.planning.absorbing import with_edit
from tdvrp.planning.closing import close_day
from tdvrp.planning.deriving import day_on
from tdvrp.register import Driver, changes
from tdvrp.replanning.tomorrow import without_progress
from tests.planning.firm import (
    FRI,
    MON,
    NEXT_MON,
    THU,
    TUE,
    WED,
    dated,
    due,
    firm,
    hours,
    planned,
    problem_on,
    reported,
    routes_on,
    supplier,
    with_problem,
    with_supplier,
    with_van,
)


def values(workspace, name, *dates):
    return [getattr(problem_on(workspace, date).supplier("A"), name) for date in dates]


@pytest.mark.parametrize(
    ("name", "usual", "new"), [("load", (100,), (150,)), ("windows", (), hours(9, 10)), ("skipped", False, True)]
)
def test_goods_hours_and_skipping_change_for_one_date_unless_they_are_kept(name, usual, new):
    workspace = with_supplier(firm(), TUE, "A", **{name: new})
    assert values(workspace, name, MON, TUE, WED) == [usual, new, usual]
    assert [site.id for site in changes.sites_changed_on(workspace.register, TUE)] == ["A"]
    kept = workspace.with_register(changes.with_changes_kept(workspace.register, TUE, ["A"]))
    assert (values(kept, name, MON, TUE, WED), changes.sites_changed_on(kept.register, TUE)) == ([new] * 3, [])
    assert with_supplier(workspace, TUE, "A", **{name: usual}).register == firm().register


def test_a_change_can_be_kept_for_its_weekday_alone():
    workspace = with_supplier(
        with_supplier(firm(), MON, "A", load=(150,), windows=hours(9, 10)), MON, "B", skipped=True
    )
    kept = workspace.with_register(changes.with_changes_kept(workspace.register, MON, ["A", "B"], frozenset({0})))
    assert [due(kept, date) for date in (TUE, NEXT_MON)] == [{"A": 100, "B": 200, "C": 300}, {"A": 150, "C": 300}]
    assert values(kept, "windows", TUE, NEXT_MON) == [(), hours(9, 10)]


def test_keeping_one_dates_load_leaves_another_dates():
    workspace = with_supplier(with_supplier(firm(), MON, "A", load=(150,)), WED, "A", load=(70,))
    kept = workspace.with_register(changes.with_changes_kept(workspace.register, MON, ["A"]))
    assert values(kept, "weight", MON, TUE, WED) == [150, 150, 70]


def test_keeping_a_load_leaves_another_dates_that_belongs_to_another_weekdays_order():
    workspace = firm(supplier("A", 100, days={0, 1}), supplier("A", 40, days={4}))
    workspace = with_supplier(with_supplier(workspace, MON, "A", load=(150,)), FRI, "A", load=(70,))
    kept = workspace.with_register(changes.with_changes_kept(workspace.register, MON, ["A"]))
    assert values(kept, "weight", MON, TUE, FRI) == [150, 150, 70]


@pytest.mark.parametrize(("name", "new"), [("service", 25), ("position", (5, 5)), ("notes", "Gate 2")])
def test_all_else_changes_for_every_day_that_has_not_begun(name, new):
    workspace = with_supplier(reported(planned(firm(), MON, "ABC"), MON, 365), WED, "A", **{name: new})
    assert values(workspace, name, MON, TUE, WED) == [getattr(supplier("A"), name), new, new]


def test_traffic_and_vans_change_for_every_day_but_a_tick_for_one():
    workspace = with_van(with_problem(firm(), MON, safety=0.5), MON, "Van", capacity=(800,), available=False)
    days = [problem_on(workspace, date) for date in (MON, TUE)]
    assert [(day.safety, day.fleet[0].capacity, day.fleet[0].available) for day in days] == [
        (0.5, (800,), False),
        (0.5, (800,), True),
    ]


def test_a_new_total_leaves_waiting_goods_their_amount():
    workspace = with_supplier(close_day(planned(firm(), MON, "BC"), MON), TUE, "A", load=(130,))
    assert [order.goods.weight for order in day_on(workspace, TUE).calls["A"].orders] == [100, 30]


def test_skipping_a_site_puts_off_its_waiting_goods():
    workspace = with_supplier(close_day(planned(firm(), MON, "BC"), MON), TUE, "A", skipped=True)
    assert [due(workspace, date).get("A") for date in (TUE, WED)] == [None, 200]


def test_a_new_row_comes_again_as_it_was_filled_in():
    workspace = with_problem(firm(supplier("B")), TUE, suppliers=[supplier("B"), supplier("A", 0)])
    workspace = with_supplier(workspace, TUE, "A", load=(60,), windows=hours(9, 10))
    assert (values(workspace, "weight", TUE, WED), values(workspace, "windows", WED)) == ([60, 60], [hours(9, 10)])


def test_new_weekdays_hold_from_now_on():
    workspace = with_supplier(firm(supplier("A", days={0})), MON, "A", days={1, 3})
    assert [date for date in (MON, TUE, WED, THU) if due(workspace, date)] == [TUE, THU]


def test_removing_a_row_removes_the_site_and_cancels_its_orders():
    workspace = planned(firm(supplier("A"), supplier("B"), dated("A", 20, FRI)), WED, "AB")
    workspace = with_problem(workspace, MON, suppliers=[supplier("B")])
    assert (routes_on(workspace, WED), due(workspace, FRI)) == ([("Van 1", "", "B")], {"B": 100})
    assert [order.goods.weight for order in workspace.register.cancelled] == [20]


def test_a_renamed_site_keeps_its_orders_and_its_place_in_other_days_plans():
    workspace = planned(firm(supplier("A"), supplier("B"), dated("A", 20, WED)), WED, "BA")
    workspace = with_supplier(workspace, MON, "A", id="Z")
    assert (routes_on(workspace, WED), due(workspace, WED)) == ([("Van 1", "", "BZ")], {"Z": 120, "B": 100})
    assert not day_on(workspace, WED).project.plan_is_stale


@pytest.mark.parametrize(("tie", "renamed"), [("Van", "Bus"), ("Van 2", "Bus 2")])
def test_ties_and_other_days_plans_follow_a_renamed_van(tie, renamed):
    workspace = planned(firm(supplier("A", only_vehicles={tie}, usual_vehicle=tie), supplier("B")), WED, "B", "A")
    workspace = with_van(workspace, MON, "Van", name="Bus")
    assert values(workspace, "only_vehicles", WED) + values(workspace, "usual_vehicle", WED) == [{renamed}, renamed]
    assert routes_on(workspace, WED) == [("Bus 1", "", "B"), ("Bus 2", "", "A")]
    assert not day_on(workspace, WED).project.plan_is_stale


def test_ties_and_plans_follow_a_renamed_driver():
    workspace = firm(supplier("A", only_vehicles={"Ana"}), drivers=(Driver(id="", name="Ana", vehicle="Van 2"),))
    workspace = planned(workspace, WED, "A")
    renamed = [replace(driver, name="Anna") for driver in workspace.register.drivers]
    workspace = workspace.with_register(changes.with_drivers(workspace.register, renamed))
    assert (values(workspace, "only_vehicles", WED), routes_on(workspace, WED)) == (
        [{"Anna"}],
        [("Van 2", "Anna", "A")],
    )
    assert not day_on(workspace, WED).project.plan_is_stale


def test_vans_listed_one_by_one_keep_their_ties_and_routes():
    workspace = firm(supplier("A", only_vehicles={"Van 2"}), supplier("B", only_vehicles={"Van"}))
    listed = [VehicleType(name=f"Van {number}", count=1, capacity=(1000,)) for number in (1, 2)]
    workspace = with_problem(planned(workspace, WED, "B", "A"), MON, fleet=listed)
    workspace = with_van(workspace, MON, "Van 2", name="Blue 2")
    assert [one.only_vehicles for one in problem_on(workspace, WED).suppliers] == [{"Blue 2"}, {"Van 1", "Blue 2"}]
    assert routes_on(workspace, WED) == [("Van 1", "", "B"), ("Blue 2", "", "A")]


def test_a_fleet_of_any_size_stays_so_when_one_van_is_away():
    workspace = with_van_off(firm(fleet=[VehicleType()]), "v1#1", MON, MON)
    assert [(row.name, row.count_today) for row in problem_on(workspace, MON).fleet] == [
        ("Van 1", 0),
        ("Extra Van", None),
    ]


def test_back_to_the_morning_forgets_the_reports_but_not_a_new_order():
    morning = planned(firm(supplier("A", windows=hours(8, 12)), supplier("B")), MON, "AB")
    events = tdvrp.Failed("A", retry_from=600), tdvrp.Cancelled("B"), tdvrp.NewOrder(supplier("C", 30))
    workspace = with_edit(reported(morning, MON, 495, *events), MON, without_progress)
    assert (workspace.state(MON), routes_on(workspace, MON)) == ("planned", routes_on(morning, MON))
    assert [due(workspace, date) for date in (MON, TUE)] == [{"A": 100, "B": 100, "C": 30}, {"A": 100, "B": 100}]
    assert (values(workspace, "windows", MON), changes.sites_changed_on(workspace.register, MON)) == (
        [hours(8, 12)],
        [],
    )


def test_a_day_keeps_its_date():
    with pytest.raises(tdvrp.InputError, match="keeps its date"):
        with_problem(firm(), MON, date=TUE)
