"""The safety margin never costs a supplier its van, and the plan says where it gave way."""

import random
from dataclasses import replace

import pytest

from tdvrp.cli import main
from tdvrp.model import Depot, Problem, Project, SearchSettings, Supplier, VehicleType
from tdvrp.model.safety import cautious
from tdvrp.schedule import evaluate
from tdvrp.schedule.objective import rank
from tdvrp.solver.search import search
from tdvrp.storage.project.file import encode_project
from tests.days import line_day, plan_of, with_supplier, with_van

QUICK = SearchSettings(generations=10, threads=1)


def tight_day(seed):
    """Two or three vans, and mostly one hour in the morning for all."""
    draw = random.Random(seed)
    vans = draw.randint(2, 3)
    suppliers = [
        Supplier(
            id=f"S{number}",
            position=(draw.randint(-30, 30), draw.randint(-30, 30)),
            windows=[(opens := draw.choice([480, 480, 480, 600, 840]), opens + 60)],
            service=draw.choice([10, 20, 30]),
            priority=draw.choice([0, 0, 0, 1]),
        )
        for number in range(draw.randint(2 * vans, 3 * vans))
    ]
    depot = Depot(position=(0, 0), hours=(420, 1080))
    return Problem(depot=depot, suppliers=suppliers, fleet=[VehicleType(count=vans)], geographic=False, safety=1)


def solved(day, settings=QUICK, **options):
    return evaluate(day, search(day, settings, **options).plan)


def left_out(day, schedule):
    return rank(day, schedule)[:-2]


def tight_places(schedule):
    return [warning.supplier_id for warning in schedule.warnings if warning.rule == "margin"]


def test_a_margin_serves_as_many_as_none_from_the_highest_priority_down():
    gave_way = 0
    for day in map(tight_day, range(30)):
        careful, plain = solved(day), solved(replace(day, safety=0))
        assert left_out(day, careful) <= left_out(day, plain)
        assert bool(tight_places(careful)) == bool(evaluate(cautious(day), plan_in(careful)).violations)
        gave_way += bool(tight_places(careful))
    assert gave_way >= 10


def plan_in(schedule):
    return replace(plan_of(), routes=[route.route for route in schedule.routes])


def crossed_day():
    """Two vans can serve all only if one takes both A and B, and then it reaches B four minutes before closing."""
    places = {"A": (10, 0), "B": (40, 0), "C": (-20, 0), "D": (-25, 0)}
    hours = {"A": (490, 496), "B": (480, 534), "C": (480, 560), "D": (480, 560)}
    suppliers = [Supplier(id=one, position=places[one], windows=[hours[one]], service=10) for one in places]
    return with_van(line_day(suppliers=suppliers, safety=1), count=2)


@pytest.mark.parametrize("settings", [QUICK, SearchSettings(time_limit=0.5, threads=1)])
def test_it_gives_way_only_where_it_must(settings):
    shown = []
    schedule = solved(crossed_day(), settings, on_progress=shown.append)
    assert (schedule.unassigned, schedule.violations) == ((), ())
    assert [one.message for one in schedule.warnings] == [
        "The safety margin gives way at B: loading starts 08:50, and it closes 08:54."
    ]
    for figures in ([one.fraction for one in shown], [one.seconds for one in shown]):
        assert figures == sorted(figures)


def test_it_does_not_serve_a_lower_priority_in_place_of_a_higher():
    day = with_van(line_day(suppliers=line_day().suppliers[::3], safety=1), count=1, capacity=(100,))
    schedule = solved(with_supplier(day, "D", windows=[(480, 525)], priority=1))
    assert ([one.id for one in schedule.unassigned], tight_places(schedule)) == (["A"], ["D"])


def test_a_day_that_keeps_its_margin_is_searched_once_and_has_no_warning():
    day = line_day(safety=1)
    outcome = search(day, QUICK)
    assert outcome.generations == QUICK.generations
    assert (outcome.plan, evaluate(day, outcome.plan).warnings) == (search(cautious(day), QUICK).plan, ())


@pytest.mark.parametrize(
    ("day", "where"),
    [
        (with_van(line_day(), shift=(480, 575)), "on Van 1: it is back at 09:30, and its day ends at 09:35"),
        (with_van(line_day(), longest_shift=95), "on Van 1: it is out 1 h 30 min, and its longest shift is 1 h 35 min"),
        (
            with_supplier(line_day(), "D", due_at_depot=590),
            "for Supplier D: its goods reach Depot at 09:30, and are due by 09:50",
        ),
    ],
)
def test_every_kind_of_limit_has_its_warning(day, where):
    assert evaluate(day, plan_of("D")).warnings == ()
    warnings = evaluate(replace(day, safety=1), plan_of("D")).warnings
    assert [one.message for one in warnings] == [f"The safety margin gives way {where}."]


def test_a_route_that_is_late_has_no_such_warning_besides():
    schedule = evaluate(with_supplier(line_day(safety=1), "D", windows=[(480, 500)]), plan_of("D"))
    assert ([one.rule for one in schedule.violations], schedule.warnings) == (["late"], ())


def test_the_command_line_shows_the_warning(tmp_path, capsys):
    path = tmp_path / "day.tdvrp"
    path.write_bytes(encode_project(Project(problem=crossed_day())))
    main(["solve", str(path), "--generations", "10", "--threads", "1"])
    assert "The safety margin gives way at B" in capsys.readouterr().out
