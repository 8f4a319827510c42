"""Tables whose columns are as wide as their text measures in the font at hand."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import accumulate
from typing import NamedTuple

from tdvrp.exports.pack import page as ink
from tdvrp.exports.pack.flow import PAD_X, PAD_Y, Cell, Flow, Row, height_of
from tdvrp.exports.pack.page import Line, Page, Style, text_width, wrap
from tdvrp.exports.wording import clean

_HEADER = Style(7.5, bold=True)
_MOST_AIR = 3.0
_SHRINKING = (1.0, 0.94, 0.88, 0.82, 0.76)


class Text(NamedTuple):
    """A paragraph in a cell. Once it is below the text of the next `span` columns, it runs on under them."""

    text: str
    style: Style = ink.BODY
    searchable: bool = False
    span: int = 0


class Column(NamedTuple):
    """A column as wide as its widest text, and at least `least` mm. Those that wrap share what the others leave."""

    title: str
    align: float = 0.0
    wraps: bool = False
    least: float = 0.0


Content = str | Text | list[Text]


class Table:
    """A table sized for these `contents`, in smaller type if they are too wide for the page.

    It repeats its header on each page, and splits a row only if no page could hold it.
    """

    def __init__(
        self, flow: Flow, columns: Sequence[Column], contents: Iterable[Sequence[Content]], scale: float = 1.0
    ) -> None:
        self._flow, self._columns = flow, columns
        unbroken = [{Text(column.title, _HEADER)} for column in columns]
        for cells in contents:
            for texts, column, cell in zip(unbroken, columns, cells, strict=True):
                texts.update(() if column.wraps else _texts(cell))
        for shrinking in _SHRINKING:
            self.scale = scale * shrinking
            needs = [self._need(column, texts) for column, texts in zip(columns, unbroken, strict=True)]
            if sum(needs) <= flow.width:
                break
        self.is_shrunk = self.scale < scale
        self._edges = [0.0, *accumulate(_widths(needs, [column.wraps for column in columns], flow.width))]
        self.header = self.row([Text(column.title, _HEADER) for column in columns], fill=ink.SHADE)
        self._headed: Page | None = None

    def _need(self, column: Column, texts: set[Text]) -> float:
        widest = max(text_width(clean(text.text), text.style.scaled(self.scale)) for text in texts)
        return max(column.least, widest + 2 * PAD_X)

    def left_of(self, column: int) -> float:
        """How far a column is from the left margin. -1 is the last."""
        return self._edges[column % len(self._columns)]

    def row(self, contents: Sequence[Content], fill: str | None = None) -> Row:
        cells: list[Cell] = []
        # From the right, since a text may run under the cells there.
        for index, content in reversed(list(enumerate(contents))):
            lines: list[Line] = []
            for text in _texts(content):
                beside = [height_of(cell.lines) - height_of(lines) for cell in cells[: text.span]]
                lines += self._set(text, index, beside)
            align = self._columns[index].align
            cells.insert(0, Cell(lines, self._edges[index] + PAD_X + align * self._room(index), align))
        return Row(cells, fill=fill)

    def _room(self, column: int, span: int = 0) -> float:
        return self._edges[column + span + 1] - self._edges[column] - 2 * PAD_X

    def _set(self, text: Text, column: int, beside: list[float]) -> list[Line]:
        """The text's lines. `beside` says how far below their top the next cells reach."""
        style, rest, lines = text.style.scaled(self.scale), clean(text.text), list[Line]()
        while rest and (taken := [at for at, depth in enumerate(beside) if depth > height_of(lines) + 0.3]):
            lines.append(wrap(rest, style, self._room(column, taken[0]))[0])
            rest = rest[len(lines[-1].text) :].lstrip()
        return lines + wrap(rest, style, self._room(column, text.span), searchable=text.searchable)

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
        for cell in row.cells:
            flow.page.write(flow.left + cell.x, area.top() + PAD_Y, cell.lines, cell.align)
        if row.is_ruled:
            flow.rule()
        if row.decorate:
            row.decorate(flow.page, area)


def add_table(flow: Flow, columns: Sequence[Column], contents: Sequence[Sequence[Content]]) -> None:
    """Adds a table of plain rows."""
    table = Table(flow, columns, contents)
    for cells in contents:
        table.add(table.row(cells))


def without_empty(
    columns: Sequence[Column], contents: Sequence[Sequence[Content]]
) -> tuple[list[Column], list[list[Content]]]:
    """The same table without the columns that no row has text in."""
    kept = [at for at in range(len(columns)) if any(text.text for cells in contents for text in _texts(cells[at]))]
    return [columns[at] for at in kept], [[cells[at] for at in kept] for cells in contents]


def _texts(content: Content) -> list[Text]:
    return [Text(content)] if isinstance(content, str) else [content] if isinstance(content, Text) else content


def _widths(needs: list[float], wraps: list[bool], width: float) -> list[float]:
    """Most of the spare width goes to the columns that wrap. If there is too little, the widest columns give way."""
    if (spare := width - sum(needs)) >= 0:
        air = min(_MOST_AIR, spare / 4 / len(needs))
        needs, spare = [need + air for need in needs], spare - air * len(needs)
        shares = wraps if any(wraps) else [True] * len(needs)
        return [need + spare * share / sum(shares) for need, share in zip(needs, shares, strict=True)]
    ordered = sorted(needs)
    widest = max((width - sum(ordered[:kept])) / (len(needs) - kept) for kept in range(len(needs)))
    return [min(need, widest) for need in needs]
