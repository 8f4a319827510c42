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
from gui.importing.loading_time import LoadingTimeDialog
from gui.importing.memory import remember
from gui.importing.preview import PreviewDialog
from gui.importing.progress import change_draft, with_progress
from gui.session.remembered import recall
from gui.widgets.messages import choose, show_error
from tdvrp.display.units import Units, plural
from tdvrp.errors import CancelledError, InputError
from tdvrp.formats.assumptions import ASSUMED_DEPOT_HOURS
from tdvrp.formats.grids.delimited import grid_from_text
from tdvrp.formats.grids.reader import grids_from_bytes
from tdvrp.formats.sheet.business import with_split_loads
from tdvrp.formats.sheet.reader import Report
from tdvrp.formats.table.findings import listing
from tdvrp.formats.text import read_bytes
from tdvrp.importing.loading import Loaded, load_unless_sheet
from tdvrp.model import TOLERANCE, Depot
from tdvrp.model.splitting import fewest_loads, oversized, split_loads
from tdvrp.notes import kind_of


def import_file(
    parent: QWidget | None, path: str | os.PathLike[str], *, last_depot: Depot | None, preview: bool = False
) -> Loaded | None:
    """None if the user cancelled or has been shown an error. `preview`, or Shift held down, shows a clear sheet too."""
    preview = preview or bool(QGuiApplication.queryKeyboardModifiers() & Qt.KeyboardModifier.ShiftModifier)

    def read(report: Report) -> Loaded | Draft:
        data = read_bytes(path)
        return load_unless_sheet(path, data) or Draft(
            Path(path).stem, lambda code: grids_from_bytes(data, code), report
        )

    return _import(parent, read, Path(path).name, last_depot, preview)


def import_text(parent: QWidget | None, text: str, *, last_depot: Depot | None) -> Loaded | None:
    return _import(
        parent, lambda report: Draft("Pasted day", lambda _: [grid_from_text(text)], report), None, last_depot, False
    )


def _import(
    parent: QWidget | None,
    read: Callable[[Report], Loaded | Draft],
    name: str | None,
    last_depot: Depot | None,
    preview: bool,
) -> Loaded | None:
    try:
        draft = with_progress(parent, read, can_abandon=True)
        if isinstance(draft, Loaded):
            return draft
        if (draft.faults or preview) and not _is_accepted(PreviewDialog(parent, draft)):
            return None
        if draft.lacks_loading_time and not _ask_loading_time(parent, draft):
            return None
        loaded = _with_depot(parent, draft, last_depot) if draft.reading.lacks_depot else draft.loaded()
        return loaded and _with_large_loads(parent, loaded)
    except CancelledError:
        return None
    except InputError as error:
        title = "The file cannot be opened" if name else "The pasted rows cannot be read"
        show_error(parent, title, str(InputError(error.faults, name)))
        return None


def _is_accepted(dialog: QDialog) -> bool:
    is_accepted = dialog.exec() == QDialog.DialogCode.Accepted
    dialog.deleteLater()
    return is_accepted


def _ask_loading_time(parent: QWidget | None, draft: Draft) -> bool:
    dialog = LoadingTimeDialog(parent)
    if not _is_accepted(dialog):
        return False
    minutes = dialog.minutes.value()
    change_draft(parent, draft, lambda: draft.answer(service_minutes=minutes))
    remember(draft.table, draft.options)
    return True


def _with_large_loads(parent: QWidget | None, loaded: Loaded) -> Loaded | None:
    """Offers to split what no van can carry. A sheet with no fleet is about to get the last one."""
    problem = planned = loaded.project.problem
    if not (loaded.has_fleet or loaded.needs_own_fleet) and (last := recall("fleet")):
        fleet = tuple(replace(vehicle, start="", end="", unload_at=frozenset()) for vehicle in last.fleet)
        planned = replace(problem, fleet=fleet)
    rows = [entry.supplier for entry in loaded.business.entries] if loaded.business else []
    large = [row for row in rows if fewest_loads(planned, row) > 1 + TOLERANCE and not row.skipped]
    if not (large := large or list(oversized(planned))):
        return loaded
    names = listing(list(dict.fromkeys(supplier.label for supplier in large)), 5)
    text = f"No van can carry all the goods of {names}. Split them into loads that fit, with a visit for each?"
    answer = choose(parent, f"{plural(len(large), 'load')} too large for any van", text, "Split", "Leave whole")
    if answer != "Split":
        return loaded if answer else None
    problem = replace(split_loads(planned, [supplier.id for supplier in large]), fleet=problem.fleet)
    notes = (f"Split into loads that fit a van: {names}.", *loaded.notes)
    business = loaded.business and with_split_loads(loaded.business, planned)
    return replace(loaded, project=replace(loaded.project, problem=problem), notes=notes, business=business)


def _with_depot(parent: QWidget | None, draft: Draft, last_depot: Depot | None) -> Loaded | None:
    dialog = DepotDialog(parent, draft, last_depot)
    if not _is_accepted(dialog):
        return None
    if dialog.on_map.isChecked():
        loaded = draft.loaded()
        return _replace_depot(loaded, replace(loaded.project.problem.depot, position=None))
    uses_last = last_depot if dialog.use_last.isChecked() else None
    if dialog.from_row.isChecked():
        answer = {"depot_row": dialog.row_box.currentData()}
    else:
        answer = {"depot": uses_last.position if uses_last else dialog.position()}
    change_draft(parent, draft, lambda: draft.answer(**answer))
    # The depot's position can reveal that latitude and longitude have changed places.
    if draft.questions and not _is_accepted(PreviewDialog(parent, draft)):
        return None
    loaded = draft.loaded()
    if uses_last and not draft.reading.rows.depots:
        notes = [note for note in loaded.notes if kind_of(note) != ASSUMED_DEPOT_HOURS]
        notes.append(f"The last depot was used, open {Units().window(uses_last.hours)}.")
        own = loaded.project.problem.depot  # the fleet may name it by its id
        depot = replace(uses_last, id=own.id) if loaded.has_fleet or loaded.needs_own_fleet else uses_last
        return _replace_depot(replace(loaded, notes=tuple(notes)), depot)
    return loaded


def _replace_depot(loaded: Loaded, depot: Depot) -> Loaded:
    return replace(loaded, project=replace(loaded.project, problem=replace(loaded.project.problem, depot=depot)))
