"""Headings, figures and notices set one below another, over as many pages as they need."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, QSizeF

from tdvrp.exports.pack import page as ink
from tdvrp.exports.pack.page import Line, Page, Style, shortened, text_width, wrap
from tdvrp.exports.wording import clean

MARGIN = 12.0
FOOTER = 6.0
PAD_X, PAD_Y = 1.3, 1.1
_FIGURE_GAP = 4.0


class Figure(NamedTuple):
    """A large value under its caption, with any `details` in small lines below."""

    caption: str
    value: str
    details: Sequence[str] = ()

    def lines(self, scale: float) -> list[Line]:
        texts = (self.caption, ink.CAPTION), (self.value, ink.FIGURE), *((one, ink.DETAIL) for one in self.details)
        return [Line(clean(text), style.scaled(scale)) for text, style in texts]


class Cell(NamedTuple):
    """Lines set at `x` from the left margin. `align` is the share of each that lies left of there."""

    lines: list[Line]
    x: float = 0.0
    align: float = 0.0


@dataclass(frozen=True)
class Row:
    """Cells side by side. `decorate` is given the page and the row's area once it has a place."""

    cells: list[Cell]
    least_height: float = 0.0
    fill: str | None = None
    is_ruled: bool = True
    decorate: Callable[[Page, QRectF], None] | None = None

    @property
    def height(self) -> float:
        return max(self.least_height, 2 * PAD_Y + max(height_of(cell.lines) for cell in self.cells))

    def split(self, height: float) -> tuple[Row, Row]:
        heads, tails = [], []
        for cell in self.cells:
            count, used = 0, 2 * PAD_Y
            while count < len(cell.lines) and (used := used + cell.lines[count].height) <= height:
                count += 1
            heads.append(cell._replace(lines=cell.lines[:count]))
            tails.append(cell._replace(lines=cell.lines[count:]))
        return replace(self, cells=heads), Row(tails, fill=self.fill)


class Flow:
    """One section of the pack. It starts on a new page, and `running_head` tops each page after the first."""

    def __init__(self, paper: QSizeF, section: str, running_head: str) -> None:
        self.left, self.width = MARGIN, paper.width() - 2 * MARGIN
        self.right, self.bottom = self.left + self.width, paper.height() - MARGIN - FOOTER
        self.pages = [Page(section)]
        self.y = MARGIN
        self._running_head = running_head

    @property
    def page(self) -> Page:
        return self.pages[-1]

    @property
    def room(self) -> float:
        return self.bottom - self.y

    def turn_page(self) -> None:
        self.pages.append(Page(self.page.section))
        head = shortened(self._running_head, ink.HEADING, self.width - 25)
        self.page.write(self.left, MARGIN, [head])
        self.page.write(self.right, MARGIN + 1, [Line("continued", ink.CAPTION)], align=1)
        self.y = MARGIN + head.height + 2

    def take(self, height: float) -> QRectF:
        """An area of the full width, on the next page if this one is too full."""
        if height > self.room:
            self.turn_page()
        self.y += height
        return QRectF(self.left, self.y - height, self.width, height)

    def rule(self, colour: str = ink.RULE, width: float = 0.15) -> None:
        self.page.rule(QPointF(self.left, self.y), QPointF(self.right, self.y), colour, width)

    def title(self, title: str, date: str, subtitle: str, stamp: str = "") -> None:
        """The head of a section, with any `stamp` boxed under the date. Without a date there is a line for one."""
        date = date or "Date: ______________"
        self.page.write(self.right, self.y + (0 if stamp else 2.8), [Line(date, ink.HEADING)], align=1)
        beside = max(text_width(date, ink.HEADING), text_width(stamp, ink.HEADING) + 4) + 6
        if stamp:
            width = text_width(stamp, ink.HEADING) + 4
            self.page.box(QRectF(self.right - width, self.y + 5.4, width, 6), border=0.5)
            self.page.write(self.right - 2, self.y + 6, [Line(stamp, ink.HEADING)], align=1)
        least = self.y + 12 * bool(stamp)
        self._lines(wrap(title, ink.TITLE, self.width - beside))
        self._lines(wrap(subtitle, ink.BODY, self.width - beside * bool(stamp)))
        self.y = max(self.y + 0.8, least) + 1
        self.rule(ink.BLACK, 0.5)
        self.y += 2

    def heading(self, text: str, room: float = 32) -> None:
        """Adds a heading, on the next page unless this one has that much `room`."""
        self.y += 4
        if self.room < room:
            self.turn_page()
        self.paragraph(text, ink.HEADING)

    def paragraph(self, text: str, style: Style = ink.DETAIL) -> None:
        if lines := wrap(text, style, self.width):
            self._lines(lines)
            self.y += 0.8

    def figures(self, figures: Sequence[Figure]) -> None:
        """Spreads them over the width, in smaller type if that is what keeps each on its line."""

        def measure(scale: float) -> list[float]:
            return [max(text_width(line.text, line.style) for line in one.lines(scale)) for one in figures]

        scale = min(1.0, (self.width - _FIGURE_GAP * (len(figures) - 1)) / sum(measure(1.0)))
        cells, widths = [figure.lines(scale) for figure in figures], measure(scale)
        gap = (self.width - sum(widths)) / (len(widths) - 1)
        area, x = self.take(max(map(height_of, cells)) + 2), self.left
        for cell, width in zip(cells, widths, strict=True):
            self.page.write(x, area.top(), cell)
            x += width + gap

    def notice(self, title: str, messages: Sequence[str]) -> None:
        """A warning that stands out without colour."""
        lines = wrap(title, ink.STRONG, self.width - 7)
        lines += [line for message in messages for line in wrap(message, ink.BODY, self.width - 7)]
        rest = Row([Cell(lines)])
        while rest.cells[0].lines:
            if self.room < 15:
                self.turn_page()
            part, rest = rest.split(self.room - 0.1)
            area = self.take(part.height)
            self.page.box(area, border=0.4)
            self.page.box(QRectF(area.left(), area.top(), 2.5, area.height()), fill=ink.BLACK)
            self.page.write(area.left() + 5, area.top() + PAD_Y, part.cells[0].lines)
        self.y += 2

    def _lines(self, lines: list[Line]) -> None:
        for line in lines:
            top = self.take(line.height).top()
            self.page.write(self.left, top, [line])


def height_of(lines: list[Line]) -> float:
    return sum(line.height for line in lines)
