"""A mapping is a value: it is applied without guessing, saved, and used for the next file."""

import ast
import dataclasses
import json
from pathlib import Path

import pytest

import tdvrp
from tdvrp.cli import main
from tdvrp.errors import InputError
from tdvrp.formats.grids.grid import Grid
from tdvrp.formats.grids.reader import read_grids
from tdvrp.formats.sheet.template import write_template
from tdvrp.importing import columns
from tdvrp.importing.applying import apply as applying
from tdvrp.importing.applying import stops
from tdvrp.importing.applying.apply import apply
from tdvrp.importing.mapping import ColumnMapping, Mapping, SheetMapping
from tdvrp.importing.mapping_file import decode_mapping, encode_mapping
from tdvrp.importing.options import ReadOptions
from tdvrp.importing.suggesting import headers
from tdvrp.importing.suggesting.suggest import suggest
from tdvrp.model import Plan, Route, Supplier
from tdvrp.model.fields import declare
from tests.formats.sheet.books import DEPOT, ROWS, SUPPLIERS, as_text, as_xlsx, changed, sheet

FROZEN = Path(__file__).parents[1] / "fixtures" / "version-1.tdvrpm"
FIRM = {
    "Clients": [["Ref", "N", "E", "Kind", "Fri"], ["Y", 40.4, -3.7, "", ""], ["7", 40.5, -3.6, "Kiosk", "8-11"]],
    "Lines": [["Who", "A", "B", "When"], [7, "1.250", 2, "03/07/2031"]],
}


def by_hand(*fields, **sheet_details):
    own = (one if isinstance(one, ColumnMapping) else ColumnMapping(field=one) for one in fields)
    return Mapping(sheets=(SheetMapping(role="sites", columns=tuple(own), **sheet_details),))


def test_applying_imports_nothing_that_guesses():
    for path in Path(applying.__file__).parent.glob("*.py"):
        modules = [node.module for node in ast.walk(ast.parse(path.read_bytes())) if isinstance(node, ast.ImportFrom)]
        assert not [module for module in modules if "suggesting" in module], path


def test_only_the_mapping_counts_whatever_the_headers_say():
    grid = Grid("", [["load", "lon", "lat", "name"], ["Mill", 40.4, -3.7, 2]])
    mapping = by_hand("name", "lat", "lon", ColumnMapping(field="load", unit="t"), choices={"coordinates": "degrees"})
    (one,) = apply(mapping, [grid], ReadOptions(depot=DEPOT)).problem.suppliers
    assert (one.name, one.position, one.weight) == ("Mill", (-3.7, 40.4), 2000)


@pytest.mark.parametrize(
    ("column", "cell", "option"),
    [
        (ColumnMapping(field="load"), "5", "weight_unit"),
        (ColumnMapping(field="load", unit="kg"), "1.250", "decimal"),
        (ColumnMapping(field="open"), "480", "time_unit"),
        (ColumnMapping(field="service_minutes"), "15", "service_unit"),
        (ColumnMapping(field="by_date"), "03/04/2031", "date_order"),
        (ColumnMapping(field="type"), "delivery", "types"),
    ],
)
def test_what_the_mapping_leaves_open_is_asked_and_never_guessed(column, cell, option):
    mapping = by_hand("address", column)
    reading = apply(mapping, [Grid("", [["a", "b"], ["1 Elm St", cell]])], ReadOptions(depot=DEPOT))
    assert [fault.option for fault in reading.faults] == [option]


def test_the_frozen_mapping_file_still_reads_its_workbook(read):
    problem = read.problem(as_xlsx(**FIRM), mapping=FROZEN)
    assert (problem.depot.id, str(problem.date)) == ("Y", "2031-03-07")
    assert problem.suppliers == (
        Supplier(id="7", position=(-3.6, 40.5), deliver=3250, windows=[(480, 660)], service=12, days={4}),
    )
    mapping = decode_mapping(FROZEN.read_bytes())
    assert decode_mapping(encode_mapping(mapping)) == mapping


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"version": 1', '"version": 2', "newer version"),
        ("tdvrp-mapping", "other", "not a saved mapping"),
        ('"load"', '"cargo"', "no column"),
        ('"t"', '"minutes"', "no unit"),
        ('"sheets"', '"sheets', "damaged"),
    ],
)
def test_a_bad_mapping_file_is_refused_by_name(read, tmp_path, old, new, cause):
    (path := tmp_path / "bad.tdvrpm").write_text(FROZEN.read_text("utf-8").replace(old, new), encoding="utf-8")
    with pytest.raises(InputError, match=cause) as caught:
        tdvrp.read(read.save(as_xlsx(**FIRM)), mapping=path)
    assert caught.value.path == str(path)


@pytest.fixture
def saved(read, tmp_path):
    """A mapping for a sheet whose column Q7 is the load in tonnes."""
    flags = ["--column", "load=Q7", "--weight-unit", "t", "--depot", "40.4168,-3.7038", "--service-minutes", "7"]
    path = tmp_path / "firm.tdvrpm"
    assert main(["check", str(read.save(sheet("id,Q7", "a,0.5"))), *flags, "--save-mapping", str(path)]) == 0
    return path


