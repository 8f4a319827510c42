from dataclasses import replace

from tdvrp.analysis.saving import describe_saving, saving_of, saving_rows
from tdvrp.display.units import Units
from tdvrp.model import Project
from tests.days import line_day, plan_of, with_supplier


def test_the_saving_by_hand():
    # Today one van reaches A at 09:20, after D. Two vans drive 80 and 60 km; the plan's one drives 80.
    day = with_supplier(with_supplier(line_day(), "A", windows=[(480, 500)]), "D", windows=[(480, 560)])
    saving = saving_of(Project(problem=day, plan=plan_of("ABCD"), baseline=plan_of("DA", "BC")))
    assert (saving.vehicles, saving.distance, saving.duration, saving.cost, saving.missed_windows) == (1, 60, 60, 60, 1)
    assert describe_saving(saving, Units()) == (
        "Against today's routes, this plan saves 1 van, 60.0 km, 1 h and 60.00 in cost (43%). "
        "It misses no window; they miss 1."
    )
    assert saving_rows(saving, Units())[1] == ("Distance", "140.0 km", "80.0 km", "60.0 km")


def test_a_dearer_plan_and_one_that_serves_fewer_are_not_passed_off_as_savings():
    project = Project(problem=line_day(), plan=plan_of("A", "D"), baseline=plan_of("ABCD"))
    text = describe_saving(saving_of(project), Units())
    assert "adds 1 van, 20.0 km" in text and "saves" not in text and "serves 2 suppliers fewer" in text
    assert saving_rows(saving_of(project), Units())[0] == ("Vans", "1", "2", "-1")


def test_there_is_no_saving_until_the_plan_differs_from_todays_routes():
    project = Project(problem=line_day(), plan=plan_of("AB", "CD"))
    assert saving_of(project) is None
    assert saving_of(replace(project, baseline=plan_of("CD", "AB"))) is None


def test_suppliers_that_the_day_has_lost_do_not_count():
    project = Project(problem=line_day(), plan=plan_of("ABCD"), baseline=plan_of("AXB", "CD"))
    assert saving_of(project).distance == 40
