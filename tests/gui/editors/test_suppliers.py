from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QTextDocumentFragment
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from gui.editors.cell_table import FAULT_ROLE
from gui.editors.suppliers.tab import SuppliersEditor
from tdvrp.display.colours import route_colour
from tdvrp.model import LegTable, Point, Project, Roads
from tdvrp.model.defaults import blank_day
from tests.days import line_day, plan_of, random_day, with_supplier
from tests.gui.editors.driving import (
    AWKWARD_NAMES,
    LEFT,
    click,
    click_cell,
    drag,
    fill,
    press,
    shown,
    steps,
    type_cell,
    type_text,
)

NAME, HOURS, LOAD = range(3)
CTRL = Qt.KeyboardModifier.ControlModifier


@pytest.fixture
def editor(qtbot, document, canvas):
    return shown(qtbot, SuppliersEditor(document, canvas))


@pytest.fixture
def errors(monkeypatch):
    told = []
    monkeypatch.setattr("gui.editors.suppliers.tab.show_error", lambda parent, title, text: told.append(text))
    return told


def cell(editor, row, column, role=Qt.ItemDataRole.DisplayRole):
    return editor.table.rows.index(row, column).data(role)


def column_texts(editor, column=NAME):
    return [cell(editor, row, column) for row in range(editor.table.rows.rowCount())]


def put(editor, row, key, text):
    type_cell(editor.table, row, editor.table.rows.column_of(key), text)


def paste(text, keys="Ctrl+V"):
    QApplication.clipboard().setText(text)
    press(keys)


@pytest.mark.parametrize(
    ("key", "text", "field", "value"),
    [
        ("hours", "8-12, 14-17:30", "windows", ((480, 720), (840, 1050))),
        ("hours", "22:00-01:30", "windows", ((1320, 1530),)),
        ("weight", "12,5 kg", "load", (12.5,)),
        ("volume", "2.5", "load", (100, 2.5)),
        ("service", "1 h 05 min", "service", 65),
        ("needs", "Tail-lift, chilled", "needs", {"tail lift", "chilled"}),
        ("priority", "3", "priority", 3),
        ("y", "7.5", "position", (10, 7.5)),
        ("x", "3, 4", "position", (3, 4)),
        *((key, "007 text", key, "007 text") for key in ("name", "id", "address", "contact", "phone", "notes")),
    ],
)
def test_each_column_is_typed_as_one_undo_step(editor, document, key, text, field, value):
    start = document.project
    put(editor, 0, key, text)
    assert getattr(document.problem.suppliers[0], field) == value
    assert len(steps(document)) == 1
    assert document.project.plan_is_stale == (text != "007 text")
    document.undo_stack.undo()
    assert document.project == start


def test_name_hours_and_load_fit_the_pane(editor, document):
    document.open(Project(problem=with_supplier(line_day(), "A", windows=[(480, 720), (840, 1050)])))
    assert editor.width() == 400
    assert sum(map(editor.table.columnWidth, (NAME, HOURS, LOAD))) <= editor.table.viewport().width()


def test_a_bad_cell_is_kept_with_its_cause_until_mended(editor, document):
    put(editor, 1, "weight", "heavy")
    assert cell(editor, 1, LOAD) == "heavy"
    assert '"heavy" is not a usable number' in cell(editor, 1, LOAD, FAULT_ROLE)
    assert "Until then 100 counts" in editor.status.text()
    assert steps(document) == []
    put(editor, 0, "weight", "5")
    assert "1 bad cell" in editor.status.text()
    press("F8")
    type_text("250")
    press("Return")
    assert document.problem.supplier("B").weight == 250
    assert cell(editor, 1, LOAD, FAULT_ROLE) is None


def test_the_cause_does_not_push_its_row_out_of_view(editor, document):
    document.open(Project(problem=random_day(0, 40)))
    put(editor, 39, "hours", "whenever the gate happens to be open, which is most mornings")
    assert editor.table.viewport().rect().contains(editor.table.visualRect(editor.table.currentIndex()))


def test_escape_drops_a_bad_cell(editor):
    put(editor, 0, "weight", "-4")
    assert "from 0 up" in editor.status.text()
    press("Esc")
    assert cell(editor, 0, LOAD) == "100"


def test_opening_a_cell_and_leaving_it_does_not_round_it(editor, document):
    document.open(Project(problem=with_supplier(line_day(), "A", windows=[(480.25, 720.75)])))
    click_cell(editor.table, 0, HOURS)
    press("Return", "Return")
    assert steps(document) == []


def test_typing_survives_a_better_plan_arriving(editor, document):
    click_cell(editor.table, 0, LOAD)
    type_text("12")
    document.preview(plan_of("ABCD"))
    type_text("3")
    press("Return")
    assert document.problem.supplier("A").weight == 123


