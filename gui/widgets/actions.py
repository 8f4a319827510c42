"""Making the actions of menus and toolbars."""

from __future__ import annotations

from collections.abc import Callable

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QApplication, QMenu

from gui.widgets.icons import set_icon


def action(
    parent: QObject, text: str, slot: Callable[[], object], shortcut: str = "", *, icon: str = "", tip: str = ""
) -> QAction:
    made = QAction(text, parent)
    made.triggered.connect(lambda: slot())
    made.setShortcuts(QKeySequence.listFromString(shortcut) if shortcut else [])
    if icon:
        set_icon(made, icon)
    keys = made.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
    made.setIconText(text.replace("&", "").rstrip("…"))
    made.setToolTip((tip or made.iconText()) + (f" ({keys})" if keys else ""))
    return made


def fill(menu: QMenu, *entries: QAction | QMenu | None) -> QMenu:
    """None is a separator."""
    for entry in entries:
        if entry is None:
            menu.addSeparator()
        else:
            menu.addAction(entry.menuAction() if isinstance(entry, QMenu) else entry)
    return menu


def commit_typing() -> None:
    """Menus and toolbars take no focus, so a field would keep what was typed into it to itself."""
    if field := QApplication.focusWidget():
        field.clearFocus()
        if field.isVisible():
            field.setFocus()
