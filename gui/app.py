"""Starts the planner."""

from __future__ import annotations

import logging
import signal
import sys
from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QApplication

from gui.session.background import stop_all_jobs
from gui.session.region import follow_system
from gui.shell.unexpected import catch_unexpected_errors, log_path, start_logging
from gui.widgets.icons import app_icon
from gui.widgets.messages import show_error
from gui.widgets.style import PlannerStyle
from gui.widgets.theme import apply_theme
from tdvrp.exports.pack.qt_start import allow_for_wine
from tdvrp.solver.priority import switch_threads_often
from tdvrp.solver.warm_up import compile_if_asked

NAME = "Pickup Route Planner"


def create_application() -> QApplication:
    allow_for_wine()
    existing = QApplication.instance()
    application = existing if isinstance(existing, QApplication) else QApplication(sys.argv[:1])
    application.setApplicationName(NAME)
    if not isinstance(application.style(), PlannerStyle):
        application.setStyle(PlannerStyle())
    application.setWindowIcon(app_icon())
    apply_theme()
    switch_threads_often()
    return application


def main(argv: Sequence[str] | None = None) -> int:
    """`argv` is the arguments without the program's name: files to open, or --self-test."""
    arguments = sys.argv[1:] if argv is None else list(argv)
    if compile_if_asked(arguments):
        return 0
    start_logging()
    application = create_application()
    follow_system()
    if arguments == ["--self-test"]:
        from gui.self_test import run_self_test

        return run_self_test()
    application.styleHints().colorSchemeChanged.connect(apply_theme)
    try:
        from gui.shell.window import MainWindow

        window = MainWindow()
    except Exception as error:
        logging.getLogger(__name__).exception("The window could not be built")
        show_error(None, "The planner cannot start", f"{error}\n\nInstall it again. The details are in {log_path()}")
        return 1
    catch_unexpected_errors()
    # The rest starts once the window is on screen, or after a moment if it was opened minimised.
    starter = QTimer(window, singleShot=True, interval=1000)
    starter.timeout.connect(lambda: window.start(*map(Path, arguments)))
    window.painted.connect(lambda: starter.isActive() and starter.start(0), Qt.ConnectionType.SingleShotConnection)
    window.show()
    starter.start()
    # Ctrl+C in the terminal closes the window as its button would. Python sees signals only when it is called.
    signal.signal(signal.SIGINT, lambda *_: QTimer.singleShot(0, window, window.close))
    wake = QTimer(window, interval=500)
    wake.timeout.connect(lambda: None)
    wake.start()
    status = application.exec()
    stop_all_jobs()
    return status
