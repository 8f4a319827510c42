"""Where the editors and commands of one day meet the register."""

from dataclasses import replace

import numpy as np
import pytest

from tdvrp import InputError, NewOrder, SlowerTraffic
from tdvrp.model import LegTable, Point, Roads, Supplier, VehicleType, Window
from tdvrp.model.renaming import Renames, renamed
from tdvrp.planning.absorbing import with_edit
from tdvrp.planning.closing import close_day
from tdvrp.planning.deriving import day_on
from tdvrp.planning.overruling import overruled
from tdvrp.planning.splitting import with_loads_split
from tdvrp.register import Driver, changes
from tdvrp.register.crew import van_id
from tests.planning.firm import (
    MON,
    TUE,
    WED,
    dated,
    due,
    firm,
    planned,
    problem_on,
    reported,
    supplier,
    with_problem,
    with_supplier,
    with_van,
)

PARTS = {"A": 1000, "A/2": 1000, "A/3": 400}
ANA = Driver(id="", name="Ana", vehicle="Van", shift_start=600, shift_end=900)


def split(workspace, date=MON):
    return with_loads_split(workspace, day_on(workspace, date), ["A"])


def begun(workspace, *routes):
    return reported(planned(workspace, MON, *routes), MON, 361, SlowerTraffic(0.1))


def test_a_split_standing_order_comes_in_parts_every_day_at_one_site():
    workspace = split(firm(supplier("A", 2400)))
    assert due(workspace, MON) == due(workspace, TUE) == PARTS
    assert [site.label for site in workspace.register.sites] == ["Alder Mill"]


def test_a_split_of_one_dates_amount_leaves_other_days_alone():
    workspace = split(with_supplier(firm(supplier("A", 100)), MON, "A", load=(2400,)))
    assert (sorted(due(workspace, MON).values()), due(workspace, TUE)) == ([400, 1000, 1000], {"A": 100})


def test_a_split_order_is_collected_once():
    workspace = split(firm(dated("A", 2400, MON)))
    assert due(workspace, MON) == PARTS
    assert due(close_day(planned(workspace, MON, ["A"], ["A/2"]), MON), TUE) == {"A": 400}


def test_a_split_on_a_day_under_way_is_for_that_day():
    workspace = split(begun(firm(supplier("A", 2400), supplier("B")), "B"))
    assert (due(workspace, MON), due(workspace, TUE)) == (PARTS | {"B": 100}, {"A": 2400, "B": 100})
    assert {call.site for call in day_on(workspace, MON).calls.values()} == {"A", "B"}


def test_a_row_with_only_a_later_order_shows_and_changes_that_order():
    workspace = firm(dated("A", 100, TUE), supplier("B"))
    assert problem_on(workspace, MON).supplier("A").weight == 100
    assert due(with_supplier(workspace, MON, "A", load=(150,)), TUE)["A"] == 150


@pytest.mark.parametrize("is_under_way", [False, True])
def test_no_longer_skipping_such_a_row_fetches_its_order_today_and_other_amounts_are_a_further_one(is_under_way):
    workspace = firm(dated("A", 100, TUE), supplier("B"))
    workspace = begun(workspace, "B") if is_under_way else workspace
    for load, left in ((100, None), (30, 100)):
        changed = with_supplier(workspace, MON, "A", skipped=False, load=(load,))
        assert [order.goods.weight for order in day_on(changed, MON).calls["A"].orders] == [load]
        assert due(changed, TUE).get("A") == left


def test_a_stop_that_is_skipped_and_put_back_under_way_keeps_its_dated_order():
    workspace = begun(firm(supplier("A", 100), dated("A", 50, MON), supplier("B")), "B")
    workspace = with_supplier(with_supplier(workspace, MON, "A", skipped=True), MON, "A", skipped=False)
    assert sorted(order.goods.weight for order in day_on(workspace, MON).calls["A"].orders) == [50, 100]


def test_giving_weekdays_to_a_dated_order_does_not_double_it():
    workspace = with_supplier(firm(dated("A", 100, MON)), MON, "A", days={0, 2})
    assert due(workspace, MON) == due(workspace, WED) == {"A": 100}


