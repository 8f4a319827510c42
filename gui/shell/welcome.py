"""What the window shows before there is a day."""

from __future__ import annotations

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPalette, QPen
from PySide6.QtWidgets import QFrame, QHBoxLayout, QListWidget, QListWidgetItem, QPushButton, QVBoxLayout, QWidget

from gui.session.preferences import recent_files
from gui.shell.files import Files
from gui.widgets.icons import picture, set_icon
from gui.widgets.messages import plain_label, tooltip
from gui.widgets.theme import blend, sized, tone
from resources.samples import SAMPLES

_MOST_RECENT = 5
_CENTRE = Qt.AlignmentFlag.AlignCenter


class DropZone(QWidget):
    def __init__(self, files: Files) -> None:
        super().__init__()
        self._is_lit = False
        title = plain_label("Drop your supplier sheet here")
        title.setFont(sized(self.font(), 1.9, bold=True))
        hint = plain_label("Excel, CSV or a saved day. Or copy the rows in Excel and press Ctrl+V.")
        hint.setForegroundRole(QPalette.ColorRole.PlaceholderText)
        self.open_button = _button("Open a file…", "open")
        self.open_button.clicked.connect(files.ask_and_open)
        column = QVBoxLayout(self)
        column.setContentsMargins(40, 104, 40, 32)
        column.addWidget(title, 0, _CENTRE)
        column.addWidget(hint, 0, _CENTRE)
        column.addSpacing(14)
        column.addWidget(self.open_button, 0, _CENTRE)

    def light(self, is_lit: bool) -> None:
        self._is_lit = is_lit
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        palette = self.palette()
        ink, ground = tone(palette, "accent"), palette.base().color()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(blend(ground, ink, 1 if self._is_lit else 0.5), 1.5, Qt.PenStyle.DashLine))
            painter.setBrush(blend(ground, ink, 0.12 * self._is_lit))
            painter.drawRoundedRect(QRectF(self.rect()).adjusted(1, 1, -1, -1), 12, 12)
            arrow = picture("drop", ink.name(), round(56 * self.devicePixelRatioF()))
            painter.drawPixmap(self.width() // 2 - 28, 34, 56, 56, arrow)


class WelcomePage(QWidget):
    def __init__(self, files: Files) -> None:
        super().__init__()
        self._files = files
        self.drop_zone = DropZone(files)
        self.sample_button = _button("Try a sample day", "van")
        self.template_button = _button("Save a blank template", "sheet")
        self.empty_button = _button("Start an empty day", "new")
        self.sample_button.clicked.connect(self._open_sample)
        self.template_button.clicked.connect(files.save_template)
        self.empty_button.clicked.connect(files.new)
        self._recent_title = plain_label("Recent")
        self._recent_title.setFont(sized(self.font(), bold=True))
        self.recent = QListWidget()
        self.recent.setAccessibleName("Recent files")
        self.recent.setFrameShape(QFrame.Shape.NoFrame)
        self.recent.viewport().setAutoFillBackground(False)
        self.recent.setCursor(Qt.CursorShape.PointingHandCursor)
        self.recent.setTextElideMode(Qt.TextElideMode.ElideRight)
        self.recent.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.recent.itemClicked.connect(self._open_recent)
        self.recent.itemActivated.connect(self._open_recent)
        self._lay_out()
        files.changed.connect(self._list_recent)
        self._list_recent()

    def _lay_out(self) -> None:
        buttons = QHBoxLayout()
        buttons.setSpacing(10)
        for button in (self.sample_button, self.template_button, self.empty_button):
            buttons.addWidget(button)
        column = QVBoxLayout()
        column.addStretch(2)
        column.addWidget(self.drop_zone)
        column.addSpacing(8)
        column.addLayout(buttons)
        column.addSpacing(16)
        column.addWidget(self._recent_title)
        column.addWidget(self.recent)
        column.addStretch(3)
        column.addStrut(640)
        page = QHBoxLayout(self)
        page.addStretch()
        page.addLayout(column)
        page.addStretch()

    def _list_recent(self) -> None:
        self._paths = recent_files()[:_MOST_RECENT]
        self.recent.clear()
        row_height = self.fontMetrics().height() + 8
        for path in self._paths:
            item = QListWidgetItem(f"{path.name}   –   {path.parent}", self.recent)
            item.setToolTip(tooltip(str(path)))
            item.setSizeHint(QSize(1, row_height))
        self.recent.setFixedHeight(row_height * len(self._paths) + 2)
        self.recent.setVisible(bool(self._paths))
        self._recent_title.setVisible(bool(self._paths))

    def _open_sample(self) -> None:
        self._files.open(SAMPLES[0].path)

    def _open_recent(self, item: QListWidgetItem) -> None:
        # Where one click activates, it also counts as a click.
        if self.isVisible():
            self._files.open(self._paths[self.recent.row(item)])


def _button(text: str, icon: str) -> QPushButton:
    button = QPushButton(f" {text} ")
    button.setMinimumSize(150, 38)
    button.setIconSize(QSize(20, 20))
    button.setAutoDefault(True)
    set_icon(button, icon)
    return button
