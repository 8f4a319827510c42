"""The computer's date, time and number formats, and the user's choice of miles."""

from __future__ import annotations

import re
from dataclasses import replace

from PySide6.QtCore import QLocale

from gui.session.preferences import settings
from tdvrp.display.region import Region, region, set_region

_MILES_KEY = "view/miles"
_SHORT = QLocale.FormatType.ShortFormat
_DATE_FIELDS = {"d": "{day}", "dd": "{day:02}", "M": "{month}", "MM": "{month:02}", "yy": "{year}", "yyyy": "{year}"}


def follow_system() -> None:
    set_region(replace(region_of(QLocale.system()), miles=settings().value(_MILES_KEY) == "yes"))


def choose_miles(miles: bool) -> None:
    settings().setValue(_MILES_KEY, "yes" if miles else "no")
    set_region(replace(region(), miles=miles))


def region_of(locale: QLocale) -> Region:
    """Takes only formats that the editors can read back. Words and digits stay English, as the rest of the window."""
    if locale.language() == QLocale.Language.C:
        return Region()
    clock = re.sub("'[^']*'", "", locale.timeFormat(_SHORT))
    decimal, group = locale.decimalPoint(), locale.groupSeparator()
    is_readable = decimal in (".", ",") and group != decimal and re.fullmatch(r"[.,'’\s]?", group)
    return Region(
        decimal_mark=decimal if is_readable else ".",
        group_mark=group if is_readable else ",",
        clock_mark="." if ".m" in clock else ":",
        twelve_hours="a" in clock.lower(),
        date_form=_date_form(locale.dateFormat(_SHORT)),
    )


def _date_form(pattern: str) -> str:
    """Empty for a pattern with names of months or days."""
    pattern = re.sub("'[^']*'|[\u200e\u200f]", "", pattern).strip()
    fields = re.findall("[A-Za-z]+", pattern)
    is_numeric = set(fields) <= _DATE_FIELDS.keys() and sorted(field[0] for field in fields) == ["M", "d", "y"]
    if not is_numeric or not re.fullmatch(r"[dMy./ -]+", pattern):
        return ""
    return re.sub("[dMy]+", lambda field: _DATE_FIELDS[field[0]], pattern)
