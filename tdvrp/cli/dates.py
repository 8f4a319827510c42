"""Dates, as flags give them and as the summaries print them."""

from __future__ import annotations

import datetime

from tdvrp.display.region import WEEKDAYS
from tdvrp.errors import bad_input
from tdvrp.formats.cells import quoted
from tdvrp.register.calendar import require_date


def parse_date(text: str, flag: str) -> datetime.date:
    try:
        date = datetime.date.fromisoformat(text.strip())
    except ValueError:
        raise bad_input(f"{flag} is {quoted(text)}.", "Give a date as YYYY-MM-DD.") from None
    require_date(date)
    return date


def with_weekday(date: datetime.date) -> str:
    return f"{WEEKDAYS[date.weekday()][:3]} {date.isoformat()}"