def test_a_new_row_does_not_replace_a_site_that_is_not_on_show():
    workspace = close_day(planned(firm(dated("A", 100, MON), supplier("B")), MON, "AB"), MON)
    new = Supplier(id="A", name="Elm Yard", position=Point(3, 3), load=(20,))
    added = with_problem(workspace, TUE, suppliers=[*problem_on(workspace, TUE).suppliers, new])
    ordered = reported(planned(workspace, TUE, "B"), TUE, 361, NewOrder(new))
    for changed in (added, ordered):
        names = {site.id: site.label for site in changed.register.sites}
        assert names == {"A": "Alder Mill", "B": "Birch Works", "A-2": "Elm Yard"}
        assert sorted(due(changed, TUE).values()) == [20, 100]


def test_changing_one_end_of_a_shift_does_not_give_the_van_its_drivers_other_end():
    workspace = firm(drivers=(ANA,), fleet=[VehicleType(name="Van", count=1, shift=Window(420, 1080))])
    assert problem_on(workspace, MON).fleet[0].shift == (600, 900)
    assert with_van(workspace, MON, "Van", shift=Window(600, 840)).register.vehicles[0].type.shift == (420, 840)


@pytest.mark.parametrize(
    ("van", "change", "cause"),
    [
        ("Van 2", {"count": 3}, "Van 2 is one van"),
        ("Van 1", {"driver": ""}, "Ana is at work on this day"),
        ("Van 2", {"driver": "Ben"}, "Ben cannot drive Van 2"),
    ],
)
def test_a_change_of_the_fleet_that_the_day_would_not_show_is_refused(van, change, cause):
    workspace = firm(drivers=(ANA,))
    away = changes.with_van_away(workspace.register, workspace.register.vehicles[1].id, [MON])
    with pytest.raises(InputError, match=cause):
        with_van(workspace.with_register(away), MON, van, **change)


def test_nobody_can_be_called_in_on_a_holiday():
    with pytest.raises(InputError, match="no working day"):
        with_supplier(firm(holidays=frozenset({MON})), MON, "A", skipped=False)


def test_measuring_another_days_supplier_leaves_a_plan_up_to_date():
    def measured(workspace, ids):
        problem = problem_on(workspace, MON)
        points = (problem.depot.position, *(problem.supplier(one).position for one in ids))
        legs = np.ones((len(points), len(points)))
        table = LegTable(kind="map", source="town", ids=tuple(ids), positions=points, distance=legs, time=legs)
        return with_problem(workspace, MON, roads=replace(problem.roads, table=table))

    workspace = measured(firm(supplier("A"), supplier("B", days={0}), supplier("C", days={2})), "A")
    workspace = measured(planned(planned(workspace, TUE, "A"), WED, "AC"), "ABC")
    assert [day_on(workspace, date).project.plan_is_stale for date in (TUE, WED)] == [False, True]


def test_another_id_in_a_matrix_leaves_other_days_plans_up_to_date():
    table = LegTable(kind="matrix", ids=("A", "B", "C"), distance=np.ones((4, 4)))
    workspace = planned(with_problem(firm(), MON, roads=Roads(table=table)), TUE, "ABC")
    workspace = with_edit(workspace, MON, lambda project: renamed(project, Renames(suppliers={"A": "Z"})))
    assert not day_on(workspace, TUE).project.plan_is_stale


def test_suppliers_keep_their_usual_van_when_another_of_as_many_as_needed_is_listed():
    workspace = close_day(planned(firm(fleet=[VehicleType(name="Van")]), MON, "A", "B", "C"), MON)
    workspace = workspace.with_register(changes.with_van_away(workspace.register, van_id("v1", 1), [WED]))
    assert [one.usual_vehicle for one in problem_on(workspace, TUE).suppliers] == ["Van 1", "Van 2", "Van 3"]


def test_skipping_one_of_several_calls_is_said_to_skip_them_all():
    workspace = split(firm(supplier("A", 2400)))
    old, shown = problem_on(workspace, MON), problem_on(with_supplier(workspace, MON, "A", skipped=True), MON)
    new = replace(old, suppliers=(replace(old.suppliers[0], skipped=True), *old.suppliers[1:]))
    assert list(overruled(old, new, shown)) == ["Skipping holds for all of a supplier's calls on this day."]


def test_a_skipped_row_with_an_amount_for_that_date_can_still_be_changed():
    workspace = with_supplier(with_supplier(firm(), MON, "A", load=(150,)), MON, "A", skipped=True)
    workspace = with_supplier(workspace, MON, "A", load=(170,))
    assert (problem_on(workspace, MON).supplier("A").weight, due(workspace, TUE)["A"]) == (170, 100)
