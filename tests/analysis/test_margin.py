from dataclasses import replace

import pytest

from resources.samples import SAMPLES
from tdvrp.analysis.margin import describe_price, try_margins
from tdvrp.analysis.risk import simulate
from tdvrp.importing.loading import load
from tdvrp.model import Route, SpeedCurve, Traffic, Uncertainty
from tdvrp.model.safety import RECOMMENDED_SAFETY, cautious
from tdvrp.schedule import Evaluator
from tests.analysis.rush import QUICK
from tests.days import line_day, plan_of, random_day, with_supplier


@pytest.mark.parametrize("seed", range(25))
def test_what_keeps_the_harder_days_rules_keeps_the_real_days(seed):
    day = random_day(seed, 10)
    real, harder = Evaluator(day), Evaluator(cautious(replace(day, safety=(seed % 4 + 1) / 4)))
    routes = [Route(stops=(one.id, other.id)) for one in day.suppliers for other in day.suppliers if one != other]
    kept = [route for route in harder.routes(routes) if not route.violations]
    assert kept
    assert not any(real.route(replace(route.route, departure=route.depart)).violations for route in kept)


@pytest.mark.parametrize("finish_by_closing", [False, True])
def test_short_opening_hours_stay_usable(finish_by_closing):
    day = with_supplier(line_day(safety=1, finish_by_closing=finish_by_closing), "A", windows=[(600, 614)])
    harder = Evaluator(cautious(day))
    assert harder.problem.supplier("A").windows[0].closes < 614
    assert not harder.route(Route(stops=("A",))).violations


@pytest.mark.parametrize("deadline", ["cut-off", "shift"])
def test_the_margin_also_keeps_a_van_clear_of_a_cut_off_and_of_the_end_of_its_shift(deadline):
    # Roads clear at 17:00, so the shortest route leaves as late as the deadline allows.
    day = line_day(traffic=Traffic(curves=[SpeedCurve(changes=[1020], factors=[0.5, 1])]))
    day = with_supplier(day, "D", due_at_depot=1070) if deadline == "cut-off" else day
    assert simulate(day, plan_of("D")).at_risk == (True,)
    assert simulate(replace(day, safety=RECOMMENDED_SAFETY), plan_of("D")).at_risk == (False,)


def test_a_benchmarks_margin_follows_its_horizon():
    def cut(scale):
        day = line_day(safety=1, real_units=False)
        day = replace(day, depot=replace(day.depot, hours=(0, 100 * scale)))
        day = with_supplier(day, "A", windows=[(0, 90 * scale)])
        return 90 * scale - cautious(day).supplier("A").windows[0].closes

    assert cut(100) == pytest.approx(100 * cut(1))
    assert cut(1) > 0


def test_the_recommended_margin_leaves_no_van_at_risk_on_the_small_sample():
    day = load(SAMPLES[0].path).project.problem
    plain, safe = try_margins(day, replace(QUICK, generations=20), Uncertainty(), [0, RECOMMENDED_SAFETY])
    assert safe.expected_late_stops < plain.expected_late_stops / 2
    assert safe.vans_at_risk == 0 < plain.vans_at_risk
    assert not safe.schedule.unassigned
    assert not safe.schedule.violations
    assert f"{abs(safe.schedule.cost / plain.schedule.cost - 1):.1%}" in describe_price(safe, plain)
