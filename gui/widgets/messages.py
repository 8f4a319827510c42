"""Text on screen. Qt guesses that anything with a tag is rich text, so users' text goes through here."""

from __future__ import annotations

import html

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QInputDialog, QLabel, QMessageBox, QWidget

from gui.widgets.long_text import PlainLabel, shortened
from tdvrp.display.units import fixed

_MOST_LINES = 14
_LONGEST_MENU_TEXT, _LONGEST_QUESTION, _LONGEST_MESSAGE, _LONGEST_TOOLTIP = 80, 240, 1400, 2400
_LONGEST_UNWRAPPED_TOOLTIP = 70


def plain_label(text: str = "") -> QLabel:
    return PlainLabel(text)


def tooltip(text: str) -> str:
    """Rich text that shows `text` as it is. Long lines wrap."""
    if not text:
        return ""
    text = shortened(text, _LONGEST_TOOLTIP)
    wraps = max(map(len, text.splitlines())) > _LONGEST_UNWRAPPED_TOOLTIP
    return f'<p style="white-space: {"pre-wrap" if wraps else "pre"}">{html.escape(text)}</p>'


def menu_text(text: str) -> str:
    """For menus, tabs and buttons, which would read "&" as marking a shortcut, and grow with a long name."""
    return shortened(" ".join(text.split()), _LONGEST_MENU_TEXT).replace("&", "&&")


def message_box(parent: QWidget | None, icon: QMessageBox.Icon, title: str, text: str) -> QMessageBox:
    """A box without buttons yet. Text too long for the screen continues under "Show Details"."""
    box = QMessageBox(icon, title, "", parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    lines, shown = text.splitlines(), text
    if len(lines) > _MOST_LINES:
        shown = "\n".join([*lines[:_MOST_LINES], f"… and {fixed(len(lines) - _MOST_LINES)} more, under Show Details."])
    box.setText(shown := shortened(shown, _LONGEST_MESSAGE))
    if shown != text:
        box.setDetailedText(text)
    return box


def show_error(parent: QWidget | None, title: str, text: str) -> None:
    box = message_box(parent, QMessageBox.Icon.Warning, title, text)
    box.addButton(QMessageBox.StandardButton.Ok)
    box.exec()
    box.deleteLater()


def confirm(parent: QWidget | None, title: str, text: str) -> bool:
    box = message_box(parent, QMessageBox.Icon.Question, title, text)
    box.setStandardButtons(QMessageBox.StandardButton.Yes | QMessageBox.StandardButton.No)
    box.setDefaultButton(QMessageBox.StandardButton.No)
    answer = box.exec()
    box.deleteLater()
    return answer == QMessageBox.StandardButton.Yes


def choose(parent: QWidget | None, title: str, text: str, *choices: str, cancel: str = "Cancel") -> str | None:
    """The choice that was pressed, or None for `cancel` and Escape. The first is the default."""
    box = message_box(parent, QMessageBox.Icon.Question, title, text)
    buttons = [box.addButton(choice, QMessageBox.ButtonRole.AcceptRole) for choice in choices]
    box.setDefaultButton(buttons[0])
    box.setEscapeButton(box.addButton(cancel, QMessageBox.ButtonRole.RejectRole))
    box.exec()
    box.deleteLater()
    pressed = box.clickedButton()
    return next((choice for choice, button in zip(choices, buttons, strict=True) if button is pressed), None)


def ask_for_text(parent: QWidget, title: str, question: str, text: str) -> str | None:
    dialog = QInputDialog(parent)
    dialog.setTextValue(text)
    return _answer(dialog, title, question)


def ask_for_item(parent: QWidget | None, title: str, question: str, items: list[str]) -> str | None:
    dialog = QInputDialog(parent)
    dialog.setComboBoxItems(items)
    return _answer(dialog, title, question)


def _answer(dialog: QInputDialog, title: str, question: str) -> str | None:
    dialog.setWindowTitle(title)
    dialog.setLabelText(shortened(" ".join(question.split()), _LONGEST_QUESTION).replace("&", "&&"))
    for label in dialog.findChildren(QLabel):
        label.setTextFormat(Qt.TextFormat.PlainText)
        label.setWordWrap(len(question) > _LONGEST_MENU_TEXT)
    accepted = dialog.exec()
    dialog.deleteLater()
    return dialog.textValue() if accepted else None
