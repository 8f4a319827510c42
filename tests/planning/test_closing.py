"""Closing a day, and what it leaves open."""

import pytest

import tdvrp
from tdvrp.model import Project
from tdvrp.planning.absences import with_van_off
from tdvrp.planning.actuals import Actual
from tdvrp.planning.closing import close_day
from tdvrp.planning.deriving import day_on
from tdvrp.planning.starting import workspace_of
from tdvrp.register import changes
from tdvrp.replanning.recording import record
from tests.days import plan_of
from tests.planning.firm import (
    FRI,
    MON,
    NEXT_MON,
    SAT,
    THU,
    TUE,
    WED,
    day_of,
    due,
    firm,
    hours,
    planned,
    problem_on,
    reported,
    supplier,
    with_supplier,
    with_van,
)


def outcomes(workspace, date):
    record = workspace.days[date].whole.record
    return sorted((one.order.site, one.status, one.order.goods.weight) for one in record.outcomes)


def schedule_on(workspace, date):
    project = day_on(workspace, date).project
    return tdvrp.evaluate(project.problem, project.plan)


def test_a_day_driven_to_plan_leaves_nothing_open_and_keeps_its_figures():
    morning = planned(firm(), MON, "AB", "C")
    closed = close_day(morning, MON)
    assert outcomes(closed, MON) == [("A", "collected", 100), ("B", "collected", 200), ("C", "collected", 300)]
    assert (closed.register.orders, closed.present_date, closed.state(MON)) == ((), TUE, "closed")
    after = schedule_on(closed, MON)
    assert (after.distance, after.duration, after.cost) == (100, 130, schedule_on(morning, MON).cost)


def test_failed_and_unserved_goods_join_the_next_call_and_come_first():
    closed = close_day(planned(firm(), MON, "AB"), MON, [Actual(id="B", status="failed", reason="Gate shut")])
    left = [(order.site, order.setback, order.reason, order.since) for order in closed.register.orders]
    assert left == [("B", "failed", "Gate shut", MON), ("C", "unserved", "", MON)]
    assert (due(closed, TUE), due(closed, WED)) == ({"A": 100, "B": 400, "C": 600}, {"A": 100, "B": 200, "C": 300})
    assert [one.priority for one in problem_on(closed, TUE).suppliers] == [0, 1, 1]


def test_goods_keep_their_age_over_several_days():
    workspace = close_day(planned(firm(), MON, "AB"), MON)
    workspace = close_day(planned(workspace, TUE, "AB"), TUE)
    assert [(order.goods.weight, order.since) for order in workspace.register.orders] == [(300, MON), (300, TUE)]
    assert close_day(planned(workspace, WED, "AB", "C"), WED).register.orders == ()


def test_goods_wait_for_the_sites_next_open_day_past_holidays_and_weekends():
    workspace = firm(supplier("A", days={0, 2, 4}), supplier("B"), holidays=frozenset({WED}))
    workspace = close_day(planned(workspace, MON, "B"), MON)
    assert [due(workspace, date).get("A") for date in (TUE, WED, THU, FRI)] == [None, None, None, 200]
    workspace = close_day(planned(workspace, FRI, "B"), FRI)
    assert (workspace.present_date, due(workspace, SAT), due(workspace, NEXT_MON)["A"]) == (NEXT_MON, {}, 300)


def test_goods_that_outgrow_every_van_make_a_second_call():
    workspace = close_day(planned(firm(supplier("A", 700), supplier("B")), MON, "B"), MON)
    assert due(workspace, TUE) == {"A": 700, "A/2": 700, "B": 100}
    assert day_on(workspace, TUE).site_of("A/2") == "A"
    workspace = close_day(planned(workspace, TUE, ["A", "B"], ["A/2"]), TUE, [Actual(id="A", load=1000)])
    assert [(order.goods.weight, order.since) for order in workspace.register.orders] == [(400, TUE)]


