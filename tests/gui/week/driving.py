"""What a dispatcher does with many days."""

from dataclasses import replace

from PySide6.QtWidgets import QApplication

from gui.session.document import State
from tests.gui.desk import QUICK
from tests.planning.firm import MON


def show(window, workspace, date=MON):
    register = workspace.register
    workspace = workspace.with_register(replace(register, base=replace(register.base, search=QUICK)))
    window.files.show_day(State.on(workspace, date))
    QApplication.processEvents()


def answer(dialogs, command, *steps, seen=None):
    """Runs the command, and takes the steps in its dialog. One that will not close is noted and cancelled."""

    def fill(dialog):
        try:
            for step in steps:
                step(dialog)
            if dialog.isVisible():
                dialog.accept_button.click()
            if seen is not None:
                seen.append(dialog.fault.text())
        finally:
            if dialog.isVisible():
                dialog.reject()

    dialogs.answers = [fill]
    command.trigger() if hasattr(command, "trigger") else command.click()
    assert not dialogs.answers


def due(window):
    problem = window.document.problem
    return {one.id: one.weight for one in problem.suppliers if problem.is_active(one)}


def strip(window):
    return [button.text() for button in window.day.dates.days if button.isVisible()]


def type_into_table(window, supplier_id, key, text):
    model = window.panes.suppliers.table.model()
    model.write("type", {supplier_id: {key: text}})


def crew(window):
    schedule = window.document.schedule
    return [(route.label, route.driver, "".join(route.route.stops)) for route in schedule.routes if route.stops]