def test_typing_changes_every_selected_row(editor, document):
    click_cell(editor.table, 0, HOURS)
    click_cell(editor.table, 2, HOURS, CTRL)
    type_text("9-11")
    press("Return")
    assert column_texts(editor, HOURS) == ["09:00–11:00", "any time", "09:00–11:00", "any time"]
    assert steps(document) == ["change opening hours"]


def test_an_edit_after_sorting_and_searching_reaches_the_right_supplier(editor, document):
    for supplier_id, name in zip("ABCD", ["Unit 9", "Łódź unit", "Unit 10", "Mill"], strict=True):
        document.edit_problem("name", with_supplier(document.problem, supplier_id, name=name))
    document.select("C")
    QTest.mouseClick(editor.table.horizontalHeader().viewport(), LEFT, pos=QPoint(30, 8))
    assert column_texts(editor) == ["Mill", "Unit 9", "Unit 10", "Łódź unit"]
    assert [one.id for one in editor.table.selected_suppliers()] == ["C"] == list(document.selection.suppliers)
    editor.table.setFocus()
    press("Ctrl+F")
    type_text("lodz")
    press("Return")
    assert editor.status.text() == "1 of 4 suppliers"
    put(editor, 0, "weight", "7")
    assert [one.weight for one in document.problem.suppliers] == [100, 7, 100, 100]


def test_selection_is_shared_both_ways(editor, document):
    click_cell(editor.table, 1, LOAD)
    press("Shift+Down")
    assert document.selection.suppliers == {"B", "C"}
    document.select("AD", route=1)
    assert list(editor.table.selected_cells()) == [0, 3]
    assert document.selection.route == 1


def test_delete_removes_suppliers_by_name_and_clears_other_cells(editor, document):
    click_cell(editor.table, 1, LOAD)
    press("Del", "Left", "Left", "Down", "Del")
    assert [(one.id, one.weight) for one in document.problem.suppliers] == [("A", 100), ("B", 0), ("D", 100)]
    assert document.plan == plan_of("AB", "D")
    assert steps(document) == ["clear cells", "delete 1 supplier"]
    document.undo_stack.undo()
    assert column_texts(editor) == [f"Supplier {letter}" for letter in "ABCD"]


def test_skipping_by_button_key_and_tick(editor, document):
    document.select("AB")
    click(editor.skip_button)
    assert document.plan == plan_of("", "CD")
    click_cell(editor.table, 0, NAME)
    press("Ctrl+K")
    click_cell(editor.table, 3, editor.table.rows.column_of("skipped"))
    press("Space")
    assert [one.skipped for one in document.problem.suppliers] == [False, True, False, True]


def test_a_new_id_is_followed_by_the_plan_and_the_road_table(editor, document):
    table = LegTable(kind="matrix", ids=tuple("ABCD"), distance=np.full((5, 5), 3.0))
    document.open(replace(document.project, problem=line_day(roads=Roads(table=table))))
    put(editor, 0, "id", "B")
    assert 'Another supplier has the id "B"' in editor.status.text()
    put(editor, 0, "id", "Z")
    assert document.plan == plan_of("ZB", "CD")
    assert document.selection.suppliers == {"Z"}
    assert document.schedule.routes[0].distance == 9
    assert not editor.table.rows.bad_cells


def test_each_supplier_wears_its_route_colour(editor):
    icons = [cell(editor, row, NAME, Qt.ItemDataRole.DecorationRole) for row in (0, 2)]
    colours = [icon.pixmap(12).toImage().pixelColor(6, 6).name().upper() for icon in icons]
    assert colours == [route_colour(0), route_colour(1)]


def test_a_new_supplier_is_marked_until_it_is_placed(editor, document, canvas):
    document.open(Project(problem=blank_day()))
    click(editor.add_button)
    type_text("Mill")
    press("Return")
    assert "1 without a position" in editor.status.text()
    press("Ctrl+M")
    assert canvas.prompt == "Click where Mill is."
    canvas.answer(Point(-8.6, 41.1))
    assert document.problem.suppliers[0].position == (-8.6, 41.1)
    assert editor.status.text() == "1 supplier"
    assert steps(document) == ["add a supplier", "change name", "place a supplier"]


def test_half_a_position_waits_for_the_other_half(editor, document):
    document.open(Project(problem=blank_day()))
    click(editor.add_button)
    press("Esc")
    put(editor, 0, "y", "41,150")
    assert "longitude is missing" in editor.status.text()
    put(editor, 0, "x", "-800")
    assert "off the map" in editor.status.text()
    put(editor, 0, "x", "-8.6")
    assert document.problem.suppliers[0].position == (-8.6, 41.15)
    assert not editor.table.rows.bad_cells


def test_pasted_cells_land_on_cells_and_run_on_into_new_rows(editor, document):
    click_cell(editor.table, 2, HOURS)
    paste("8-12, 14-16\t1\r\nnever\t2\r\n9-10\t3\r\n")
    assert column_texts(editor, HOURS)[2:] == ["08:00–12:00, 14:00–16:00", "never", "09:00–10:00"]
    assert [one.weight for one in document.problem.suppliers] == [100, 100, 1, 2, 3]
    assert cell(editor, 3, HOURS, FAULT_ROLE)
    assert steps(document) == ["paste suppliers"]


