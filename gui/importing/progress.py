"""Reads a sheet off the window's thread, with progress and a way to cancel."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QProgressBar, QVBoxLayout, QWidget

from gui.session.background import Job
from gui.widgets.messages import plain_label
from gui.widgets.waiting import waiting
from tdvrp.errors import CancelledError

T = TypeVar("T")

# A small sheet is read sooner than a dialog could be noticed. The window stands still for this long.
_QUIET_MILLISECONDS = 180


class ProgressDialog(QDialog):
    """It is accepted when the reading ends."""

    def __init__(self, parent: QWidget | None, job: Job) -> None:
        super().__init__(parent)
        self.setWindowTitle("Reading the sheet")
        self.setMinimumWidth(380)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        layout = QVBoxLayout(self)
        for widget in (plain_label("Reading the rows…"), QProgressBar(maximum=0, textVisible=False), buttons):
            layout.addWidget(widget)
        buttons.rejected.connect(self.reject)
        job.finished.connect(self.accept, Qt.ConnectionType.QueuedConnection)


def with_progress(parent: QWidget | None, work: Callable[[], T]) -> T:
    """The result of `work`, or its exception, or CancelledError. Cancelled work runs on, so it must change nothing."""
    results: list[T] = []
    errors: list[Exception] = []

    def run(_: Job) -> None:
        try:
            results.append(work())
        except Exception as error:
            errors.append(error)

    job = Job(run)
    dialog = ProgressDialog(parent, job)
    job.begin()
    try:
        with waiting():
            is_done = job.wait(_QUIET_MILLISECONDS)
        if not is_done and dialog.exec() != QDialog.DialogCode.Accepted:
            raise CancelledError
    finally:
        dialog.deleteLater()
    if errors:
        raise errors[0]
    return results[0]
