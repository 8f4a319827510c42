import datetime
from dataclasses import replace

import pytest

import tdvrp
from tdvrp import InputError
from tdvrp.importing.updates import read_updates
from tdvrp.model import Plan, Project, Route, Supplier
from tdvrp.replanning.events import Cancelled, Failed, NewOrder, OutOfService, SlowerTraffic
from tdvrp.replanning.recording import record
from tdvrp.replanning.tomorrow import next_day
from tdvrp.replanning.updating import compare_with_sheet, new_orders, with_update
from tdvrp.replanning.usual import count_stayed, describe_stayed, like
from tests.days import line_day, plan_of, with_supplier, with_van

FRIDAY, SATURDAY, MONDAY = (datetime.date(2027, 1, day) for day in (8, 9, 11))
PLAN = Plan(routes=[Route(number=1, stops=("A", "B"), driver="Ana"), Route(number=2, stops=("C", "D"), driver="Rui")])


def test_the_next_day_forgets_what_went_wrong_and_keeps_drivers_and_areas():
    today = Project(problem=line_day(date=FRIDAY), plan=PLAN)
    happened = [Cancelled("B"), Failed("A", retry_from=700), OutOfService("Rui"), SlowerTraffic(0.5)]
    tomorrow = next_day(record(today, 495, happened))
    usual = [replace(one, usual_vehicle=f"Van {van}") for one, van in zip(today.problem.suppliers, "1122", strict=True)]
    assert tomorrow.problem == replace(today.problem, date=SATURDAY, name="Line 2027-01-09", suppliers=usual)
    assert (tomorrow.plan, tomorrow.plan_is_stale) == (PLAN, True)
    assert next_day(tomorrow).problem.name == "Line 2027-01-10"


def test_the_next_day_drops_locks_and_set_departures():
    plan = Plan(routes=[Route(stops=("A", "B"), locked=True, departure=500)])
    _, start = tdvrp.next_day(line_day(date=FRIDAY), plan)
    assert start == Plan(routes=[Route(stops=("A", "B"))])


def test_the_next_day_applies_weekdays_and_passes_over_empty_ones():
    day = line_day(date=FRIDAY)
    day = replace(day, suppliers=[replace(one, days={4} if one.id == "B" else {0, 4}) for one in day.suppliers])
    tomorrow = next_day(Project(problem=with_supplier(day, "C", usual_vehicle="Ana"), plan=PLAN))
    assert (tomorrow.problem.date, [route.stops for route in tomorrow.plan.routes]) == (MONDAY, [("A",), ("C", "D")])
    assert [one.usual_vehicle for one in tomorrow.problem.suppliers] == ["Van 1", "Van 1", "Ana", "Van 2"]


def test_an_order_for_today_does_not_come_again():
    day = line_day()
    orders = [NewOrder(replace(day.supplier("A"), id="A-2")), NewOrder(Supplier(id="E", position=(5, 5)))]
    tomorrow = next_day(record(Project(problem=day, plan=PLAN), 495, orders)).problem
    assert [(one.id, one.skipped) for one in tomorrow.suppliers[3:]] == [("D", False), ("E", True)]


def test_a_day_like_another_counts_who_stayed():
    project = like(Project(problem=line_day()), Project(problem=line_day(), plan=PLAN))
    assert (project.plan, count_stayed(project.problem, project.plan)) == (PLAN, (4, 4))
    assert describe_stayed(project.problem, plan_of("A", "BCD")) == "3 of 4 suppliers stayed with their usual van."
    assert describe_stayed(line_day(), PLAN) == ""


def test_rows_that_were_only_numbered_are_matched_by_name():
    def numbered(suppliers):
        return line_day(suppliers=[replace(one, id=str(number)) for number, one in enumerate(suppliers, 1)])

    earlier = Project(problem=numbered(line_day().suppliers), plan=plan_of("12", "34"))
    project = like(Project(problem=numbered(line_day().suppliers[:0:-1])), earlier)
    assert {one.name[-1]: one.usual_vehicle for one in project.problem.suppliers} == {
        "B": "Van 1",
        "C": "Van 2",
        "D": "Van 2",
    }


