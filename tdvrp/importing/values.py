"""Cells that only sheets have: degrees, dates with times, yes and no."""

from __future__ import annotations

import contextlib
import datetime
import re
from collections.abc import Callable, Sequence
from functools import lru_cache
from statistics import median
from typing import NamedTuple

from tdvrp.errors import InputError, bad_input
from tdvrp.formats.cells import number_readings, parse_clock, parse_duration, plain, quoted, split_windows
from tdvrp.formats.lexicon import is_one_of, mentions, words_of
from tdvrp.formats.weekdays import parse_days, weekly_hours
from tdvrp.model import Point

EXCEL_DATES = (36_526, 73_051)  # the years 2000 to 2099
# The window reads the sheet again at each change, and this holds the positions of the largest day.
_CELLS_KEPT = 2**15
FAR = 5.0  # in degrees: further than a day's drive
LEAP_YEAR = datetime.date(2032, 7, 1)
_PLACEHOLDERS = "- -- – — n/a na n.a. nan nat null none nil \\n k.a. <na>"
NOTHING = frozenset(["", *_PLACEHOLDERS.split()])
_YES = "1 1.0 y yes true t x ✓ ✔ j ja wahr o oui vrai s si sí sim verdadero verdadeiro skip depot"
_NO = "0 0.0 n no false f nein falsch non faux não nao falso"
_FLAGS = dict.fromkeys(_YES.split(), True) | dict.fromkeys(_NO.split(), False)

CLOCK_LIKE = re.compile(r"\d[:h]\d\d|^\d\d?h$|\d ?[ap]m\b", re.IGNORECASE)
_PLAIN_DEGREES = re.compile(r"-?[0-9]{1,3}\.[0-9]{1,20}")  # most are, and need no closer look
_DEGREES = re.compile(
    r"([nsew])? ?([+-])? ?(\d{1,3}(?:[.,]\d+)?) ?(?:[°o ] ?(?:(\d\d?(?:[.,]\d+)?) ?['′ ]? ?"
    r"(?:(\d\d?(?:[.,]\d+)?) ?(?:\"|''|′′|”)?)?)?)? ?([nsew])?"
)
_MAP_LINK = re.compile(r"(?:[?&](?:q|ll|query)=|@|geo:)(-?\d+\.\d+)(?:,|%2c)[ +]?(-?\d+\.\d+)")
_MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec"
_MONTH = rf"(?:{'|'.join(_MONTHS.split())})[a-z]*\.?"
DATE = re.compile(
    r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?"
    rf"(\d{{4}}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/]\d\d?[-/]\d\d(?:\d\d)?|\d\d?\.\d\d?\.\d\d(?:\d\d)?|20\d{{6}}(?=t)"
    rf"|\d\d?[ -]{_MONTH}[ -]\d\d(?:\d\d)?|{_MONTH} \d\d?,? \d{{4}})(?![\d:])"
)
_YEARLESS = re.compile(
    rf"(?:[a-z]{{3,9}},? )??(\d\d?(?:st|nd|rd|th)?[ -]{_MONTH}|{_MONTH}[ -]\d\d?|\d\d?\.\d\d?\.|\d\d?/\d\d?)"
)
_ZONE = re.compile(r"(?<=[\dm]) ?(?:(z|utc|gmt)|(?:utc|gmt)?([+-])(\d\d):?(\d\d)?)$")


class Moment(NamedTuple):
    """`dates` has two readings for 01/02/2026, day first. `offset` is the minutes ahead of UTC, if stated."""

    dates: tuple[datetime.date, ...]
    minutes: float | None
    offset: int | None


def parse_flag(text: str) -> bool:
    if plain(text) not in _FLAGS and not is_one_of(text, "yes", "no"):
        raise bad_input(f"{quoted(text)} is neither yes nor no.", "Write yes or no, or leave it empty.")
    return _FLAGS.get(plain(text), is_one_of(text, "yes"))


def parse_features(text: str) -> frozenset[str]:
    return frozenset(filter(None, (name.strip(" []'\"") for name in re.split(r"[,;|/+\n]", text))))


def parse_names(text: str) -> frozenset[str]:
    """Vehicles or depots between commas. A slash may be part of a number plate."""
    return frozenset(filter(None, (" ".join(name.split()) for name in re.split(r"[,;|\n]", text))))


