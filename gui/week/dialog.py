"""What the dialogs about days have in common."""

from __future__ import annotations

import datetime

from PySide6.QtCore import QDate, QLocale, Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QDateEdit, QDialog, QDialogButtonBox, QFormLayout, QVBoxLayout, QWidget

from gui.editors.controls import Note
from gui.editors.typed import cause_of
from gui.widgets.messages import plain_label
from tdvrp.errors import InputError


def english_locale() -> QLocale:
    """Names of days and months in the window's language."""
    return QLocale(QLocale.Language.English, QLocale.system().territory())


def to_qt(date: datetime.date) -> QDate:
    return QDate(date.year, date.month, date.day)


def from_qt(date: QDate) -> datetime.date:
    return datetime.date(date.year(), date.month(), date.day())


class DateField(QDateEdit):
    def __init__(self, date: datetime.date, earliest: datetime.date | None = None) -> None:
        super().__init__()
        self.setLocale(english_locale())
        self.setDisplayFormat("dddd d MMMM yyyy")
        self.setCalendarPopup(True)
        self.calendarWidget().setFirstDayOfWeek(Qt.DayOfWeek.Monday)
        self.setDateRange(to_qt(earliest or datetime.date(2000, 1, 1)), QDate(2199, 12, 31))
        self.setDate(to_qt(date))
        self.setCurrentSection(QDateEdit.Section.DaySection)

    @property
    def value(self) -> datetime.date:
        self.interpretText()
        return from_qt(self.date())


class FormDialog(QDialog):
    """Rows under a line of explanation. It closes only once `finish` has found no fault."""

    def __init__(self, parent: QWidget, title: str, explanation: str, verb: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.explanation = plain_label(explanation)
        self.explanation.setWordWrap(True)
        self.explanation.setMinimumWidth(420)
        self.form, self.fault = QFormLayout(), Note()
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel, self)
        self.accept_button = self.buttons.addButton(verb, QDialogButtonBox.ButtonRole.AcceptRole)
        self.accept_button.setDefault(True)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        self.column = QVBoxLayout(self)
        self.column.setSpacing(10)
        self.column.addWidget(self.explanation)
        self.column.addLayout(self.form)
        self.column.addWidget(self.fault)
        self.column.addWidget(self.buttons)
        self.fault.hide()

    def add_body(self, widget: QWidget) -> None:
        """A list or table, which takes the spare height."""
        self.column.insertWidget(self.column.indexOf(self.fault), widget, 1)

    def showEvent(self, event: QShowEvent) -> None:
        # A window's least size takes no account of text that wraps.
        self.resize(self.width(), max(self.height(), self.column.totalHeightForWidth(self.width())))
        super().showEvent(event)

    def finish(self) -> None:
        """Works out the answer. May raise `InputError`."""

    def tell(self, fault: str) -> None:
        self.fault.say(fault, fault=True)
        self.fault.setVisible(bool(fault))

    def accept(self) -> None:
        # A cell or field keeps what was typed to itself until it loses the focus.
        self.accept_button.setFocus()
        try:
            self.finish()
        except InputError as error:
            self.tell(cause_of(error))
        else:
            super().accept()

    def is_accepted(self) -> bool:
        """Shows the dialog until it is answered."""
        answer = self.exec()
        self.deleteLater()
        return answer == QDialog.DialogCode.Accepted


class DateDialog(FormDialog):
    def __init__(
        self,
        parent: QWidget,
        title: str,
        explanation: str,
        verb: str,
        date: datetime.date,
        earliest: datetime.date | None = None,
    ) -> None:
        super().__init__(parent, title, explanation, verb)
        self.date = DateField(date, earliest)
        self.form.addRow("&Date", self.date)
        self.date.setFocus()

    def answer(self) -> datetime.date | None:
        return self.date.value if self.is_accepted() else None
