"""Headings, notices and tables set one below another, over as many pages as they need."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, QSizeF

from tdvrp.exports.pack import page as ink
from tdvrp.exports.pack.page import Line, Page, Style, shortened, text_width, wrap

MARGIN = 12.0
FOOTER = 6.0
_PAD_X, _PAD_Y = 1.3, 1.1


class Text(NamedTuple):
    """`overhang` lets it run that far under the next columns, which must be empty at its height."""

    text: str
    style: Style = ink.BODY
    searchable: bool = False
    overhang: float = 0.0


class Column(NamedTuple):
    """Columns without a width share what the others leave."""

    title: str
    width: float | None = None
    align: float = 0.0


@dataclass(frozen=True)
class Row:
    """`decorate` is given the page and the row's area once it has a place."""

    cells: list[list[Line]]
    least_height: float = 0.0
    fill: str | None = None
    decorate: Callable[[Page, QRectF], None] | None = None

    @property
    def height(self) -> float:
        return max(self.least_height, 2 * _PAD_Y + max(map(_height_of, self.cells)))

    def split(self, height: float) -> tuple[Row, Row]:
        heads = []
        for cell in self.cells:
            count, used = 0, 2 * _PAD_Y
            while count < len(cell) and (used := used + cell[count].height) <= height:
                count += 1
            heads.append(cell[:count])
        tails = [cell[len(head) :] for cell, head in zip(self.cells, heads, strict=True)]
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

    def title(self, title: str, date: str, subtitle: str) -> None:
        """Without a date there is a line to write one on."""
        date = date or "Date: ____________________"
        self.page.write(self.right, self.y + 2.8, [Line(date, ink.HEADING)], align=1)
        self._lines(wrap(title, ink.TITLE, self.width - text_width(date, ink.HEADING) - 6))
        self.paragraph(subtitle, ink.BODY)
        self.y += 1
        self.rule(ink.BLACK, 0.5)
        self.y += 2

    def heading(self, text: str) -> None:
        self.y += 4
        if self.room < 32:
            self.turn_page()
        self.paragraph(text, ink.HEADING)

    def paragraph(self, text: str, style: Style = ink.DETAIL) -> None:
        if lines := wrap(text, style, self.width):
            self._lines(lines)
            self.y += 0.8

    def figures(self, figures: Sequence[tuple[str, str]]) -> None:
        """Large values under their captions, spread over the width."""
        needs = [max(text_width(name, ink.CAPTION), min(text_width(value, ink.FIGURE), 60)) for name, value in figures]
        squeeze = min(1.0, (self.width - 4 * (len(needs) - 1)) / sum(needs))
        gap = (self.width - squeeze * sum(needs)) / (len(needs) - 1)
        cells = [
            wrap(name, ink.CAPTION, need * squeeze + 1) + wrap(value, ink.FIGURE, need * squeeze + 1)
            for (name, value), need in zip(figures, needs, strict=True)
        ]
        area = self.take(max(map(_height_of, cells)) + 2)
        x = self.left
        for cell, need in zip(cells, needs, strict=True):
            self.page.write(x, area.top(), cell)
            x += need * squeeze + gap

    def notice(self, title: str, messages: Sequence[str]) -> None:
        """A warning that stands out without colour."""
        lines = wrap(title, ink.STRONG, self.width - 7)
        lines += [line for message in messages for line in wrap(message, ink.BODY, self.width - 7)]
        rest = Row([lines])
        while rest.cells[0]:
            if self.room < 15:
                self.turn_page()
            part, rest = rest.split(self.room - 0.1)
            area = self.take(part.height)
            self.page.box(area, border=0.4)
            self.page.box(QRectF(area.left(), area.top(), 2.5, area.height()), fill=ink.BLACK)
            self.page.write(area.left() + 5, area.top() + _PAD_Y, part.cells[0])
        self.y += 2

    def _lines(self, lines: list[Line]) -> None:
        for line in lines:
            top = self.take(line.height).top()
            self.page.write(self.left, top, [line])


class Table:
    """Repeats its header on each page, and splits a row only if no page could hold it."""

    def __init__(self, flow: Flow, columns: Sequence[Column]) -> None:
        self._flow, self._columns = flow, columns
        open_widths = sum(column.width is None for column in columns)
        share = (flow.width - sum(column.width or 0 for column in columns)) / max(open_widths, 1)
        self._widths = [column.width or share for column in columns]
        self.header = self.row(*(Text(column.title, Style(7.5, bold=True)) for column in columns), fill=ink.SHADE)
        self._headed: Page | None = None

    def row(self, *cells: str | Text | list[Text], fill: str | None = None) -> Row:
        set_cells = []
        for cell, width in zip(cells, self._widths, strict=True):
            texts = [Text(cell)] if isinstance(cell, str) else [cell] if isinstance(cell, Text) else cell
            lines = []
            for text in texts:
                lines += wrap(text.text, text.style, width - 2 * _PAD_X + text.overhang, searchable=text.searchable)
            set_cells.append(lines)
        return Row(set_cells, fill=fill)

    def room_in(self, title: str) -> float:
        return self._widths[[column.title for column in self._columns].index(title)] - 2 * _PAD_X

    def fits(self, height: float) -> bool:
        return height + (0 if self._headed is self._flow.page else self.header.height) <= self._flow.room

    def add(self, row: Row) -> None:
        flow = self._flow
        if not self.fits(row.height) and (row.height < flow.bottom / 2 or not self.fits(30)):
            flow.turn_page()
        while True:
            if self._headed is not flow.page:
                self._place(self.header)
                self._headed = flow.page
            if row.height <= flow.room:
                return self._place(row)
            part, row = row.split(flow.room - 0.1)
            self._place(part)
            flow.turn_page()

    def _place(self, row: Row) -> None:
        flow = self._flow
        area = flow.take(row.height)
        if row.fill:
            flow.page.box(area.adjusted(0, 0.1, 0, 0), fill=row.fill)
        x = flow.left
        for cell, column, width in zip(row.cells, self._columns, self._widths, strict=True):
            flow.page.write(x + _PAD_X + column.align * (width - 2 * _PAD_X), area.top() + _PAD_Y, cell, column.align)
            x += width
        flow.rule()
        if row.decorate:
            row.decorate(flow.page, area)


def _height_of(lines: list[Line]) -> float:
    return sum(line.height for line in lines)
