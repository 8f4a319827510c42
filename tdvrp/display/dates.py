"""Dates and weekdays as people read them."""

from __future__ import annotations

import datetime
from collections.abc import Collection
from itertools import groupby

from tdvrp.display.region import MONTHS, WEEKDAYS, region


def day_name(date: datetime.date) -> str:
    """For paper, which outlasts the year: such as "Monday 3 March 2031"."""
    return f"{WEEKDAYS[date.weekday()]} {region().date(date)}"


def long_date(date: datetime.date) -> str:
    """Such as "Monday 3 March"."""
    return f"{WEEKDAYS[date.weekday()]} {_day_and_month(date, MONTHS[date.month - 1])}"


def short_date(date: datetime.date) -> str:
    """Such as "Mon 3 Mar"."""
    return f"{WEEKDAYS[date.weekday()][:3]} {_day_and_month(date, MONTHS[date.month - 1][:3])}"


def _day_and_month(date: datetime.date, month: str) -> str:
    return f"{month} {date.day}" if region().date_order[0] == "month" else f"{date.day} {month}"


def weekdays_text(days: Collection[int]) -> str:
    """Such as "Mon-Wed, Fri"."""
    runs = groupby(enumerate(sorted(days)), key=lambda pair: pair[1] - pair[0])
    spans = ([WEEKDAYS[day][:3] for _, day in run] for _, run in runs)
    return ", ".join(f"{span[0]}-{span[-1]}" if len(span) > 2 else ", ".join(span) for span in spans)
