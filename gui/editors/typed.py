"""Values as a person types them. Every reader raises `InputError` with the cause and a remedy."""

from __future__ import annotations

import contextlib
import datetime
import math
import re
from collections.abc import Callable, Container, Iterable, Mapping
from itertools import count

from tdvrp.display.region import MONTHS, region
from tdvrp.display.units import Units
from tdvrp.errors import InputError, bad_input
from tdvrp.formats.cells import number_readings, parse_clock, parse_duration, parse_number, parse_windows
from tdvrp.model import Point, Window

_FIRST_YEAR = 1000  # so that a year of two digits is refused


def cause_of(error: InputError) -> str:
    return " ".join(map(str, error.faults))


def unused_name(stem: str, taken: Container[str]) -> str:
    names = (stem if number == 1 else f"{stem} ({number})" for number in count(1))
    return next(name for name in names if name not in taken)


def number_text(value: float | None, decimals: int = 6) -> str:
    """Without thousands separators, so that it is easy to retype. No limit is blank."""
    if value is None or math.isinf(value):
        return ""
    return f"{value:.{decimals}f}".rstrip("0").rstrip(".").replace(".", region().decimal_mark)


def read_number(text: str, unit: str = "") -> float:
    """The field's own unit may follow the number."""
    text = text.strip()
    if unit and text.lower().endswith(unit):
        text = text[: -len(unit)].strip()
    if not text:
        raise bad_input("A number is needed here.", "Type one.")
    if text.isascii() and text.isdigit() and len(text) < 10:
        return float(text)
    readings, habits = number_readings(text), region()
    if len(set(readings.values())) < 2:
        return parse_number(text)
    if {habits.decimal_mark, habits.group_mark}.isdisjoint(text):
        # Neither of this computer's marks, so nothing says which was meant.
        small, large = map(number_text, sorted(readings.values()))
        raise bad_input(f'"{text}" could be {small} or {large}.', "Write it in one of those ways.")
    return readings[habits.decimal_mark]


def read_whole(text: str) -> int:
    if re.fullmatch(r"-?[0-9]{1,18}", text.strip()):
        return int(text)
    number = read_number(text)
    if not number.is_integer():
        raise bad_input(f'"{text}" is not a whole number.', "Leave out the fraction.")
    return int(number)


def percent_text(share: float) -> str:
    return number_text(share * 100, 4)


def read_percent(text: str) -> float:
    return read_number(text, "%") / 100


def read_speed(text: str) -> float:
    factor = read_percent(text)
    if not 0.03 <= factor <= 10:
        # Catches 0.6 typed for 60%.
        raise bad_input(f"A speed of {percent_text(factor)}% is out of range.", "Give 3 to 1000, such as 60.")
    return factor


def time_text(time: float, units: Units) -> str:
    return units.time(time) if units.real else number_text(time, 3)


def read_time(text: str, units: Units) -> float:
    return parse_clock(text) if units.real else read_number(text)


def duration_text(duration: float | None, units: Units) -> str:
    if duration is None or not units.real:
        return number_text(duration)
    return units.duration(duration) if float(duration).is_integer() else f"{number_text(duration, 2)} min"


def read_duration(text: str, units: Units) -> float:
    return parse_duration(text) if units.real and not number_readings(text) else read_number(text)


def windows_text(windows: Iterable[Window], units: Units) -> str:
    if units.real:
        return ", ".join(map(units.window, windows))
    return _between_numbers().join(f"{time_text(opens, units)}–{time_text(closes, units)}" for opens, closes in windows)


def read_windows(text: str, units: Units) -> tuple[Window, ...]:
    if text.strip().lower() in ("", "any time"):
        return ()
    if units.real:
        return parse_windows(text)
    parts = re.split(r"[,;]" if region().decimal_mark == "." else r";|,\s", text)
    spans = [re.split(r"\s*(?:[-–—]|\bto\b)\s*", part.strip()) for part in parts]
    if any(len(span) != 2 for span in spans):
        raise bad_input(f'"{text}" is not a list of spans of time.', "Write them like 100-250, 400-480.")
    return tuple(Window(read_number(opens), read_number(closes)) for opens, closes in spans)


