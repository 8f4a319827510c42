"""Weekdays and lists of dates, as a person types them. Every reader raises `InputError` with a remedy."""

from __future__ import annotations

import datetime
import re
from collections.abc import Iterable
from itertools import groupby

from gui.editors.typed import date_text, read_date
from tdvrp.formats.weekdays import parse_days
from tdvrp.model.basics import WEEK
from tdvrp.register.calendar import dates_between

_SPAN = re.compile(r"\s+(?:to|until|-)\s+|\s*[–—]\s*")


def read_weekdays(text: str) -> frozenset[int]:
    """Empty for every working day."""
    days = parse_days(text) if text else WEEK
    return frozenset() if days == WEEK else days


def dates_text(dates: Iterable[datetime.date]) -> str:
    """Such as "4 March 2031 to 7 March 2031; 10 March 2031"."""
    runs = groupby(enumerate(sorted(dates)), key=lambda pair: pair[1].toordinal() - pair[0])
    spans = ([date for _, date in run] for _, run in runs)
    return "; ".join(" to ".join(map(date_text, dict.fromkeys([span[0], span[-1]]))) for span in spans)


def read_dates(text: str) -> frozenset[datetime.date]:
    dates: set[datetime.date] = set()
    for part in re.split(r"[;,](?!\s*\d{4}(?:\s|[;,]|$))", text):
        if ends := sorted(filter(None, (read_date(end.strip()) for end in _SPAN.split(part)))):
            dates.update(dates_between(ends[0], ends[-1]))
    return frozenset(dates)


def with_dates_from(dates: frozenset[datetime.date], first: datetime.date, text: str) -> frozenset[datetime.date]:
    """The dates before `first`, which are not shown, and those typed."""
    return frozenset(date for date in dates if date < first) | read_dates(text)
