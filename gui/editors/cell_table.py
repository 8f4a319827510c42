"""A table that behaves as people expect of a spreadsheet, and shows the cells it could not read."""

from __future__ import annotations

from collections.abc import Callable

from PySide6.QtCore import QAbstractItemModel, QEvent, QItemSelectionModel, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence, QPainter, QPen
from PySide6.QtWidgets import QHeaderView, QLineEdit, QStyledItemDelegate, QStyleOptionViewItem, QTableView, QWidget

from gui.widgets.indexes import Index
from gui.widgets.theme import tone, translucent

FAULT_ROLE = Qt.ItemDataRole.UserRole


class CellDelegate(QStyledItemDelegate):
    """Edits every cell as text, and hands the text to `on_typed`."""

    def __init__(self, parent: QWidget, on_typed: Callable[[Index, str], None]) -> None:
        super().__init__(parent)
        self._on_typed = on_typed

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        return QLineEdit(parent)

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        # A running search redraws the table, which must not wipe what is being typed.
        if isinstance(editor, QLineEdit) and editor.property("before") is None:
            editor.setText(index.data(Qt.ItemDataRole.EditRole))
            editor.setProperty("before", editor.text())

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        if isinstance(editor, QLineEdit) and (editor.isModified() or editor.text() != editor.property("before")):
            editor.setModified(False)
            editor.setProperty("before", editor.text())
            self._on_typed(index, editor.text().strip())

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        super().paint(painter, option, index)
        if index.data(FAULT_ROLE):
            colour = tone(option.palette, "bad")
            painter.save()
            painter.setPen(QPen(colour, 2))
            painter.setBrush(translucent(colour, 40))
            painter.drawRect(option.rect.adjusted(1, 1, -1, -1))
            painter.restore()


class CellTable(QTableView):
    """Keys given to `bind` win over the window's shortcuts while the table has the focus."""

    def __init__(self, name: str, model: QAbstractItemModel) -> None:
        super().__init__()
        self._keys: list[tuple[QKeySequence, Callable[[], object]]] = []
        self.setAccessibleName(name)
        self.setModel(model)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        for header in (self.horizontalHeader(), self.verticalHeader()):
            header.setHighlightSections(False)
            # A header that shares the selection asks about every selected cell each time it is drawn.
            header.setSelectionModel(QItemSelectionModel(model, header))
        self.verticalHeader().hide()
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)
        for key in ("Return", "Enter"):
            self.bind(key, self.edit_current)

    def bind(self, keys: str | QKeySequence.StandardKey, action: Callable[[], object]) -> None:
        sequences = [QKeySequence(keys)] if isinstance(keys, str) else QKeySequence.keyBindings(keys)
        self._keys += [(sequence, action) for sequence in sequences]

    def go_to(self, row: int, column: int) -> None:
        """Unlike `setCurrentIndex`, takes no notice of held keys."""
        index = self.model().index(row, column)
        self.selectionModel().setCurrentIndex(index, QItemSelectionModel.SelectionFlag.ClearAndSelect)

    def edit_current(self) -> None:
        if self.currentIndex().isValid() and self.currentIndex().flags() & Qt.ItemFlag.ItemIsEditable:
            self.edit(self.currentIndex())

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent) and self._action_of(event):
            event.accept()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if action := self._action_of(event):
            action()
        else:
            super().keyPressEvent(event)

    def _action_of(self, event: QKeyEvent) -> Callable[[], object] | None:
        if self.state() == QTableView.State.EditingState:
            return None
        modifiers = event.modifiers() & ~Qt.KeyboardModifier.KeypadModifier
        pressed = QKeySequence(modifiers.value | event.key())
        return next((action for keys, action in self._keys if keys == pressed), None)
