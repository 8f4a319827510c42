"""Files that release 0.1 wrote, and the figures that it gave for them. They are never made again."""

import json
import shutil
from pathlib import Path

import pytest

import tdvrp
from tdvrp.model import Break, Route, SpeedCurve, Traffic
from tdvrp.storage.project.saved_traffic import saved_presets
from tests.days import line_day

RELEASED = Path(__file__).parent / "formats" / "fixtures" / "release-0.1"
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
