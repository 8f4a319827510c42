"""Reads a sheet off the window's thread, with progress and a way to cancel."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QProgressBar, QVBoxLayout, QWidget

from gui.importing.draft import Draft
from gui.session.background import Job
from gui.widgets.messages import plain_label
from gui.widgets.waiting import waiting
from tdvrp.errors import CancelledError
from tdvrp.formats.sheet.reader import STEPS, Report

T = TypeVar("T")

# A small sheet is read sooner than a dialog could be noticed. The window stands still for this long.
_QUIET_MILLISECONDS = 180


class ProgressDialog(QDialog):
    """Shows a reading's step. It is accepted when the reading ends."""

    def __init__(self, parent: QWidget | None, job: Job) -> None:
        super().__init__(parent)
        self.setWindowTitle("Reading the sheet")
        self.setMinimumWidth(380)
        self.label, self.bar = plain_label(f"{STEPS[0]}…"), QProgressBar()
        self.bar.setRange(0, len(STEPS) + 1)
        self.bar.setValue(1)
        self.bar.setTextVisible(False)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        layout = QVBoxLayout(self)
        for widget in (self.label, self.bar, buttons):
            layout.addWidget(widget)
        buttons.rejected.connect(self.reject)
        job.progressed.connect(self._show_step, Qt.ConnectionType.QueuedConnection)
        job.finished.connect(self.accept, Qt.ConnectionType.QueuedConnection)

    def _show_step(self, step: int) -> None:
        self.label.setText(f"{STEPS[step]}…")
        self.bar.setValue(step + 1)


def with_progress(parent: QWidget | None, work: Callable[[Report], T], *, can_abandon: bool = False) -> T:
    """The result of `work`, or its exception, or CancelledError.

    Cancelled work stops at its next step. Only work that shares nothing with the window can be abandoned before that.
    """
    results: list[T] = []
    errors: list[Exception] = []

    def run(job: Job) -> None:
        def report(step: int) -> None:
            if job.cancelled():
                raise CancelledError
            job.progressed.emit(step)

        try:
            results.append(work(report))
        except Exception as error:
            errors.append(error)

    job = Job(run)
    dialog = ProgressDialog(parent, job)
    job.begin()
    try:
        with waiting():
            is_done = job.wait(_QUIET_MILLISECONDS)
        if not is_done and dialog.exec() != QDialog.DialogCode.Accepted:
            job.cancel()
            if can_abandon:
                raise CancelledError
            with waiting():
                job.wait()
    finally:
        dialog.deleteLater()
    if errors:
        raise errors[0]
    return results[0]


def change_draft(parent: QWidget | None, draft: Draft, change: Callable[[], None]) -> None:
    """Runs one of the draft's changes, each of which reads the sheet again."""

    def work(report: Report) -> None:
        draft.report = report
        change()

    with_progress(parent, work)
