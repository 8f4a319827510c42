"""Labelled fields that keep a bad entry, with its cause beneath, instead of throwing it away."""

from __future__ import annotations

from collections.abc import Callable, Mapping

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QGridLayout, QLabel, QLineEdit, QWidget

from gui.editors.controls import Choice, Note
from gui.editors.typed import cause_of
from gui.widgets.messages import plain_label, tooltip
from gui.widgets.theme import tone
from tdvrp.errors import InputError


class Field(QLineEdit):
    """Shows `value()`, and hands changed text to `apply`, which may raise `InputError`."""

    checked = Signal()

    def __init__(
        self, value: Callable[[], str], apply: Callable[[str], None], *, blank: str = "", hint: str = ""
    ) -> None:
        super().__init__()
        self.fault = ""
        self._value, self._apply = value, apply
        self._shown: str | None = None
        self.setPlaceholderText(blank)
        self.setMinimumWidth(48)
        self.set_hint(hint)
        self.editingFinished.connect(self.commit)

    def set_hint(self, hint: str) -> None:
        self.setToolTip(tooltip(hint))

    def refresh(self, *, force: bool = False) -> None:
        """What is being typed stays, unless the value beneath it has changed."""
        text = self._value()
        if force or text != self._shown:
            self._shown = text
            self.setText(text)
            self.setCursorPosition(0)
            self._set_fault("")

    def commit(self) -> None:
        # Untouched text is not read back, which would round the value.
        if self.text() != self._shown:
            try:
                self._apply(self.text().strip())
            except InputError as error:
                self._set_fault(cause_of(error))
                return
        self.refresh(force=True)

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent):
            is_pending = self.text() != self._shown
            if event.matches(QKeySequence.StandardKey.Undo) or event.matches(QKeySequence.StandardKey.Redo):
                # With nothing typed, Undo and Redo are the day's.
                event.setAccepted(is_pending)
                return True
            if event.key() == Qt.Key.Key_Escape and is_pending:
                event.accept()
                return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self.text() != self._shown:
            self.refresh(force=True)
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self.fault:
            with QPainter(self) as painter:
                painter.setPen(QPen(tone(self.palette(), "bad"), 2))
                painter.drawRect(self.rect().adjusted(1, 1, -1, -1))

    def _set_fault(self, fault: str) -> None:
        if fault != self.fault:
            self.fault = fault
            self.setAccessibleDescription(fault)
            self.update()
            self.checked.emit()


class Options(Choice):
    """A list of values with words for each. `apply` gets the one that the user picks."""

    def __init__(self, apply: Callable[[str], None]) -> None:
        super().__init__("")
        self._words: dict[str, str] = {}
        self.setMinimumContentsLength(4)
        self.activated.connect(lambda place: apply(list(self._words)[place]))

    def present(self, words: Mapping[str, str], value: str) -> None:
        """A value that has no words stands for itself."""
        words = {**words, value: words.get(value, value)}
        if list(words.items()) != list(self._words.items()):
            self._words = words
            self.clear()
            self.addItems(list(words.values()))
            self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + 24)
        self.setCurrentIndex(list(words).index(value))


class Form(QGridLayout):
    """Rows of one or two labelled controls."""

    def __init__(self) -> None:
        super().__init__()
        self.fields: list[Field] = []
        self._labels: dict[QWidget, QLabel] = {}
        self._columns: dict[QLabel, int] = {}
        self._hidden: set[QLabel] = set()
        self.setHorizontalSpacing(6)
        self.setVerticalSpacing(4)
        self.setColumnStretch(1, 1)
        self.setColumnStretch(3, 1)

    def add(self, *entries: tuple[str, QWidget], wide: bool = True) -> None:
        """A control alone on its row takes the whole width, if `wide`."""
        row = self.rowCount()
        for place, (title, control) in enumerate(entries):
            self._labels[control] = label = plain_label()
            self._columns[label] = 2 * place
            self.set_title(control, title)
            self.addWidget(label, row, 2 * place)
            self.addWidget(control, row, 2 * place + 1, 1, 3 if wide and len(entries) == 1 else 1)
        self.watch(*(control for _, control in entries if isinstance(control, Field)))

    def add_line(self, widget: QWidget) -> None:
        self.addWidget(widget, self.rowCount(), 0, 1, 4)

    def watch(self, *fields: Field) -> None:
        """Adds the line, hidden for now, that tells these fields' faults."""
        note = Note()
        self.add_line(note)
        note.hide()

        def tell() -> None:
            faults = " ".join(field.fault for field in fields if field.fault)
            note.say(faults, fault=True)
            note.setVisible(bool(faults))

        for field in fields:
            field.checked.connect(tell)
        self.fields += fields

    def set_title(self, control: QWidget, title: str) -> None:
        self._labels[control].setText(title)
        control.setAccessibleName(title)

    def set_shown(self, control: QWidget, is_shown: bool) -> None:
        for widget in (self._labels[control], control):
            widget.setVisible(is_shown)
        if is_shown:
            self._hidden.discard(self._labels[control])
        else:
            self._hidden.add(self._labels[control])

    def title_width(self, column: int) -> int:
        labels = (label for label, place in self._columns.items() if place == column and label not in self._hidden)
        return max((label.sizeHint().width() for label in labels), default=0)

    def refresh(self, *, force: bool = False) -> None:
        for field in self.fields:
            field.refresh(force=force)


def align_titles(*forms: Form) -> None:
    """Lines up the fields of forms that stand one above another."""
    for column in (0, 2):
        width = max(form.title_width(column) for form in forms)
        for form in forms:
            form.setColumnMinimumWidth(column, width)
