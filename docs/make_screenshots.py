"""Redraws the pictures in resources/pictures from the real window: python docs/make_screenshots.py"""

from __future__ import annotations

import datetime
import os
import sys
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtGui import QPainter, QPixmap
from PySide6.QtWidgets import QApplication, QWidget

ROOT = Path(__file__).resolve().parents[1]
MONDAY = datetime.date(2027, 3, 1)
NOON = 12 * 60.0
sys.path.insert(0, str(ROOT))


def main() -> None:
    from tdvrp.folders import cache_folder

    os.environ.setdefault("TDVRP_KERNEL_CACHE", str(cache_folder() / "kernels"))
    os.environ.setdefault("QT_SCALE_FACTOR", "1.5")
    if sys.platform == "linux":
        os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    # An empty profile keeps the user's own colours, layout and recent files out of the picture.
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home:
        os.environ["TDVRP_HOME"] = home
        for name, picture in photographs():
            path = ROOT / "resources" / "pictures" / f"{name}.png"
            if not picture.save(str(path)):
                raise SystemExit(f"{path} could not be written.")


def photographs() -> Iterator[tuple[str, QPixmap]]:
    from gui.app import create_application
    from gui.output.preview import PrintPreview
    from gui.shell.window import MainWindow
    from gui.widgets.theme import choose_theme
    from resources.samples import SAMPLES
    from tdvrp.exports.pack.layout import Pack
    from tdvrp.model import SearchSettings
    from tdvrp.planning.closing import close_day
    from tdvrp.planning.starting import workspace_of
    from tdvrp.replanning.advancing import advance
    from tdvrp.replanning.events import Failed
    from tdvrp.replanning.recording import record

    create_application()
    choose_theme("light")
    window = MainWindow()
    window.showNormal()
    window.resize(1366, 820)
    window.open_file(SAMPLES[-1].path)
    space, document = window.panes, window.document
    space.setSizes([500, 230])

    def plan() -> None:
        """A fixed number of generations gives the same picture on any computer."""
        document.show(replace(document.project, search=SearchSettings(generations=40, threads=1)))
        window.search.plan.trigger()
        wait_until(lambda: document.plan and not document.searching)
        document.show(replace(document.project, search=SearchSettings()))
        wait_until(lambda: document.risk)
        window.statusBar().clearMessage()

    plan()
    yield "window", photograph(window)

    document.undo_stack.setClean()
    window.open_file(SAMPLES[1].path)
    plan()
    space.show_tab(space.fleet)
    fleet = photograph(space.editors)
    space.show_tab(space.suppliers)
    table = space.suppliers.table
    table.scrollTo(table.rows.index(0, table.rows.column_of("deliver")))
    table.horizontalScrollBar().setValue(table.columnWidth(1) + table.columnWidth(0) - table.names.room)
    yield "editors", side_by_side(fleet, photograph(space.editors))

    preview = PrintPreview(Pack(document.project), "A4", window)
    preview.resize(1000, 640)
    preview.summary_box.setChecked(False)
    preview.show()
    yield "printing", photograph(preview)
    preview.close()

    window.resize(1200, 700)
    space.editors.hide()
    space.setSizes([450, 130])
    document.edit("set the time", advance(document.project, NOON))
    wait_until(lambda: document.risk)
    yield "today", photograph(window)

    failed = [Failed(route.stops[0]) for route in document.plan.routes[:2]]
    workspace = close_day(workspace_of(record(document.project, NOON, failed), MONDAY), MONDAY)
    document.edit_workspace("close the day", workspace, workspace.present_date)
    window.week.orders.trigger()
    space.setSizes([380, 150])
    plan()
    yield "week", photograph(window)
    document.undo_stack.setClean()
    window.close()


def photograph(widget: QWidget) -> QPixmap:
    for _ in range(3):
        QApplication.processEvents()
    return widget.grab()


def side_by_side(left: QPixmap, right: QPixmap) -> QPixmap:
    both = QPixmap(left.width() + right.width(), left.height())
    both.setDevicePixelRatio(left.devicePixelRatio())
    with QPainter(both) as painter:
        painter.drawPixmap(0, 0, left)
        painter.drawPixmap(round(left.deviceIndependentSize().width()), 0, right)
    return both


def wait_until(holds: Callable[[], object]) -> None:
    while not holds():
        pause = QEventLoop()
        QTimer.singleShot(100, pause.quit)
        pause.exec()


if __name__ == "__main__":
    main()
