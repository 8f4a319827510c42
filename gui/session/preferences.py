"""Small choices that outlast a run of the program."""

from __future__ import annotations

import os
from pathlib import Path

from PySide6.QtCore import QSettings, QStandardPaths

from tdvrp.folders import data_folder

_MOST_RECENT_FILES = 8


def settings() -> QSettings:
    return QSettings(str(data_folder() / "preferences.ini"), QSettings.Format.IniFormat)


def recent_files() -> list[Path]:
    """Newest first. They are not checked, since a network drive that is away would hold up the window."""
    stored = settings().value("files/recent")
    # An ini file reads a list of one back as its only item.
    names = stored if isinstance(stored, list) else [stored]
    return [Path(name) for name in names if name and isinstance(name, str)]


def set_recent_files(paths: list[Path]) -> None:
    settings().setValue("files/recent", [str(path) for path in dict.fromkeys(paths)][:_MOST_RECENT_FILES])


def last_folder() -> Path:
    """Where file dialogs start."""
    documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
    return next((path.parent for path in recent_files()), Path(documents) if os.path.isdir(documents) else Path.home())
