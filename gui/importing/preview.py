"""The preview of a sheet that is ambiguous or has faults."""

from __future__ import annotations

import re
from collections.abc import Callable

from PySide6.QtCore import QPoint, QSize, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence, QShortcut
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QListWidget,
    QListWidgetItem,
    QMenu,
    QStyle,
    QTabBar,
    QTableView,
    QVBoxLayout,
    QWidget,
)

from gui.importing.draft import Draft
from gui.importing.memory import remember
from gui.importing.options_bar import OptionsBar
from gui.importing.progress import change_draft
from gui.importing.sheet_view import IGNORED, SheetModel
from gui.widgets.messages import menu_text, plain_label, show_error
from tdvrp.display.units import fixed, plural
from tdvrp.errors import CancelledError, Fault, InputError
from tdvrp.formats.assumptions import SKIPPED_ROWS
from tdvrp.formats.table.findings import CellFault, Question
from tdvrp.notes import kind_of

_MOST_LISTED = 500
_WIDEST_COLUMN = 220
_COMMON_COLUMNS = (
    "id",
    "name",
    "type",
    "lat",
    "lon",
    "address",
    "load",
    "volume",
    "pallets",
    "deliver",
    "open",
    "close",
    "hours",
    "service",
)
_HOW_TO = (
    "Click a header, or press Alt+Down in its column, to say what the column is. "
    "Double-click a cell to mend it. The file itself is not changed."
)


