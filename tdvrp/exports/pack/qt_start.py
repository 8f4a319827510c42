"""Getting Qt ready to draw text. It is imported only when that is wanted."""

from __future__ import annotations

import ctypes
import os
import sys
from pathlib import Path

from tdvrp.errors import OutputError

_WINDOWS_FONTS = ("arial.ttf", "arialbd.ttf", "msyh.ttc", "malgun.ttf", "seguisym.ttf")


def start_qt() -> None:
    """Text needs a Qt application and fonts, but no display."""
    try:
        from PySide6.QtGui import QFontDatabase, QGuiApplication
        from PySide6.QtWidgets import QApplication
    except ImportError as error:
        raise OutputError(f"A PDF needs Qt, which did not load: {error}. Install that, or write .xlsx.") from error

    if QGuiApplication.instance() is None:
        allow_for_wine()
        # Windows always has its own platform, and only that one sees the installed fonts.
        QApplication(["tdvrp"] if sys.platform == "win32" else ["tdvrp", "-platform", "offscreen"])
    if not isinstance(QGuiApplication.instance(), QGuiApplication):
        raise OutputError("A PDF cannot be drawn under a QCoreApplication. Create a QGuiApplication instead.")
    if not QFontDatabase.families() and (windows := os.environ.get("WINDIR")):
        for name in _WINDOWS_FONTS:
            QFontDatabase.addApplicationFont(str(Path(windows, "Fonts", name)))
    if not QFontDatabase.families():
        raise OutputError("A PDF needs a font, and none is installed. Install one, such as Liberation Sans.")


def allow_for_wine() -> None:
    """Call it before making the application. Qt would ask for the accent colour, which crashes Wine 8."""
    from PySide6.QtGui import QGuiApplication

    if sys.platform == "win32" and hasattr(ctypes.windll.ntdll, "wine_get_version"):
        QGuiApplication.setDesktopSettingsAware(False)
