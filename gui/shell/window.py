"""The main window, which joins the controllers to the views."""

from __future__ import annotations

import gc
from collections.abc import Callable
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QByteArray, QEvent, QSize, Qt, QTimer, Signal
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDragLeaveEvent, QDropEvent, QPaintEvent
from PySide6.QtWidgets import QApplication, QMainWindow, QStackedWidget

from gui.planning.preparation import Preparation
from gui.planning.wording import one_line
from gui.session.background import stop_all_jobs
from gui.session.preferences import settings
from gui.shell.controllers import Controllers
from gui.shell.menus import Menus
from gui.shell.status import StatusBar
from gui.shell.welcome import WelcomePage
from gui.widgets import messages
from gui.widgets.actions import commit_typing
from gui.widgets.file_choice import (
    accept_as_copy,
    local_files,
)
from gui.widgets.icons import recolour_icons
from tdvrp.display.dates import long_date
from tdvrp.errors import InputError

if TYPE_CHECKING:
    from gui.shell.day_page import DayPage
    from gui.shell.panes import Panes

_FIRST_SIZE = QSize(1500, 920)


class MainWindow(QMainWindow):
    painted = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._controllers = controllers = Controllers(self)
        self.document, self.planner, self.files = controllers.document, controllers.planner, controllers.files
        self.edits, self.plan_actions = controllers.edits, controllers.plan_actions
        self.search, self.output, self.today = controllers.search, controllers.output, controllers.today
        self.week = controllers.week
        self.preparation = Preparation(self)
        self.welcome = WelcomePage(self.files)
        self.status = StatusBar(self.document, self.planner, self.preparation)
        self.pages = QStackedWidget()
        self.pages.addWidget(self.welcome)
        self.setCentralWidget(self.pages)
        self.setStatusBar(self.status)
        self.menus = Menus(self, controllers, self.edit_settings, self.learn_traffic)
        self._connect()
        self._show_title()
        self._restore_layout()
        self.setAcceptDrops(True)
        self.welcome.sample_button.setFocus()

    @property
    def has_day(self) -> bool:
        return self.pages.currentWidget() is not self.welcome

    @cached_property
    def day(self) -> DayPage:
        """Built on first use, since loading its libraries takes longer than all the rest of starting."""
        from gui.shell.day_page import DayPage

        day = DayPage(self._controllers)
        self.pages.addWidget(day)
        self.menus.add_day_menus(day.roads.menu, day.panes)
        for source in (day.roads, day.panes.canvas):
            source.message.connect(self.status.say)
        self.files.day_opened.connect(day.begin_day)
        day.panes.traffic.trip_log_dropped.connect(self.learn_traffic, Qt.ConnectionType.QueuedConnection)
        # The libraries' objects live for ever, and looking through them for rubbish would make edits stutter.
        gc.freeze()
        return day

    @property
    def panes(self) -> Panes:
        return self.day.panes

    def start(self, *paths: Path) -> None:
        """What waits until the window is on screen. `paths` were double-clicked, or dropped on the program's icon."""
        self.day.ensurePolished()
        self.preparation.begin()
        self.files.offer_recovery()
        if paths:
            self._open_dropped(list(paths))

    def open_file(self, path: Path) -> None:
        """A street map is added to the open day; anything else replaces it."""
        if not self.day.roads.accepts(path):
            self.files.open(path)
        elif self.has_day:
            self.planner.stop_now()
            self.day.roads.open_file(path)
        else:
            text = f"{path.name} is a street map. Open your supplier sheet first, then drop the map again."
            messages.show_error(self, "There is no day yet", text)

    def edit_settings(self) -> None:
        from gui.editors.settings import SettingsDialog

        commit_typing()
        dialog = SettingsDialog(self.document, self)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.open()

    def learn_traffic(self, path: str) -> None:
        from gui.analysis.learn_dialog import learn_from_trips

        if path and _is_a_day(path):
            self.files.open(Path(path))
        else:
            learn_from_trips(self, self.document, path)

    def _connect(self) -> None:
        for source in (self.files, self.edits, self.planner, self.output, self.today, self.week):
            source.message.connect(self.status.say)
        for signal in (self.files.changed, self.document.problem_changed, self.document.undo_stack.cleanChanged):
            signal.connect(self._show_title)
        self.files.about_to_open.connect(self._turn_to_day)
        self.files.autosave.failed.connect(self._warn)
        self.preparation.failed.connect(self._warn)
        self.document.refused.connect(self._explain_refusal, Qt.ConnectionType.QueuedConnection)
        self.document.overruled.connect(self.status.say)
        self.planner.failed.connect(self._show_failure)

    def _turn_to_day(self) -> None:
        self.pages.setCurrentWidget(self.day)
        self.menus.enable_day()

    def _show_title(self) -> None:
        name = one_line(self.files.name).replace("[*]", "[*][*]")
        state = " (read-only)" if self.document.file and self.document.file.is_read_only else ""
        state += f" – {long_date(self.document.day.date)}" if self.document.day else ""
        self.setWindowTitle(f"{name}[*]{state} – " * self.has_day + QApplication.applicationName())
        self.setWindowModified(self.has_day and not self.document.undo_stack.isClean())

    def _show_failure(self, text: str) -> None:
        messages.show_error(self, "The day could not be planned", text)

    def _explain_refusal(self, reason: str) -> None:
        messages.show_error(self, "That cannot be changed", reason)

    def _warn(self, text: str) -> None:
        self.day.notice.say([text])
        self.status.say(text)

    def _restore_layout(self) -> None:
        geometry = settings().value("layout/window")
        if not (isinstance(geometry, QByteArray) and self.restoreGeometry(geometry)):
            room = self.screen().availableSize()
            self.resize(_FIRST_SIZE.boundedTo(room))
            if self.size() != _FIRST_SIZE:
                self.setWindowState(Qt.WindowState.WindowMaximized)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if local_files(event.mimeData()) and accept_as_copy(event):
            self.welcome.drop_zone.light(True)

    def dragLeaveEvent(self, event: QDragLeaveEvent) -> None:
        self.welcome.drop_zone.light(False)

    def dropEvent(self, event: QDropEvent) -> None:
        self.welcome.drop_zone.light(False)
        accept_as_copy(event)
        # The program that the files came from waits for the drop to end, so no question may be asked during it.
        QTimer.singleShot(0, self, partial(self._open_dropped, local_files(event.mimeData())))

    def _open_dropped(self, paths: list[Path]) -> None:
        maps = [path for path in paths if self.day.roads.accepts(path)]
        days = [path for path in paths if path not in maps]
        if len(maps) > 1 or (len(days) > 1 and any(path.suffix.lower().startswith(".tdvrp") for path in days)):
            text = "Drop one saved day, or the sheets of one day, with one street map at most."
            messages.show_error(self, "One day at a time", text)
            return
        self.activateWindow()
        before = self.document.project
        if len(days) > 1:
            self.files.open(days[0], together=days[1:])
        elif days:
            self.open_file(days[0])
        if maps and (not days or self.document.project is not before):
            self.open_file(maps[0])

    def paintEvent(self, event: QPaintEvent) -> None:
        self.painted.emit()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange:
            recolour_icons(self)

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.files.may_drop_work():
            event.ignore()
            return
        settings().setValue("layout/window", self.saveGeometry())
        if self.has_day:
            self.panes.save_layout()
        self.files.close()
        # The stack signals as it is destroyed, when its listeners may be gone.
        self.document.undo_stack.blockSignals(True)
        self.document.undo_stack.setClean()
        self.hide()
        stop_all_jobs()


def _is_a_day(path: str) -> bool:
    """Tells a supplier sheet that happened to be dropped on the Traffic tab from a log of trips."""
    from tdvrp.formats.trips.reader import read_trips
    from tdvrp.importing.loading import load

    def is_read_by(reader: Callable[[str], object]) -> bool:
        try:
            reader(path)
        except InputError:
            return False
        return True

    return is_read_by(load) and not is_read_by(read_trips)