@lru_cache(maxsize=_CELLS_KEPT)
def parse_degrees(text: str) -> float:
    """From "-8.6109", "-8,6109", "8.6109 W" or 8°36'39"W."""
    if _PLAIN_DEGREES.fullmatch(text):
        return float(text) + 0.0
    # An accountant's format shows a minus as brackets, or at the end.
    words = re.sub(r"^\(([\d.,]+)\)$|^([\d.,]+)-$", r"-\1\2", plain(text).lstrip("'"))
    if readings := number_readings(words):
        # No position has thousands, so "41,171" has decimals.
        return min(readings.values(), key=abs)
    if (match := _DEGREES.fullmatch(words)) and not (match[2] and (match[1] or match[6])):
        degrees, minutes, seconds = (float((part or "0").replace(",", ".")) for part in match.group(3, 4, 5))
        if minutes < 60 and seconds < 60 and not (words.endswith("o") and not match[4]):
            is_negative = match[2] == "-" or (match[1] or match[6]) in ("s", "w")
            return (degrees + minutes / 60 + seconds / 3600) * (-1 if is_negative else 1)
    raise bad_input(f"{quoted(text)} is not a number of degrees.", "Write it like 41.1496 or -8.6109.")


@lru_cache(maxsize=_CELLS_KEPT)
def parse_pair(text: str) -> tuple[float, float]:
    """Two coordinates in one cell, as written; but latitude first where the form itself says which is which."""
    words = plain(text[:2000])
    if link := _MAP_LINK.search(words):
        return float(link[1]), float(link[2])
    inner = words.removeprefix("point").strip("()[] ")
    for between in (r" ?[;/|] ?", r", ", r" ?, ?", r" ", r"(?<=[nsew]) ", r"(?<=\d),(?=-?\d+,\d+$)"):
        if len(parts := re.split(between, inner)) == 2 and (between != r" ?, ?" or "." in inner or inner != words):
            with contextlib.suppress(InputError):
                first, second = map(parse_degrees, parts)
                is_reversed = words.startswith("point") or parts[0].endswith(("e", "w"))
                return (second, first) if is_reversed else (first, second)
    raise bad_input(f"{quoted(text)} is not a position.", "Write latitude and longitude like 41.1496, -8.6109.")


@lru_cache(maxsize=8192)
def parse_moment(text: str) -> Moment:
    """A date, a time of day, or both."""
    words = plain(text[:200])
    dates: tuple[datetime.date, ...] = ()
    if (date := DATE.match(words)) and (dates := _date_readings(date[1])):
        words = words[date.end() :].lstrip("t, ")
        if not words:
            return Moment(dates, None, None)
        words = re.sub(r"^(\d\d)(\d\d)(\d\d)", r"\1:\2:\3", words)
    offset = None
    if (zone := _ZONE.search(words)) and (dates or zone[1] or (zone[2] == "+" and zone[4])):
        offset = 0 if zone[1] else int(zone[2] + "1") * (int(zone[3]) * 60 + int(zone[4] or 0))
        words = words[: zone.start()]
    try:
        return Moment(dates, parse_clock(words), offset)
    except InputError:
        raise bad_input(f"{quoted(text)} is not a time of day.", "Write it like 08:30.") from None


def parse_date(text: str, near: datetime.date | None = None) -> Moment:
    """Also takes the number that Excel shows for a date that has lost its format.

    With `near`, a date such as "4-Mar" is in the year that brings it closest.
    """
    if near and (short := _YEARLESS.fullmatch(plain(text[:40]))):
        words = re.sub(r"(?<=\d)(st|nd|rd|th)", "", short[1])
        years = [dates for year in range(near.year - 1, near.year + 2) if (dates := _date_readings(f"{words} {year}"))]
        if years:
            return Moment(min(years, key=lambda dates: abs(dates[0] - near)), None, None)
    if re.fullmatch("20[0-9]{6}", text) and (dates := _date_readings(text)):
        return Moment(dates, None, None)
    if re.fullmatch("[0-9]{5}", text) and EXCEL_DATES[0] <= int(text) <= EXCEL_DATES[1]:
        return Moment((excel_date(int(text)),), None, None)
    with contextlib.suppress(InputError):
        if (moment := parse_moment(text)).dates:
            return moment
    raise bad_input(f"{quoted(text)} is not a date.", "Write it like 2031-03-25.")


def parse_date_spans(text: str, near: datetime.date) -> list[list[Moment]]:
    """Each date, or first and last date, in a cell such as "2031-03-04, 2031-03-10 to 2031-03-14"."""
    words = plain(text[:4000].replace("\n", ";")).replace(" 00:00:00", "")
    dates, spans, reached = list(DATE.finditer(words)), list[list[Moment]](), 0
    for date in dates:
        between = words[reached : date.start()].strip()
        if spans and len(spans[-1]) == 1 and (between in ("-", "..", "/") or is_one_of(between, "through")):
            spans[-1].append(parse_date(date[1]))
        elif between in ("", ",", ";") or is_one_of(between, "joining"):
            spans.append([parse_date(date[1])])
        else:
            break
        reached = date.end()
    if dates and words[reached:].strip(" ,;."):
        raise bad_input(f"{quoted(text)} is no list of dates.", "Write it like 2031-03-04, 2031-03-10 to 2031-03-14.")
    return spans or [[parse_date(part.strip(), near)] for part in re.split("[,;]", words)]


