"""However long the names are, no dialog, menu, banner or bar outgrows a small screen."""

from dataclasses import replace

import pytest
from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import (
    QApplication,
    QCheckBox,
    QComboBox,
    QDialog,
    QFileDialog,
    QFormLayout,
    QMenu,
    QPushButton,
    QWidget,
)

from gui.widgets import messages
from gui.widgets.banner import Banner
from gui.widgets.long_text import elided
from gui.widgets.style import PlannerStyle
from tdvrp.model import Plan, Project, Route, SpeedCurve, Traffic, VehicleType, Zone
from tdvrp.replanning.events import Failed, OutOfService
from tdvrp.replanning.recording import record
from tests.days import line_day
from tests.gui.desk import QUICK

SCREEN = QSize(1366, 740)
NAMES = {"one word": "Wm" * 300, "many words": " ".join(["Wide Meadow Mill"] * 60)}


def long_day(name):
    day = line_day(name=name)
    suppliers = [
        replace(one, name=f"{one.id} {name}", address=name, contact=name, notes=name, needs={name}, counts={name: 1})
        for one in day.suppliers
    ]
    fleet = [VehicleType(name=f"{n} {name}", count=1, driver=f"{name} {n}", trips=2, capacity=(150,)) for n in "123"]
    zone = Zone(name=name, outline=[(0, 0), (9, 0), (9, 9)], curve=SpeedCurve(changes=[600], factors=[1, 0.5]))
    depot = replace(day.depot, name=name, address=name)
    day = replace(
        day, suppliers=suppliers, fleet=fleet, depot=depot, traffic=Traffic(name=name, zones=[zone]),
        other_depots=[replace(depot, id="far", position=(50, 0))],
    )  # fmt: skip
    routes = [Route(vehicle_type=van.name, stops=stops) for van, stops in zip(fleet, ("AB", "C"), strict=False)]
    return Project(problem=day, plan=Plan(routes=routes), search=QUICK)


class Tape:
    """Measures all that opens. `too_large` names the culprits, and `kinds` has each class of window that was seen."""

    def __init__(self):
        self.kinds, self.too_large = set(), set()

    def measure(self, widget):
        size = widget.sizeHint() if isinstance(widget, QMenu) else widget.size().expandedTo(widget.minimumSizeHint())
        self.kinds.add(type(widget).__name__)
        if size.boundedTo(SCREEN) != size:
            parts = widget.findChildren(QWidget)
            wide = {type(part).__name__ for part in parts if part.minimumSizeHint().width() > SCREEN.width() / 2}
            self.too_large.add(f"{type(widget).__name__} {widget.windowTitle()[:30]} {size.toTuple()} {sorted(wide)}")

    def measure_and_close(self, dialog):
        for choice in (None, *dialog.findChildren(QComboBox)[:1]):
            if choice:
                choice.setCurrentIndex(0)
                getattr(dialog, "refresh", list)()
            if dialog.layout():
                dialog.layout().activate()
            self.measure(dialog)
        dialog.close()


def commands_in(menu, tape):
    menu.aboutToShow.emit()
    tape.measure(menu)
    for command in menu.actions():
        yield from commands_in(command.menu(), tape) if command.menu() else [command]


@pytest.fixture(autouse=True)
def planner_style(qapp):
    if not isinstance(qapp.style(), PlannerStyle):
        qapp.setStyle(PlannerStyle())


@pytest.fixture
def tape(dialogs, monkeypatch):
    tape = Tape()
    dialogs.answers = [tape.measure_and_close] * 1000
    for question in ("getOpenFileName", "getSaveFileName", "getOpenFileNames"):
        monkeypatch.setattr(QFileDialog, question, lambda *_: ("", ""))
    monkeypatch.setattr("gui.output.printers.printer_names", lambda: [NAMES["one word"]])
    return tape


@pytest.mark.parametrize("name", NAMES.values(), ids=NAMES)
def test_every_command_fits_the_screen(qtbot, window, tape, name):
    morning = long_day(name)
    setbacks = [Failed("A"), OutOfService(morning.problem.fleet[1].label(1))]
    for project in (morning, record(morning, 495, setbacks)):
        window.files.show_day(project)
        window.document.select(["B"], 0)
        menus = [entry.menu() for entry in window.menuBar().actions()]
        for command in [command for menu in menus for command in commands_in(menu, tape)]:
            if command.isEnabled() and command.text().endswith("…"):
                command.trigger()
                qtbot.waitUntil(lambda: not window.document.searching)
                for other in QApplication.topLevelWidgets():
                    if other.isVisible() and other is not window:
                        tape.measure_and_close(other)
        for tabs in (window.panes.editors, window.panes.results):
            for page in range(tabs.count()):
                tabs.setCurrentIndex(page)
                QApplication.processEvents()
                tape.measure(window)
        for menu in window.findChildren(QMenu):
            menu.aboutToShow.emit()
            tape.measure(menu)
    assert {"DepartureDialog", "NewOrderDialog", "ReplanDialog", "PrintPreview", "SettingsDialog"} <= tape.kinds
    assert not tape.too_large, "\n".join(sorted(tape.too_large))


@pytest.mark.parametrize("name", NAMES.values(), ids=NAMES)
def test_the_questions_about_a_sheet_fit_the_screen(window, tape, tmp_path, name):
    sheets = {
        "ConfirmDialog": f"name,lat,lon,weight,{name}\ndepot,41.1,-8.6,,\n{name},41.2,-8.6,{name},{name}\n",
        "DepotDialog": f"name,lat,lon,load,service_minutes\n{name},41.1,-8.6,5,5\nB {name},41.2,-8.6,5,5\n",
        "UpdateDialog": f"id,name,weight\nA,{name},5\nB,B {name},6\n",
    }
    for kind, text in sheets.items():
        if kind == "UpdateDialog":
            window.files.show_day(long_day(name))
        (path := tmp_path / f"{name[:100].strip()}.csv").write_text(text, encoding="utf-8")
        window.open_file(path)
        assert kind in tape.kinds
    assert not tape.too_large, "\n".join(sorted(tape.too_large))


@pytest.mark.parametrize("name", NAMES.values(), ids=NAMES)
def test_any_dialog_message_or_banner_fits_the_screen(qtbot, tape, name):
    dialog, choice, label, banner = QDialog(), QComboBox(), messages.plain_label(), Banner("warning")
    qtbot.addWidget(dialog)
    choice.addItem(name)
    form = QFormLayout(dialog)
    form.addRow(name, QPushButton("Change"))
    for widget in (choice, label, banner, QCheckBox(name), QPushButton(name)):
        form.addRow(widget)
    dialog.show()
    label.setText(name)
    banner.say([name] * 5)
    tape.measure_and_close(dialog)
    messages.show_error(None, name, "\n".join([name] * 20))
    messages.ask_for_item(dialog, name, name, [name])
    assert tape.kinds == {"QDialog", "QMessageBox", "QInputDialog"} and not tape.too_large, tape.too_large


def test_text_that_does_not_fit_keeps_both_ends_and_other_text_stays_whole(qapp):
    metrics, name = QDialog().fontMetrics(), f"Van {NAMES['one word']}x7"
    for flags in (0, Qt.TextFlag.TextWordWrap):
        shown = elided(name, metrics, 300, flags)
        assert shown.startswith("Van Wm") and "…" in shown and shown.endswith("x7")
    assert elided(NAMES["many words"], metrics, 300, Qt.TextFlag.TextWordWrap) == NAMES["many words"]
    assert messages.menu_text(name) == f"{name[:40]}…{name[-39:]}"
