import datetime
from dataclasses import fields, replace

import pytest
from PySide6.QtCore import QPoint

from gui.editors.suppliers.tab import SuppliersEditor
from tdvrp.model import Depot, Project, Supplier
from tdvrp.model.fields import columns_of
from tests.days import line_day, plan_of, random_day, with_supplier, with_van
from tests.gui.editors.driving import click, click_cell, press, shown, steps, type_cell

TYPED = {
    "deliver": ("40 kg", "deliver", (40,)),
    "deliver_volume": ("1.5", "deliver", (0, 1.5)),
    "counts:pallets": ("3", "counts", {"pallets": 3}),
    "deliver_counts:parcels": ("12", "deliver_counts", {"parcels": 12}),
    "due_at_depot": ("3 pm", "due_at_depot", 900),
    "ready_at_depot": ("9:30", "ready_at_depot", 570),
    "setup": ("5", "setup", 5),
    "grace": ("15 min", "grace", 15),
    "only_vehicles": ("Van 1, van 2", "only_vehicles", {"Van 1", "van 2"}),
    "usual_vehicle": ("Van 2", "usual_vehicle", "Van 2"),
    "days": ("Mon-Wed, Fri", "days", {0, 1, 2, 4}),
}


@pytest.fixture
def editor(qtbot, document, canvas):
    return shown(qtbot, SuppliersEditor(document, canvas))


def keys(editor):
    return [column.key for column in editor.table.rows.columns]


def entry(editor, title):
    editor.columns_menu.fill()
    return next(one for one in editor.columns_menu.actions() if one.text() == title)


def put(editor, row, key, text):
    if key not in keys(editor):
        entry(editor, next(one.title for one in editor.table.rows.choice.offered if one.key == key)).trigger()
    type_cell(editor.table, row, editor.table.rows.column_of(key), text)


@pytest.mark.parametrize("key", TYPED)
def test_a_rule_column_is_asked_for_typed_cleared_and_undone(editor, document, key):
    start, (text, field, value) = document.project, TYPED[key]
    assert key not in keys(editor)
    put(editor, 0, key, text)
    typed = document.project
    assert typed.problem == with_supplier(start.problem, "A", **{field: value})
    assert typed.plan_is_stale
    put(editor, 0, key, "")
    assert (document.problem, key in keys(editor), len(steps(document))) == (start.problem, True, 2)
    document.open(start)
    plain = keys(editor)
    document.open(typed)
    assert set(keys(editor)) - set(plain) == {key}


def test_every_field_has_a_column_and_survives_the_others(editor, document):
    texts = {key: text for key, (text, _, _) in TYPED.items()}
    texts |= {"hours": "9-12, 2-4", "weight": "5", "volume": "2", "service": "7", "needs": "cold", "priority": "2"}
    texts |= {"x": "3, 4"} | {field.key: "text" for field in columns_of(Supplier) if field.kind == "text"}
    for key, text in texts.items():
        put(editor, 0, key, text)
    supplier, blank = document.problem.suppliers[0], Supplier(id="blank")
    unset = {field.name for field in fields(Supplier) if getattr(supplier, field.name) == getattr(blank, field.name)}
    assert unset == {"skipped", "fault", "usual_grace"}
    assert (supplier.deliver, supplier.windows) == ((40, 1.5), ((540, 720), (840, 960)))
    document.select([supplier.id], route=0)
    document.select()
    document.select([supplier.id])
    press("Ctrl+C", "Ctrl+Shift+V")
    assert document.problem.suppliers[-1] == replace(supplier, id="5")


def test_only_an_empty_column_can_be_put_away(editor):
    put(editor, 0, "grace", "10")
    assert not entry(editor, "Grace, min").isEnabled()
    put(editor, 0, "grace", "")
    put(editor, 1, "grace", "soon")
    entry(editor, "Grace, min").trigger()
    assert "grace" not in keys(editor)
    assert editor.table.rows.cells_to_mend() == []


