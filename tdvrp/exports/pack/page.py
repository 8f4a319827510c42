"""A page as a list of things to paint, measured in millimetres so that PDF, printer and preview agree."""

from __future__ import annotations

import re
import threading
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPen, QTextLayout, QTextOption

from tdvrp.exports.wording import clean

BLACK, GREY, FADED, RULE, SHADE, WHITE = "#000000", "#444444", "#707070", "#8c8c8c", "#ebebeb", "#ffffff"
_FAMILIES = ["Arial", "Liberation Sans", "Helvetica", "Noto Sans", "DejaVu Sans"]
_MM_PER_POINT = 25.4 / 72
# Fonts are sized in whole pixels, so text is set large and scaled down.
_PIXELS_PER_MM = 20
_TIME = r"\d{1,2}(?:[:.]\d\d(?: [ap]m)?| [ap]m)(?: [+-]\d\b)?"
# No line ends inside a time, a range of times or a phone number, or parts a mark from what it belongs to.
_UNBREAKABLE = re.compile(rf"{_TIME}(?:–{_TIME})?|\+?\d[\d -]{{5,18}}\d|\d (?:kg|m³|km|mi|min|h)\b| ·|Ref\. ")
# Stand-ins at least as wide, at which Qt does not break.
_GLUE = str.maketrans({" ": "\u00a0", "–": "N", "-": "r"})


class Style(NamedTuple):
    points: float
    bold: bool = False
    colour: str = BLACK

    @property
    def size(self) -> float:
        return self.points * _MM_PER_POINT

    def scaled(self, scale: float) -> Style:
        return self._replace(points=round(self.points * scale, 2))


TITLE = Style(20, bold=True)
FIGURE = Style(13, bold=True)
HEADING = Style(11, bold=True)
STRONG = Style(9.5, bold=True)
BODY = Style(9)
DETAIL = Style(8)
ALERT = Style(8.5, bold=True)
CAPTION = Style(7.5, colour=GREY)


@dataclass(frozen=True)
class Line:
    """One line of set text. `whole` is set on the first line of a name that had to be wrapped."""

    text: str
    style: Style
    whole: str = ""

    @property
    def height(self) -> float:
        return self.style.size * 1.24


class _Fonts(threading.local):
    """Each thread's own fonts, since Qt does not let two threads use one at once."""

    def __init__(self) -> None:
        self.made: dict[tuple[float, bool], QFont] = {}


_fonts = _Fonts()


def _font(points: float, bold: bool) -> QFont:
    if (points, bold) not in _fonts.made:
        _fonts.made[points, bold] = _new_font(points, bold)
    return _fonts.made[points, bold]


def _new_font(points: float, bold: bool) -> QFont:
    font = QFont(_FAMILIES)
    font.setPixelSize(round(points * _MM_PER_POINT * _PIXELS_PER_MM))
    font.setBold(bold)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    # Ligatures and kerning would stop a search of the PDF from finding a name.
    font.setKerning(False)
    for ligatures in ("liga", "clig"):
        font.setFeature(QFont.Tag.fromString(ligatures), 0)
    return font


@lru_cache(maxsize=4096)
def text_width(text: str, style: Style) -> float:
    return QFontMetricsF(_font(style.points, style.bold)).horizontalAdvance(text) / _PIXELS_PER_MM


def wrap(text: str, style: Style, width: float, *, searchable: bool = False) -> list[Line]:
    """Breaks between words where it can, and never drops a letter."""
    text = clean(text)
    if not text or text_width(text, style) <= width + 1e-6:
        return [Line(text, style)] if text else []
    layout = QTextLayout(
        _UNBREAKABLE.sub(lambda found: found[0].translate(_GLUE), text), _font(style.points, style.bold)
    )
    option = QTextOption()
    option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
    layout.setTextOption(option)
    # Qt counts in UTF-16 units.
    units, lines = text.encode("utf-16-le"), []
    layout.beginLayout()
    while (line := layout.createLine()).isValid():
        line.setLineWidth(width * _PIXELS_PER_MM)
        part = units[2 * line.textStart() : 2 * (line.textStart() + line.textLength())]
        lines.append(Line(part.decode("utf-16-le", "replace").rstrip(), style))
    layout.endLayout()
    return [replace(lines[0], whole=text), *lines[1:]] if searchable else lines


def shortened(text: str, style: Style, width: float) -> Line:
    """The text cut to fit, for running heads and footers, which repeat what is printed in full elsewhere."""
    metrics = QFontMetricsF(_font(style.points, style.bold))
    return Line(metrics.elidedText(clean(text), Qt.TextElideMode.ElideMiddle, width * _PIXELS_PER_MM), style)


def pen(colour: str, width: float) -> QPen:
    return QPen(QColor(colour), width, Qt.PenStyle.SolidLine, Qt.PenCapStyle.RoundCap, Qt.PenJoinStyle.RoundJoin)


def paint_text(painter: QPainter, x: float, top: float, line: Line, align: float = 0.0) -> None:
    """Paints a line. `align` is the share of the line that lies left of `x`: 0.5 centres it."""
    style = line.style
    left = x - align * text_width(line.text, style) if align else x
    painter.save()
    painter.translate(left, top + style.size * 0.97)
    painter.scale(1 / _PIXELS_PER_MM, 1 / _PIXELS_PER_MM)
    painter.setFont(_font(style.points, style.bold))
    painter.setPen(QColor(style.colour))
    painter.drawText(QPointF(), line.text)
    painter.restore()


@dataclass
class Page:
    """What one page shows. `section` names the summary or the vehicle that the page belongs to."""

    section: str
    drawings: list[Callable[[QPainter], None]] = field(default_factory=list)
    texts: list[tuple[float, float, Line, float]] = field(default_factory=list)

    def write(self, x: float, top: float, lines: list[Line], align: float = 0.0) -> None:
        for line in lines:
            self.texts.append((x, top, line, align))
            top += line.height

    def rule(self, start: QPointF, end: QPointF, colour: str = RULE, width: float = 0.15) -> None:
        def draw(painter: QPainter) -> None:
            painter.setPen(pen(colour, width))
            painter.drawLine(start, end)

        self.drawings.append(draw)

    def box(self, area: QRectF, *, fill: str | None = None, border: float = 0.0) -> None:
        def draw(painter: QPainter) -> None:
            painter.setPen(pen(BLACK, border) if border else QPen(Qt.PenStyle.NoPen))
            painter.setBrush(QColor(fill) if fill else Qt.BrushStyle.NoBrush)
            painter.drawRect(area)

        self.drawings.append(draw)

    def paint(self, painter: QPainter, *, searchable: bool = False) -> None:
        """Paints it. `searchable` lays each wrapped name unseen and whole over its first line, as scanned PDFs do."""
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setLayoutDirection(Qt.LayoutDirection.LeftToRight)
        for draw in self.drawings:
            painter.save()
            draw(painter)
            painter.restore()
        for x, top, line, align in self.texts:
            paint_text(painter, x, top, line, align)
        for x, top, line, _ in self.texts if searchable else ():
            if line.whole:
                painter.save()
                painter.translate(x, top)
                painter.scale(text_width(line.text, line.style) / text_width(line.whole, line.style), 1)
                paint_text(painter, 0, 0, Line(line.whole, line.style._replace(colour="transparent")))
                painter.restore()
