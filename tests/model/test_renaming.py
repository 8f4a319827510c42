import typing
from dataclasses import dataclass, is_dataclass, replace

import numpy as np
import pytest

from tdvrp import InputError
from tdvrp.model import Depot, Done, LegTable, Plan, Project, Roads, Route, UnderWay, Unload, VehicleLog, VehicleType
from tdvrp.model.fields import fields_of
from tdvrp.model.renaming import Renames, references_of, renamed
from tdvrp.model.under_way import Setback
from tests.days import line_day, with_supplier

# Text that names no supplier, depot, van or driver. A declared field says that by its kind.
PLAIN_TEXT = {"Problem.name", "Traffic.name", "Zone.name", "LegTable.source", "LegTable.profile"}


def types_in(hint):
    yield hint
    if typing.get_origin(hint) is not typing.Literal:
        for argument in typing.get_args(hint):
            yield from types_in(argument)


def text_fields(record_type):
    """Each field with text in it, of the class and of all that it holds."""
    for key, hint in typing.get_type_hints(record_type).items():
        for inner in types_in(hint):
            if inner is str:
                yield record_type, key
            elif is_dataclass(inner) or hasattr(inner, "_fields"):
                yield from text_fields(inner)


def unfollowed(root):
    return {
        f"{record_type.__name__}.{key}"
        for record_type, key in text_fields(root)
        if key not in references_of(record_type) and not (is_dataclass(record_type) and key in fields_of(record_type))
    }


def test_every_text_in_a_project_is_followed_or_known_to_name_nothing():
    assert unfollowed(Project) == PLAIN_TEXT


@dataclass(frozen=True, kw_only=True)
class WithCarrier(Project):
    handed_over: tuple[str, ...] = ()


def test_a_new_field_that_is_not_followed_is_noticed():
    assert unfollowed(WithCarrier) - PLAIN_TEXT == {"WithCarrier.handed_over"}


def done(kind, place, **more):
    return Done(kind=kind, id=place, arrive=500, start=500, leave=500, **more)


def day_named(a="A", b="B", north="north", van="Van", truck="Truck", ana="Ana", ben="Ben"):
    """A day in which every field that can refer to something does."""
    day = line_day()
    first = replace(day.suppliers[0], id=a, only_vehicles={van, ben}, usual_vehicle=f"{van} 2")
    second = replace(day.suppliers[1], id=b, only_vehicles={truck}, usual_vehicle=ana)
    route = Route(vehicle_type=van, number=2, stops=(a, b), pinned={a}, unloads=[Unload(1, north)], driver=ana)
    plan = Plan(routes=[route])
    past = [done("start", north, deliveries=[b]), done("stop", a), done("break", a), done("unload", north)]
    table = LegTable(kind="matrix", ids=(a, b, north), distance=np.arange(16.0).reshape(4, 4))
    day = replace(
        day,
        suppliers=[first, second],
        other_depots=[Depot(id=north, position=(25, 0))],
        fleet=[
            VehicleType(name=van, count=2, start=north, end=north, unload_at={north}),
            VehicleType(name=truck, count=1, driver=ben),
        ],
        roads=Roads(table=table, other_tables=[replace(table, profile="truck")]),
        under_way=UnderWay(
            now=525, logs=[VehicleLog(vehicle_type=van, number=2, done=past)], morning=plan, issued=plan,
            setbacks=[Setback(id=b, kind="postponed")], new_orders=[b],
        ),
    )  # fmt: skip
    return Project(problem=day, plan=plan, baseline=plan)


@pytest.mark.parametrize(
    ("renames", "names"),
    [
        (Renames(suppliers={"A": "X", "B": "Y"}), {"a": "X", "b": "Y"}),
        (Renames(suppliers={"A": "B", "B": "A"}), {"a": "B", "b": "A"}),
        (Renames(depots={"north": "N"}), {"north": "N"}),
        (Renames(vehicle_types={"Van": "Bus", "Truck": "Lorry"}), {"van": "Bus", "truck": "Lorry"}),
        (Renames(drivers={"ana": "Anna", "Ben": "Bo"}), {"ana": "Anna", "ben": "Bo"}),
    ],
    ids=["suppliers", "swapped", "depot", "types", "drivers"],
)
def test_a_renamed_day_is_the_day_that_always_had_those_names(renames, names):
    assert renamed(day_named(), renames) == day_named(**names) != day_named()


def test_what_a_rename_does_not_touch_stays_the_same_object():
    project = day_named()
    assert renamed(project, Renames(suppliers={"nobody": "X"})) is project
    assert renamed(project, Renames(vehicle_types={"Van": "Bus"})).problem.roads is project.problem.roads


def test_a_tie_to_a_row_called_like_a_numbered_van_stays_with_that_row():
    after = renamed(day_named(truck="Van 7"), Renames(vehicle_types={"Van": "Bus"}))
    assert after == day_named(van="Bus", truck="Van 7")


def test_vans_that_get_rows_of_their_own_keep_routes_logs_and_ties():
    after = renamed(day_named(), Renames(vans={("Van", 1): "Red", ("Van", 2): "Blue"}))
    log, supplier = after.problem.under_way.logs[0], after.problem.supplier("A")
    assert (after.baseline.routes[0].label, log.vehicle_type, log.number) == ("Blue 1", "Blue", 1)
    assert (supplier.only_vehicles, supplier.usual_vehicle) == ({"Red", "Blue", "Ben"}, "Blue")


def test_a_deleted_supplier_lends_neither_legs_nor_calls_to_one_that_takes_its_id():
    project = day_named()
    project = replace(project, problem=replace(project.problem, suppliers=project.problem.suppliers[:1]), plan=None)
    after = renamed(project, Renames(suppliers={"A": "B"}))
    assert (after.problem.roads.table.ids, after.baseline.routes[0].stops) == (("B", "A", "north"), ("B", "A"))


def test_an_id_that_is_in_use_is_refused():
    with pytest.raises(InputError, match='have the id "B"'):
        renamed(Project(problem=line_day()), Renames(suppliers={"A": "B"}))


def test_a_supplier_may_share_the_first_depots_id():
    day = with_supplier(line_day(), "A", id="depot")
    log = VehicleLog(vehicle_type="Van", done=[done("start", "depot"), done("stop", "depot")])
    table = LegTable(kind="matrix", ids=("depot",), distance=np.ones((2, 2)))
    project = Project(problem=replace(day, roads=Roads(table=table), under_way=UnderWay(now=525, logs=[log])))
    for renames, ids in (
        (Renames(depots={"depot": "D"}), ["D", "depot"]),
        (Renames(suppliers={"depot": "S"}), ["depot", "S"]),
    ):
        after = renamed(project, renames).problem
        assert [one.id for one in after.under_way.logs[0].done] == [after.depot.id, *after.roads.table.ids] == ids