def test_one_pasted_value_fills_the_selection(editor, document):
    click_cell(editor.table, 0, LOAD)
    press("Shift+Down", "Shift+Down")
    paste("40\r\n")
    assert [one.weight for one in document.problem.suppliers] == [40, 40, 40, 100]


def test_one_column_pasted_with_its_heading_keeps_its_rows(editor, document):
    click_cell(editor.table, 0, LOAD)
    paste("Load\r\n1\r\n2\r\n")
    assert [one.weight for one in document.problem.suppliers] == [1, 2, 100, 100]


def test_a_new_row_with_a_bad_cell_is_skipped(editor, document):
    editor.table.setFocus()
    paste("Mill\t8-12\t50\nForge\t8-12\tlots\n")
    assert [(one.name, one.skipped) for one in document.problem.suppliers[4:]] == [("Mill", False), ("Forge", True)]
    assert "1 row with bad cells will be skipped" in editor.status.text()


def test_rows_with_headings_are_added_by_their_headings(editor, document):
    click_cell(editor.table, 0, NAME)
    paste("x\ty\tLoad\tName\tOpen\tClose\r\n5\t6\t70\tMill\t08:00\t12:00\r\n")
    mill = document.problem.suppliers[4]
    assert (mill.name, mill.position, mill.load, mill.windows) == ("Mill", (5, 6), (70,), ((480, 720),))
    assert document.problem.suppliers[:4] == line_day().suppliers
    assert steps(document) == ["paste suppliers"]


def test_a_block_too_wide_is_refused_whole(editor, document, errors):
    click_cell(editor.table, 0, editor.table.rows.column_of("phone"))
    paste("1\t2\t3")
    assert "3 columns" in errors[0]
    assert steps(document) == []


@pytest.mark.parametrize("name", AWKWARD_NAMES)
def test_names_stay_text_through_typing_tooltips_copy_and_paste(editor, document, name):
    put(editor, 0, "name", name)
    assert cell(editor, 0, NAME) == name
    assert name in QTextDocumentFragment.fromHtml(cell(editor, 0, NAME, Qt.ItemDataRole.ToolTipRole)).toPlainText()
    put(editor, 0, "weight", name)
    assert name in editor.status.text()
    assert editor.status.textFormat() == Qt.TextFormat.PlainText
    press("Esc")
    document.select()
    document.select("A")
    press("Ctrl+C", "Ctrl+Shift+V")
    assert not QApplication.clipboard().text().startswith("=")
    assert document.problem.suppliers[4] == replace(document.problem.suppliers[0], id="5", name=name)


def test_hours_are_dragged_as_bars(editor, document):
    bars = editor.bars
    document.select("AB")

    def drag_times(start, end):
        drag(bars, (bars.x_of(start), 12), (bars.x_of(end), 12))
        return document.problem.supplier("B").windows

    assert drag_times(540, 660) == ((540, 660),)
    assert drag_times(660, 720) == ((540, 720),)
    assert drag_times(600, 570) == ((510, 690),)
    assert drag_times(840, 960) == ((510, 690), (840, 960))
    assert bars.chosen == 1
    assert drag_times(840, 660) == ((510, 960),)
    assert steps(document) == ["change opening hours"] * 5
    assert [bool(one.windows) for one in document.problem.suppliers] == [True, True, False, False]
    QTest.mouseDClick(bars, LEFT, pos=QPoint(round(bars.x_of(700)), 12))
    assert document.problem.supplier("B").windows == ()


def test_bars_work_by_keyboard_and_a_drag_can_be_called_off(editor, document):
    document.select("A")
    editor.bars.setFocus()
    press("Ins", "Right", "Shift+Right", "Ctrl+Right")
    assert document.problem.supplier("A").windows == ((510, 630),)
    drag(editor.bars, (editor.bars.x_of(570), 12), (editor.bars.x_of(800), 12), release=False)
    press("Esc")
    QTest.mouseRelease(editor.bars, LEFT)
    assert editor.bars.value == document.problem.supplier("A").windows == ((510, 630),)


def test_the_meaning_of_hours_is_stated(editor, document):
    assert "must start" in editor.meaning.text()
    document.edit_problem("change", replace(document.problem, finish_by_closing=True))
    assert "must finish" in editor.meaning.text()


def test_benchmark_files_use_plain_numbers(editor, document):
    document.open(Project(problem=line_day(real_units=False)))
    put(editor, 0, "hours", "8-12, 912.5-967")
    assert document.problem.supplier("A").windows == ((8, 12), (912.5, 967))
    assert cell(editor, 0, HOURS) == "8–12, 912.5–967"


def test_tab_leaves_the_table(editor):
    fill(editor.search, "")
    press("Tab", "Tab")
    assert editor.bars.hasFocus()
