"""What a matrix's heading says it holds: distances or times, their unit, and a period of the day."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from tdvrp.display.region import KM_IN_MILE
from tdvrp.errors import InputError
from tdvrp.formats.cells import parse_clock, plain, window_between

# The `profile` of a table whose distances are estimated.
TIMES_ONLY = "times only"

Quantity = Literal["distance", "time"]

_UNITS: tuple[tuple[Quantity, float, str], ...] = (
    ("distance", 1.0, "km kms kilometre kilometres kilometer kilometers kilomètres kilómetros quilómetros км 公里"),
    ("distance", 0.001, "metre metres meter meters mètres metros"),
    ("distance", KM_IN_MILE, "mi mile miles"),
    ("time", 1.0, "min mins minute minutes minuten minutos minuti minuty dakika мин menit 分钟"),
    ("time", 1 / 60, "sec secs second seconds sekunden secondes segundos"),
    ("time", 60.0, "hrs hours stunden heures horas"),
)
UNIT_OF = {word: (quantity, scale) for quantity, scale, words in _UNITS for word in words.split()}
# Letters that are units only beside a word for the quantity: "m" alone may be metres or minutes.
_LETTERS = {("distance", "m"): 0.001, ("time", "m"): 1.0, ("time", "s"): 1 / 60, ("time", "h"): 60.0}
_QUANTITIES: dict[Quantity, str] = {
    "distance": "dist distance distances distancia distância distanz entfernung strecke "
    "distanza afstand odległość mesafe расстояние jarak 距离",
    "time": "time times duration durations dauer zeit fahrzeit durée temps tempo tiempo "
    "tijd reistijd czas süre время waktu 时间",
}
_DATE = re.compile(r"(?:\d{4}-\d\d?-\d\d?|\d\d?[./]\d\d?[./]\d{2,4})(?:[ t,]+(?:at )?\d\d?:\d\d(?::\d\d)?)?")
_CLOCK = re.compile(r"(?<![\d.:])(?:\d\d?[:h]\d\d(?::\d\d)?(?: ?[ap]m\b)?|\d\d? ?[ap]m\b)(?!\d)")
# A sheet's name cannot hold a colon.
_BARE_CLOCK = re.compile(r"(?<![\d.:])(?!20[2-9][1-9])[0-2]\d[._]?[0-5]\d(?![\d:])")


@dataclass(frozen=True)
class Label:
    """`scale` turns the numbers into km or minutes. A period with no `end` lasts until the next one starts."""

    quantity: Quantity | None = None
    scale: float | None = None
    start: float | None = None
    end: float | None = None


def read_label(text: str, *, bare_clocks: bool = False) -> Label:
    text = _DATE.sub(" ", plain(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text[:300]))).replace("'s", "")
    pattern = _BARE_CLOCK if bare_clocks and not _CLOCK.search(text) else _CLOCK
    words = set(re.findall(r"[^\W\d_]+", re.sub(r"km ?/ ?h", " ", pattern.sub(" ", text))))
    named = [quantity for quantity, names in _QUANTITIES.items() if words.intersection(names.split())]
    units = {UNIT_OF[word] for word in words if word in UNIT_OF}
    if len(named) == 1:
        units = {unit for unit in units if unit[0] == named[0]} or {
            (named[0], _LETTERS[named[0], word]) for word in words if (named[0], word) in _LETTERS
        }
    quantity, scale = units.pop() if len(units) == 1 else (named[0] if len(named) == 1 else None, None)
    return Label(quantity, scale, *_period(pattern.findall(text)))


def combined(labels: Iterable[Label]) -> Label:
    """The nearest heading counts; those further off only fill in what it leaves out."""
    quantity = scale = start = end = None
    for label in labels:
        quantity = quantity or label.quantity
        scale = scale or (label.scale if label.quantity == quantity else None)
        if start is None:
            start, end = label.start, label.end
    return Label(quantity, scale, start, end)


def _period(clocks: list[str]) -> tuple[float | None, float | None]:
    try:
        times = [parse_clock(clock.replace("_", ":")) for clock in clocks[:2]]
    except InputError:
        return None, None
    if len(times) == 2:
        return window_between(*times)
    return (times[0] if times else None), None
