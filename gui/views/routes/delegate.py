"""Draws the route list's rows."""

from __future__ import annotations

from functools import lru_cache

from PySide6.QtCore import QRect, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QPainter, QPalette, QPen
from PySide6.QtWidgets import QListView, QStyle, QStyledItemDelegate, QStyleOptionViewItem

from gui.views.canvas.marks import disc
from gui.views.routes.model import RowsModel
from gui.views.routes.rows import Row
from gui.widgets.icons import icon
from gui.widgets.indexes import Index
from gui.widgets.theme import blend, sized, tone

_TEXT_LEFT = 36
_CHILD_TEXT_LEFT = 48
_RIGHT_MARGIN = 8
_SMALL = 0.92
_WRAPPED = Qt.TextFlag.TextWordWrap.value | Qt.AlignmentFlag.AlignTop.value


@lru_cache(maxsize=2048)
def _height(is_heading: bool, has_title: bool, detail: str, font_name: str, width: int) -> int:
    font = QFont()
    font.fromString(font_name)
    line, small = QFontMetrics(font).height(), QFontMetrics(sized(font, _SMALL))
    if is_heading:
        return line + small.height() + 10
    room = QRect(0, 0, width - _CHILD_TEXT_LEFT - _RIGHT_MARGIN, 0)
    return line * has_title + 6 + (small.boundingRect(room, _WRAPPED, detail).height() if detail else 0)


class RowDelegate(QStyledItemDelegate):
    def __init__(self, view: QListView, model: RowsModel) -> None:
        super().__init__(view)
        self._view, self._model = view, model

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        row, width = self._model.rows[index.row()], self._view.viewport().width()
        is_heading = row.kind == "heading"
        return QSize(
            1, _height(is_heading, bool(row.title), "" if is_heading else row.detail, option.font.toString(), width)
        )

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        row, box, palette = self._model.rows[index.row()], option.rect, self._view.palette()
        painter.save()
        self._draw_ground(painter, option, row)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        is_heading = row.kind == "heading"
        text = box.adjusted(_TEXT_LEFT if is_heading else _CHILD_TEXT_LEFT, 5 if is_heading else 3, -_RIGHT_MARGIN, 0)
        line = QRect(text.left(), text.top(), text.width(), option.fontMetrics.height())
        if is_heading:
            self._draw_heading_marks(painter, box, row, palette)
        else:
            self._draw_symbol(painter, QRect(text.left() - 24, line.center().y() - 7, 16, 16), row, palette)
        if row.title:
            self._draw_title(painter, line, row, option.font, palette)
            text.setTop(line.bottom() + 1)
        painter.setFont(sized(option.font, _SMALL))
        painter.setPen(tone(palette, row.tone) if row.tone and not is_heading else palette.placeholderText().color())
        if is_heading:
            self._draw_figures(painter, text, row, palette)
        else:
            painter.drawText(text, _WRAPPED, row.detail)
        painter.restore()

    def _draw_ground(self, painter: QPainter, option: QStyleOptionViewItem, row: Row) -> None:
        palette, box = self._view.palette(), option.rect
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(box, blend(palette.base().color(), palette.accent().color(), 0.17))
        elif option.state & QStyle.StateFlag.State_MouseOver:
            painter.fillRect(box, palette.alternateBase())
        elif row.kind == "unload":
            painter.fillRect(box.adjusted(20, 1, -2, -1), blend(palette.base().color(), QColor(row.colour), 0.1))
        if row.kind == "heading":
            painter.fillRect(box.left(), box.top(), box.width(), 1, palette.midlight())
        if option.state & QStyle.StateFlag.State_HasFocus:
            painter.fillRect(box.left(), box.top(), 2, box.height(), palette.accent())

    def _draw_symbol(self, painter: QPainter, box: QRect, row: Row, palette: QPalette) -> None:
        if row.symbol:
            kind = row.tone or ("bad" if row.kind == "unassigned" else None)
            ink = palette.placeholderText() if row.is_past else palette.text()
            icon(row.symbol, tone(palette, kind) if kind else ink.color()).paint(painter, box)
        elif row.step and row.step.number:
            radius, text = (3.0, "") if row.step.shares_call else (8.0, str(row.step.number))
            number = disc(row.colour, row.colour, radius, text, painter.device().devicePixelRatio())
            painter.drawPixmap(box.left() + 6 - int(radius), box.top() + 6 - int(radius), number)

    def _draw_heading_marks(self, painter: QPainter, box: QRect, row: Row, palette: QPalette) -> None:
        x, y = box.left() + 11, box.center().y() + 1
        if row.is_open is not None:
            painter.setPen(QPen(palette.placeholderText(), 1.5, c=Qt.PenCapStyle.RoundCap))
            tip, ends = ((0, 2), [(-4, -2), (4, -2)]) if row.is_open else ((2, 0), [(-2, -4), (-2, 4)])
            for end in ends:
                painter.drawLine(x + tip[0], y + tip[1], x + end[0], y + end[1])
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(row.colour or (tone(palette, row.tone) if row.tone else palette.mid().color())))
        painter.drawRoundedRect(QRectF(box.left() + 23, box.top() + 8, 5, box.height() - 15), 2.5, 2.5)

    def _draw_title(self, painter: QPainter, line: QRect, row: Row, font: QFont, palette: QPalette) -> None:
        ink = palette.placeholderText().color() if row.kind == "break" or row.is_past else palette.text().color()
        painter.setFont(font)
        painter.setPen(tone(palette, row.tone) if row.tone else ink)
        painter.drawText(line, Qt.AlignmentFlag.AlignRight, row.aside)
        room = line.adjusted(0, 0, -painter.fontMetrics().horizontalAdvance(row.aside) - 6, 0)
        marks = [icon(name) for name in row.icons]
        if row.tone and row.kind == "heading" and row.route is not None:
            marks.append(icon("warning", tone(palette, row.tone)))
        painter.setFont(sized(font, bold=row.kind == "heading"))
        painter.setPen(ink)
        title = painter.fontMetrics().elidedText(row.title, Qt.TextElideMode.ElideRight, room.width() - 20 * len(marks))
        painter.drawText(room, Qt.AlignmentFlag.AlignLeft, title)
        left = room.left() + painter.fontMetrics().horizontalAdvance(title) + 4
        for count, mark in enumerate(marks):
            mark.paint(painter, QRect(left + 20 * count, room.center().y() - 7, 16, 16))

    def _draw_figures(self, painter: QPainter, text: QRect, row: Row, palette: QPalette) -> None:
        metrics, detail, fullness = (
            painter.fontMetrics(),
            row.small_print,
            row.figures.fullness if row.figures else None,
        )
        painter.drawText(text, metrics.elidedText(detail, Qt.TextElideMode.ElideRight, text.width()))
        if fullness and metrics.horizontalAdvance(detail) + 40 <= text.width():
            gauge = QRectF(text.right() - 33, text.top() + metrics.height() / 2 - 2, 34, 5)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(palette.midlight())
            painter.drawRoundedRect(gauge, 2.5, 2.5)
            gauge.setWidth(gauge.width() * min(fullness, 1))
            painter.setBrush(tone(palette, "bad") if fullness > 1.000001 else palette.placeholderText().color())
            painter.drawRoundedRect(gauge, 2.5, 2.5)