def test_sorting_and_widths_stay_with_their_columns(editor, document):
    document.open(Project(problem=with_supplier(line_day(), "C", service=1)))
    rows, table = editor.table.rows, editor.table
    table.setColumnWidth(rows.column_of("service"), 133)
    click_cell(table, 0, rows.column_of("service"))
    press("Ctrl+Shift+Down")
    entry(editor, "Deliver, kg").trigger()
    assert table.horizontalHeader().sortIndicatorSection() == rows.column_of("service") == 4
    assert (rows.supplier_at(0).id, table.columnWidth(4)) == ("C", 133)


def test_a_unit_of_any_name(editor, document, monkeypatch):
    monkeypatch.setattr("gui.widgets.messages.ask_for_text", lambda *_: " Roll  cages")
    entry(editor, "Another unit…").trigger()
    put(editor, 0, "counts:roll cages", "2")
    assert document.problem.collected(document.problem.supplier("A")) == (100, 0, 2)


def test_a_tie_to_nobody_in_the_fleet_is_a_bad_cell(editor, document):
    document.open(Project(problem=with_van(line_day(), count=1, driver="Ana")))
    for name in ("Anna", "Van 2"):
        put(editor, 0, "only_vehicles", name)
        assert f'no van or driver "{name}"' in editor.status.text()
    put(editor, 0, "only_vehicles", "ana")
    assert document.problem.supplier("A").only_vehicles == {"ana"}


def test_a_supplier_cannot_take_a_depots_id(editor, document):
    document.open(Project(problem=line_day(other_depots=[Depot(id="north")])))
    put(editor, 0, "id", "north")
    assert (steps(document), editor.status.is_fault) == ([], True)


def test_another_weekday_takes_the_supplier_off_its_route(editor, document):
    document.open(Project(problem=line_day(date=datetime.date(2027, 3, 2)), plan=plan_of("AB", "CD")))
    put(editor, 0, "days", "Mon")
    assert document.plan == plan_of("B", "CD")
    assert "1 on other weekdays" in editor.status.text()


@pytest.mark.parametrize(("way", "skipped"), [("mended_button", False), ("dismiss_button", True), ("Ctrl+K", False)])
def test_a_faulty_row_shows_its_fault_until_mended_or_dismissed(editor, document, way, skipped):
    fault = 'The load "lots" is not a number.'
    document.open(Project(problem=with_supplier(line_day(), "C", skipped=True, fault=fault)))
    assert "1 faulty row" in editor.status.text()
    editor.table.setFocus()
    press("F8")
    put(editor, 2, "phone", "12")
    assert editor.offers.isVisible() and fault in editor.offers.note.text()
    press(way) if "+" in way else click(getattr(editor.offers, way))
    assert (document.problem.supplier("C").fault, document.problem.supplier("C").skipped) == ("", skipped)
    assert not editor.offers.isVisible()
    document.undo_stack.undo()
    assert document.problem.supplier("C").fault == fault


def test_a_load_above_the_largest_van_is_split_if_the_user_agrees(editor, document):
    assert not editor.offers.isVisible()
    put(editor, 1, "weight", "2500")
    assert "Supplier B" in editor.offers.note.text() and len(document.problem.suppliers) == 4
    click(editor.offers.split_button)
    parts = [one.weight for one in document.problem.suppliers if one.position == (20, 0)]
    assert (len(parts), sum(parts)) == (3, pytest.approx(2500)) and max(parts) <= 1000
    assert not editor.offers.isVisible()
    assert steps(document) == ["change load", "split 1 load"]


def test_names_stay_in_view_beside_a_far_column(editor, document):
    table = editor.table
    document.open(Project(problem=random_day(0, 60)))
    assert not table.names.isVisible()
    click_cell(table, 50, table.rows.column_of("notes"))
    press(*["Left"] * 6)
    cell = table.visualRect(table.currentIndex())
    assert table.names.isVisible() and cell.left() >= table.names.width()
    assert table.names.indexAt(QPoint(5, cell.center().y())) == table.rows.index(50, 0)
