import re

from PySide6.QtWidgets import QApplication, QMenu

from gui.shell.help import GuideWindow
from gui.widgets.theme import choose_theme
from resources.samples import SAMPLES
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
    before, space = QApplication.palette(), window.workspace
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
    assert len(pictures) == 4 and not any(guide.page.loadResource(2, name).isNull() for name in pictures)


def test_a_file_dropped_on_the_icon_opens_and_two_are_refused(window, dialogs, monkeypatch):
    monkeypatch.setattr(window.preparation, "begin", lambda: None)
    window.start(*(sample.path for sample in SAMPLES))
    assert dialogs.seen == ["Drop one sheet, with one street map at most."] and not window.has_day
    window.start(SAMPLES[0].path)
    assert len(window.document.problem.suppliers) == 40


def test_no_two_commands_share_a_shortcut(window):
    open_day(window)
    actions = {action for menu in window.findChildren(QMenu) for action in menu.actions()}
    shortcuts = [keys.toString() for action in actions for keys in action.shortcuts()]
    assert "Ctrl+P" in shortcuts
    assert len(shortcuts) == len(set(shortcuts))
