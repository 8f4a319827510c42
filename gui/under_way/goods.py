"""The list of goods that lie on vans out of service."""

from __future__ import annotations

from PySide6.QtWidgets import QApplication, QDialog, QDialogButtonBox, QVBoxLayout, QWidget

from gui.widgets.listing import Listing
from tdvrp.model import Problem
from tdvrp.replanning.changes import stranded_goods
from tdvrp.schedule import Schedule


def show_goods(parent: QWidget, problem: Problem, schedule: Schedule) -> None:
    dialog = QDialog(parent)
    dialog.setWindowTitle("Goods on vans out of service")
    dialog.resize(640, 340)
    listing = Listing("Goods", "Supplier", "Van", "Collected", "Goods")
    listing.show_rows([(None, goods) for goods in stranded_goods(problem, schedule)] or [(None, ["Nothing on board"])])
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
    buttons.rejected.connect(dialog.reject)
    copy = buttons.addButton("C&opy the list", QDialogButtonBox.ButtonRole.ActionRole)
    copy.clicked.connect(lambda: QApplication.clipboard().setText("\n".join(map(_as_line, listing.rows))))
    column = QVBoxLayout(dialog)
    column.addWidget(listing)
    column.addWidget(buttons)
    dialog.exec()
    dialog.deleteLater()


def _as_line(row: tuple[str, ...]) -> str:
    return "Goods: " + ", ".join(filter(None, row))
