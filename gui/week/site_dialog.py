"""The dialog for one supplier's week: its hours and its standing order on each weekday."""

from __future__ import annotations

import datetime
from collections import defaultdict
from dataclasses import dataclass, replace

from PySide6.QtWidgets import QLineEdit, QWidget

from gui.editors.typed import example_date, read_windows
from gui.week.dialog import FormDialog
from gui.week.goods_fields import Amount, amounts_in_use
from gui.week.record_table import RecordColumn, RecordTable
from gui.week.typed import dates_text, with_dates_from
from tdvrp.display.region import WEEKDAYS
from tdvrp.display.units import Units
from tdvrp.errors import bad_input
from tdvrp.model import Problem, Window
from tdvrp.model.basics import WEEK
from tdvrp.register import Goods, OwnTerms, Register, StandingOrder, changes
from tdvrp.register.goods import total
from tdvrp.register.orders import terms_without

_EXPLANATION = (
    'Type "closed" for a day on which the gate is shut. Leave the amounts empty where no van need call, '
    "though goods that have waited may then still be fetched."
)
_CLOSED = "closed"


@dataclass(frozen=True)
class _Weekday:
    """No `hours` is closed, and no `goods` is no standing order."""

    number: int
    hours: tuple[Window, ...] | None
    goods: Goods | None
    terms: OwnTerms | None


class SiteDialog(FormDialog):
    """`register` is the answer."""

    def __init__(
        self, parent: QWidget, register: Register, problem: Problem, site_id: str, date: datetime.date
    ) -> None:
        self._site = site = register.site(site_id)
        super().__init__(parent, "A supplier's week", f"{site.label}\n\n{_EXPLANATION}", "OK")
        self.register, self._date, self._standing = register, date, register.standing_at(site_id)
        self._week = [self._weekday(day) for day in sorted(WEEK)]
        amounts = amounts_in_use(problem, *(order.goods for order in self._standing))
        columns: list[RecordColumn[_Weekday]] = [
            RecordColumn(
                "Day", lambda day: WEEKDAYS[day.number] + " (not worked)" * (day.number not in worked), width=20
            ),
            RecordColumn("Opening hours", _hours_text, _with_hours, 'Such as 8-12, 13-17; "any time"; or "closed"', 24),
            *map(self._amount_column, amounts),
        ]
        worked = register.calendar.working_days
        self.table = RecordTable("Hours and goods by weekday", columns, self._week, self.tell)
        self.table.setMinimumHeight(9 * self.table.verticalHeader().defaultSectionSize())
        self.away = QLineEdit(dates_text(day for day in site.away if day >= date))
        self.away.setPlaceholderText(f'Dates such as {example_date()}, or a first date "to" a last')
        self.form.addRow("Closed &on", self.away)
        self.column.insertWidget(1, self.table, 1)
        self.table.setFocus()
        self.table.go_to(date.weekday(), 1)
        self.resize(min(sum(map(self.table.columnWidth, range(len(columns)))) + 90, 1100), 0)

    def finish(self) -> None:
        self.table.require_readable()
        week, site = self.table.rows, self._site
        hours = {day.number: day.hours for day in week if day.hours is not None}
        site = replace(site, hours=hours, away=with_dates_from(site.away, self._date, self.away.text()))
        self.register = changes.with_site(self.register, site, None if week == self._week else self._orders(week))

    def _weekday(self, day: int) -> _Weekday:
        orders = [order for order in self._standing if order.comes_on(day) and day in self._site.hours]
        terms = next((order.terms for order in orders if order.terms), None)
        hours = terms.values.windows if terms and "windows" in terms.fields else self._site.hours.get(day)
        goods = total([order.goods for order in orders]) if orders else None
        return _Weekday(day, hours, goods, terms_without(terms, ["windows"]))

    def _orders(self, week: list[_Weekday]) -> list[StandingOrder]:
        """One for each set of like weekdays. Amounts that were changed for one date stay so."""
        alike: dict[tuple[Goods, OwnTerms | None], set[int]] = defaultdict(set)
        for day in week:
            if day.goods and day.hours is not None:
                alike[day.goods, day.terms].add(day.number)
        dates = {date for order in self._standing for date in order.on_dates}
        on_dates = {
            date: total([order.order_for(date).goods for order in self._standing if order.comes_on(date.weekday())])
            for date in dates
        }
        return [
            StandingOrder(
                id="",
                site=self._site.id,
                goods=goods,
                days=frozenset(() if days == WEEK else days),
                terms=terms,
                on_dates={date: own for date, own in on_dates.items() if date.weekday() in days},
            )
            for (goods, terms), days in alike.items()
        ]

    def _amount_column(self, amount: Amount) -> RecordColumn[_Weekday]:
        def typed(day: _Weekday, text: str) -> _Weekday:
            if text and day.hours is None:
                raise bad_input("The gate is shut on that day.", "Give its opening hours first.")
            usual = self._standing[0].goods.minus(self._standing[0].goods) if self._standing else Goods()
            goods = amount.typed(day.goods or usual, text)
            return replace(day, goods=None if goods.is_empty and not text else goods)

        return RecordColumn(amount.title, lambda day: amount.text(day.goods) if day.goods else "", typed, width=14)


def _hours_text(day: _Weekday) -> str:
    return _CLOSED if day.hours is None else Units().windows(day.hours)


def _with_hours(day: _Weekday, text: str) -> _Weekday:
    if text.lower() in (_CLOSED, "shut", "-"):
        return replace(day, hours=None, goods=None)
    return replace(day, hours=read_windows(text, Units()))
