from dataclasses import replace

import pytest

from resources.samples import SAMPLES
from tdvrp.cli import main
from tdvrp.importing.loading import load
from tdvrp.model import Depot, Problem, Supplier
from tdvrp.model.far_places import far_places

TOWN = [(0, 0), (0.05, 0), (0, 0.05), (0.05, 0.05)]


def day(depot, *positions, **more):
    suppliers = [Supplier(id=str(number), position=at) for number, at in enumerate(positions, 1)]
    return Problem(depot=Depot(id="D", position=depot), suppliers=suppliers, **more)


def far_ids(problem):
    return [far.place.id for far in far_places(problem)]


def test_one_wrong_degree_is_found_with_its_distance():
    (far,) = far_places(day(*TOWN, (0, 1.05)))
    assert (far.place.id, far.km) == ("4", pytest.approx(111.2, abs=0.1))


@pytest.mark.parametrize(
    ("problem", "ids"),
    [
        (day((0, 1), *TOWN), ["D"]),
        (day(*TOWN, (0, 1), (0, 1)), ["4", "5"]),
        (day(*TOWN, (0, 1), (40, 0)), ["4", "5"]),
        (day(*TOWN[:2], (0, 1)), ["2"]),
        (day(*TOWN, (0, 50), geographic=False), ["4"]),
        (day(*TOWN, (0, 0.3)), []),
        (day(*TOWN, (0, 1), (0.05, 1)), []),
        (day((0, 0), (1, 0), (0, 1), (1, 1), (0, 2.5)), []),
        (day((179.99, 0), (179.95, 0), (179.9, 0), (179.92, 0), (-179.99, 0)), []),
        (day((0, 0), (0, 1), None), []),
        (day(*TOWN, (0, 50), geographic=False, real_units=False), []),
    ],
)
def test_only_a_lone_position_is_far(problem, ids):
    assert far_ids(problem) == ids


def test_a_skipped_supplier_is_not_questioned():
    problem = day(*TOWN, (0, 1))
    assert far_ids(replace(problem, suppliers=[replace(one, skipped=True) for one in problem.suppliers])) == []


def test_no_sample_is_questioned():
    assert [far_ids(load(sample.path).project.problem) for sample in SAMPLES] == [[]] * len(SAMPLES)


def test_the_command_line_asks_in_a_note(tmp_path, capsys):
    rows = "D,depot,52.6,-1.2\nA,supplier,52.65,-1.2\nB,supplier,52.6,-1.1\nC,supplier,53.65,-1.2\n"
    (sheet := tmp_path / "day.csv").write_text("id,type,lat,lon\n" + rows)
    assert main(["check", str(sheet)]) == 0
    assert "Note: Is C in the right place? It is 111" in capsys.readouterr().err
