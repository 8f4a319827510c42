"""Our line icons, drawn in the palette's colours."""

from __future__ import annotations

from functools import cache

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction, QColor, QIcon, QPainter, QPalette, QPixmap
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QAbstractButton, QApplication, QWidget

import resources

_FOLDER = resources.FOLDER / "icons"
_SIZES = (16, 20)  # menus, and the toolbar


@cache
def _drawing(name: str) -> bytes:
    return (_FOLDER / f"{name}.svg").read_bytes()


@cache
def picture(name: str, colour: str, size: int) -> QPixmap:
    drawing = _drawing(name).replace(b"currentColor", colour.encode())
    pixmap = QPixmap(size, size)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        QSvgRenderer(drawing).render(painter)
    return pixmap


def icon(name: str, colour: QColor | None = None) -> QIcon:
    palette = QApplication.palette()
    normal = colour or palette.color(QPalette.ColorRole.ButtonText)
    disabled = palette.color(QPalette.ColorGroup.Disabled, QPalette.ColorRole.ButtonText)
    return _icon(name, normal.name(), disabled.name())


@cache
def _icon(name: str, normal: str, disabled: str) -> QIcon:
    drawn = QIcon()
    ratios = {screen.devicePixelRatio() for screen in QApplication.screens()}
    for size in {round(size * ratio) for size in _SIZES for ratio in ratios}:
        drawn.addPixmap(picture(name, normal, size))
        drawn.addPixmap(picture(name, disabled, size), QIcon.Mode.Disabled)
    return drawn


def app_icon() -> QIcon:
    drawn = QIcon()
    for size in (16, 24, 32, 48, 64, 256):
        drawn.addPixmap(picture("app", "", size))
    return drawn


def set_icon(target: QAction | QAbstractButton, name: str) -> None:
    """Gives it an icon that `recolour_icons` will keep in step with the palette."""
    target.setProperty("icon_name", name)
    target.setIcon(icon(name))


def recolour_icons(window: QWidget) -> None:
    for child in window.findChildren(QObject):
        if isinstance(child, QAction | QAbstractButton) and (name := child.property("icon_name")):
            child.setIcon(icon(name))
