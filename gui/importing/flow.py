"""From a file or pasted text to a day, asking only what the sheet leaves open."""

from __future__ import annotations

import math
import os
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QDialog, QWidget

from gui.importing.confirm import ConfirmDialog
from gui.importing.depot_dialog import DepotDialog
from gui.importing.draft import Draft, open_draft
from gui.importing.memory import remember_layout
from gui.importing.progress import with_progress
from gui.session.remembered import recall
from gui.widgets.messages import ask_for_item, choose, show_error
from tdvrp.display.units import Units, plural
from tdvrp.errors import CancelledError, InputError
from tdvrp.formats.assumptions import ASSUMED_DEPOT_HOURS
from tdvrp.formats.grids.delimited import grid_from_text
from tdvrp.formats.grids.grid import Grid
from tdvrp.formats.grids.reader import grids_from_bytes, read_grids
from tdvrp.formats.text import read_bytes
from tdvrp.importing.applying.business import with_split_loads
from tdvrp.importing.findings import listing
from tdvrp.importing.loading import Loaded, load_unless_sheet, named_grids, with_depot_kept
from tdvrp.model import TOLERANCE, Depot
from tdvrp.model.splitting import fewest_loads, oversized, split_loads
from tdvrp.notes import kind_of

_ALL_DAYS = "All, as one day"
# In degrees: a depot further than this from every supplier is not theirs.
_NEAR = 1.0


def import_file(
    parent: QWidget | None,
    path: str | os.PathLike[str],
    *,
    last_depot: Depot | None,
    preview: bool = False,
    together: Sequence[Path] = (),
    is_addition: bool = False,
) -> Loaded | None:
    """None if the user cancelled or has been shown an error. `preview`, or Shift held down, shows a known sheet too.

    The files `together` are read as further sheets of this one. An addition to a workspace is read for all its days,
    and needs no depot.
    """
    preview = preview or bool(QGuiApplication.queryKeyboardModifiers() & Qt.KeyboardModifier.ShiftModifier)

    def read() -> Loaded | Draft:
        data = read_bytes(path)

        def grids(encoding: str | None) -> list[Grid]:
            if not together:
                return grids_from_bytes(data, encoding)
            return [grid for one in (path, *together) for grid in named_grids(one, read_grids(one, encoding))]

        if not together and (loaded := load_unless_sheet(path, data)):
            return loaded
        draft = open_draft(Path(path).stem, grids)
        return replace(draft, options=replace(draft.options, whole_week=is_addition))

    return _import(parent, read, Path(path).name, last_depot, preview)


def import_text(parent: QWidget | None, text: str, *, last_depot: Depot | None) -> Loaded | None:
    return _import(parent, lambda: open_draft("Pasted day", lambda _: [grid_from_text(text)]), None, last_depot, False)


def _import(
    parent: QWidget | None,
    read: Callable[[], Loaded | Draft],
    name: str | None,
    last_depot: Depot | None,
    preview: bool,
) -> Loaded | None:
    try:
        draft = with_progress(parent, read)
        if isinstance(draft, Loaded):
            return draft
        return _with_large_loads(parent, _with_depot(parent, _settled(parent, draft, preview), last_depot))
    except CancelledError:
        return None
    except InputError as error:
        title = "The file cannot be opened" if name else "The pasted rows cannot be read"
        show_error(parent, title, str(InputError(error.faults, (error.path and Path(error.path).name) or name)))
        return None


def _settled(parent: QWidget | None, draft: Draft, preview: bool) -> Draft:
    """The draft once its mapping is confirmed and its day is chosen."""
    is_shown = preview or bool(draft.mapping.doubts) or not (draft.is_known or draft.mapping.is_ours)
    if not is_shown:
        draft = with_progress(parent, draft.read)
        if not draft.reading.tables:
            raise InputError(draft.reading.faults)
    if is_shown := is_shown or not draft.can_load:
        draft = _confirmed(parent, draft)
    while draft.days:
        question = f"The sheet has {draft.reading.account}. Which day do you want to plan?"
        if (day := ask_for_item(parent, "Which day?", question, [*draft.days, _ALL_DAYS])) is None:
            raise CancelledError
        draft = with_progress(parent, partial(draft.read, date="all" if day == _ALL_DAYS else day))
    return _confirmed(parent, draft) if not draft.can_load or (draft.faults and not is_shown) else draft


def _confirmed(parent: QWidget | None, draft: Draft) -> Draft:
    dialog = ConfirmDialog(parent, draft)
    _run(dialog)
    # Mending a cell of our own template is no reason to stop judging its columns afresh.
    if dialog.is_changed or draft.mapping.doubts or not draft.mapping.is_ours:
        remember_layout(dialog.draft.mapping)
    return replace(dialog.draft, mapping=replace(dialog.draft.mapping, doubts=()))


def _run(dialog: QDialog) -> None:
    is_accepted = dialog.exec() == QDialog.DialogCode.Accepted
    dialog.deleteLater()
    if not is_accepted:
        raise CancelledError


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


def _with_depot(parent: QWidget | None, draft: Draft, last_depot: Depot | None) -> Loaded:
    if not draft.reading.asks("depot") or draft.options.whole_week:
        return draft.loaded()
    positions, last = draft.reading.stops.positions, last_depot and last_depot.position
    is_near = last and positions.geographic and any(math.dist(last, one) < _NEAR for one in positions.points.values())
    uses_last, answer = last_depot, dict[str, object](depot=last)
    if not (draft.is_known and last and (is_near or not positions.points)):
        _run(dialog := DepotDialog(parent, draft, last_depot, is_likely=bool(is_near or not positions.points)))
        if dialog.on_map.isChecked():
            loaded = draft.loaded()
            return _replace_depot(loaded, replace(loaded.project.problem.depot, position=None))
        if not dialog.use_last.isChecked():
            uses_last = None
            answer = (
                {"depot_row": dialog.row_box.currentData()}
                if dialog.from_row.isChecked()
                else {"depot": dialog.position()}
            )
    draft = with_progress(parent, lambda: draft.read(**answer))  # type: ignore[arg-type]
    if draft.options.depot_row and not draft.mapping.is_ours:
        remember_layout(with_depot_kept(draft.reading))
    loaded = draft.loaded()
    if uses_last and not draft.reading.tables["sites"].bare:
        notes = [note for note in loaded.notes if kind_of(note) != ASSUMED_DEPOT_HOURS]
        notes.append(f"The last depot was used, open {Units().window(uses_last.hours)}.")
        own = loaded.project.problem.depot  # the fleet may name it by its id
        depot = replace(uses_last, id=own.id) if loaded.has_fleet or loaded.needs_own_fleet else uses_last
        return _replace_depot(replace(loaded, notes=tuple(notes)), depot)
    return loaded


def _replace_depot(loaded: Loaded, depot: Depot) -> Loaded:
    return replace(loaded, project=replace(loaded.project, problem=replace(loaded.project.problem, depot=depot)))