@pytest.mark.parametrize(
    ("actual", "collected", "left"),
    [({"load": 60}, 60, [(40, 1)]), ({"load": 130}, 130, []), ({"counts": {"pallets": 3}}, 75, [(25, 1)])],
)
def test_what_a_van_leaves_of_a_load_stays_open(actual, collected, left):
    workspace = planned(firm(supplier("A", counts={"pallets": 4})), MON, "A")
    closed = close_day(workspace, MON, [Actual(id="A", **actual)])
    assert ("A", "collected", collected) in outcomes(closed, MON)
    assert [(order.goods.weight, order.goods.counts["pallets"]) for order in closed.register.orders] == left
    assert schedule_on(closed, MON).routes[0].load[0] == collected


def test_real_times_move_the_rest_of_the_route():
    workspace = planned(firm(supplier("A", windows=hours(8, 12)), supplier("B")), MON, "AB")
    closed = close_day(workspace, MON, [Actual(id="A", arrive=540, leave=570)])
    [route] = schedule_on(closed, MON).routes
    assert ([(stop.arrive, stop.leave) for stop in route.stops], route.back) == ([(540, 570), (580, 590)], 610)


def test_stops_made_out_of_turn_are_kept_in_the_order_driven():
    actuals = [Actual(id="A", arrive=600, leave=610), Actual(id="B", arrive=500, leave=510)]
    [route] = schedule_on(close_day(planned(firm(), MON, "AB"), MON, actuals), MON).routes
    assert [(stop.id, stop.arrive) for stop in route.stops] == [("B", 500), ("A", 600)]


def broken_down(**fields):
    """Van 1 has collected at A, and breaks down on its way to B."""
    rows = supplier("A", windows=hours(8, 8)), supplier("B", 200, **fields), supplier("C", 300)
    return reported(planned(firm(*rows), MON, "AB", "C"), MON, 495, tdvrp.OutOfService("Van 1"))


def test_goods_on_a_broken_van_stay_open_until_it_has_unloaded_and_are_not_fetched_again():
    workspace = close_day(broken_down(), MON)
    assert outcomes(workspace, MON) == [("A", "open", 100), ("B", "open", 200), ("C", "collected", 300)]
    assert due(workspace, TUE) == {"A": 100, "B": 400, "C": 300}
    assert [(row.name, row.shift) for row in problem_on(workspace, TUE).fleet] == [
        ("Van 1", (380, 1200)),
        ("Van 2", None),
    ]
    workspace = close_day(planned(workspace, TUE, "AB", "C"), TUE)
    assert outcomes(workspace, TUE).count(("A", "collected", 100)) == 2
    assert (workspace.register.orders, problem_on(workspace, WED).fleet[0].shift) == ((), None)


def test_a_delivery_on_a_van_in_the_garage_waits_for_that_van():
    workspace = close_day(with_van_off(broken_down(deliver=(50,)), "v1#1", TUE, WED), MON)
    assert [problem_on(workspace, date).supplier("B").deliver for date in (TUE, WED, THU)] == [(50,), (50,), (100,)]
    assert [len(day_on(workspace, date).to_unload) for date in (TUE, WED, THU, FRI)] == [0, 0, 2, 0]


def test_a_delivery_that_a_day_under_way_only_unloads_is_still_due_on_the_sites_next_day():
    workspace = close_day(broken_down(deliver=(50,), days={0, 2}), MON)
    workspace = reported(planned(workspace, TUE, "A", "C"), TUE, 400)
    assert problem_on(workspace, WED).supplier("B").deliver == (100,)


def test_a_cancelled_stop_cancels_its_own_goods_but_not_those_that_were_waiting():
    workspace = close_day(planned(firm(), MON, "AB"), MON)
    workspace = close_day(reported(planned(workspace, TUE, "AB", "C"), TUE, 300, tdvrp.Cancelled("C")), TUE)
    assert outcomes(workspace, TUE)[2:] == [("C", "cancelled", 300), ("C", "open", 300)]
    assert due(workspace, WED)["C"] == 600


def test_a_new_order_of_the_day_comes_only_once_and_joins_its_site():
    further = supplier("B", 55, id="B-2")
    workspace = reported(
        planned(firm(supplier("B")), MON, "B"), MON, 600, *map(tdvrp.NewOrder, [further, supplier("C")])
    )
    assert due(workspace, TUE) == {"B": 100}
    workspace = close_day(workspace, MON)
    assert (due(workspace, TUE), due(workspace, WED)) == ({"B": 155, "C": 100}, {"B": 100})


