import pytest
from PySide6.QtWidgets import QMessageBox, QVBoxLayout, QWidget

from gui.roads.controller import RoadsController
from gui.roads.source_dialog import SourceDialog
from gui.session.background import stop_all_jobs
from gui.session.document import Document
from gui.views.canvas import RouteCanvas
from tdvrp.model import Project
from tests.days import plan_of, with_supplier
from tests.roads.fixtures import city, prepared_city, prepared_town, town, town_file  # noqa: F401
from tests.roads.town import town_day


class Desk(QWidget):
    def __init__(self, qtbot):
        super().__init__()
        self.qtbot, self.messages = qtbot, []
        self.document = Document(Project(problem=town_day(), plan=plan_of("ABDC")))
        self.canvas = RouteCanvas(self.document)
        QVBoxLayout(self).addWidget(self.canvas)
        self.roads = RoadsController(self.document, self.canvas, self)
        self.roads.message.connect(self.messages.append)
        self.resize(700, 500)
        self.show()

    def settle(self):
        self.qtbot.wait(10)
        self.qtbot.waitUntil(lambda: self.roads.progress is None and self.roads.table_updater.is_idle, timeout=60_000)
        self.qtbot.wait(10)

    def open(self, problem, **more):
        self.document.open(Project(problem=problem, **more))
        self.settle()

    def save(self):
        self.document.saved.emit()

    def told(self):
        (box,) = [box for box in self.findChildren(QMessageBox) if box.isVisible()]
        box.accept()
        return box.text()

    def move_supplier(self, name, position):
        self.document.edit_problem("move", with_supplier(self.document.problem, name, position=position))
        self.settle()

    def choose(self, kind, text=""):
        self.roads.source_action.trigger()
        dialog = next(dialog for dialog in self.findChildren(SourceDialog) if dialog.isVisible())
        if text:
            dialog.fields[kind].setText(text)
        dialog.options[kind].click()
        dialog.accept()
        return dialog


@pytest.fixture
def desk(qtbot):
    desk = Desk(qtbot)
    qtbot.addWidget(desk, before_close_func=lambda desk: (desk.settle(), stop_all_jobs()))
    return desk
