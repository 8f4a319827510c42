"""Files that the two releases wrote, and the figures that they gave for them. They are never made again."""

import json
import shutil
from dataclasses import replace
from pathlib import Path

import pytest

import tdvrp
from tdvrp.model import Break, Route, SpeedCurve, Traffic
from tdvrp.roads.addresses.pins import remember_pins, with_remembered_pins
from tdvrp.storage.project.saved_traffic import saved_presets
from tests.days import line_day, with_supplier
from tests.formats.vale import HARVEST, VALE

RELEASED = Path(__file__).parent / "formats" / "fixtures" / "release-0.1"
SECOND = RELEASED.with_name("release-03d262c")
FIGURES = json.loads((RELEASED / "figures.json").read_bytes())
MARKET_DAY = Traffic(name="Market day", curves=[SpeedCurve(changes=[450, 600], factors=[1, 0.5, 0.9])])


@pytest.fixture
def old_home(own_home, qapp):
    shutil.copytree(RELEASED / "data", own_home / "data")


def figures_of(name):
    problem = tdvrp.read(RELEASED / f"{name}.tdvrp")
    schedule = tdvrp.evaluate(problem, tdvrp.read_plan(RELEASED / f"{name}.tdvrp", problem))
    totals = [schedule.vehicles, schedule.distance, schedule.duration, schedule.cost, schedule.value]
    starts = [(route.depart, *(stop.start for stop in route.stops), route.back) for route in schedule.routes]
    return [*totals, len(schedule.unassigned), len(schedule.violations)], [time for times in starts for time in times]


@pytest.mark.parametrize("name", FIGURES)
def test_a_version_1_project_gives_the_same_figures(name):
    totals, starts = figures_of(name)
    assert totals == pytest.approx(FIGURES[name]["totals"], abs=1e-5)
    assert starts == pytest.approx(FIGURES[name]["starts"], abs=1e-5)


def test_a_version_1_project_keeps_one_trip_and_no_margin():
    problem = tdvrp.read(RELEASED / "mixed-fleet.tdvrp")
    assert ([van.trips for van in problem.fleet], problem.safety, problem.balance) == ([1, 1], 0, 0)


def test_a_saved_traffic_preset_opens(old_home):
    assert saved_presets() == {"Market day": MARKET_DAY}


def test_preferences_are_kept(old_home):
    from gui.roads.choices import choices
    from gui.session.preferences import recent_files
    from gui.session.region import follow_system
    from gui.widgets.theme import chosen_theme
    from tdvrp.display.region import region

    follow_system()
    assert recent_files() == [Path("Monday.tdvrp"), Path("Tuesday, early.tdvrp")]
    assert (chosen_theme(), region().miles) == ("dark", True)
    assert (choices().vehicle, choices().usual_map, choices().tile_credit) == ("truck", "town.osm.pbf", "Own tiles")


def test_the_last_fleet_depot_and_traffic_are_recalled(old_home):
    from gui.session.remembered import empty_day

    day, _ = empty_day()
    [van] = day.fleet
    assert (van.name, van.count, van.capacity) == ("Luton", 3, (1100,))
    assert van.driver_break == Break(length=30, window=(690, 810))
    assert (day.depot.name, day.depot.hours, day.traffic) == ("Yard", (420, 1080), MARKET_DAY)


def test_the_answers_given_for_a_sheet_still_apply(old_home):
    from gui.importing.draft import open_draft
    from tdvrp.formats.grids.reader import grids_from_bytes

    data = (RELEASED / "answered.csv").read_bytes()
    loaded = open_draft("answered", lambda encoding: grids_from_bytes(data, encoding)).read().loaded()
    assert [supplier.weight for supplier in loaded.project.problem.suppliers] == [600, 500]


def test_a_recovery_copy_is_offered_whole(old_home):
    from gui.session.recovery import abandoned_copies

    [(state, origin)] = [copy.read() for copy in abandoned_copies()]
    project = state.project
    assert (project.problem, origin) == (line_day(), Path("Monday.tdvrp"))
    assert project.plan.routes == (Route(stops="BA", driver="Early shift", locked=True), Route(number=2, stops="CD"))


