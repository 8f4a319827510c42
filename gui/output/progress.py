"""Waiting for an export or a print job that runs off the window's thread."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

from PySide6.QtCore import QEventLoop, Qt
from PySide6.QtWidgets import QProgressBar, QProgressDialog, QWidget

from gui.session.background import Job
from gui.widgets import messages
from gui.widgets.waiting import waiting
from tdvrp.errors import CancelledError, PlannerError
from tdvrp.roads.progress import ProgressToken

Result = TypeVar("Result")
# Work that is over sooner shows no dialog, which would only flash.
QUIET_MS = 300
_STEPS = 1000


class _Dialog(QProgressDialog):
    """Shows a job's progress."""

    def __init__(self, parent: QWidget, title: str) -> None:
        super().__init__("", "Cancel", 0, _STEPS, parent)
        self.setWindowTitle(title)
        self.setLabel(messages.plain_label(f"{title}…"))
        self._bar = QProgressBar(maximum=_STEPS)
        self.setBar(self._bar)
        self.setMinimumWidth(380)
        # Stops the timer by which Qt would show it unasked.
        self.reset()

    def show_progress(self, progress: tuple[str, float]) -> None:
        text, share = progress
        self.setLabelText(f"{text}…")
        # The dialog's own setValue would handle further events from within this one.
        self._bar.setValue(round(share * _STEPS))


def run_with_progress(parent: QWidget, title: str, work: Callable[[ProgressToken], Result]) -> Result:
    """The result of `work`, done on another thread while the window goes on painting and offers Cancel.

    Raises CancelledError if the work was stopped, and PlannerError if it failed.
    """
    results: list[Result] = []
    errors: list[str] = []

    def run(job: Job) -> None:
        results.append(work(ProgressToken(lambda text, share: job.progressed.emit((text, share)), job.cancelled)))

    job, dialog, loop = Job(run), _Dialog(parent, title), QEventLoop()
    job.progressed.connect(dialog.show_progress)
    job.failed.connect(errors.append, Qt.ConnectionType.DirectConnection)
    job.finished.connect(loop.quit)
    dialog.canceled.connect(job.cancel, Qt.ConnectionType.DirectConnection)
    dialog.rejected.connect(job.cancel, Qt.ConnectionType.DirectConnection)
    with waiting():
        job.begin()
        is_over = job.wait(QUIET_MS)
    if not is_over:
        dialog.setWindowModality(Qt.WindowModality.ApplicationModal)
        dialog.show()
        loop.exec()
    # The loop also ends when the program does.
    job.cancel()
    job.wait()
    dialog.hide()
    dialog.deleteLater()
    if results:
        return results[0]
    raise PlannerError(errors[0]) if errors else CancelledError("Cancelled.")
