"""The guide and the About box."""

from __future__ import annotations

import sys
from pathlib import Path

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QImage, QTextCursor
from PySide6.QtWidgets import QDialog, QMessageBox, QTextBrowser, QVBoxLayout, QWidget

import resources
import tdvrp
from gui.shell.unexpected import log_path
from gui.widgets.messages import message_box

_PICTURE_WIDTH = 760


class _Page(QTextBrowser):
    def loadResource(self, kind: int, name: QUrl | str) -> object:
        """Qt would show each picture at its full size, or shrink it coarsely."""
        ratio, picture = self.devicePixelRatioF(), QImage(str(resources.FOLDER / QUrl(name).path()))
        picture = picture.scaledToWidth(round(_PICTURE_WIDTH * ratio), Qt.TransformationMode.SmoothTransformation)
        picture.setDevicePixelRatio(ratio)
        return picture


class GuideWindow(QDialog):
    """It stays open beside the planner."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Guide")
        self.resize(_PICTURE_WIDTH + 70, min(760, self.screen().availableSize().height() - 60))
        self.page = _Page(openLinks=False)
        self.page.document().setDocumentMargin(20)
        self.page.setMarkdown((resources.FOLDER / "guide.md").read_text(encoding="utf-8"))
        self._space_headings()
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self.page)

    def _space_headings(self) -> None:
        block = self.page.document().begin().next()
        while block.isValid():
            if (style := block.blockFormat()).headingLevel():
                style.setTopMargin(22)
                style.setBottomMargin(6)
                QTextCursor(block).setBlockFormat(style)
            block = block.next()


def show_guide(parent: QWidget) -> None:
    guide = parent.findChild(GuideWindow) or GuideWindow(parent)
    guide.show()
    guide.raise_()


def show_about(parent: QWidget) -> None:
    text = (
        f"Pickup Route Planner {tdvrp.__version__}\n\n"
        "Plans supplier pickups around opening hours and rush-hour traffic, "
        "after the model of Kumar and Panneerselvam (2015).\n\n"
        "Free software under the MIT licence.\n\n"
        "It uses Qt and Qt for Python, copyright © The Qt Company Ltd. and other contributors, "
        "under the GNU Lesser General Public License, version 3.\n\n"
        "Map data © OpenStreetMap contributors, under the ODbL: openstreetmap.org/copyright\n\n"
        f"Log: {log_path()}"
    )
    if getattr(sys, "frozen", False):
        text += f"\nLicences: {Path(sys.executable).with_name('THIRD-PARTY-NOTICES.txt')}"
    box = message_box(parent, QMessageBox.Icon.NoIcon, "About", text)
    box.setIconPixmap(parent.windowIcon().pixmap(64))
    box.exec()
    box.deleteLater()