def excel_date(number: float) -> datetime.date:
    return datetime.date(1899, 12, 30) + datetime.timedelta(days=int(number))


def _date_readings(text: str) -> tuple[datetime.date, ...]:
    parts = re.findall(r"\d+|[a-z]+", text) if len(text) != 8 or not text.isdigit() else [text[:4], text[4:6], text[6:]]
    first, second, third = (int(part) if part.isdigit() else _MONTHS.split().index(part[:3]) + 1 for part in parts)
    year = third + 2000 * (third < 100)
    day_first, month_first = (year, second, first), (year, first, second)
    if len(parts[0]) == 4 and parts[0].isdigit():
        orders = [(first, second, third)]
    elif parts[0].isalpha():
        orders = [month_first]
    else:
        orders = [day_first] if parts[1].isalpha() or "." in text else [day_first, month_first]
    dates = []
    for order in dict.fromkeys(orders):
        with contextlib.suppress(ValueError):
            dates.append(datetime.date(*order))
    return tuple(dates)


def window_ends(text: str) -> list[tuple[str, str]]:
    """Like `split_windows`, and also for one window between date-times."""
    words = plain(text[:200]).strip("[]() ")
    dates = list(DATE.finditer(words))
    if len(dates) == 2 and dates[0].start() == 0:
        return [(re.sub(r" ?(?:[-/,;]|to|bis) ?$", "", words[: dates[1].start()]), words[dates[1].start() :])]
    if len(dates) == 1 and dates[0].start() == 0 and words[dates[0].end() :].startswith((" ", ",")):
        ends = split_windows(words[dates[0].end() :].lstrip(", "))
        return [(opens and f"{dates[0][1]} {opens}", closes and f"{dates[0][1]} {closes}") for opens, closes in ends]
    return split_windows(text)


@lru_cache(maxsize=_CELLS_KEPT)
def split_unit(text: str) -> tuple[str, str]:
    """ "12.5 kg" is ("12.5", "kg"). A currency counts for nothing."""
    if number_readings(text):
        return text, ""
    match = re.fullmatch(r"(?:r?\$|[€£])? ?'?([-+]?[.,]?\d.*?) ?((?:[^\W\d_]|/)+3?|%)?\.? ?[€£$]?", plain(text[:200]))
    return (match[1], "".join(words_of(match[2] or ""))) if match else (text, "")


def _is_time(text: str) -> bool:
    return bool(number_readings(text)) or parse_moment(text).minutes is not None


@lru_cache(maxsize=8192)
def hours_by_weekday(text: str) -> dict[int, str] | None:
    """Like `weekly_hours`, but "Mon 4 May 2031 8-12" is a date."""
    return None if DATE.match(plain(text[:200])) else weekly_hours(text)


def _is_hours(text: str) -> bool:
    spans = (hours_by_weekday(text) or {0: text}).values()
    return all(_is_time(end) for span in spans for ends in window_ends(span) for end in ends if end)


def _is_number(text: str) -> bool:
    return bool(number_readings(split_unit(text)[0]))


_TESTS: dict[str, Callable[[str], object]] = {
    "van": lambda text: not re.fullmatch(r"\d\d?[:h]\d\d(:\d\d)?( ?[ap]m)?", text.lower()),
    "weekdays": parse_days,
    "degrees": lambda text: 0 < abs(degrees := parse_degrees(text)) <= 180 and degrees * 10 % 1,
    "position": parse_pair,
    "time": _is_time,
    "windows": _is_hours,
    "duration": lambda text: parse_duration(text) >= 0,
    "date": lambda text: parse_date(text, LEAP_YEAR),
    "dates": lambda text: parse_date_spans(text, LEAP_YEAR),
    "flag": lambda text: parse_flag(text) in (True, False),
    **dict.fromkeys(("number", "whole", "share"), _is_number),
}


def looks_like(kind: str, text: str) -> bool:
    """`kind` is a field's. Anything looks like text."""
    try:
        return kind not in _TESTS or bool(_TESTS[kind](text))
    except InputError:
        return False


def mostly_look_like(kind: str, texts: Sequence[str]) -> bool:
    """True of no texts at all."""
    return kind not in _TESTS or sum(looks_like(kind, text) for text in texts) * 2 >= len(texts)


def is_closed(text: str) -> bool:
    """Whether a cell under a weekday says that there is no call on that day."""
    return is_one_of(text, "closed") or (looks_like("flag", text) and not parse_flag(text))


def join_key(text: str) -> str:
    """An id or name to join by. Spreadsheets drop leading zeros in one sheet and keep them in another."""
    text = plain(text)
    return text.lstrip("0") or text[:1] if text.isdecimal() else text


def is_counted(text: str) -> bool:
    """Whether the text names a unit that goods are counted in."""
    return mentions(text, "pallets", "parcels", "items")


def centre_of(points: Sequence[Point]) -> Point:
    return Point(median(point.x for point in points), median(point.y for point in points))
