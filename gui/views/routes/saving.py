"""What the plan saves against the routes as they are driven today."""

from __future__ import annotations

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QLabel

from gui.session.background import Job
from gui.session.document import Document
from gui.widgets.messages import tooltip
from tdvrp.analysis.saving import Saving, describe_saving, saving_of, saving_rows


class SavingLabel(QLabel):
    """Hidden unless the day came with its routes, and the plan differs from them."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._job: Job | None = None
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(True)
        self.hide()
        self._timer = QTimer(self, singleShot=True, interval=50)
        self._timer.timeout.connect(self._work_out)
        document.schedule_changed.connect(self._timer.start)
        document.searching_changed.connect(self._timer.start)
        for signal in (document.opened, document.date_changed):
            signal.connect(self.hide)

    def _work_out(self) -> None:
        project, schedule = self._document.project, self._document.schedule
        self._job = None
        if project.baseline is None or self._document.searching:
            self.hide()
            return
        self._job = Job(lambda _: saving_of(project, schedule))
        self._job.succeeded.connect(self._show)
        self._job.begin()

    def _show(self, saving: Saving | None) -> None:
        if self.sender() is not self._job or self._timer.isActive():
            return
        self.setVisible(saving is not None)
        if saving:
            units = self._document.units
            self.setText(describe_saving(saving, units))
            rows = (f"{title}: {new}, against {old} today" for title, old, new, _ in saving_rows(saving, units))
            self.setToolTip(tooltip("\n".join(rows)))
