"""The dialog that takes an order for a date, or for any day between two."""

from __future__ import annotations

import datetime

from PySide6.QtWidgets import QLineEdit, QWidget

from gui.editors.controls import Choice
from gui.week.dialog import DateField, FormDialog
from gui.week.goods_fields import amounts_in_use
from tdvrp.model import Problem
from tdvrp.model.basics import require
from tdvrp.register import Goods, Register, changes

_EXPLANATION = "Between two dates, it joins a call that is made anyway if it can. Add a new supplier under Suppliers."


class OrderDialog(FormDialog):
    """`register` is the answer."""

    def __init__(
        self, parent: QWidget, register: Register, problem: Problem, site_id: str, date: datetime.date
    ) -> None:
        super().__init__(parent, "An order for a date", _EXPLANATION, "&Add the order")
        self.register = register
        self.site = Choice("Supplier")
        for site in sorted(register.sites, key=lambda site: site.label.casefold()):
            self.site.addItem(site.label if site.label == site.id else f"{site.label} ({site.id})", site.id)
        self.site.setCurrentIndex(max(self.site.findData(site_id), 0))
        self.form.addRow("&Supplier", self.site)
        self.amounts = {amount: QLineEdit() for amount in amounts_in_use(problem)}
        for amount, field in self.amounts.items():
            self.form.addRow(amount.title.replace("&", "&&"), field)
        self.first, self.last = DateField(date, date), DateField(date, date)
        self.first.dateChanged.connect(self.last.setMinimumDate)
        self.form.addRow("&From", self.first)
        self.form.addRow("&By", self.last)
        (next(iter(self.amounts.values())) if site_id else self.site).setFocus()

    def finish(self) -> None:
        goods = Goods()
        for amount, field in self.amounts.items():
            goods = amount.typed(goods, field.text().strip())
        require(any(field.text().strip() for field in self.amounts.values()), "The order has no amount.", "Type one.")
        site_id = self.site.currentData()
        self.register = changes.with_new_order(self.register, site_id, goods, self.first.value, self.last.value)
