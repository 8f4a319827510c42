from dataclasses import replace

import numpy as np
import pytest

from gui.editors import references
from gui.session.document import Document
from tdvrp import InputError, evaluate
from tdvrp.model import Depot, Done, LegTable, Plan, Project, Roads, Route, UnderWay, Unload, VehicleLog, VehicleType
from tdvrp.model.drivers import with_driver
from tdvrp.replanning.past import conflict
from tests.days import line_day, with_supplier

NORTH = Depot(id="north", name="North", position=(25, 0))


def done(kind, place, time, **more):
    return Done(kind=kind, id=place, arrive=time, start=time, leave=time, **more)


@pytest.fixture
def project():
    """Van 2 has left the north depot with B's delivery, and has been at A."""
    table = LegTable(kind="matrix", ids=(*"ABCD", "north"), distance=np.arange(36.0).reshape(6, 6))
    fleet = [VehicleType(count=3, start="north", end="north", unload_at={"north"}), VehicleType(name="Truck", count=1)]
    plan = Plan(routes=[Route(number=2, stops="ABC", unloads=[Unload(2, "north")], driver="Ana")])
    log = VehicleLog(
        vehicle_type="Van", number=2, done=[done("start", "north", 480, deliveries=["B"]), done("stop", "A", 520)]
    )
    day = line_day(other_depots=[NORTH], fleet=fleet, roads=Roads(table=table))
    day = with_supplier(day, "B", deliver=(5,), only_vehicles={"van", "Truck"}, usual_vehicle="Van 2")
    day = replace(day, under_way=UnderWay(now=525, logs=[log], morning=plan, issued=plan))
    return Project(problem=day, plan=plan, baseline=plan)


def renamed_suppliers(project):
    suppliers = [replace(one, id=one.id.lower()) for one in project.problem.suppliers]
    return references.with_suppliers(project, suppliers, {letter: letter.lower() for letter in "ABCD"})


@pytest.mark.parametrize(
    ("change", "gone"),
    [
        (renamed_suppliers, ["'A'", "'B'"]),
        (lambda project: references.with_depot(project, "north", replace(NORTH, id="N")), ["'north'"]),
        (lambda project: references.with_vehicle_name(project, "Van", "Bus"), ["'Van", "'van"]),
        (lambda project: references.listed_one_by_one(project, "Van"), ["'Van'", "'van'"]),
    ],
    ids=["suppliers", "depot", "vehicle", "listed"],
)
def test_a_rename_leaves_no_trace_of_the_old_name_and_changes_no_figure(project, change, gone):
    after = change(project)
    assert conflict(after) == ""
    assert [name for name in gone if name in repr(project)] == gone
    assert [name for name in gone if name in repr(after)] == []
    old, new = (evaluate(one.problem, one.plan) for one in (project, after))
    assert (new.distance, new.duration, new.routes[0].driver) == (old.distance, old.duration, "Ana")
    assert [one.rule for one in new.violations] == [one.rule for one in old.violations]


def test_ties_follow_a_driver_but_not_a_swap(project):
    project = with_driver(references.listed_one_by_one(project, "Van"), ("Truck", 1), "Ben")
    project = replace(project, problem=with_supplier(project.problem, "C", only_vehicles={"ana"}, usual_vehicle="Ben"))
    swapped = with_driver(project, ("Van 2", 1), "Ben").problem
    assert [van.driver for van in swapped.fleet] == ["", "Ben", "", "Ana"]
    assert swapped.suppliers == project.problem.suppliers
    for driver, tie in (("Anna", "Anna"), ("", "Van 2")):
        assert with_driver(project, ("Van 2", 1), driver).problem.supplier("C").only_vehicles == {tie}


def drivers_of(project):
    return [route.driver for route in evaluate(project.problem, project.plan).routes]


@pytest.mark.parametrize(
    ("in_fleet", "on_routes", "expected"),
    [
        (("Ben", ""), ("", "", "Ana"), ["ana", "", "Ben"]),
        (("Ben", "Ana"), ("Cy", "", ""), ["ana", "Cy", ""]),
        (("", "Ben"), ("", "Ana", "Ben"), ["ana", "", "Ben"]),
        (("Ben", "Ana"), ("Cy", "Di", "Ben"), ["ana", "Di", "Ben"]),
    ],
    ids=["named on a route", "the route's own driver moves", "a hidden name stays hidden", "nobody else is renamed"],
)
def test_a_driver_typed_into_the_fleet_is_never_on_two_vans(in_fleet, on_routes, expected):
    fleet = [
        VehicleType(name=name, count=1, driver=driver) for name, driver in zip(("Red", "Blue"), in_fleet, strict=True)
    ]
    vans = zip(("Red", "Blue", "Van"), "ABC", on_routes, strict=True)
    plan = Plan(routes=[Route(vehicle_type=name, stops=stops, driver=driver) for name, stops, driver in vans])
    after = with_driver(Project(problem=line_day(fleet=[*fleet, VehicleType()]), plan=plan), ("Red", 1), "ana")
    assert drivers_of(after) == expected
    assert [row.name for row in after.problem.fleet if row.driver.casefold() == "ana"] == ["Red"]


def test_a_corrected_name_reaches_the_routes_of_every_plan(project):
    after = with_driver(references.listed_one_by_one(project, "Van"), ("Van 2", 1), "Anna")
    assert ("'Ana'" in repr(project), "'Ana'" in repr(after), drivers_of(after)) == (True, False, ["Anna"])


@pytest.mark.parametrize(
    "change",
    [
        lambda project: references.without_depot(project, "north"),
        lambda project: references.without_vehicles(project, {"Van"}),
        lambda project: references.with_suppliers(project, project.problem.suppliers[1:], {}),
        lambda project: references.with_suppliers(
            project, with_supplier(project.problem, "A", skipped=True).suppliers, {}
        ),
    ],
    ids=["depot", "vehicle", "deleted", "skipped"],
)
def test_what_the_past_refers_to_cannot_be_removed(qtbot, project, change):
    document = Document(project)
    with qtbot.waitSignal(document.refused, timeout=1000):
        references.commit(document, "remove", change(project), stale=True)
    assert document.project is project


def test_the_depot_that_takes_over_keeps_its_measured_legs(project):
    project = replace(project, problem=replace(project.problem, under_way=None))
    after = references.without_depot(project, "depot")
    assert after.problem.depots == (NORTH,)
    assert evaluate(after.problem, after.plan).distance == evaluate(project.problem, project.plan).distance
    with pytest.raises(InputError, match="only depot"):
        references.without_depot(after, "north")
