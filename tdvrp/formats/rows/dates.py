"""Columns of dates: each order's first and last day, and lists such as a driver's days away."""

from __future__ import annotations

import datetime
import re
from collections.abc import Collection, Sequence

from tdvrp.errors import InputError, bad_input
from tdvrp.formats.cells import plain, quoted
from tdvrp.formats.lexicon import is_one_of
from tdvrp.formats.table.findings import listing, rows_named
from tdvrp.formats.table.hours import date_meant, date_order
from tdvrp.formats.table.table import Table
from tdvrp.formats.table.values import DATE, Moment, parse_date
from tdvrp.register.calendar import dates_between, require_date

Span = tuple[datetime.date | None, datetime.date | None]
SPAN_COLUMNS = ("from_date", "by_date")


def _parse_date(text: str) -> Moment:
    moment = parse_date(text)
    require_date(moment.dates[0])
    return moment


def read_spans(table: Table) -> dict[int, Span]:
    """The first and last day of each row that names one."""
    columns = [table.read(name, _parse_date) for name in ("date", *SPAN_COLUMNS)]
    order = date_order([moment for column in columns for moment in column.values()])
    dates, firsts, lasts = ({row: moment.dates[order] for row, moment in column.items()} for column in columns)
    spans: dict[int, Span] = {row: (date, date) for row, date in dates.items()}
    for row in firsts.keys() | lasts.keys():
        first, last = spans[row] = firsts.get(row, dates.get(row)), lasts.get(row, dates.get(row))
        if first and last and last < first:
            table.fault(row, "by_date", f"{last} is before the first day, {first}.", "Swap or correct the two dates.")
            spans[row] = last, first
    return spans


def choose_in_spans(table: Table, kept: Collection[int]) -> tuple[datetime.date | None, tuple[str, ...]]:
    """Keeps the orders that the chosen date suits. Gives that date, and the dates to choose from."""
    spans = {row: span for row, span in read_spans(table).items() if row not in kept}
    ends = sorted({date for span in spans.values() for date in span if date})
    days = dates_between(ends[0], min(ends[-1], ends[0] + datetime.timedelta(days=60))) if ends else []
    wanted, choices = date_meant(table.options.date, days), tuple(day.isoformat() for day in days)
    try:
        (date,) = _parse_date(wanted or "").dates if wanted or len(days) != 1 else days
    except (InputError, ValueError):
        if wanted != "all" and days:
            cause = f"The rows are for {listing(choices)}; a plan is for one day."
            table.findings.ask("date", cause, choices=(*choices[:7], "all"))
        return None, choices
    if others := [row for row, (first, last) in spans.items() if not (first or date) <= date <= (last or date)]:
        table.drop(others)
        table.note(f"Only {date} was read. Left out as other days: {rows_named(sorted(others))}.")
    return date, choices


def read_date_lists(table: Table, name: str) -> dict[int, frozenset[datetime.date]]:
    """From cells such as "2031-03-04, 2031-03-10 to 2031-03-14"."""
    lists = table.read(name, _parse_list)
    moments = [moment for spans in lists.values() for span in spans for moment in span]
    texts = [date[1] for text in table.texts(name).values() for date in DATE.finditer(plain(text))]
    # One date such as 25/03/2031 shows which way round the others are.
    orders = {0 if int(two[1]) > 12 else -1 for text in texts if (two := re.match(r"(\d\d?)[-/](\d\d?)[-/]", text))
              and max(int(two[1]), int(two[2])) > 12}  # fmt: skip
    order = min(orders, default=date_order(moments))
    dates = {}
    for row, spans in lists.items():
        try:
            if len(orders) != 1 and any(len(moment.dates) > 1 for span in spans for moment in span):
                cause = f"In {quoted(table.text(row, name))}, day and month could be either way round."
                raise bad_input(cause, "Write dates like 2031-03-04.")
            dates[row] = frozenset(date for span in spans for date in _dates_in(span, order))
        except InputError as error:
            table.refuse(row, name, error)
    return dates


def _dates_in(span: Sequence[Moment], order: int) -> list[datetime.date]:
    first, last = span[0].dates[order], span[-1].dates[order]
    if last < first:
        raise bad_input(f"{last} is before the first day, {first}.", "Swap or correct the two dates.")
    return dates_between(first, last)


def _parse_list(text: str) -> list[list[Moment]]:
    words = plain(text.replace("\n", ";")).replace(" 00:00:00", "")
    spans: list[list[Moment]] = []
    reached = 0
    for date in DATE.finditer(words):
        between, reached = words[reached : date.start()].strip(), date.end()
        if spans and len(spans[-1]) == 1 and (between in ("-", "..", "/") or is_one_of(between, "through")):
            spans[-1].append(_parse_date(date[1]))
        elif between in ("", ",", ";") or is_one_of(between, "joining"):
            spans.append([_parse_date(date[1])])
        else:
            reached = 0
            break
    if not spans and text.isdecimal():
        return [[_parse_date(text)]]
    if not spans or words[reached:].strip(" ,;."):
        raise bad_input(
            f"{quoted(text)} is not a list of dates.", "Write it like 2031-03-04, 2031-03-10 to 2031-03-14."
        )
    return spans
