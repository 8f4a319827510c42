"""The plan's totals, the route list, and buttons for what is selected in it."""

from __future__ import annotations

from PySide6.QtCore import QEvent, QSize, Qt, Signal
from PySide6.QtGui import QAction, QPalette
from PySide6.QtWidgets import QFrame, QLabel, QToolBar, QToolButton, QVBoxLayout

from gui.planning import wording
from gui.planning.calls import count_calls
from gui.planning.plan_edits import PlanEdits
from gui.planning.verdict import routes_at_risk, verdict
from gui.session.document import Document
from gui.views.routes.saving import SavingLabel
from gui.views.routes.tree import RouteTree
from gui.widgets.messages import plain_label
from gui.widgets.theme import Tone, sized, tone
from tdvrp.display.units import plural


class RoutePanel(QFrame):
    margin_requested = Signal()

    def __init__(self, document: Document, edits: PlanEdits, actions: list[QAction]) -> None:
        super().__init__()
        self._document = document
        self.setFrameShape(QFrame.Shape.StyledPanel)
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.setAutoFillBackground(True)
        self.setMinimumWidth(250)
        self.totals, self.figures, self.verdict = plain_label(), plain_label(), plain_label()
        self.shortfall, self.saving, self.margin = plain_label(), SavingLabel(document), QLabel()
        self.margin.setFont(sized(self.font(), 0.92))
        self.margin.setTextInteractionFlags(
            Qt.TextInteractionFlag.LinksAccessibleByMouse | Qt.TextInteractionFlag.LinksAccessibleByKeyboard
        )
        self.margin.linkActivated.connect(self.margin_requested)
        self.totals.setFont(sized(self.font(), 1.45, bold=True))
        self.verdict.setFont(sized(self.font(), bold=True))
        self.figures.setForegroundRole(QPalette.ColorRole.PlaceholderText)
        self.tree = RouteTree(document, edits)
        summary = QVBoxLayout()
        summary.setContentsMargins(12, 8, 8, 8)
        summary.setSpacing(1)
        for label in (self.totals, self.figures, self.verdict, self.shortfall, self.margin, self.saving):
            label.setWordWrap(True)
            summary.addWidget(label)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addLayout(summary)
        column.addWidget(self.tree, 1)
        column.addWidget(_buttons(actions))
        document.schedule_changed.connect(self._refresh)
        document.risk_changed.connect(self._refresh)
        document.searching_changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        document = self._document
        schedule, units = document.schedule, document.units
        self._show_margin()
        if schedule is None:
            faulty = sum(bool(supplier.fault) for supplier in document.problem.suppliers)
            self._say(self.verdict, f"{plural(faulty, 'faulty row')} will be left out" * bool(faulty), "bad")
            self.shortfall.hide()
            self.totals.setText("Planning…" if document.searching else "No plan yet")
            self.figures.setText("The first routes will appear here." if document.searching else self._next_step())
            return
        stops = sum(map(count_calls, schedule.routes))
        cost = f" · cost {units.cost(schedule.cost)}" if units.real else ""
        self.totals.setText(wording.totals(schedule, units))
        self.figures.setText(
            f"{plural(stops, 'stop')} · {'' if units.real else 'duration '}{units.duration(schedule.duration)}{cost}"
        )
        (first, *rest), kind = verdict(document)
        self._say(self.verdict, self._in_lines(wording.sentence(first), *rest), kind)
        self._say(self.shortfall, schedule.shortfall, "bad")

    def _in_lines(self, first: str, *rest: str) -> str:
        """Broken between its parts, where word wrap would break one in two."""
        lines, metrics = [first], self.verdict.fontMetrics()
        for part in rest:
            joined = f"{lines[-1]} · {part}"
            fits = metrics.horizontalAdvance(joined) <= self.width() - 24
            lines[-1:] = [joined] if fits else [lines[-1], part]
        return "\n".join(lines)

    def _show_margin(self) -> None:
        document, safety = self._document, self._document.problem.safety
        text = f"Safety margin {safety:.0%}: see its price" if safety else "Add a safety margin"
        self.margin.setText(f'<a href="margin" style="color: {tone(self.palette(), "accent").name()}">{text}</a>')
        self.margin.setVisible(document.plan is not None and bool(safety or routes_at_risk(document)))

    def _say(self, label: QLabel, text: str, kind: Tone | None) -> None:
        colours = QPalette()
        colours.setColor(label.foregroundRole(), tone(self.palette(), kind) if kind else self.palette().text().color())
        label.setPalette(colours)
        label.setText(text)
        label.setVisible(bool(text))

    def _next_step(self) -> str:
        if count := sum(map(self._document.problem.is_active, self._document.problem.suppliers)):
            return f"{plural(count, 'supplier')} to visit. Check the Fleet and Traffic tabs, then press Plan."
        return "Add suppliers on the left, or drop a sheet on this window. Then press Plan."

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and self.isVisible():
            self._refresh()


def _buttons(actions: list[QAction]) -> QToolBar:
    """The first has its name beside it."""
    bar = QToolBar()
    bar.setIconSize(QSize(16, 16))
    bar.setAutoFillBackground(True)
    bar.setBackgroundRole(QPalette.ColorRole.Window)
    bar.addActions(actions)
    if isinstance(button := bar.widgetForAction(actions[0]), QToolButton):
        button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    return bar
