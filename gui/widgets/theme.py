"""Light and dark looks. Everything is coloured from a QPalette: a style sheet would stop it reaching children."""

from __future__ import annotations

from typing import TYPE_CHECKING, Literal

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QColor, QFont, QGuiApplication, QPalette
from PySide6.QtWidgets import QApplication, QToolTip

from gui.session.preferences import settings

if TYPE_CHECKING:
    import pyqtgraph as pg

Role = QPalette.ColorRole
Tone = Literal["good", "warning", "bad", "accent"]
THEMES = {"system": "Follow the &system", "light": "&Light", "dark": "&Dark"}
AMBER = "#e08a00"  # of marks for what is worth a look, in both themes

# Each is (light, dark).
_COLOURS = {
    Role.Window: ("#f2f4f7", "#24272c"),
    Role.WindowText: ("#1c2430", "#e4e7eb"),
    Role.Base: ("#ffffff", "#191b1f"),
    Role.AlternateBase: ("#f6f8fa", "#202328"),
    Role.Text: ("#1c2430", "#e4e7eb"),
    Role.PlaceholderText: ("#636e7d", "#98a1ad"),
    Role.Button: ("#f7f8fa", "#2a2e34"),
    Role.ButtonText: ("#1c2430", "#e4e7eb"),
    Role.BrightText: ("#ffffff", "#ffffff"),
    Role.Light: ("#ffffff", "#484d56"),
    Role.Midlight: ("#e4e8ed", "#33373e"),
    Role.Mid: ("#c6ccd5", "#4a505a"),
    Role.Dark: ("#9aa3af", "#14161a"),
    Role.Shadow: ("#5c6470", "#08090a"),
    Role.Highlight: ("#1667c5", "#2f74d0"),
    Role.HighlightedText: ("#ffffff", "#ffffff"),
    Role.Accent: ("#1667c5", "#4c93f0"),
    Role.Link: ("#1667c5", "#7db4ff"),
    Role.LinkVisited: ("#1667c5", "#7db4ff"),
    Role.ToolTipBase: ("#ffffff", "#32363d"),
    Role.ToolTipText: ("#1c2430", "#e4e7eb"),
}
_DISABLED_TEXT = ("#9aa3af", "#6c7480")
_TONES = {
    "good": ("#19733f", "#62c88c"),
    "warning": ("#9a5b00", "#f0b24e"),
    "bad": ("#c22a22", "#ff857c"),
    "accent": ("#1667c5", "#7db4ff"),
}


def chosen_theme() -> str:
    choice = str(settings().value("view/theme", "system"))
    return choice if choice in THEMES else "system"


def choose_theme(choice: str) -> None:
    settings().setValue("view/theme", choice)
    apply_theme()


def apply_theme() -> None:
    choice, hints = chosen_theme(), QGuiApplication.styleHints()
    # This also turns the title bar on Windows.
    schemes = {"light": Qt.ColorScheme.Light, "dark": Qt.ColorScheme.Dark}
    hints.setColorScheme(schemes.get(choice, Qt.ColorScheme.Unknown))
    dark = choice == "dark" or (choice == "system" and hints.colorScheme() == Qt.ColorScheme.Dark)
    palette = QPalette()
    for role, colours in _COLOURS.items():
        palette.setColor(role, QColor(colours[dark]))
    for role in (Role.WindowText, Role.Text, Role.ButtonText, Role.PlaceholderText):
        palette.setColor(QPalette.ColorGroup.Disabled, role, QColor(_DISABLED_TEXT[dark]))
    QApplication.setPalette(palette)
    QToolTip.setPalette(palette)


def is_dark(palette: QPalette) -> bool:
    return palette.color(Role.Base).lightness() < 128


def tone(palette: QPalette, name: Tone) -> QColor:
    """A colour with a meaning, strong enough for text."""
    return QColor(_TONES[name][is_dark(palette)])


def blend(ground: QColor, colour: QColor, share: float) -> QColor:
    """`ground` with a share of `colour` mixed in."""
    parts = ((ground.red(), colour.red()), (ground.green(), colour.green()), (ground.blue(), colour.blue()))
    red, green, blue = (round(under + (over - under) * share) for under, over in parts)
    return QColor(red, green, blue)


def translucent(colour: QColor, alpha: int) -> QColor:
    return QColor(colour.red(), colour.green(), colour.blue(), alpha)


def text_on(colour: QColor) -> QColor:
    brightness = 0.299 * colour.red() + 0.587 * colour.green() + 0.114 * colour.blue()
    return QColor("#10151c" if brightness > 145 else "#ffffff")


def sized(font: QFont, scale: float = 1.0, *, bold: bool = False) -> QFont:
    font = QFont(font)
    if font.pointSizeF() > 0:
        font.setPointSizeF(font.pointSizeF() * scale)
    if bold:
        font.setWeight(QFont.Weight.DemiBold)
    return font


def style_plot(plot_widget: pg.PlotWidget) -> None:
    """Colours the plot's ground and axes from the palette, now and whenever that changes."""
    _PlotStyler(plot_widget).restyle()


class _PlotStyler(QObject):
    def __init__(self, plot_widget: pg.PlotWidget) -> None:
        super().__init__(plot_widget)
        plot_widget.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.PaletteChange:
            self.restyle()
        return False

    def restyle(self) -> None:
        plot: pg.PlotWidget = self.parent()
        palette = plot.palette()
        plot.setBackground(palette.color(Role.Base))
        if item := getattr(plot, "plotItem", None):
            for side in ("left", "bottom", "right", "top"):
                item.getAxis(side).setPen(palette.color(Role.Mid))
                item.getAxis(side).setTextPen(palette.color(QPalette.ColorGroup.Active, Role.PlaceholderText))