def test_open_goods_can_be_cancelled_or_postponed():
    workspace = close_day(planned(firm(), MON, "A"), MON)
    birch, cedar = workspace.register.orders
    register = changes.with_postponed(changes.with_cancelled(workspace.register, [birch.id]), [cedar.id], THU)
    workspace = workspace.with_register(register)
    assert [due(workspace, date) for date in (TUE, THU)] == [{"A": 100, "B": 200, "C": load} for load in (300, 600)]
    assert ("B", "cancelled", 200) in outcomes(close_day(planned(workspace, TUE, "ABC"), TUE), TUE)


def test_a_closed_day_stays_as_it_was_driven():
    workspace = close_day(planned(firm(), MON, "AB", "C"), MON)
    driven = day_on(workspace, MON).project
    workspace = with_van(with_supplier(workspace, TUE, "A", name="Ash", position=(50, 50)), TUE, "Van", name="Bus")
    assert day_on(workspace, MON).project == driven
    with pytest.raises(tdvrp.InputError, match="closed"):
        with_supplier(workspace, MON, "A", name="Ash")


@pytest.mark.parametrize(
    ("date", "actuals", "message"),
    [
        (TUE, [], "has no plan"),
        (SAT, [], "no working day"),
        (MON, [Actual(id="Z")], 'No supplier "Z"'),
        (MON, [Actual(id="A"), Actual(id="A")], "twice"),
        (MON, [Actual(id="A", arrive=500, leave=400)], "before it came"),
    ],
)
def test_what_cannot_be_closed(date, actuals, message):
    with pytest.raises(tdvrp.InputError, match=message):
        close_day(planned(firm(), MON, "AB"), date, actuals)


def test_a_day_closes_only_once():
    with pytest.raises(tdvrp.InputError, match="closed already"):
        close_day(close_day(planned(firm(), MON, "AB"), MON), MON)


def test_a_day_that_stood_alone_can_be_closed_with_all_its_reports():
    project = Project(problem=day_of(supplier("A"), supplier("B", 200)), plan=plan_of("AB"))
    project = record(project, 700, [tdvrp.Failed("A"), tdvrp.NewOrder(supplier("C", 30))])
    workspace = close_day(workspace_of(project, MON), MON)
    assert (due(workspace, TUE), due(workspace, WED)) == ({"A": 200, "B": 200, "C": 30}, {"A": 100, "B": 200})
    assert problem_on(workspace, TUE).supplier("B").usual_vehicle == "Van 1"


def under_way_with_waiting_goods(*routes):
    """Tuesday has begun, with Monday's 100 kg of A still to be collected."""
    workspace = close_day(planned(firm(supplier("A"), supplier("B")), MON, "B"), MON)
    workspace = reported(planned(workspace, TUE, *routes), TUE, 361)
    return workspace, [order.id for order in workspace.register.orders]


@pytest.mark.parametrize(("route", "statuses"), [("AB", ["collected"] * 2), ("B", ["cancelled", "open"])])
def test_goods_cancelled_while_their_day_is_under_way_count_once(route, statuses):
    workspace, waiting = under_way_with_waiting_goods(route)
    workspace = workspace.with_register(changes.with_cancelled(workspace.register, waiting))
    workspace = close_day(close_day(planned(workspace, WED, "AB"), WED), TUE)
    assert [status for site, status, _ in outcomes(workspace, TUE) if site == "A"] == statuses
    assert (len(outcomes(workspace, WED)), workspace.register.cancelled) == (2, ())


def test_goods_postponed_while_their_day_is_under_way_keep_their_new_date():
    workspace, waiting = under_way_with_waiting_goods("B")
    workspace = close_day(workspace.with_register(changes.with_postponed(workspace.register, waiting, FRI)), TUE)
    assert [due(workspace, date)["A"] for date in (WED, THU, FRI)] == [200, 100, 200]


def test_goods_of_a_site_that_was_removed_during_the_day_are_cancelled():
    workspace, _ = under_way_with_waiting_goods("B")
    workspace = close_day(workspace.with_register(changes.without_sites(workspace.register, ["A"])), TUE)
    assert outcomes(workspace, TUE) == [("A", "cancelled", 100), ("A", "cancelled", 100), ("B", "collected", 100)]
