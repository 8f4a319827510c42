"""What a dispatcher does at the window: drops, drags, presses Plan, and answers questions."""

import os
import subprocess
import sys
import textwrap
import warnings
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QMimeData, QObject, QPoint, QPointF, Qt, QTimer, QUrl
from PySide6.QtGui import QDragEnterEvent, QDragMoveEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QFileDialog, QMessageBox, QProgressDialog

from gui.importing.progress import ProgressDialog
from gui.views.dragging import Dragged, pack
from tdvrp.model import Project, SearchSettings
from tests.days import line_day, plan_of

QUICK = SearchSettings(generations=3, threads=1)
ENDLESS = SearchSettings(time_limit=600, threads=1)
# The first search of a run may have to compile.
PATIENCE_MS = 600_000


class Dialogs(QObject):
    """Presses the next of `answers` in each message box, and closes any other dialog. `seen` has their texts.

    Progress dialogs, which appear only on a slow machine, are left alone.
    """

    def __init__(self):
        super().__init__()
        self.answers, self.seen = [], []
        self.timer = QTimer(self, interval=5)
        self.timer.timeout.connect(self._answer)
        self.timer.start()

    def _answer(self):
        if (box := QApplication.activeModalWidget()) and not isinstance(box, QProgressDialog | ProgressDialog):
            self.seen.append(box.text() if isinstance(box, QMessageBox) else box.windowTitle())
            if self.answers:
                answer = self.answers.pop(0)
                answer(box) if callable(answer) else next(one for one in box.buttons() if one.text() == answer).click()
            else:
                box.close()


def open_day(window, *routes, day=None, search=QUICK):
    project = Project(problem=day or line_day(), plan=plan_of(*routes) if routes else None, search=search)
    window.files.show_day(project)
    QApplication.processEvents()


def use_search(window, search):
    window.document.edit("change the effort", replace(window.document.project, search=search))


def run(qtbot, window, action):
    action.trigger()
    assert window.document.searching
    qtbot.waitUntil(lambda: not window.document.searching, timeout=PATIENCE_MS)


def orders(window):
    return ["".join(route.stops) for route in window.document.plan.routes]


def drop(widget, data, at, action=Qt.DropAction.CopyAction):
    held = (action, data, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier)
    # Newer Qt prefers a QPointF, which older Qt does not take.
    with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
        events = QDragEnterEvent(at, *held), QDragMoveEvent(at, *held), QDropEvent(QPointF(at), *held)
    for event in events:
        QApplication.sendEvent(widget, event)
    QApplication.processEvents()


def drop_files(window, *paths, on=None):
    """Through the native window, so that Qt picks the widget as it would for a real drop."""
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(path)) for path in paths])
    at = on.mapTo(window, on.rect().center()) if on else QPoint(300, 300)
    drop(window.windowHandle(), data, at)
    QApplication.processEvents()
    if QApplication.activeWindow() is None:
        # A slow reading shows its progress, and off screen no window manager hands the focus back afterwards.
        window.activateWindow()
        QApplication.processEvents()


def drop_stops(window, view, ids, at):
    drop(view.viewport(), pack(window.document, Dragged(list(ids))), at, Qt.DropAction.MoveAction)


def choose_file(monkeypatch, path):
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(path), ""))


def start_planner(script, **environment):
    """A process of its own, in which `script` runs with `window` open."""
    program = textwrap.dedent("""
        import sys
        from PySide6.QtCore import QTimer
        import gui.app, gui.shell.window
        def start(window, *paths, start=gui.shell.window.MainWindow.start):
            exec(sys.argv[1], {"window": window, "start": start, "QTimer": QTimer})
        gui.shell.window.MainWindow.start = start
        sys.exit(gui.app.main([]))
    """)
    return subprocess.Popen(
        [sys.executable, "-c", program, textwrap.dedent(script)],
        cwd=Path(__file__).parents[2],
        env={**os.environ, "QT_QPA_PLATFORM": "offscreen", "PYTHONUTF8": "1", **environment},
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        encoding="utf-8",
    )
