"""Keeps users' names, which may be of any length, from stretching a window beyond the screen.

A widget may ask for only so much width, and text that then does not fit is drawn with an ellipsis. The application's
style applies both to every label, button and drop-down list.
"""

from __future__ import annotations

import re

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QFontMetrics
from PySide6.QtWidgets import QAbstractButton, QComboBox, QLabel, QWidget

# In average characters.
_WIDEST_LINE, _WIDEST_WORD = 90, 30
_LONG_WORD = re.compile(rf"\S{{{_WIDEST_WORD},}}")


class PlainLabel(QLabel):
    """A label for users' text, which stays within bounds whenever that changes."""

    def __init__(self, text: str = "") -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setText(text)

    def minimumSizeHint(self) -> QSize:
        hint = super().minimumSizeHint()
        return QSize(min(hint.width(), _widest(self)), hint.height())


def hold_in(widget: QWidget) -> None:
    """Bounds the width that a widget insists on for the text that it has when first shown."""
    is_text = isinstance(widget, QLabel | QAbstractButton | QComboBox)
    if is_text and not widget.minimumWidth() and widget.minimumSizeHint().width() > _widest(widget):
        widget.setMinimumWidth(_widest(widget))


def _widest(widget: QWidget) -> int:
    wraps = isinstance(widget, QLabel) and widget.wordWrap()
    return widget.fontMetrics().averageCharWidth() * (_WIDEST_WORD if wraps else _WIDEST_LINE)


def elided(text: str, metrics: QFontMetrics, width: int, flags: int) -> str:
    """The text as it can be drawn in this width, with Qt's text `flags`. The end of a name often tells it apart."""

    def cut(part: str) -> str:
        fits = len(part) < _WIDEST_WORD or metrics.size(flags & ~Qt.TextFlag.TextWordWrap, part).width() <= width + 2
        return part if fits else metrics.elidedText(part, Qt.TextElideMode.ElideMiddle, width, flags)

    if flags & Qt.TextFlag.TextWordWrap:
        return _LONG_WORD.sub(lambda word: cut(word[0]), text)
    return "\n".join(map(cut, text.split("\n")))


def shortened(text: str, most: int) -> str:
    """At most this many characters, for menus and message boxes, which size themselves."""
    return text if len(text) <= most else f"{text[: most // 2]}…{text[most // 2 + 1 - most :]}"