@pytest.fixture
def second_home(own_home, qapp):
    shutil.copytree(SECOND / "data", own_home / "data")


def test_the_second_releases_preferences_and_preset_are_kept(second_home):
    from gui.roads.choices import choices
    from gui.session.preferences import recent_files, settings
    from gui.session.region import follow_system
    from gui.widgets.theme import chosen_theme
    from tdvrp.display.region import region

    follow_system()
    assert saved_presets() == {"Harvest": HARVEST}
    assert recent_files() == [Path("Wednesday.tdvrp"), Path("Thursday, north.csv")]
    assert (chosen_theme(), region().miles, settings().value("output/paper")) == ("light", True, "Letter")
    assert (choices().vehicle, choices().usual_map, choices().tile_credit) == ("truck", "vale.osm.pbf", "Vale tiles")


@pytest.mark.parametrize("is_taken_in", [False, True])
def test_the_second_releases_days_and_pins_are_recalled(second_home, is_taken_in):
    from gui.session.remembered import empty_day

    if is_taken_in:
        remember_pins({})
    day, _ = empty_day()
    assert (day.fleet, day.depots, day.traffic) == (VALE.fleet, VALE.depots, HARVEST)
    placed, notes = with_remembered_pins(with_supplier(VALE, "B", position=None))
    assert placed == with_supplier(VALE, "A", position=(-1.2004, 52.7003))
    assert [note.kind for note in notes] == ["remembered", "moved"]


def test_the_second_releases_column_choices_still_apply(second_home, qapp):
    from PySide6.QtCore import QTimer

    from gui.importing.flow import import_file
    from gui.importing.memory import recall_columns

    # Without the answers a dialog would wait for ever.
    patience = QTimer(interval=20_000, timeout=lambda: qapp.activeModalWidget().reject())
    patience.start()
    problem = import_file(None, SECOND / "answered.csv", last_depot=None).project.problem
    patience.stop()
    assert [(one.name, one.weight, one.service) for one in problem.suppliers] == [("Mill", 600, 12), ("Dairy", 500, 12)]
    assert problem.depot.name == "Yard"
    assert recall_columns(["Out", "In", "Far"]) == {"depart": "Out", "arrive": "In", "distance": "Far"}


def test_the_second_releases_day_under_way_is_recovered_whole(second_home):
    from gui.session.recovery import abandoned_copies

    [(state, origin)] = [copy.read() for copy in abandoned_copies()]
    problem, plan = state.project.problem, state.project.plan
    so_far, (*usual, new) = problem.under_way, problem.suppliers
    assert replace(problem, suppliers=usual, under_way=None) == with_supplier(VALE, "C", skipped=True)
    assert (origin, new.name, so_far.new_orders) == (Path("Wednesday.tdvrp"), "Nursery", ("N",))
    assert (so_far.now, so_far.pace) == (480, SpeedCurve(changes=[480], factors=[1, 0.8]))
    last_stops = [(log.done[-1].id, log.done[-1].load, log.done[-1].failed, log.free_from) for log in so_far.logs]
    assert last_stops == [("A", (340,), False, 495), ("C", None, True, None)]
    assert [(setback.id, setback.kind) for setback in so_far.setbacks] == [("C", "failed")]
    luton, hired = Route(vehicle_type="Luton", stops="AB", locked=True), Route(vehicle_type="Hired", stops="CE")
    assert (so_far.morning.routes, plan.routes) == ((luton, hired), (luton, replace(hired, stops="E")))
    assert [route.departure for route in so_far.issued.routes] == [570, 570]
    schedule, figures = tdvrp.evaluate(problem, plan), json.loads((SECOND / "figures.json").read_bytes())
    totals = [schedule.vehicles, schedule.distance, schedule.duration, schedule.cost]
    leaves = [activity.leave for route in schedule.routes for activity in route.activities]
    assert [*totals, *leaves] == pytest.approx([*figures["totals"], *figures["leaves"]], abs=1e-5)