def read_window(text: str, units: Units) -> Window:
    windows = read_windows(text, units)
    if len(windows) != 1:
        raise bad_input(
            "One start and one end are needed here.", f"Write them like {'6-20' if units.real else '0-500'}."
        )
    return windows[0]


def features_text(features: Iterable[str]) -> str:
    return ", ".join(sorted(features))


def read_features(text: str) -> frozenset[str]:
    return frozenset(re.split(r"[,;]", text))


def split_names(text: str, is_known: Callable[[str], bool]) -> list[str]:
    """Names with commas or semicolons between them. A known name may have a comma of its own."""
    names, rest = [], [part.strip() for part in re.split(r"[,;]", text) if part.strip()]
    while rest:
        size = next((size for size in (3, 2) if is_known(", ".join(rest[:size]))), 1)
        names.append(", ".join(rest[:size]))
        del rest[:size]
    return names


def with_count(counts: Mapping[str, float], unit: str, text: str) -> dict[str, float]:
    """The counts with the typed amount of one unit, or without that unit if nothing was typed."""
    others = {name: amount for name, amount in counts.items() if name != unit}
    return others | {unit: read_number(text, unit)} if text else others


def position_text(position: Point | None, geographic: bool) -> str:
    return _between_numbers().join(map(number_text, position[:: -1 if geographic else 1])) if position else ""


def split_pair(text: str) -> tuple[str, str] | None:
    """The halves of "41.15, -8.61", "41.15,-8.61" or "41,15; -8,61". A lone "41,15" is one number."""
    text = text.strip().strip("()")
    parts = re.split(r"\s*;\s*|\s*,\s+|\s+", text)
    if len(parts) == 1 and ("." in text or ",-" in text):
        parts = text.split(",")
    return (parts[0], parts[1]) if len(parts) == 2 else None


def read_coordinate(text: str) -> float:
    # No coordinate has a thousands separator, so "41,150" has a decimal comma.
    return parse_number(text.replace(",", ".").removesuffix("°"))


def read_position(text: str, geographic: bool) -> Point | None:
    if not text.strip():
        return None
    if (pair := split_pair(text)) is None:
        example = "latitude and longitude, like 41.1712, -8.6395" if geographic else "x and y, like 40, 50"
        raise bad_input(f'"{text}" is not a position.', f"Give {example}.")
    first, second = map(read_coordinate, pair)
    return Point(second, first) if geographic else Point(first, second)


def date_text(date: datetime.date | None) -> str:
    return region().date(date) if date else ""


def example_date() -> str:
    return date_text(datetime.date(2027, 3, 31))


def read_date(text: str) -> datetime.date | None:
    """Day and month come in the region's order, unless the year leads or the month is named."""
    if not text:
        return None
    if (days := {"today": 0, "tomorrow": 1}.get(text.lower())) is not None:
        return datetime.date.today() + datetime.timedelta(days)
    parts = re.findall(r"[^\s.,/-]+", text.lower())
    named = [number for number, month in enumerate(MONTHS, 1) if {month.lower(), month[:3].lower()}.intersection(parts)]
    order = [field for field in region().date_order if field != "year"] + ["year"]
    if parts and len(parts[0]) == 4 and parts[0].isdigit():
        order = ["year", "month", "day"]
    if named:
        parts, order = (
            [*filter(str.isdigit, parts), str(named[0])],
            [*(one for one in order if one != "month"), "month"],
        )
    with contextlib.suppress(ValueError, OverflowError):
        date = datetime.date(**dict(zip(order, map(int, parts), strict=True)))
        if date.year >= _FIRST_YEAR:
            return date
    raise bad_input(f'"{text}" is not a date.', f'Write it like {example_date()}, or type "today" or "tomorrow".')


def _between_numbers() -> str:
    return ", " if region().decimal_mark == "." else "; "
