"""The three tabs beside the real map."""

import random
from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QHBoxLayout, QWidget

from gui.editors.fleet.tab import FleetEditor
from gui.editors.suppliers.tab import SuppliersEditor
from gui.editors.traffic.tab import TrafficEditor
from gui.views.canvas import RouteCanvas
from tdvrp.model import Project
from tdvrp.model.defaults import blank_day
from tests.days import RULES, plan_of, random_day
from tests.gui.editors.driving import AWKWARD_NAMES, LEFT, click, click_cell, drag, fill, press, shown, steps, type_text


@pytest.fixture
def panes(qtbot, document):
    panes = QWidget()
    panes.canvas = canvas = RouteCanvas(document)
    panes.suppliers = SuppliersEditor(document, canvas)
    panes.fleet, panes.traffic = FleetEditor(document, canvas), TrafficEditor(document, canvas)
    layout = QHBoxLayout(panes)
    for pane in (panes.suppliers, panes.fleet, panes.traffic, canvas):
        layout.addWidget(pane, 1)
    return shown(qtbot, panes, width=1600)


def test_a_day_is_built_from_nothing_and_undone(panes, document):
    def click_map(x, y):
        QTest.mouseClick(panes.canvas.viewport(), LEFT, pos=QPoint(x, y))

    start = Project(problem=blank_day())
    document.open(start)
    fill(panes.fleet.depot.position, "41.17, -8.64")
    click(panes.suppliers.add_button)
    for text, key in [("Mill", "Tab"), ("8-12", "Tab"), ("300", "Return")]:
        type_text(text)
        press(key)
    press("Ctrl+M")
    click_map(250, 200)
    assert panes.suppliers.table.hasFocus()
    click(panes.traffic.zone_button)
    for corner in [(60, 150), (340, 150), (200, 450)]:
        click_map(*corner)
    press("Return")
    (mill,), (zone,) = document.problem.suppliers, document.problem.traffic.zones
    assert (mill.name, mill.windows, mill.weight, len(zone.outline)) == ("Mill", ((480, 720),), 300, 3)
    schedule = document.evaluator.schedule(plan_of([mill.id]))
    assert 0 < schedule.distance < 50
    assert not schedule.violations
    assert len(steps(document)) == 7
    document.undo_stack.setIndex(0)
    assert document.project == start


@pytest.mark.parametrize("seed", range(2))
def test_no_run_of_clumsy_input_raises_or_escapes_undo(panes, document, monkeypatch, seed):
    monkeypatch.setattr("gui.editors.suppliers.tab.show_error", lambda *_: None)
    draw = random.Random(seed)
    day = replace(random_day(seed, 5, RULES), real_units=seed % 2 == 0)
    start = Project(problem=day, plan=plan_of(["S1", "S2"], ["S3"]))
    document.open(start)
    texts = [*AWKWARD_NAMES, "", "0", "-1", "7", "1e400", "nan", "9" * 30, "8-12", "22-2", "5-5", "12-8", "S2", "3, 4"]
    keys = ["Del", "Ins", "Esc", "Up", "Down", "Left", "Right", "Shift+Down", "Shift+Left", "Shift+Right"]
    suppliers, fleet, traffic = panes.suppliers, panes.fleet, panes.traffic
    buttons = [suppliers.add_button, suppliers.skip_button, fleet.copy_button, fleet.delete_button, traffic.add_button]
    fleet.vehicle.more.click()
    for column in suppliers.table.rows.choice.offered:
        suppliers.table.show_column(column.key, True)
    fields = [field for field in (*fleet.vehicle.fields, *fleet.depot.fields, suppliers.search) if field.isVisible()]

    def use_table():
        table = draw.choice([suppliers.table, traffic.table])
        if rows := table.model().rowCount():
            click_cell(table, draw.randrange(rows), draw.randrange(table.model().columnCount()))
            QApplication.clipboard().setText("\n".join("\t".join(draw.choices(texts, k=3)) for _ in range(2)))
            press(draw.choice([*keys, "Ctrl+V", "Ctrl+A", "Ctrl+Shift+Down", "F8"]))
            type_text(draw.choice(texts))
            press("Return")

    def use_strip():
        strip = draw.choice([suppliers.bars, traffic.plot])
        if strip.isEnabled():
            drag(strip, *((draw.randrange(-20, 420), draw.randrange(1, strip.height())) for _ in range(2)))
            press(*draw.choices(keys, k=3))

    actions = [
        use_table,
        use_table,
        use_strip,
        lambda: fill(draw.choice(fields), draw.choice(texts)),
        lambda: click(draw.choice(buttons)),
        document.undo_stack.undo,
    ]
    for _ in range(40):
        draw.choice(actions)()
    assert document.undo_stack.count() > 0
    fill(suppliers.search, "")
    document.undo_stack.setIndex(0)
    assert document.project == start
    assert suppliers.table.rows.rowCount() == 5
