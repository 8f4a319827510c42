"""Parts that the road dialogs share."""

from __future__ import annotations

from PySide6.QtCore import Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QLabel,
    QLayout,
    QLineEdit,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from gui.session.preferences import last_folder
from gui.widgets.file_choice import ask_what_to_open
from gui.widgets.messages import plain_label
from gui.widgets.theme import tone
from tdvrp.errors import InputError

_INDENT = 22
MAP_PATTERNS = "Map extracts (*.pbf *.osm *.osm.bz2)"
DOWNLOAD_HELP = (
    "Download your region or country as a free <b>.osm.pbf</b> file from "
    '<a href="https://download.geofabrik.de/">download.geofabrik.de</a>. It is prepared once, and new days use it too.'
)
ADDRESS_HELP = (
    "Addresses that no map can place are sent to this Nominatim-compatible server, one a second. For a few at a time "
    "there is https://nominatim.openstreetmap.org, under its "
    '<a href="https://operations.osmfoundation.org/policies/nominatim/">usage policy</a>.'
)


def hint(text: str) -> QLabel:
    """Muted help. Only our own words go here, since it is rich text, for the sake of links."""
    label = QLabel(text)
    label.setTextFormat(Qt.TextFormat.RichText)
    label.setWordWrap(True)
    label.setTextInteractionFlags(Qt.TextInteractionFlag.TextBrowserInteraction)
    label.setOpenExternalLinks(True)
    label.setForegroundRole(QPalette.ColorRole.PlaceholderText)
    return label


def line_edit(text: str, name: str, placeholder: str = "") -> QLineEdit:
    edit = QLineEdit(text)
    edit.setAccessibleName(name)
    edit.setPlaceholderText(placeholder or name)
    return edit


def typed_path(field: QLineEdit) -> str:
    """The field's text, less the quotation marks that Explorer's "Copy as path" adds."""
    return field.text().strip().strip('"')


def browse_button(field: QLineEdit, pattern: str) -> QPushButton:
    def pick() -> None:
        if path := ask_what_to_open(field.window(), field.accessibleName(), field.text() or last_folder(), pattern):
            field.clear()
            field.setText(path)

    button = QPushButton("Browse…")
    button.setAutoDefault(False)
    button.setAccessibleName(f"Browse for a {field.accessibleName().lower()}")
    button.clicked.connect(pick)
    return button


def row(*widgets: QWidget) -> QHBoxLayout:
    layout = QHBoxLayout()
    for widget in widgets:
        layout.addWidget(widget)
    return layout


class CheckedDialog(QDialog):
    """A column of options, each with its details set in. OK stays open, and says why, while `check` raises."""

    def __init__(self, parent: QWidget, title: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setMinimumWidth(600)
        self.column = QVBoxLayout(self)
        self.fault = plain_label()

    def check(self) -> None:
        raise NotImplementedError

    def add_option(self, option: QWidget, *details: QWidget | QLayout) -> None:
        inner = QVBoxLayout()
        inner.setContentsMargins(_INDENT, 0, 0, 8)
        for detail in details:
            if isinstance(detail, QLayout):
                inner.addLayout(detail)
            else:
                inner.addWidget(detail)
        self.column.addWidget(option)
        self.column.addLayout(inner)

    def add_buttons(self) -> None:
        palette = self.fault.palette()
        palette.setColor(QPalette.ColorRole.WindowText, tone(palette, "bad"))
        self.fault.setPalette(palette)
        self.fault.setWordWrap(True)
        self.fault.setMinimumHeight(2 * self.fontMetrics().lineSpacing())
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.column.addStretch()
        self.column.addWidget(self.fault)
        self.column.addWidget(buttons)
        self.resize(self.minimumWidth(), self.column.totalHeightForWidth(self.minimumWidth()))

    def accept(self) -> None:
        try:
            self.check()
        except InputError as error:
            self.fault.setText(str(error))
        else:
            super().accept()
