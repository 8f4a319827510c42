"""The search against enumeration. `benchmarks/tiny_days.py` runs the same on thousands of days."""

from collections import Counter

import pytest

from tests.solver.replan_checks import replan_fault
from tests.solver.tiny_checks import search_fault
from tests.solver.tiny_days import awkward_day, mixed_day


@pytest.mark.parametrize("make_day", [awkward_day, mixed_day])
def test_the_search_serves_all_it_can_at_the_least_cost_within_the_rules(make_day):
    faults = {seed: fault for seed in range(30) if (fault := search_fault(make_day(seed)))}
    assert faults == {}


def test_the_evaluator_the_search_and_the_timetable_agree_on_replanned_days():
    seen = Counter()
    faults = {seed: fault for seed in range(40) if (fault := replan_fault(seed, generations=5, seen=seen))}
    assert faults == {}
    assert min(seen[key] for key in ("legal", "under way", "rest", "margin", "late")) >= 5
