"""A later sheet, added to a workspace."""

from tdvrp.planning.closing import close_day
from tdvrp.planning.order_sheets import added_to
from tdvrp.register import Driver
from tdvrp.register.building import Business, Entry
from tests.planning.firm import MON, THU, TUE, WED, dated, due, firm, hours, planned, problem_on, supplier


def with_sheet(workspace, *entries, **business):
    addition = added_to(workspace, Business(entries=entries, **business))
    return workspace.with_register(addition.register), addition


def test_adding_a_sheet_twice_orders_its_goods_once():
    rows = dated("A", 30, TUE), dated("C", 50, WED)
    workspace, first = with_sheet(firm(supplier("A")), *rows)
    workspace, second = with_sheet(workspace, *rows)
    assert [(one.new_sites, one.orders, one.replaced_orders) for one in (first, second)] == [(1, 2, 0), (0, 2, 2)]
    assert [due(workspace, date) for date in (TUE, WED, THU)] == [{"A": 130}, {"A": 100, "C": 50}, {"A": 100}]


def test_standing_rows_replace_a_sites_week_and_keep_what_the_sheet_lacks_and_what_waits():
    workspace = close_day(planned(firm(supplier("A", phone="123"), supplier("B")), MON, "B"), MON)
    workspace, _ = with_sheet(
        workspace, Entry(supplier=supplier("A", 70, position=None, days={2}, windows=hours(9, 10)))
    )
    assert [due(workspace, date) for date in (TUE, WED)] == [{"B": 100}, {"A": 170, "B": 100}]
    alder = problem_on(workspace, WED).supplier("A")
    assert (alder.phone, alder.position, alder.windows) == ("123", (10, 0), hours(9, 10))


def test_orders_for_a_closed_day_are_named_and_left_out():
    workspace, addition = with_sheet(close_day(planned(firm(supplier("A")), MON, "A"), MON), dated("A", 30, MON))
    assert (len(addition.too_late), due(workspace, TUE)) == (1, {"A": 100})


def test_numbered_rows_are_matched_by_name():
    workspace = firm(supplier("A", id="1"), supplier("B", id="2"))
    workspace, _ = with_sheet(workspace, dated("B", 5, TUE, id="1"), dated("C", 7, TUE, id="2"))
    assert due(workspace, TUE) == {"1": 100, "2": 105, "2-2": 7}


def test_drivers_and_holidays_are_added_and_recorded_absences_stay():
    workspace = firm(drivers=(Driver(id="", name="Ana", vehicle="Van 1", away={TUE}),))
    drivers = Driver(id="", name="ana", phone="77"), Driver(id="", name="Rui", vehicle="Van 2")
    workspace, _ = with_sheet(workspace, drivers=drivers, holidays=frozenset({WED}))
    assert [van.driver for van in problem_on(workspace, TUE).fleet] == ["", "Rui"]
    assert (workspace.register.drivers[0].phone, due(workspace, WED)) == ("77", {})