def test_flags_are_saved_in_the_mapping_and_columns_may_move(read, saved):
    problem = read.problem([["Friday"], *(row[::-1] for row in sheet("id,Q7", "b,1.5"))], mapping=saved)
    assert (problem.depot.position, problem.suppliers[0].weight, problem.suppliers[0].service) == (DEPOT, 1500, 7)
    assert read.suppliers(sheet("id,Q7", "b,2"), mapping=saved, weight_unit="kg")[0].weight == 2


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        (sheet("id,Q7,Colour", "b,1,red"), '"Colour" is new'),
        (sheet("id,Q8", "b,1"), '"Q8" stands where "Q7" was'),
        (sheet("id", "b"), '"Q7" is gone'),
        ([["Address"], ["1 Elm St"]], "other headers"),
    ],
)
def test_a_changed_layout_asks_about_the_change_only(read, saved, rows, cause):
    (fault,) = read.error(rows, mapping=saved).faults
    assert cause in fault.cause


def test_saving_a_mapping_never_replaces_another_file(read):
    path = read.save(ROWS)
    assert "not a mapping" in str(read.error(ROWS, save_mapping=path))
    assert path.read_text("utf-8") == as_text(ROWS)


def test_the_command_line_prints_the_account(read, capsys):
    rows = sheet("Supplier,Weight (t),Colour,days", "Mill,1.5,red,Mon-Fri", "Forge,2,red,Mon-Fri")
    book = as_xlsx(Stops=rows, Vans=[["name", "count", "capacity"], ["Van", 5, 3000]], Chat=[["Hello"]])
    assert main(["check", str(read.save(book)), "--depot", "40.4,-3.7"]) == 0
    said = capsys.readouterr().err
    for part in (
        "2 sites, 2 orders, 3,500 kg, 5 vans, Monday to Friday",
        '"Weight (t)" is load (tonnes)',
        '"Colour"',
        '"Chat"',
    ):
        assert part in said


def test_a_fleet_and_drivers_may_come_in_files_of_their_own(read, tmp_path, capsys):
    (fleet := tmp_path / "a.csv").write_text(
        "id,max_weight_kg,lat,lon\nV1,1600,40.4,-3.7\nV2,900,40.4,-3.7\n", encoding="utf-8"
    )
    (crew := tmp_path / "b.csv").write_text("name,phone,vehicle\nAna,0611,V2\n", encoding="utf-8")
    path = read.save(as_xlsx(Day=ROWS, Fleet=[["name", "capacity"], ["Old", 5]]))
    assert [(van.name, van.capacity) for van in tdvrp.read(path, fleet=fleet).fleet] == [
        ("V1", (1600,)),
        ("V2", (900,)),
    ]
    assert main(["check", str(path), "--fleet", str(fleet), "--fleet", str(crew), "--json"]) == 0
    assert [van["driver"] for van in json.loads(capsys.readouterr().out)["fleet"]] == ["", "Ana"]
    fleet.write_text("id,max_weight_kg\nV1,lots\n", encoding="utf-8")
    assert 'sheet "a.csv", row 2' in str(read.error(ROWS, fleet=fleet))
    for text in ("", "name,capacity\n", "Dear all\nHello\n"):
        fleet.write_text(text, encoding="utf-8")
        with pytest.raises(InputError, match=r"a\.csv: The file lists no vehicles"):
            tdvrp.read(path, fleet=fleet)


def test_our_template_sample_and_exports_need_no_confirmation(read, tmp_path):
    problem = read.problem(ROWS)
    paths = [tmp_path / name for name in ("plan.csv", "plan.xlsx")]
    for path in paths:
        tdvrp.write(path, problem, Plan(routes=[Route(stops=[one.id for one in SUPPLIERS])]))
        assert [(one.id, one.weight) for one in tdvrp.read(path).suppliers] == [
            (one.id, one.weight) for one in SUPPLIERS
        ]
    write_template(blank := tmp_path / "blank.xlsx")
    for path in (*paths, blank, Path(tdvrp.__file__).parents[1] / "resources" / "samples" / "small-day.csv"):
        mapping = suggest(read_grids(path))
        assert (mapping.is_ours, mapping.doubts) == (True, ()), path
    assert not suggest(read_grids(read.save(changed(load=["Weight", "", 1, 2, 3])))).is_ours


def test_a_newly_declared_field_is_read_with_no_change_here(read, monkeypatch):
    @dataclasses.dataclass(frozen=True, kw_only=True)
    class Wider(Supplier):
        gate_code: str = declare("", "text", "Gate code")
        toll: float = declare(0.0, "number", "Toll")

    def forget():
        columns.columns_for.cache_clear()
        headers.vocabulary_of.cache_clear()

    with monkeypatch.context() as patch:
        for module in (columns, stops):
            patch.setattr(module, "Supplier", Wider)
        forget()
        try:
            (one,) = read.suppliers(sheet("Gate code,toll", "0042,3.5"), depot=DEPOT)
        finally:
            patch.undo()
            forget()
    assert (one.gate_code, one.toll, one.weight) == ("0042", 3.5, 0)
