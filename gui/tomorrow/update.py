"""Updating the open day from a sheet, after showing what is new, changed and gone."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path

from PySide6.QtWidgets import QCheckBox, QDialog, QDialogButtonBox, QVBoxLayout, QWidget

from gui.session.document import Document
from gui.tomorrow.listing import Listing, Row
from gui.widgets.messages import plain_label, show_error
from gui.widgets.waiting import waiting
from tdvrp.display.units import Units, fixed, format_number, plural
from tdvrp.errors import InputError
from tdvrp.formats.loading import load_unless_sheet
from tdvrp.formats.sheet.updates import Updates, read_updates
from tdvrp.formats.text import read_bytes
from tdvrp.model import Problem, Supplier
from tdvrp.replanning.updating import Revision, Update, compare_with_sheet, with_update

_AS_NEW_DAY = 2
_WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
_TITLES = {
    "deliver": "delivery",
    "deliver_counts": "delivery",
    "counts": "load",
    "windows": "hours",
    "service": "loading",
    "setup": "set-up",
    "due_at_depot": "cut-off",
    "ready_at_depot": "ready",
    "only_vehicles": "only van",
    "usual_vehicle": "usual van",
}


def offer_update(parent: QWidget, document: Document, path: Path) -> bool:
    """Offers to update the day if the file is a sheet with some of its suppliers. False: open it as a new day."""
    if not document.problem.suppliers:
        return False
    try:
        with waiting():
            if load_unless_sheet(path, read_bytes(path)):
                return False
            sheet = read_updates(path, document.problem)
    except InputError:
        # Opening it shows the faults, where they can be mended.
        return False
    update = compare_with_sheet(document.problem, sheet.suppliers, sheet.fields)
    return bool(update.matched) and _ask(parent, document, path, sheet, update)


def update_from(parent: QWidget, document: Document, path: Path) -> None:
    """For a user who has asked to update the day, and so must be told why that cannot be done."""
    try:
        with waiting():
            sheet = read_updates(path, document.problem)
    except InputError as error:
        show_error(parent, "The day cannot be updated", str(error))
        return
    update = compare_with_sheet(document.problem, sheet.suppliers, sheet.fields)
    _ask(parent, document, path, sheet, update, may_open=False)


def _ask(
    parent: QWidget, document: Document, path: Path, sheet: Updates, update: Update, may_open: bool = True
) -> bool:
    has_places = not sheet.fields.isdisjoint({"position", "address"})
    dialog = UpdateDialog(parent, document.problem, path.name, update, may_open=may_open and has_places)
    answer = dialog.exec()
    dialog.deleteLater()
    if answer == QDialog.DialogCode.Accepted:
        try:
            updated = with_update(document.project, update, skip_gone=dialog.skip_gone.isChecked())
        except InputError as error:
            show_error(parent, "The day cannot be updated", str(error))
        else:
            document.edit("update the day from a sheet", updated)
    return answer != _AS_NEW_DAY


class UpdateDialog(QDialog):
    def __init__(self, parent: QWidget, problem: Problem, name: str, update: Update, *, may_open: bool) -> None:
        super().__init__(parent)
        self.setWindowTitle("Update this day?")
        self.resize(720, 460)
        same = update.matched - len(update.changed) - len(update.past)
        counts = f"{fixed(len(update.new))} new, {fixed(len(update.changed))} changed, {fixed(len(update.gone))} gone"
        self.summary = plain_label(
            f"{name} against the open day: {counts}, {fixed(same)} the same. "
            "Updating keeps the depot, fleet, drivers, traffic and roads."
        )
        self.summary.setWordWrap(True)
        self.listing = Listing("Differences", "", "Supplier", "Details")
        self.listing.show_rows(_rows(update, Units.of(problem)))
        self.skip_gone = QCheckBox(f"&Skip the {plural(len(update.gone), 'supplier')} that the sheet does not list")
        self.skip_gone.setChecked(True)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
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


def _difference(revision: Revision, field: str, units: Units) -> str:
    if field == "skipped":
        return "skipped" if revision.after.skipped else "no longer skipped"
    if field == "position":
        return "another position" if revision.after.position else "to be placed on the map again"
    before, after = (_text(one, field, units) or "none" for one in (revision.before, revision.after))
    return f"{_TITLES.get(field, field)} {before} → {after}"


def _text(supplier: Supplier, field: str, units: Units) -> str:
    value = getattr(supplier, field)
    match field:
        case "load" | "deliver":
            return units.load(value) if value else ""
        case "counts" | "deliver_counts":
            return ", ".join(f"{format_number(amount)} {unit}" for unit, amount in value.items())
        case "windows":
            return units.windows(value)
        case "service" | "setup" | "grace":
            return units.duration(value)
        case "due_at_depot" | "ready_at_depot":
            return "" if value is None else units.time(value)
        case "days":
            return ", ".join(_WEEKDAYS[day] for day in sorted(value)) or "every day"
    return ", ".join(sorted(value)) if isinstance(value, frozenset) else str(value)
