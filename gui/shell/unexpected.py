"""Faults of our own: they are logged and explained, and the day stays open."""

from __future__ import annotations

import contextlib
import logging
import sys
import threading
from logging.handlers import RotatingFileHandler
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QMessageLogContext, QObject, Qt, QtMsgType, Signal, qInstallMessageHandler
from PySide6.QtWidgets import QApplication

from gui.widgets import messages
from tdvrp.errors import PlannerError
from tdvrp.folders import data_folder

_log = logging.getLogger(__name__)


def log_path() -> Path:
    return data_folder() / "planner.log"


def start_logging() -> None:
    """A profile that cannot be written to must not stop the program from starting."""
    logging.raiseExceptions = False
    logging.captureWarnings(True)
    with contextlib.suppress(OSError):
        data_folder().mkdir(parents=True, exist_ok=True)
        handler = RotatingFileHandler(log_path(), maxBytes=1_000_000, backupCount=1, encoding="utf-8")
        logging.basicConfig(handlers=[handler], format="%(asctime)s %(levelname)s %(name)s: %(message)s")
        qInstallMessageHandler(_log_for_qt)


def _log_for_qt(kind: QtMsgType, context: QMessageLogContext, text: str) -> None:
    logging.getLogger("qt").warning(text)
    if kind == QtMsgType.QtFatalMsg and sys.stderr:
        print(text, file=sys.stderr)


def catch_unexpected_errors() -> None:
    reporter = _Reporter(QApplication.instance())
    sys.excepthook = reporter.report
    threading.excepthook = lambda failure: _log.error("A thread failed", exc_info=failure.exc_value)


class _Reporter(QObject):
    _caught = Signal(str)

    def __init__(self, parent: QObject | None) -> None:
        super().__init__(parent)
        self._is_showing = False
        self._told: set[tuple[str, int]] = set()
        # Queued, since the error may have come from painting, or from another thread.
        self._caught.connect(self._show, Qt.ConnectionType.QueuedConnection)

    def report(self, kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        _log.error("Unexpected error", exc_info=(kind, error, trace))
        if isinstance(error, PlannerError):
            self._caught.emit(str(error))
            return
        while trace and trace.tb_next:
            trace = trace.tb_next
        # A fault in painting would come back each time that its own message was closed.
        place = (trace.tb_frame.f_code.co_filename, trace.tb_lineno) if trace else ("", 0)
        if place not in self._told:
            self._told.add(place)
            self._caught.emit(
                f"Something unexpected went wrong ({kind.__name__}). Your day is still open: "
                f"save it, then try again.\n\nThe details are in {log_path()}"
            )

    def _show(self, text: str) -> None:
        if not self._is_showing:
            self._is_showing = True
            messages.show_error(QApplication.activeWindow(), "That did not work", text)
            self._is_showing = False
