"""The search against enumeration. `benchmarks/tiny_days.py` runs the same on thousands of days."""

import pytest

from tests.solver.tiny_checks import search_fault
from tests.solver.tiny_days import awkward_day, mixed_day


@pytest.mark.parametrize("make_day", [awkward_day, mixed_day])
def test_the_search_serves_all_it_can_at_the_least_cost_within_the_rules(make_day):
    faults = {seed: fault for seed in range(30) if (fault := search_fault(make_day(seed)))}
    assert faults == {}
