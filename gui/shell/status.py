"""The status bar: what just happened on the left, and what is running on the right."""

from __future__ import annotations

from PySide6.QtWidgets import QProgressBar, QStatusBar

from gui.planning.planner import Planner
from gui.planning.preparation import Preparation
from gui.planning.verdict import verdict, what_improved
from gui.planning.wording import one_line, totals
from gui.session.document import Document
from gui.widgets.messages import plain_label
from tdvrp.display.units import fixed
from tdvrp.solver.progress import Outcome, Progress

_MESSAGE_MS = 20_000
_STEPS = 1000


class StatusBar(QStatusBar):
    def __init__(self, document: Document, planner: Planner, preparation: Preparation) -> None:
        super().__init__()
        self._document, self._planner, self._preparation = document, planner, preparation
        self.activity, self._bar = plain_label(), QProgressBar()
        self._bar.setTextVisible(False)
        self._bar.setFixedSize(170, 12)
        self.setSizeGripEnabled(False)
        self.setContentsMargins(2, 0, 8, 0)
        self.addPermanentWidget(self.activity)
        self.addPermanentWidget(self._bar)
        preparation.changed.connect(self._show_activity)
        document.searching_changed.connect(self._show_activity)
        document.opened.connect(self.clearMessage)
        document.undo_stack.indexChanged.connect(self.clearMessage)
        planner.search_started.connect(self.clearMessage)
        planner.progressed.connect(self._show_progress)
        planner.finished.connect(self._show_outcome)
        self._show_activity()

    def say(self, text: str) -> None:
        self.showMessage(one_line(text), _MESSAGE_MS)

    def _show_activity(self) -> None:
        searching, text = self._document.searching, ""
        if self._preparation.is_compiling:
            then = "Planning starts by itself after that." if searching else "You can carry on meanwhile."
            text = f"First run: tuning the planner to this computer, which can take a minute. {then}"
        elif searching:
            text = "Planning…"
        self.activity.setText(text)
        self._bar.setRange(0, 0)
        self._bar.setVisible(bool(text))

    def _show_progress(self, progress: Progress) -> None:
        self.activity.setText("Planning… Stop keeps the best so far.")
        self._bar.setRange(0, _STEPS)
        self._bar.setValue(round(min(progress.fraction, 1) * _STEPS))

    def _show_outcome(self, outcome: Outcome) -> None:
        document, proof = self._document, " No better plan exists." * outcome.proven
        if (schedule := document.schedule) and (before := self._planner.improved_from) and before.vehicles:
            self.say(what_improved(before, schedule, document.units) + proof)
        elif schedule:
            figures = " · ".join([totals(schedule, document.units), *verdict(document).parts])
            self.say(f"Planned in {fixed(outcome.seconds, 1)} s: {figures}.{proof}")
