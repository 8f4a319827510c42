import pytest

from resources.samples import SAMPLE_SHEET, SAMPLES
from tdvrp import Plan, evaluate, read
from tdvrp.formats.loading import load


@pytest.mark.parametrize(("sample", "size"), [(SAMPLES[0], 40), (SAMPLES[-1], 200)], ids=["small", "busy"])
def test_a_sample_is_an_unplanned_day_with_traffic_whose_suppliers_can_all_be_served(sample, size):
    project = load(sample.path).project
    day = project.problem
    assert (project.plan, len(day.suppliers), len({one.name for one in day.suppliers})) == (None, size, size)
    assert day.traffic.zones and any(len(one.windows) > 1 for one in day.suppliers)
    assert [entry.reason for entry in evaluate(day, Plan()).unassigned if entry.impossible] == []


def test_the_sample_sheet_is_the_small_day():
    sheet, day = read(SAMPLE_SHEET), read(SAMPLES[0].path)
    assert (sheet.depot, sheet.suppliers) == (day.depot, day.suppliers)
