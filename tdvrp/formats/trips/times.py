"""Dates and times of day, as trip logs write them."""

from __future__ import annotations

import contextlib
import datetime
import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from tdvrp.errors import bad_input
from tdvrp.formats.cells import parse_clock, plain, quoted
from tdvrp.model import DAY

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MONTH = rf"(?P<name>{'|'.join(_MONTHS)})[a-z]*\.?"
_YEAR = r"(?P<year>\d{4}|\d\d)"
_DATE_FORMS = [
    re.compile(rf"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*[.,]? )?{form}(?:$|t|,? (?:at )?)")
    for form in (
        r"(?P<year>\d{4})[-/.](?P<month>\d\d?)[-/.](?P<day>\d\d?)",
        r"(?P<year>20\d\d)(?P<month>\d\d)(?P<day>\d\d)",
        rf"(?P<day>\d\d?)\. ?(?P<month>\d\d?)\. ?{_YEAR}",
        rf"(?P<first>\d\d?)[-/](?P<second>\d\d?)[-/]{_YEAR}",
        rf"(?P<day>\d\d?)(?:st|nd|rd|th|\.)?[- ]?{_MONTH}[-, ]*{_YEAR}",
        rf"{_MONTH} (?P<day>\d\d?)(?:st|nd|rd|th)?,? {_YEAR}",
    )
]
_ZONE = re.compile(r" ?(?:z|utc|gmt|(?P<sign>[+-])(?P<hours>[01]\d)(?::?(?P<minutes>[0-5]\d))?)$")
# Spreadsheets count days from here, and a cell that has lost its format shows that count.
_SERIAL_START = datetime.date(1899, 12, 30)
_SERIAL = re.compile(r"(?P<days>[3-6]\d{4})(?:[.,](?P<part>\d+))?|0[.,](?P<only_part>\d{3,}|\d)")
_WEEKENDS = ("sa", "sá", "su", "so", "dim", "dom", "weekend")
_WEEKDAYS = ("mo", "tu", "we", "th", "fr", "di", "mi", "do", "lu", "ma", "je", "ju", "ve", "vi", "se", "te", "qu")


class Moment(NamedTuple):
    """`dates` is the date read day first and read month first, None where that is no date. `offset` is from UTC."""

    dates: tuple[datetime.date | None, datetime.date | None]
    clock: float | None
    offset: float | None = None


@lru_cache(maxsize=4096)
def parse_moment(text: str) -> Moment:
    """A date, a time of day, or both."""
    words = plain(text)
    if serial := _SERIAL.fullmatch(words):
        date = _SERIAL_START + datetime.timedelta(int(serial["days"])) if serial["days"] else None
        part = serial["part"] or serial["only_part"]
        return Moment((date, date), float(f"0.{part}") * DAY if part else None)
    match = next(filter(None, (form.match(words) for form in _DATE_FORMS)), None)
    if match is None:
        if words.count("/") or words.count("-") > 1:
            raise bad_input(f"{quoted(text)} is not a date.", "Write it like 2026-03-02 08:30.")
        return Moment((None, None), parse_clock(text))
    dates, clock, offset = _dates(match.groupdict()), words[match.end() :], None
    if not any(dates):
        raise bad_input(f"{quoted(text)} is not a date of the calendar.", "Write it like 2026-03-02 08:30.")
    if zone := _ZONE.search(clock):
        offset = (int(zone["hours"] or 0) * 60 + int(zone["minutes"] or 0)) * (-1 if zone["sign"] == "-" else 1)
        clock = clock[: zone.start()]
    return Moment(dates, parse_clock(clock) if clock else None, offset)


def _dates(parts: dict[str, str]) -> tuple[datetime.date | None, datetime.date | None]:
    def date(day: str, month: str | int) -> datetime.date | None:
        with contextlib.suppress(ValueError):
            return datetime.date(int(parts["year"]) + 2000 * (len(parts["year"]) == 2), int(month), int(day))
        return None

    if "first" in parts:
        return date(parts["first"], parts["second"]), date(parts["second"], parts["first"])
    only = date(parts["day"], _MONTHS.index(parts["name"]) + 1 if "name" in parts else parts["month"])
    return only, only


def date_order(moments: Iterable[Moment]) -> tuple[int, str]:
    """Which of each moment's `dates` the log means, and a note if that was a judgement."""
    pairs = {moment.dates for moment in moments if moment.dates[0] != moment.dates[1]}
    day_first, month_first = ([pair[order] for pair in pairs if pair[order]] for order in (0, 1))
    if len(day_first) != len(month_first) or not pairs:
        return int(len(month_first) > len(day_first)), ""
    # A log covers a run of days, and not the same day of many months.
    spans = [(max(dates) - min(dates)).days for dates in (day_first, month_first)]  # type: ignore[type-var,operator]
    if min(spans) < 12 < max(spans):
        order = spans.index(min(spans))
        return order, f"The dates were read {('day', 'month')[order]} first, which puts them within one month."
    one = min(filter(None, day_first))
    raise bad_input(
        f"The dates can be read day first or month first, as in {one:%d/%m/%Y}, so weekends cannot be told apart.",
        "Write them like 2026-03-02, or add a weekday column.",
    )


def is_weekend(day_name: str) -> bool:
    words = plain(day_name)
    if not words.startswith(_WEEKENDS + _WEEKDAYS):
        raise bad_input(f"{quoted(day_name)} is not a day of the week.", "Write it like Mon or Saturday.")
    return words.startswith(_WEEKENDS)
