"""The list of open orders, where they can be moved or cancelled."""

from __future__ import annotations

import datetime

from PySide6.QtCore import Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QAbstractItemView, QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from gui.session.document import Document
from gui.week.actions import WeekActions
from gui.week.dialog import DateDialog
from gui.week.wording import ORDER_TITLES, order_rows
from gui.widgets import messages
from gui.widgets.listing import Listing
from tdvrp.display.units import plural
from tdvrp.planning.due import DueDates
from tdvrp.register import Order, changes
from tdvrp.register.calendar import ONE_DAY

_UNDER_WAY = "A van may be on its way to these goods. Use the Today menu on that day, or close it first."


class OrdersView(QWidget):
    counted = Signal(int)

    def __init__(self, document: Document, week: WeekActions) -> None:
        super().__init__()
        self._document, self._week = document, week
        self._orders: list[Order] = []
        self._is_behind = True
        self.listing = Listing("Open orders", *ORDER_TITLES)
        self.listing.setSelectionMode(QAbstractItemView.SelectionMode.ExtendedSelection)
        self.setFocusProxy(self.listing)
        self.add, self.move_button = QPushButton("New order…"), QPushButton("Move to a date…")
        self.cancel, self.unloaded = QPushButton("Cancel the order"), QPushButton("It has been unloaded")
        buttons = QVBoxLayout()
        slots = week.new_order.trigger, self._move, self._cancel, self._unload
        for button, slot in zip((self.add, self.move_button, self.cancel, self.unloaded), slots, strict=True):
            button.clicked.connect(slot)
            buttons.addWidget(button)
        buttons.addStretch()
        row = QHBoxLayout(self)
        row.setContentsMargins(4, 4, 4, 4)
        row.addWidget(self.listing, 1)
        row.addLayout(buttons)
        self.listing.itemSelectionChanged.connect(self._follow_selection)
        document.workspace_changed.connect(self._note_change)
        document.searching_changed.connect(self._enable)

    def showEvent(self, event: QShowEvent) -> None:
        self._catch_up()

    def _note_change(self) -> None:
        workspace = self._document.workspace
        self.counted.emit(len(workspace.register.orders) if workspace else 0)
        self._is_behind = True
        if self.isVisible():
            self._catch_up()

    def _catch_up(self) -> None:
        if self._is_behind and (workspace := self._document.workspace):
            today = workspace.present_date
            self._is_behind = False
            self.listing.clear()
            self._orders = sorted(
                workspace.register.orders, key=lambda order: order.since or order.from_date or datetime.date.min
            )
            self.listing.show_rows(order_rows(workspace, self._orders, today))
            self._enable()

    def _selected(self) -> list[Order]:
        return [self._orders[index.row()] for index in self.listing.selectionModel().selectedRows()]

    def _follow_selection(self) -> None:
        self._enable()
        if (day := self._document.day) and (ids := {order.id for order in self._selected()}):
            calls = (key for key, call in day.calls.items() if not ids.isdisjoint(order.id for order in call.orders))
            self._document.select(calls)

    def _enable(self) -> None:
        selected, is_free = self._selected(), not self._document.searching
        self.add.setEnabled(is_free)
        self.cancel.setEnabled(is_free and bool(selected))
        self.move_button.setEnabled(self.cancel.isEnabled() and not any(order.is_loaded for order in selected))
        self.unloaded.setEnabled(self.cancel.isEnabled() and all(order.on_van for order in selected))
        self.unloaded.setVisible(any(order.on_van for order in self._orders))

    def _free_ids(self) -> list[str]:
        """Those selected; none, after saying why, if a day under way has any of them."""
        workspace, selected = self._document.workspace, self._selected()
        if workspace and any(map(DueDates(workspace).is_under_way, selected)):
            messages.show_error(self, "That day is under way", _UNDER_WAY)
            return []
        return [order.id for order in selected]

    def _move(self) -> None:
        if (workspace := self._document.workspace) and (ids := self._free_ids()):
            first = self._week.first_free_date()
            due = DueDates(workspace).call(self._selected()[0]) or first
            later = next(workspace.register.calendar.working_dates(due + ONE_DAY))
            text = f"A van will call for {plural(len(ids), 'order')} on this date, or else on the next day that suits."
            if date := DateDialog(self, "Move to a date", text, "&Move", later, first).answer():
                self._document.edit_register("move an order", changes.with_postponed(workspace.register, ids, date))

    def _cancel(self) -> None:
        if (workspace := self._document.workspace) and (ids := self._free_ids()):
            self._document.edit_register("cancel an order", changes.with_cancelled(workspace.register, ids))

    def _unload(self) -> None:
        if (workspace := self._document.workspace) and (ids := self._free_ids()):
            self._document.edit_register("unload a van", changes.with_unloaded(workspace.register, ids))
