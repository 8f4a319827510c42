from dataclasses import replace

from tdvrp.analysis.balance import describe_balance, price_of_balance
from tdvrp.display.units import Units
from tdvrp.schedule import evaluate
from tests.analysis.rush import QUICK
from tests.days import line_day, plan_of, with_van


def test_the_price_of_balance_by_hand():
    balanced, plain = (evaluate(line_day(), plan_of(*routes)) for routes in (["ABC", "D"], ["A", "BCD"]))
    assert describe_balance(balanced, plain, Units()) == (
        "With balance, working days last 1 h 30 min, against 30 min to 1 h 50 min without, for 40.0% more cost."
    )


def test_the_day_is_planned_with_and_without_its_balance(monkeypatch):
    def plan(_, day):
        return plan_of("ABC", "D") if day.balance == 0.7 else plan_of("A", "BCD")

    assert "nothing to balance" in price_of_balance(line_day(), QUICK)
    monkeypatch.setattr("tdvrp.analysis.series.SearchSeries.plan", plan)
    assert "40.0% more cost" in price_of_balance(replace(with_van(line_day(), capacity=[300]), balance=0.7), QUICK)
