import math
from dataclasses import replace

import pytest

from tdvrp import Break, Depot, InputError, Problem, SpeedCurve, Supplier, VehicleType, Window, evaluate
from tdvrp.display.units import Units
from tdvrp.model.edits import fit_to, move_stops, with_route
from tdvrp.model.presets import FIGLIOZZI_PRESETS, traffic_preset
from tdvrp.model.renaming import Renames, renamed
from tests.days import line_day, plan_of, with_supplier


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: Supplier(id=" "), "no id"),
        (lambda: Supplier(id="A", load=(-5,)), "load of A is -5"),
        (lambda: Supplier(id="A", service=math.nan), "loading time"),
        (lambda: Supplier(id="A", windows=[(600, 500)]), "end before they start"),
        (lambda: Supplier(id="A", position=(math.inf, 0)), "position"),
        (lambda: VehicleType(speed_factor=0), "speed factor"),
        (lambda: Break(length=45, window=(720, 750)), "longer than its hours"),
        (lambda: SpeedCurve(changes=[600, 500], factors=[1, 1, 1]), "out of order"),
        (lambda: SpeedCurve(changes=[600], factors=[1]), "2 periods but 1 speeds"),
        (lambda: Problem(suppliers=[Supplier(id="A")] * 2), '2 suppliers have the id "A"'),
        (lambda: Problem(depot=Depot(position=(10, 95))), "latitude 95"),
        (lambda: plan_of("AB", "B"), "twice"),
        (lambda: traffic_preset("gridlock", line_day()), "twin-peaks"),
    ],
)
def test_bad_values_are_refused_with_their_cause(make, words):
    with pytest.raises(InputError, match=words):
        make()


def test_overlapping_windows_count_as_one():
    day = with_supplier(line_day(), "A", windows=[(600, 700), (500, 620), (800, 900)])
    assert day.opening_hours(day.supplier("A")) == ((500, 700), (800, 900))


def test_a_degree_of_latitude_is_111_km_before_the_detour():
    day = Problem(depot=Depot(position=(-8, 41)), suppliers=[Supplier(id="A", position=(-8, 42))])
    stop = evaluate(day, plan_of("A")).routes[0].stops[0]
    assert stop.distance == pytest.approx(111.195 * 1.3, abs=0.01)
    assert stop.arrive == pytest.approx(stop.distance / 40 * 60)


def test_figliozzi_presets_match_the_published_table(data):
    rows = [line.split(",") for line in (data / "figliozzi-profiles.csv").read_text().split()[1:]]
    assert {row[0] for row in rows} == set(FIGLIOZZI_PRESETS)
    for name, *speeds in rows:
        assert traffic_preset(name.lower(), line_day()).curves == (
            SpeedCurve(changes=[216, 432, 648, 864], factors=speeds),
        )


def test_moving_a_stop_down_its_own_route():
    assert move_stops(plan_of("ABCD"), ["A"], 0, 3).routes[0].stops == tuple("BCAD")


def test_a_pin_follows_a_move_and_a_rename():
    plan = plan_of("AB", "C")
    plan = move_stops(with_route(plan, 0, replace(plan.routes[0], pinned={"B"})), ["B"], 1, 0)
    plan = renamed(plan, Renames(suppliers={"B": "Z"}, vehicle_types={"Van": "Bike"}))
    assert [(route.label, route.stops, route.pinned) for route in plan.routes] == [
        ("Bike 1", ("A",), set()),
        ("Bike 2", ("Z", "C"), {"Z"}),
    ]


def test_a_plan_loses_deleted_and_skipped_suppliers():
    assert fit_to(plan_of("AZB"), with_supplier(line_day(), "A", skipped=True)) == plan_of("B")


def test_units():
    units = Units()
    assert [units.time(time) for time in (485.4, 1440, 1530)] == ["08:05", "24:00", "01:30 +1"]
    assert [units.duration(time) for time in (0.2, 59.6, 65)] == ["under 1 min", "1 h", "1 h 05 min"]
    assert Units(real=False).window(Window(0, 1236)) == "0–1,236"
