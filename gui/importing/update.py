"""Updating the open day from a sheet, after showing what is new, changed and gone."""

from __future__ import annotations

import datetime
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from PySide6.QtWidgets import QCheckBox, QDialog, QDialogButtonBox, QVBoxLayout, QWidget

from gui.importing.draft import known_layout
from gui.importing.progress import with_progress
from gui.session.document import Document
from gui.widgets.listing import Listing, Row
from gui.widgets.messages import plain_label, show_error
from tdvrp.display.dates import long_date
from tdvrp.display.region import WEEKDAYS, region
from tdvrp.display.units import Units, fixed, format_number, plural
from tdvrp.errors import CancelledError, InputError, PlannerError, bad_input
from tdvrp.formats.grids.reader import grids_from_bytes, read_grids
from tdvrp.formats.text import read_bytes
from tdvrp.importing.columns import has_places
from tdvrp.importing.loading import load_unless_sheet
from tdvrp.importing.mapping import SheetMapping
from tdvrp.importing.suggesting.suggest import suggest
from tdvrp.importing.updates import Updates, read_updates
from tdvrp.model import Point, Problem, Supplier
from tdvrp.model.fields import Field, fields_of
from tdvrp.planning.day_sheets import as_a_sheet_sees, with_day_sheet
from tdvrp.planning.deriving import day_on
from tdvrp.replanning.updating import Revision, Update, compare_with_sheet, with_update
from tdvrp.roads.addresses.pins import with_remembered_pins

_AS_NEW_DAY = 2
_UNDER_WAY = "\n\nThis day is under way. If the sheet is tomorrow's, cancel, and use Today > Next day first."


class _UnusableUpdateError(PlannerError):
    """Faults in a sheet that can only be an update, since it has no places."""


def _is_only_an_update(sheet: SheetMapping) -> bool:
    names = [column.field or "" for column in sheet.columns]
    return "id" in names and all(names) and not has_places(names)


def _read(path: Path, problem: Problem, pins: Mapping[str, Point | None]) -> Updates:
    """The sheet, with its places where the user has put their pins before."""
    grids = read_grids(path)
    known, options = known_layout(grids)
    sheet = read_updates(path, problem, options, known)
    if sheet.fields.isdisjoint({"position", "address"}):
        return sheet
    rows = with_remembered_pins(replace(problem, suppliers=sheet.suppliers, under_way=None), unsaved=pins)[0].suppliers
    blank = {
        row.id: sheet.blank[row.id] - {"position"} | ({"position"} if row.position is None else set()) for row in rows
    }
    return sheet._replace(suppliers=rows, fields=sheet.fields | {"position"}, blank=blank)


def offer_update(parent: QWidget, document: Document, path: Path) -> bool:
    """Offers to update the day if the file is a sheet with some of its suppliers. False: open it as a new day."""
    problem = document.problem
    if not problem.suppliers:
        return False

    def read() -> Updates | None:
        if load_unless_sheet(path, data := read_bytes(path)):
            return None
        try:
            return _read(path, problem, document.unsaved_pins)
        except InputError as error:
            tables = suggest(grids_from_bytes(data), needs_places=False).sheets
            if all(fault.row for fault in error.faults) and all(map(_is_only_an_update, tables)):
                raise _UnusableUpdateError(str(error)) from None
            raise

    try:
        sheet = with_progress(parent, read)
    except CancelledError:
        return True
    except _UnusableUpdateError as error:
        show_error(parent, "The day cannot be updated", str(error))
        return True
    except PlannerError:
        # Opening it as a day of its own shows the faults, where they can be mended.
        return False
    if sheet is None or not compare_with_sheet(problem, sheet).matched:
        return False
    return _ask(parent, document, path.name, sheet, may_open=not sheet.fields.isdisjoint({"position", "address"}))


def update_from(parent: QWidget, document: Document, path: Path) -> None:
    """For a user who has asked to update the day, and so must be told why that cannot be done."""
    problem = document.problem
    try:
        sheet = with_progress(parent, lambda: _read(path, problem, document.unsaved_pins))
    except CancelledError:
        return
    except PlannerError as error:
        show_error(parent, "The day cannot be updated", str(error))
        return
    _ask(parent, document, path.name, sheet, may_open=False)


