import re
import sys
from types import SimpleNamespace
from unittest.mock import Mock

from PySide6.QtWidgets import QApplication, QMenu

from gui.app import create_application
from gui.shell.help import GuideWindow, show_about
from gui.widgets.theme import choose_theme
from resources.samples import SAMPLES
from tdvrp.solver import priority
from tests.gui.desk import open_day, start_planner
from tests.gui.editors.driving import press


def test_an_unexpected_error_is_logged_and_shown_once_and_leaves_the_day_open(own_home):
    process = start_planner("""
        from tests.gui.desk import Dialogs, open_day, orders
        dialogs = window.dialogs = Dialogs()
        open_day(window, "AB", "CD")
        def fail():
            return 1 / 0
        def report(box):
            box.close()
            fail_again()
        def fail_again():
            QTimer.singleShot(0, fail)
            QTimer.singleShot(200, lambda: (print(len(dialogs.seen), *orders(window), dialogs.seen[0]), window.close()))
        dialogs.answers = [report]
        QTimer.singleShot(0, fail)
    """)
    try:
        output, errors = process.communicate(timeout=120)
    finally:
        process.kill()
    assert (process.returncode, errors) == (0, "")
    assert output.startswith("1 AB CD Something unexpected went wrong (ZeroDivisionError)")
    assert "Traceback" in (own_home / "data" / "planner.log").read_text(encoding="utf-8")


def test_the_views_follow_a_change_of_colours(window):
    open_day(window, "AB", "CD")
    before, space = QApplication.palette(), window.panes
    try:
        for choice in ("dark", "light"):
            choose_theme(choice)
            QApplication.processEvents()
            for view in (space.canvas, space.timeline, space.routes.tree):
                picture = view.grab().toImage()
                assert (picture.pixelColor(4, picture.height() - 4).lightness() < 60) == (choice == "dark")
    finally:
        QApplication.setPalette(before)


def test_help_shows_the_guide(window):
    press("F1")
    guide = window.findChild(GuideWindow)
    assert guide.isVisible() and "Insert at best place" in guide.page.toPlainText()
    pictures = re.findall(r'<img src="(.+?)"', guide.page.toHtml())
    assert len(pictures) == 5 and not any(guide.page.loadResource(2, name).isNull() for name in pictures)


def test_a_file_dropped_on_the_icon_opens_and_two_are_refused(window, dialogs, monkeypatch):
    monkeypatch.setattr(window.preparation, "begin", lambda: None)
    window.start(*(sample.path for sample in SAMPLES))
    assert dialogs.seen == ["Drop one saved day, or the sheets of one day, with one street map at most."]
    assert not window.has_day
    window.start(SAMPLES[0].path)
    assert len(window.document.problem.suppliers) == 40


def test_no_two_commands_share_a_shortcut(window):
    open_day(window)
    actions = {action for menu in window.findChildren(QMenu) for action in menu.actions()}
    shortcuts = [keys.toString() for action in actions for keys in action.shortcuts()]
    assert "Ctrl+P" in shortcuts
    assert len(shortcuts) == len(set(shortcuts))


def test_about_gives_qts_copyright(window, dialogs):
    show_about(window)
    assert "copyright © The Qt Company Ltd." in dialogs.seen[0]


def test_on_windows_threads_wait_a_whole_millisecond_and_do_not_spin(window, monkeypatch):
    system, before = Mock(), sys.getswitchinterval()
    monkeypatch.setattr(priority, "sys", SimpleNamespace(platform="win32", setswitchinterval=sys.setswitchinterval))
    monkeypatch.setattr(priority, "ctypes", system)
    try:
        create_application()
        assert int(sys.getswitchinterval() * 1000) == 1
    finally:
        sys.setswitchinterval(before)
    system.WinDLL("winmm").timeBeginPeriod.assert_called_once_with(1)
