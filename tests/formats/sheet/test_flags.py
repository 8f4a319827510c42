import pytest

from tdvrp.cli.sheet_options import read_options
from tdvrp.errors import InputError
from tdvrp.importing.loading import load
from tdvrp.storage.project.file import encode_project
from tests.formats.sheet.books import DEPOT, ROWS, SUPPLIERS


def test_the_flags_in_the_error_read_a_sheet_with_no_headers(read):
    flags = read.error(ROWS[1:]).faults[0].remedy.rstrip(".").split(" --column ")[1:]
    assert load(read.path, read_options(columns=flags)).project.problem.suppliers == SUPPLIERS


def test_the_depot_is_latitude_first_but_x_first_on_a_flat_grid(read):
    on_earth = load(read.save([ROWS[0], *ROWS[2:]]), read_options(depot="40.4168,-3.7038"))
    assert on_earth.project.problem.depot.position == DEPOT
    flat = load(read.save("x,y\n10,20\n30,75\n"), read_options(depot="5,60"))
    assert flat.project.problem.depot.position == (5, 60)


def test_a_project_takes_a_depot_and_names_the_flags_that_it_ignores(read):
    saved = encode_project(read.loaded(ROWS).project)
    loaded = load(read.save(saved), read_options(depot="40.5,-3.5", sheet="Day"))
    assert (loaded.kind, loaded.project.problem.depot.position) == ("project", (-3.5, 40.5))
    assert "--sheet" in loaded.notes[0]


@pytest.mark.parametrize(
    "flags", [{"depot": "41"}, {"depot": "nan,1"}, {"columns": ["lat"]}, {"time_unit": "weeks"}, {"depot_row": 0}]
)
def test_bad_flags_are_refused(flags):
    with pytest.raises(InputError):
        read_options(**flags)
