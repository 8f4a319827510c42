"""Adds a sheet's suppliers and orders to the open days, after saying what that comes to."""

from __future__ import annotations

from pathlib import Path

from PySide6.QtWidgets import QWidget

from gui.importing.flow import import_file
from gui.session.document import Document
from gui.widgets import messages
from tdvrp.display.names import listed
from tdvrp.display.units import fixed, plural
from tdvrp.errors import PlannerError
from tdvrp.planning.order_sheets import Addition, added_to


def add_sheet(parent: QWidget, document: Document, path: Path) -> None:
    if (workspace := document.workspace) is None:
        return
    loaded = import_file(parent, path, last_depot=None, is_addition=True)
    if loaded is None:
        return
    try:
        if loaded.business is None:
            raise PlannerError(f"{path.name} is not a sheet of suppliers or orders.")
        addition = added_to(workspace, loaded.business)
    except PlannerError as error:
        messages.show_error(parent, "The sheet cannot be added", str(error))
        return
    if messages.choose(parent, "Add this sheet?", f"{path.name} brings {_describe(addition)}", "Add"):
        document.edit_register("add a sheet", addition.register)


def _describe(addition: Addition) -> str:
    counts = {
        "new supplier": addition.new_sites,
        "standing order": addition.standing_orders,
        "dated order": addition.orders,
    }
    lines = [", ".join(plural(count, noun) for noun, count in counts.items()) + "."]
    if addition.standing_orders:
        lines.append("Its standing orders replace those that the same suppliers have now.")
    if addition.replaced_orders:
        lines.append(f"Open orders for the same suppliers and dates are replaced: {fixed(addition.replaced_orders)}.")
    if late := addition.too_late:
        names = listed(list(dict.fromkeys(entry.supplier.label for entry in late)))
        lines.append(f"Left out, since their days have begun or passed: {plural(len(late), 'order')}, of {names}.")
    return "\n\n".join([*lines, "The depots, fleet and traffic stay as they are."])
