"""From a file or pasted text to a day, asking only what the sheet leaves open."""

from __future__ import annotations

import os
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QDialog, QWidget

from gui.importing.depot_dialog import DepotDialog
from gui.importing.draft import Draft
from gui.importing.preview import PreviewDialog
from gui.widgets.messages import show_error
from gui.widgets.waiting import waiting
from tdvrp.display.units import Units
from tdvrp.errors import InputError
from tdvrp.formats.assumptions import ASSUMED_DEPOT_HOURS
from tdvrp.formats.grids.delimited import grid_from_text
from tdvrp.formats.grids.reader import grids_from_bytes
from tdvrp.formats.loading import Loaded, load_unless_sheet
from tdvrp.formats.text import read_bytes
from tdvrp.model import Depot
from tdvrp.notes import kind_of


def import_file(
    parent: QWidget | None, path: str | os.PathLike[str], *, last_depot: Depot | None, preview: bool = False
) -> Loaded | None:
    """None if the user cancelled or has been shown an error. `preview`, or Shift held down, shows a clear sheet too."""
    preview = preview or bool(QGuiApplication.queryKeyboardModifiers() & Qt.KeyboardModifier.ShiftModifier)

    def read() -> Loaded | Draft:
        data = read_bytes(path)
        return load_unless_sheet(path, data) or Draft(Path(path).stem, lambda code: grids_from_bytes(data, code))

    return _import(parent, read, Path(path).name, last_depot, preview)


def import_text(parent: QWidget | None, text: str, *, last_depot: Depot | None) -> Loaded | None:
    return _import(parent, lambda: Draft("Pasted day", lambda _: [grid_from_text(text)]), None, last_depot, False)


def _import(
    parent: QWidget | None,
    read: Callable[[], Loaded | Draft],
    name: str | None,
    last_depot: Depot | None,
    preview: bool,
) -> Loaded | None:
    try:
        with waiting():
            draft = read()
        if isinstance(draft, Loaded):
            return draft
        if (draft.faults or preview) and not _is_accepted(PreviewDialog(parent, draft)):
            return None
        return _with_depot(parent, draft, last_depot) if draft.reading.lacks_depot else draft.loaded()
    except InputError as error:
        title = "The file cannot be opened" if name else "The pasted rows cannot be read"
        show_error(parent, title, str(InputError(error.faults, name)))
        return None


def _is_accepted(dialog: QDialog) -> bool:
    is_accepted = dialog.exec() == QDialog.DialogCode.Accepted
    dialog.deleteLater()
    return is_accepted


def _with_depot(parent: QWidget | None, draft: Draft, last_depot: Depot | None) -> Loaded | None:
    dialog = DepotDialog(parent, draft, last_depot)
    if not _is_accepted(dialog):
        return None
    if dialog.on_map.isChecked():
        loaded = draft.loaded()
        return _replace_depot(loaded, replace(loaded.project.problem.depot, position=None))
    uses_last = last_depot if dialog.use_last.isChecked() else None
    if dialog.from_row.isChecked():
        draft.answer(depot_row=dialog.row_box.currentData())
    else:
        draft.answer(depot=uses_last.position if uses_last else dialog.position())
    # The depot's position can reveal that latitude and longitude have changed places.
    if draft.questions and not _is_accepted(PreviewDialog(parent, draft)):
        return None
    loaded = draft.loaded()
    if uses_last and not draft.reading.rows.depots:
        notes = [note for note in loaded.notes if kind_of(note) != ASSUMED_DEPOT_HOURS]
        notes.append(f"The last depot was used, open {Units().window(uses_last.hours)}.")
        return _replace_depot(replace(loaded, notes=tuple(notes)), uses_last)
    return loaded


def _replace_depot(loaded: Loaded, depot: Depot) -> Loaded:
    return replace(loaded, project=replace(loaded.project, problem=replace(loaded.project.problem, depot=depot)))
