"""The files that a user points at: in the system's dialogs, by dropping, or on the clipboard."""

from __future__ import annotations

import re
from pathlib import Path

from PySide6.QtCore import QMimeData, Qt
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import QFileDialog, QWidget

from gui.widgets import messages

SHEET_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods", ".csv", ".tsv", ".txt")
SHEET_PATTERNS = " ".join(f"*{suffix}" for suffix in SHEET_SUFFIXES)
_LONGEST_STEM = 80


def as_file_name(text: str) -> str:
    """Without what Windows forbids in one."""
    return " ".join(re.sub(r'[<>:"/\\|?*\x00-\x1f]', " ", text).split())[:_LONGEST_STEM].strip(" .")


def ask_what_to_open(parent: QWidget | None, title: str, start: Path | str, kind: str) -> str:
    """Empty if the user cancelled."""
    return QFileDialog.getOpenFileName(parent, title, str(start), f"{kind};;All files (*)")[0]


def ask_where_to_save(parent: QWidget, title: str, suggestion: Path, kind: str) -> Path | None:
    """The answer has the suggestion's extension."""
    suffix = suggestion.suffix.lower()
    if not (chosen := QFileDialog.getSaveFileName(parent, title, str(suggestion), f"{kind} (*{suffix})")[0]):
        return None
    if (path := Path(chosen)).suffix.lower() == suffix:
        return path
    # The dialog asked about replacing another name than this one.
    path = path.with_name(path.name + suffix)
    return path if not path.exists() or messages.confirm(parent, title, f"{path.name} exists. Replace it?") else None


def local_files(data: QMimeData) -> list[Path]:
    return [Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()]


def accept_as_copy(event: QDropEvent) -> bool:
    """Accepting a move would let the file manager delete the file."""
    if may_copy := bool(event.possibleActions() & Qt.DropAction.CopyAction):
        event.setDropAction(Qt.DropAction.CopyAction)
    event.setAccepted(may_copy)
    return may_copy
