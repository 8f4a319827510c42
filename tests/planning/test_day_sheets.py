"""A sheet of one day's loads, where a site has several calls or is not on show."""

import pytest

from tdvrp.model import Point, Supplier
from tdvrp.planning.closing import close_day
from tdvrp.planning.day_sheets import as_a_sheet_sees, with_day_sheet
from tdvrp.planning.deriving import day_on
from tdvrp.planning.splitting import with_loads_split
from tdvrp.replanning.updating import compare_with_sheet
from tests.planning.firm import MON, TUE, dated, due, firm, planned, problem_on, supplier


class Sheet:
    def __init__(self, rows):
        self.suppliers, self.blank = rows, {row.id: frozenset() for row in rows}
        self.fields = frozenset({"id", "load"})


def updated(workspace, date, *rows, is_dated=False, skip_gone=True):
    day = day_on(workspace, date)
    update = compare_with_sheet(as_a_sheet_sees(day, is_dated=is_dated), Sheet(rows))
    return with_day_sheet(workspace, day, update, is_dated=is_dated, skip_gone=skip_gone)


def row(site, load, **fields):
    return Supplier(id=site, load=(load,), **fields)


@pytest.mark.parametrize("skip_gone", [False, True])
@pytest.mark.parametrize(("load", "calls"), [(700, [700]), (1700, [1000, 700]), (2900, [1000, 1000, 900])])
def test_a_load_is_shared_among_the_parts_of_a_split_order(load, calls, skip_gone):
    workspace = firm(supplier("A", 2400))
    workspace = with_loads_split(workspace, day_on(workspace, MON), ["A"])
    workspace = updated(workspace, MON, row("A", load), skip_gone=skip_gone)
    assert list(due(workspace, MON).values()) == calls
    assert sum(due(workspace, TUE).values()) == 2400


@pytest.mark.parametrize(("rows", "calls"), [([row("A", 100)], [800]), ([row("A", 800)], [700, 800]), ([], [700])])
def test_goods_that_have_piled_up_into_two_calls_stay_due(rows, calls):
    workspace = close_day(planned(firm(supplier("A", 700), supplier("B")), MON, "B"), MON)
    assert list(due(updated(workspace, TUE, *rows, row("B", 20)), TUE).values()) == [*calls, 20]


@pytest.mark.parametrize("is_dated", [False, True])
def test_a_row_finds_a_site_that_is_not_on_show_and_a_stranger_with_its_id_does_not(is_dated):
    workspace = close_day(planned(firm(dated("A", 100, MON), supplier("B")), MON, "AB"), MON)
    stranger = row("A", 70, name="Elm Yard", position=Point(3, 3))
    for new, gate in (
        (row("A", 70), ("A", "Alder Mill", (10, 0))),
        (row("7", 70, name="alder mill"), ("A", "Alder Mill", (10, 0))),
        (stranger, ("A-2", "Elm Yard", (3, 3))),
    ):
        problem = problem_on(updated(workspace, TUE, new, is_dated=is_dated), TUE)
        assert [(one.id, one.name, one.position) for one in problem.suppliers if one.weight == 70] == [gate]
