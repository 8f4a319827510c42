import datetime

import pytest
from PySide6.QtCore import QEvent, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.gui.desk import Dialogs


@pytest.fixture(autouse=True)
def set_clock(monkeypatch):
    """Sets the computer's time as the window sees it. It starts at night, far from any time that a test types."""

    def set_to(text):
        monkeypatch.setattr("gui.under_way.actions._computer_time", lambda: datetime.datetime.fromisoformat(text))

    set_to("2021-06-01 03:00")
    return set_to


@pytest.fixture
def dialogs(qapp):
    dialogs = Dialogs()
    yield dialogs
    dialogs.timer.stop()


@pytest.fixture
def new_window(qtbot, dialogs):
    from gui.shell.window import MainWindow

    windows = []

    def make():
        windows.append(window := MainWindow())
        window.showNormal()
        window.resize(1366, 740)
        window.activateWindow()
        qtbot.waitUntil(window.isActiveWindow)
        # Qt takes a key as held until the next input, and Shift left over from a test changes how a file opens.
        QTest.keyRelease(window.windowHandle(), Qt.Key.Key_Shift)
        assert QApplication.queryKeyboardModifiers() == Qt.KeyboardModifier.NoModifier
        return window

    yield make
    for window in windows:
        dialogs.answers = ["Don't save"]
        window.close()
        window.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


@pytest.fixture
def window(new_window):
    return new_window()