class PreviewDialog(QDialog):
    def __init__(self, parent: QWidget | None, draft: Draft) -> None:
        super().__init__(parent)
        self.draft = draft
        self.setWindowTitle(f"Check the sheet – {draft.name}")
        self.setSizeGripEnabled(True)
        self.resize(1060, 640)
        self._guessed: list[str] = []
        self._propose()
        self.headline, self.status = plain_label(), plain_label()
        self.options = OptionsBar()
        self.tabs = QTabBar()
        self.model = SheetModel(draft.table)
        self.view = QTableView()
        self.problems = QListWidget()
        self._listed: list[Fault] = []
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.load_button = buttons.addButton("Load", QDialogButtonBox.ButtonRole.AcceptRole)
        self._lay_out(buttons)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.options.chosen.connect(lambda option, value: self._change(lambda: draft.answer(**{option: value})))
        # Queued, so that the cell's editor has closed before the model is reset.
        self.model.mended.connect(self._mend, Qt.ConnectionType.QueuedConnection)
        self.tabs.currentChanged.connect(self._show_table)
        self.problems.currentRowChanged.connect(self._go_to_fault)
        self.problems.itemActivated.connect(self._edit_fault)
        self.view.horizontalHeader().sectionClicked.connect(self._offer_columns)
        QShortcut(QKeySequence("Alt+Down"), self.view, self._offer_current, Qt.ShortcutContext.WidgetShortcut)
        self._refresh()
        self.problems.setCurrentRow(0 if self._listed else -1)
        asked = [box for question in draft.questions if (box := self.options.boxes.get(question.option))]
        (asked[0] if asked else self.view).setFocus()

    def _lay_out(self, buttons: QDialogButtonBox) -> None:
        font = self.headline.font()
        font.setBold(True)
        self.headline.setFont(font)
        how_to = plain_label(_HOW_TO)
        for label in (self.headline, self.status, how_to):
            label.setWordWrap(True)
        self.tabs.setExpanding(False)
        self.tabs.setDrawBase(False)
        self.view.setModel(self.model)
        self.view.setAccessibleName("The sheet")
        self.view.setWordWrap(False)
        self.view.setTabKeyNavigation(False)
        self.view.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.view.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.view.horizontalHeader().setResizeContentsPrecision(40)
        self.view.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        self.view.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.problems.setAccessibleName("Faults and assumptions")
        self.problems.setWordWrap(True)
        self.problems.setFixedHeight(self.fontMetrics().height() * 8)
        self.problems.setIconSize(QSize(16, 16))
        footer = QHBoxLayout()
        footer.addWidget(self.status, 1)
        footer.addWidget(buttons)
        layout = QVBoxLayout(self)
        for widget in (self.headline, self.options, how_to, self.tabs):
            layout.addWidget(widget)
        layout.addWidget(self.view, 1)
        layout.addWidget(self.problems)
        layout.addLayout(footer)
        self.load_button.setDefault(True)

    def accept(self) -> None:
        if self.draft.can_load:
            remember(self.draft.table, self.draft.options)
            super().accept()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter in a cell or in the list of faults must not load a sheet that is half mended."""
        if event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter) or not self.draft.faults:
            super().keyPressEvent(event)

    def column_menu(self, place: int) -> QMenu:
        menu, columns = QMenu(self), self.draft.table.vocabulary.columns
        others = QMenu("More", menu)
        for name in (None, *columns):
            action = (menu if name in (None, *_COMMON_COLUMNS) else others).addAction(
                columns[name].title if name else IGNORED
            )
            action.setCheckable(True)
            action.setChecked(self.model.names.get(place) == name)
            action.triggered.connect(
                lambda _=False, name=name: self._change(lambda: self.draft.name_column(place, name))
            )
        menu.addMenu(others)
        return menu

    def _offer_current(self) -> None:
        self._offer_columns(max(self.view.currentIndex().column(), 0))

    def _offer_columns(self, place: int) -> None:
        if self.model.table is self.draft.table:
            header, menu = self.view.horizontalHeader(), self.column_menu(place)
            menu.exec(header.mapToGlobal(QPoint(header.sectionViewportPosition(place), header.height())))
            menu.deleteLater()

    def _mend(self, sheet: str, row: int, place: int, text: str) -> None:
        self._change(lambda: self.draft.mend(sheet, row, place, text))

    def _propose(self) -> None:
        """Fills in the guesses that the questions come with, for the user to confirm."""
        asked = self.draft.questions
        if any(question.option in ("sheet", "columns") for question in asked):
            self._run(self.draft.propose)
            self._guessed += [question.cause for question in asked if question not in self.draft.questions]

    def _run(self, change: Callable[[], None]) -> None:
        try:
            change_draft(self if self.isVisible() else self.parentWidget(), self.draft, change)
        except InputError as error:
            show_error(self, "The sheet cannot be read that way", " ".join(fault.cause for fault in error.faults))
        except CancelledError:
            pass  # the draft is as it was

    def _change(self, change: Callable[[], None]) -> None:
        self._run(change)
        self._propose()
        current = self.view.currentIndex()
        bars = [(bar, bar.value()) for bar in (self.view.horizontalScrollBar(), self.view.verticalScrollBar())]
        self._refresh()
        self.view.setCurrentIndex(self.model.index(current.row(), current.column()))
        for bar, value in bars:
            bar.setValue(value)

    def _refresh(self) -> None:
        draft, shown = self.draft, self.tabs.currentIndex()
        self.options.show_draft(draft)
        self.tabs.blockSignals(True)
        while self.tabs.count():
            self.tabs.removeTab(0)
        for table in draft.reading.tables.values():
            self.tabs.addTab(menu_text(table.grid.name))
        self.tabs.setCurrentIndex(max(shown, 0))
        self.tabs.blockSignals(False)
        self.tabs.setVisible(self.tabs.count() > 1)
        self._show_table()
        self._list_problems()
        self._sum_up()

    def _show_table(self) -> None:
        self.model.show(list(self.draft.reading.tables.values())[self.tabs.currentIndex()])
        self.view.resizeColumnsToContents()
        for place in range(self.model.columnCount()):
            self.view.setColumnWidth(place, min(self.view.columnWidth(place) + 8, _WIDEST_COLUMN))

    def _list_problems(self) -> None:
        faults = self.draft.faults
        self._listed = []
        self.problems.clear()
        warning = self.style().standardIcon(QStyle.StandardPixmap.SP_MessageBoxWarning)
        for fault in faults[:_MOST_LISTED]:
            text = fault.cause if isinstance(fault, Question) else str(fault)
            self.problems.addItem(QListWidgetItem(warning, text[0].upper() + text[1:]))
        if len(faults) > _MOST_LISTED:
            self.problems.addItem(f"… and {fixed(len(faults) - _MOST_LISTED)} more, marked in the sheet.")
        self.problems.addItems(self._guessed)
        notes = (note for note in self.draft.reading.notes if kind_of(note) != SKIPPED_ROWS)
        shown = (re.sub(r" (?:If|To) [^.]* --[a-z-]+\.$", "", note) for note in notes)
        self.problems.addItems(list(shown))
        self._listed = faults[:_MOST_LISTED]

    def _sum_up(self) -> None:
        draft = self.draft
        questions, bad = draft.questions, len(draft.bad_rows)
        cells = len(draft.faults) - len(questions)
        mend = f"{plural(cells, 'cell')} cannot be read." if cells else ""
        guessed = self._guessed[:1] if len(self._guessed) < 2 else ["Some columns were not understood."]
        proposal = f"{guessed[0]} Check the guess below, and click a header to change it." if guessed else ""
        parts = [proposal, questions[0].cause if questions else "", mend]
        self.headline.setText(" ".join(filter(None, parts)) or "Ready to load.")
        count = sum(not one.fault for one in draft.reading.problem.suppliers) if draft.reading.problem else 0
        self.load_button.setEnabled(draft.can_load)
        self.load_button.setText(
            f"Load {plural(count, 'good row' if bad else 'supplier')}" if draft.can_load else "Load"
        )
        if questions:
            is_about_columns = questions[0].option == "columns"
            status = "Click the headers to say what they are." if is_about_columns else "Make the choice shown in bold."
        elif not draft.can_load:
            status = "Faults in the depot, fleet or traffic must be mended first."
        elif bad:
            status = f"The {plural(bad, 'row')} with faults will come in as skipped, with nothing lost, to mend later."
        else:
            status = "Your choices are remembered for sheets with these headers." * draft.table.header.exists
        self.status.setText(status)

    def _go_to_fault(self, position: int) -> None:
        fault = self._listed[position] if 0 <= position < len(self._listed) else None
        if isinstance(fault, CellFault):
            tables = self.draft.reading.tables.values()
            self.tabs.setCurrentIndex([fault in table.findings.faults for table in tables].index(True))
            self.view.setCurrentIndex(self.model.index(self.model.rows.index(fault.line), fault.place))

    def _edit_fault(self) -> None:
        position = self.problems.currentRow()
        if position < len(self._listed) and isinstance(self._listed[position], CellFault):
            self._go_to_fault(position)
            self.view.edit(self.view.currentIndex())
