"""The parts that the analysis pages share."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QHBoxLayout,
    QHeaderView,
    QLayout,
    QProgressBar,
    QPushButton,
    QSizePolicy,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from gui.editors.controls import Note
from gui.session.background import Job
from gui.session.document import Document
from tdvrp.display.units import plural

_PROGRESS_STEPS = 1000


class Page(QWidget):
    """A page of the tab, which does its work, in `refresh`, only while it can be seen."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document

    def refresh(self) -> None:
        raise NotImplementedError

    def refresh_if_shown(self) -> None:
        if self.isVisible():
            self.refresh()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.refresh()

    def lay_out(self, *parts: tuple[QWidget | QLayout, int]) -> None:
        """Side by side, each with its share of the width."""
        layout = QHBoxLayout(self)
        layout.setContentsMargins(10, 6, 6, 6)
        layout.setSpacing(12)
        for part, share in parts:
            _add(layout, part, share)


def column_of(*parts: QWidget | QLayout | None) -> QVBoxLayout:
    """The parts, one above the other. None is a gap that takes the spare height."""
    layout = QVBoxLayout()
    layout.setSpacing(5)
    for part in parts:
        if part is None:
            layout.addStretch()
        else:
            _add(layout, part, 100 * isinstance(part, FigureTable))
    return layout


def thin_bar() -> QProgressBar:
    bar = QProgressBar(maximum=0, textVisible=False)
    bar.setMaximumHeight(8)
    return bar


def _add(layout: QHBoxLayout | QVBoxLayout, part: QWidget | QLayout, share: int) -> None:
    if isinstance(part, QLayout):
        layout.addLayout(part, share)
    else:
        layout.addWidget(part, share)


class FigureTable(QTreeWidget):
    """Read-only rows: a name, and figures to its right."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setRootIsDecorated(False)
        self.setUniformRowHeights(True)
        self.setAlternatingRowColors(True)
        self.setMinimumHeight(5 * self.fontMetrics().height())
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.header().setStretchLastSection(False)

    def fill(self, headings: Sequence[str], rows: Iterable[Sequence[str]]) -> list[QTreeWidgetItem]:
        self.clear()
        self.setColumnCount(len(headings))
        self.setHeaderLabels(headings)
        items = [QTreeWidgetItem(row) for row in rows]
        self.addTopLevelItems(items)
        self.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        for column in range(1, len(headings)):
            self.resizeColumnToContents(column)
            self.setColumnWidth(column, self.columnWidth(column) + self.fontMetrics().height() * 2 // 3)
        for item in (self.headerItem(), *items):
            for column in range(1, len(headings)):
                item.setTextAlignment(column, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        return items


class SearchButton(QWidget):
    """Starts several searches, shows their progress and stops them. `prepare` gives the work when it is pressed."""

    succeeded = Signal(object)

    def __init__(
        self, document: Document, text: str, searches: int, prepare: Callable[[], Callable[[Job], object]]
    ) -> None:
        super().__init__()
        self._document, self._text, self._searches, self._prepare = document, text, searches, prepare
        self._job: Job | None = None
        self.button, self.note = QPushButton(text), Note()
        self._bar = thin_bar()
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for widget, share in ((self.button, 0), (self._bar, 1), (self.note, 1)):
            layout.addWidget(widget, share)
        self.button.clicked.connect(self._start_or_stop)
        document.searching_changed.connect(self.stop)
        document.problem_changed.connect(self._show_state)
        document.settings_changed.connect(self._show_state)
        self._show_state()

    def stop(self) -> None:
        if self._job:
            self._job.cancel()
            self._job = None
        self._show_state()

    def _start_or_stop(self) -> None:
        if self._job:
            self.stop()
            return
        self._job = Job(self._prepare())
        self._job.progressed.connect(self._progress)
        self._job.succeeded.connect(self._succeed)
        self._job.failed.connect(self._fail)
        self._bar.setRange(0, 0)
        self._job.begin()
        self._show_state()

    def _show_state(self) -> None:
        document, is_running = self._document, self._job is not None
        self.button.setText("Stop" if is_running else self._text)
        self.button.setEnabled(is_running or (bool(document.problem.suppliers) and not document.searching))
        self._bar.setVisible(is_running)
        self.note.setVisible(not is_running)
        seconds = document.project.search.time_limit
        self.note.say(f"Makes {plural(self._searches, 'plan')}" + (f", in {seconds:g} s each." if seconds else "."))

    def _progress(self, fraction: float) -> None:
        if self.sender() is self._job:
            self._bar.setRange(0, _PROGRESS_STEPS)
            self._bar.setValue(round(fraction * _PROGRESS_STEPS))

    def _succeed(self, result: object) -> None:
        if self.sender() is self._job:
            self.stop()
            self.succeeded.emit(result)

    def _fail(self, message: str) -> None:
        if self.sender() is self._job:
            self.stop()
            self.note.say(message, fault=True)
