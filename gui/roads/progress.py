"""A slow job behind a progress bar with a Cancel button."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QProgressBar, QVBoxLayout, QWidget

from gui.session.background import Job
from gui.widgets.messages import plain_label
from tdvrp.roads.progress import ProgressToken

_SHOW_AFTER_MS = 250


class ProgressDialog(QDialog):
    """Shows itself only if the job takes a while. After Cancel, neither `on_done` nor `on_failure` is called."""

    def __init__(
        self,
        parent: QWidget,
        work: Callable[[ProgressToken], object],
        on_done: Callable[[Any], None],
        on_failure: Callable[[str], None],
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("Roads")
        self.setWindowModality(Qt.WindowModality.WindowModal)
        self.setMinimumWidth(380)
        self._on_done, self._on_failure = on_done, on_failure
        self.label, self.bar = plain_label("Starting…"), QProgressBar()
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        buttons.rejected.connect(self.reject)
        column = QVBoxLayout(self)
        for widget in (self.label, self.bar, buttons):
            column.addWidget(widget)
        self._job = Job(lambda job: work(ProgressToken(lambda *step: job.progressed.emit(step), job.cancelled)))
        self._job.progressed.connect(self._show_step)
        self._job.succeeded.connect(self._succeed)
        self._job.failed.connect(self._fail)
        self._reveal = QTimer(self, singleShot=True, interval=_SHOW_AFTER_MS)
        self._reveal.timeout.connect(self.show)
        self._reveal.start()
        self._job.begin()

    def done(self, result: int) -> None:
        self._reveal.stop()
        self._job.cancel()
        super().done(result)
        self.deleteLater()

    def _show_step(self, step: tuple[str, float]) -> None:
        self.label.setText(f"{step[0]}…")
        self.bar.setValue(round(100 * step[1]))

    def _succeed(self, result: object) -> None:
        if not self._job.cancelled():
            self.accept()
            self._on_done(result)

    def _fail(self, text: str) -> None:
        if not self._job.cancelled():
            self.accept()
            self._on_failure(text)