def test_a_van_that_is_gone_is_nobodys_usual_one():
    project = like(Project(problem=with_van(line_day(), count=1)), Project(problem=line_day(), plan=PLAN))
    assert [one.usual_vehicle for one in project.problem.suppliers] == ["Van 1", "Van 1", "", ""]
    with pytest.raises(InputError, match="none of this day's suppliers"):
        like(Project(problem=with_van(line_day(), name="Truck")), Project(problem=line_day(), plan=PLAN))


@pytest.fixture
def compared(tmp_path):
    def compare(day, text, how=compare_with_sheet):
        (path := tmp_path / "sheet.csv").write_text(text, encoding="utf-8")
        return how(day, read_updates(path, day))

    return compare


def test_ids_and_loads_alone_update_a_day(compared):
    day = with_supplier(line_day(), "A", load=(100, 2), windows=[(500, 600)], phone="123")
    update = compared(day, "id,load\nA,250\nB,100\nD,100\nE,5\n")
    assert ([one.id for one in update.new], [one.id for one in update.gone]) == (["E"], ["C"])
    assert [(one.after, one.fields) for one in update.changed] == [
        (replace(day.suppliers[0], load=(250, 2)), ("load",))
    ]
    project = with_update(Project(problem=day, plan=PLAN), update)
    assert ([route.stops for route in project.plan.routes], project.plan_is_stale) == ([("A", "B"), ("D",)], True)
    back = compared(project.problem, "id,load\nC,100\n")
    assert with_update(project, back, skip_gone=False).problem.suppliers[:4] == (
        update.changed[0].after,
        *day.suppliers[1:],
    )


def test_without_ids_a_row_is_matched_by_name_and_address(compared):
    day = with_supplier(line_day(), "A", name="Café Sol", address="1 High St")
    day = with_supplier(day, "B", name="Café Sol", address="9 Low Rd")
    update = compared(day, "name,address,load\nCAFE SOL,9 Low Rd.,7\nCafé Sol,5 New Way,8\nsupplier c,,9\n")
    assert [(one.after.id, one.after.weight, one.after.position.x) for one in update.changed] == [
        ("B", 7, 20),
        ("C", 9, 30),
    ]
    assert ([one.address for one in update.new], [one.id for one in update.gone]) == (["5 New Way"], ["A", "D"])


def test_an_empty_cell_keeps_a_name_and_a_loading_time_but_not_a_load(compared):
    update = compared(line_day(), "id,name,load,volume,service_minutes\nA,,,2,\nB,Bee,100,,5\n")
    assert [(one.after.name, one.after.load, one.after.service) for one in update.changed] == [
        ("Supplier A", (0, 2), 10),
        ("Bee", (100,), 5),
    ]


def test_a_new_address_does_not_keep_the_old_position(compared):
    update = compared(with_supplier(line_day(), "A", address="1 High St"), "id,address\nA,5 New Way\n")
    assert update.changed[0].after.position is None


def test_a_sheet_cannot_change_the_past_or_bring_back_a_cancelled_stop(compared):
    project = record(Project(problem=line_day(), plan=plan_of("ABCD")), 505, [Cancelled("D")])
    update = compared(project.problem, "id,load\nA,1\nC,2\nD,100\n")
    assert ([one.id for one in update.past], [one.after.id for one in update.changed], update.gone) == (
        ["A"],
        ["C"],
        (),
    )


def test_a_further_order_at_a_known_supplier_needs_only_its_id(compared):
    day = with_supplier(line_day(), "B", windows=[(500, 600)])
    assert compared(day, "id,load\nB,30\n", new_orders) == (replace(day.supplier("B"), id="B-2", load=(30,)),)
    with pytest.raises(InputError, match="has no position"):
        compared(day, "id,load\nZ,30\n", new_orders)
