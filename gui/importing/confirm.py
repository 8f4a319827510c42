"""The one screen on which a new layout is confirmed: every sheet and column, and what they come to."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QListWidget,
    QListWidgetItem,
    QPushButton,
    QStyle,
    QTabBar,
    QTableView,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from gui.importing.columns_view import MEANING, ColumnsView
from gui.importing.draft import OPTIONS, Draft
from gui.importing.rows_view import RowsModel
from gui.importing.sheet_bar import SheetBar
from gui.importing.small_map import SmallMap
from gui.session.background import Job
from gui.session.preferences import last_folder
from gui.widgets.file_choice import as_file_name, ask_what_to_open, ask_where_to_save
from gui.widgets.messages import menu_text, plain_label, show_error
from gui.widgets.theme import sized
from tdvrp.display.units import fixed, plural
from tdvrp.errors import CancelledError, Fault, PlannerError
from tdvrp.formats.assumptions import ASSUMED_FLEET, ASSUMED_TRAFFIC, LEFT_OUT, SKIPPED_ROWS
from tdvrp.importing.applying.account import Account
from tdvrp.importing.columns import ROLES
from tdvrp.importing.findings import CellFault, Question
from tdvrp.importing.mapping import Mapping, SheetMapping
from tdvrp.importing.mapping_file import SUFFIX, read_mapping, save_mapping
from tdvrp.importing.suggesting.suggest import suggest
from tdvrp.notes import kind_of, without_flag_advice

_MOST_LISTED = 200
_FILE_KIND = "How to read a sheet"
# The window may yet supply the last fleet and traffic.
_NOT_SHOWN = (ASSUMED_FLEET, ASSUMED_TRAFFIC, SKIPPED_ROWS)


class ConfirmDialog(QDialog):
    """Each change is read off the window's thread, and only the newest reading counts."""

    def __init__(self, parent: QWidget | None, draft: Draft) -> None:
        super().__init__(parent)
        self.draft, self.is_changed = draft, False
        self._job: Job | None = None
        self._listed: list[Fault] = []
        self._loads_when_read = False
        self.totals, self.status, self.map = plain_label("Reading…"), plain_label(), SmallMap()
        self.sheets, self.bar, self.pages, self.problems = QTabBar(), SheetBar(), QTabWidget(), QListWidget()
        self.columns, self.rows, self.model = ColumnsView(), QTableView(), RowsModel(draft)
        self.only_doubts = QCheckBox("Only the columns to &check")
        self.only_doubts.setChecked(draft.is_known and bool(draft.mapping.doubts))
        self.add_button = QPushButton("&Add a missing column", autoDefault=False)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.load_button = buttons.addButton("Load", QDialogButtonBox.ButtonRole.AcceptRole)
        self._lay_out(buttons)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.bar.changed.connect(self._change)
        self.columns.changed.connect(self._change_sheet)
        # Queued, so that the cell's editor has closed before the model is reset.
        self.model.mended.connect(self._mend, Qt.ConnectionType.QueuedConnection)
        self.rows.verticalHeader().sectionDoubleClicked.connect(self._toggle_row)
        self.sheets.currentChanged.connect(self._show_sheet)
        self.only_doubts.toggled.connect(self._show_sheet)
        self.add_button.clicked.connect(
            lambda: self.columns.constants_menu().exec(self.add_button.mapToGlobal(self.add_button.rect().topRight()))
        )
        self.problems.currentRowChanged.connect(self._go_to)
        self.problems.itemActivated.connect(self._edit_fault)
        for _ in draft.grids:
            self.sheets.addTab("")
        about = [index for doubt in draft.mapping.doubts for index, _ in doubt.about if draft.is_known]
        self.sheets.setCurrentIndex([*about, *draft.mapping.having("sites")][0])
        self.columns.setFocus()
        if draft.reading.tables:
            self._take(draft)
        else:
            self._read(draft)

    def _lay_out(self, buttons: QDialogButtonBox) -> None:
        self.setWindowTitle(f"Check the sheet – {self.draft.name}")
        self.setSizeGripEnabled(True)
        self.resize(QSize(1220, 680).boundedTo(self.screen().availableSize() - QSize(20, 50)))
        self.totals.setFont(sized(self.font(), 1.3, bold=True))
        for label in (self.totals, self.status):
            label.setWordWrap(True)
        self.sheets.setExpanding(False)
        self.sheets.setVisible(len(self.draft.grids) > 1)
        self.rows.setModel(self.model)
        self.rows.setAccessibleName("The sheet's rows")
        self.rows.setToolTip("Double-click a cell to mend it, or a row's number to leave it out or take it in.")
        self.rows.setWordWrap(False)
        self.rows.setTabKeyNavigation(False)
        self.rows.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.rows.horizontalHeader().setDefaultSectionSize(130)
        self.rows.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.pages.addTab(self.columns, "C&olumns")
        self.pages.addTab(self.rows, "&Rows")
        self.pages.setCornerWidget(self.only_doubts)
        self.problems.setAccessibleName("Questions, faults and assumptions")
        self.problems.setWordWrap(True)
        self.problems.setSpacing(3)
        self.problems.setIconSize(QSize(16, 16))
        self.problems.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.problems.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        left, right, middle, footer = QVBoxLayout(), QVBoxLayout(), QHBoxLayout(), QHBoxLayout()
        for widget in (self.sheets, self.bar, self.pages):
            left.addWidget(widget, int(widget is self.pages))
        right.addWidget(self.map, 2)
        right.addWidget(self.problems, 3)
        middle.addLayout(left, 8)
        middle.addLayout(right, 3)
        footer.addWidget(self.add_button)
        for text, act in (("Sa&ve these choices…", self._save), ("&Use saved choices…", self._use_saved)):
            footer.addWidget(button := QPushButton(text, autoDefault=False))
            button.clicked.connect(act)
        footer.addWidget(self.status, 1)
        footer.addWidget(buttons)
        layout = QVBoxLayout(self)
        layout.addWidget(self.totals)
        layout.addLayout(middle, 1)
        layout.addLayout(footer)
        self.load_button.setDefault(True)

    @property
    def is_reading(self) -> bool:
        return self._job is not None

    def accept(self) -> None:
        self._loads_when_read = self.is_reading
        if not self.is_reading and self.draft.can_load:
            super().accept()

    def done(self, result: int) -> None:
        if self._job:
            self._job.cancel()
        super().done(result)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter in a cell or in the list of faults must not load a sheet that is half mended."""
        if event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter) or not self.draft.faults:
            super().keyPressEvent(event)

    def _change_sheet(self, sheet: SheetMapping, place: int) -> None:
        self._change(self.draft.mapping.with_sheet(self.sheets.currentIndex(), sheet), place)

    def _change(self, mapping: Mapping, place: int) -> None:
        """A change answers the doubts about its column, and with a `place` of -1 all those about its sheet."""
        index, self.is_changed = self.sheets.currentIndex(), True
        doubts = [one for one in mapping.doubts if not any(at == index and place in (own, -1) for at, own in one.about)]
        try:
            self._read(self.draft.with_mapping(replace(mapping, doubts=tuple(doubts))))
        except PlannerError as error:
            show_error(self, "The sheet cannot be read that way", str(error))

    def _mend(self, row: int, place: int, text: str) -> None:
        self._read(self.draft.with_cell(self.sheets.currentIndex(), row, place, text))

    def _toggle_row(self, position: int) -> None:
        sheet = self.draft.mapping.sheets[self.sheets.currentIndex()]
        self._change_sheet(replace(sheet, left_out=(sheet.left_out or frozenset()) ^ {self.model.rows[position]}), -2)

    def _read(self, draft: Draft) -> None:
        def work(job: Job) -> Draft:
            def tell(account: Account) -> None:
                if job.cancelled():
                    raise CancelledError
                job.progressed.emit(account)

            return draft.read(tell)

        if self._job:
            self._job.cancel()
        self.draft, self._job = draft, Job(work)
        self._job.progressed.connect(self._show_account)
        self._job.succeeded.connect(self._take)
        self._job.failed.connect(self._fail)
        self._show_sheet()
        self._job.begin()

    def _is_stale(self) -> bool:
        return isinstance(self.sender(), Job) and self.sender() is not self._job

    def _show_account(self, account: Account) -> None:
        if not self._is_stale():
            self.totals.setText(str(account) or "Nothing can be read yet")
            self.map.show_account(account)

    def _fail(self, text: str) -> None:
        if not self._is_stale():
            self._job = None
            show_error(self, "The sheet cannot be read", text)
            self.reject()

    def _take(self, draft: Draft) -> None:
        if self._is_stale():
            return
        self._show_account(draft.reading.account)
        self.draft, self._job = draft, None
        self._show_sheet()
        self._list_problems()
        self._sum_up()
        if self._loads_when_read and not draft.faults:
            self.accept()
        self._loads_when_read = False

    def _show_sheet(self) -> None:
        draft, index = self.draft, max(self.sheets.currentIndex(), 0)
        for at, sheet in enumerate(draft.mapping.sheets[: self.sheets.count()]):
            self.sheets.setTabText(at, menu_text(f"{sheet.name[:24]}: {ROLES[sheet.role or 'nothing'].lower()}"))
            self.sheets.setTabVisible(at, bool(draft.grids[at].filled))
        questions = [fault for fault in (*draft.mapping.doubts, *draft.faults) if isinstance(fault, Question)]
        doubtful = {place for question in questions for at, place in question.about if at == index and place >= 0}
        self.only_doubts.setVisible(bool(doubtful))
        self.bar.show_sheet(draft, index)
        if self.columns.state() != QTableView.State.EditingState:
            only_those = self.only_doubts.isChecked() and bool(doubtful)
            self.columns.show_sheet(draft.mapping.sheets[index], draft.grids[index], doubtful, only_those=only_those)
        self.add_button.setEnabled(draft.mapping.sheets[index].role not in ("nothing", "legs"))
        current = self.rows.currentIndex()
        self.model.show(draft, index)
        self.rows.setCurrentIndex(self.model.index(current.row(), current.column()))

    def _list_problems(self) -> None:
        faults = [*self.draft.mapping.doubts, *self.draft.faults]
        self._listed = []
        self.problems.clear()
        for fault in faults[:_MOST_LISTED]:
            is_doubt = fault in self.draft.mapping.doubts
            icon = (
                QStyle.StandardPixmap.SP_MessageBoxQuestion if is_doubt else QStyle.StandardPixmap.SP_MessageBoxWarning
            )
            shown = replace(fault, remedy=fault.bare_remedy) if isinstance(fault, CellFault) else fault
            text = (fault.cause if isinstance(fault, Question) else str(shown)).rstrip(".")
            self.problems.addItem(QListWidgetItem(self.style().standardIcon(icon), f"{text[0].upper()}{text[1:]}."))
        if len(faults) > _MOST_LISTED:
            self.problems.addItem(f"… and {fixed(len(faults) - _MOST_LISTED)} more, marked under Rows.")
        notes = sorted(self.draft.reading.notes, key=lambda note: kind_of(note) != LEFT_OUT)
        self.problems.addItems([without_flag_advice(note) for note in notes if kind_of(note) not in _NOT_SHOWN])
        self._listed = faults[:_MOST_LISTED]

    def _sum_up(self) -> None:
        draft, bad = self.draft, len(self.draft.bad_rows)
        self.load_button.setEnabled(draft.can_load)
        if not draft.can_load:
            is_asked = any(not isinstance(fault, CellFault) for fault in draft.faults)
            status = "Settle what is marked with a warning." if is_asked else "Mend the depot, fleet or traffic first."
        elif bad:
            status = f"{plural(bad, 'row')} with faults will come in as skipped, to mend later."
        else:
            has_headers = any(any(draft.mapping.sheets[index].titles) for index in draft.mapping.having("sites"))
            status = "The next sheet with these headers will load at once." * has_headers
        self.status.setText(status)

    def _go_to(self, position: int) -> None:
        fault = self._listed[position] if 0 <= position < len(self._listed) else None
        if isinstance(fault, CellFault):
            self.sheets.setCurrentIndex(fault.index)
            self.pages.setCurrentWidget(self.rows)
            self.rows.setCurrentIndex(self.model.index(self.model.rows.index((fault.row or 0) - 1), fault.place))
        elif isinstance(fault, Question) and fault.about:
            self.sheets.setCurrentIndex(fault.about[0][0])
            self.pages.setCurrentWidget(self.columns)
            self.columns.setCurrentCell(fault.about[0][1], MEANING)

    def _edit_fault(self) -> None:
        position = self.problems.currentRow()
        if position < len(self._listed) and isinstance(self._listed[position], CellFault):
            self._go_to(position)
            self.rows.edit(self.rows.currentIndex())

    def _save(self) -> None:
        suggestion = Path(last_folder(), as_file_name(self.draft.name) + SUFFIX)
        try:
            if path := ask_where_to_save(self, "Save these choices", suggestion, _FILE_KIND):
                save_mapping(path, self.draft.mapping)
        except PlannerError as error:
            show_error(self, "The choices cannot be saved", str(error))

    def _use_saved(self) -> None:
        try:
            if path := ask_what_to_open(self, "Use saved choices", last_folder(), f"{_FILE_KIND} (*{SUFFIX})"):
                draft = self.draft.with_mapping(known := read_mapping(path))
                self._read(replace(draft, mapping=suggest(draft.grids, replace(OPTIONS, mapping=path), known)))
                self.is_changed = True
        except PlannerError as error:
            show_error(
                self, "The choices cannot be used", "\n".join(fault.cause for fault in getattr(error, "faults", ()))
            )