def _ask(parent: QWidget, document: Document, name: str, sheet: Updates, *, may_open: bool) -> bool:
    """False if the user would rather open the sheet as a new day. Among many days, a dated sheet is for its own."""
    workspace, step = document.workspace, "update the day from a sheet"
    # A sheet with weekdays takes the open day's date, and is no list for that date alone.
    is_dated = sheet.date is not None and "days" not in sheet.fields
    try:
        day = day_on(workspace, sheet.date or document.day.date) if workspace and document.day else None
        if day and day.record:
            raise bad_input(
                f"{name} is for {long_date(day.date)}, which is closed.", "Go to an open day, or check its date."
            )
        problem = as_a_sheet_sees(day, is_dated=is_dated) if day else document.problem
        update = compare_with_sheet(problem, sheet)
        dialog = UpdateDialog(parent, problem, name, update, sheet.date, may_open=may_open)
        if day:
            dialog.setWindowTitle(f"Update {long_date(day.date)}?")
        answer = dialog.exec()
        dialog.deleteLater()
        if answer != QDialog.DialogCode.Accepted:
            return answer != _AS_NEW_DAY
        skip_gone = dialog.skip_gone.isChecked()
        if workspace and day:
            updated = with_day_sheet(workspace, day, update, is_dated=is_dated, skip_gone=skip_gone)
            document.edit_workspace(step, updated, day.date)
        else:
            project = replace(document.project, problem=replace(problem, date=dialog.date))
            document.edit(step, with_update(project, update, skip_gone=skip_gone))
            document.spans_sheets = True
    except InputError as error:
        show_error(parent, "The day cannot be updated", str(error))
    return True


class UpdateDialog(QDialog):
    def __init__(
        self,
        parent: QWidget,
        problem: Problem,
        name: str,
        update: Update,
        date: datetime.date | None,
        *,
        may_open: bool,
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("Update this day?")
        self.resize(720, 460)
        self.differences = update
        self.date = problem.date if problem.under_way else date or problem.date
        same = update.matched - len(update.changed) - len(update.past)
        counts = f"{fixed(len(update.new))} new, {fixed(len(update.changed))} changed, {fixed(len(update.gone))} gone"
        self.summary = plain_label(
            f"Compared with the open day, {name} has {counts}, {fixed(same)} the same. "
            "Updating keeps the depot, fleet, drivers, traffic and roads."
            + (
                f" The day's date becomes {region().date(self.date)}."
                if self.date and self.date != problem.date
                else ""
            )
            + _UNDER_WAY * bool(problem.under_way)
        )
        self.summary.setWordWrap(True)
        self.listing = Listing("Differences", "", "Supplier", "Details")
        self.listing.show_rows(_rows(update, Units.of(problem)))
        self.skip_gone = QCheckBox(f"&Skip the {plural(len(update.gone), 'supplier')} that the sheet does not list")
        self.skip_gone.setChecked(True)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel, self)
        self.update_button = buttons.addButton("&Update this day", QDialogButtonBox.ButtonRole.AcceptRole)
        self.update_button.setDefault(True)
        if may_open:
            self.open_button = buttons.addButton("Open as a &new day", QDialogButtonBox.ButtonRole.ActionRole)
            self.open_button.clicked.connect(lambda: self.done(_AS_NEW_DAY))
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        column = QVBoxLayout(self)
        for widget in (self.summary, self.listing, self.skip_gone, buttons):
            column.addWidget(widget)
        self.skip_gone.setVisible(bool(update.gone))


def _rows(update: Update, units: Units) -> Iterator[Row]:
    for one in update.new:
        details = f"{units.load(one.load)}, {units.windows(one.windows)}"
        unplaced = ". It has no position yet: place it on the map." * (one.position is None)
        yield "warning" if unplaced else "accent", ("New", one.label, details + unplaced)
    for one in update.gone:
        yield "warning", ("Gone", one.label, "Not in the sheet")
    for one in update.past:
        yield "warning", ("Left as it is", one.label, "It differs, but a van has already been sent there")
    for revision in update.changed:
        details = "; ".join(_difference(revision, field, units) for field in revision.fields)
        yield None, ("Changed", revision.after.label, details[:1].upper() + details[1:])


def _difference(revision: Revision, key: str, units: Units) -> str:
    if key == "skipped":
        return "skipped" if revision.after.skipped else "no longer skipped"
    if key == "position":
        return "another position" if revision.after.position else "to be placed on the map again"
    field = fields_of(Supplier)[key]
    before, after = (_text(getattr(one, key), field, units) for one in (revision.before, revision.after))
    return f"{field.noun} {before or field.blank or 'none'} → {after or field.blank or 'none'}"


def _text(value: Any, field: Field, units: Units) -> str:
    if value is None:
        return ""
    match field.kind:
        case "load":
            return units.load(value) if value else ""
        case "counts":
            return ", ".join(f"{format_number(amount)} {unit}" for unit, amount in value.items())
        case "windows":
            return units.windows(value)
        case "duration":
            return units.duration(value)
        case "time":
            return units.time(value)
        case "number":
            return format_number(value)
        case "weekdays":
            return ", ".join(WEEKDAYS[day][:3] for day in sorted(value))
    return ", ".join(sorted(value)) if isinstance(value, frozenset) else str(value)
