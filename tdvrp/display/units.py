"""Figures as people read them."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest

from tdvrp.display.region import Region, region
from tdvrp.model.basics import DAY, TOLERANCE, Window
from tdvrp.model.loads import MEASURED_UNITS
from tdvrp.model.problem import Problem

_FEET_IN_MILE = 5280
_SYMBOLS = ("kg", "m³")
_PLURAL_ENDING = re.compile(r"(?:(?<=x)|(?<=ch)|(?<=sh)|(?<=ss))es$|(?<=[^su])s$")
_WHOLE_HOUR = re.compile(r"[:.]00(?= [ap]m)")


def fixed(value: float, decimals: int = 0) -> str:
    """With the region's decimal mark and thousands separators."""
    marks = {ord("."): region().decimal_mark, ord(","): region().group_mark}
    return f"{value:,.{decimals}f}".translate(marks)


def format_number(value: float, decimals: int = 2) -> str:
    """As `fixed`, without trailing zeros."""
    text = fixed(value, decimals)
    return text.rstrip("0").rstrip(region().decimal_mark) if decimals else text


def plural(count: int, noun: str) -> str:
    return f"{fixed(count)} {noun}{'' if count == 1 else 's'}"


def _singular(noun: str) -> str:
    return re.sub("(?<=[^aeiou])ies$", "y", noun) if noun.endswith("ies") else _PLURAL_ENDING.sub("", noun)


def format_speed(kmh: float) -> str:
    return f"{format_number(kmh / region().km_in_unit, 1)} {region().speed_unit}"


def format_distance_cost(for_a_km: float) -> str:
    return f"{format_number(for_a_km * region().km_in_unit)} a {region().distance_word}"


def plain_clock(time: float) -> str:
    """For files that programs read, in any region."""
    return _clock(time, Region())


def _clock(time: float, habits: Region) -> str:
    minutes = math.floor(time + 0.5)
    days, minutes = (0, minutes) if minutes == DAY and not habits.twelve_hours else divmod(minutes, int(DAY))
    hour, past = minutes // 60, f"{habits.clock_mark}{minutes % 60:02}"
    clock = f"{(hour - 1) % 12 + 1}{past} {'am' if hour < 12 else 'pm'}" if habits.twelve_hours else f"{hour:02}{past}"
    return clock + (f" {days:+}" if days else "")


def round_length(most: float) -> float:
    """The largest of 1, 2 or 5 times a power of ten that is no more than `most`."""
    power = 10.0 ** math.floor(math.log10(most))
    return max((step * power for step in (2, 5) if step * power <= most), default=power)


@dataclass(frozen=True)
class Units:
    """The wording of one day's figures: clock times, km or miles, and kg; plain numbers for benchmark files.

    `names` are the parts of a load, as `Problem.units` has them.
    """

    real: bool = True
    names: tuple[str, ...] = MEASURED_UNITS

    @classmethod
    def of(cls, problem: Problem) -> Units:
        return cls(problem.real_units, problem.units)

    def time(self, time: float) -> str:
        """Such as "08:05" or "8:05 am", or "01:30 +1" for the next morning."""
        if not self.real or not math.isfinite(time):
            return format_number(time, 1)
        return _clock(time, region())

    def tick(self, time: float) -> str:
        """A time on an axis, as short as it can be."""
        return re.sub(r" [+-]\d+$", "", _WHOLE_HOUR.sub("", self.time(time)))

    def window(self, window: Window) -> str:
        return _WHOLE_HOUR.sub("", f"{self.time(window.opens)}–{self.time(window.closes)}")

    def span(self, first: float, last: float) -> str:
        """A range of times, or one time if both read the same."""
        return self.time(first) if self.time(first) == self.time(last) else self.window(Window(first, last))

    def windows(self, windows: tuple[Window, ...]) -> str:
        return ", ".join(map(self.window, windows)) or "any time"

    def duration(self, duration: float) -> str:
        if not self.real or not math.isfinite(duration):
            return format_number(duration)
        hours, minutes = divmod(math.floor(duration + 0.5), 60)
        if not hours:
            return "under 1 min" if not minutes and duration > 1e-3 else f"{minutes} min"
        return f"{fixed(hours)} h {minutes:02} min" if minutes else f"{fixed(hours)} h"

    def distance(self, distance: float) -> str:
        return (
            f"{fixed(distance / self.distance_scale, 1)} {region().distance_unit}" if self.real else fixed(distance, 2)
        )

    @property
    def distance_scale(self) -> float:
        """How much of the day's distance makes one of the unit that is shown."""
        return region().km_in_unit if self.real else 1.0

    def scale_bar(self, longest: float) -> tuple[float, str]:
        """A round distance of no more than `longest`, and its label."""
        if not self.real:
            return round_length(longest), format_number(round_length(longest), 6)
        size, unit = self.distance_scale, region().distance_unit
        if longest < size:
            size, unit = (size / _FEET_IN_MILE, "ft") if region().miles else (0.001, "m")
        count = round_length(longest / size)
        return count * size, f"{format_number(count)} {unit}"

    def weight(self, weight: float) -> str:
        return format_number(weight) + (" kg" if self.real else "")

    def volume(self, volume: float) -> str:
        return format_number(volume, 3) + (" m³" if self.real else "")

    def amount(self, part: int, amount: float) -> str:
        """Of the unit at this place in a load, such as "120 kg" or "1 pallet"."""
        if part < len(MEASURED_UNITS):
            return self.volume(amount) if part else self.weight(amount)
        name = self.names[part]
        return f"{format_number(amount)} {_singular(name) if amount == 1 else name}"

    def title(self, part: int) -> str:
        """A heading for the unit at this place in a load, such as "Weight (kg)" or "Pallets"."""
        symbol = f" ({_SYMBOLS[part]})" if self.real and part < len(_SYMBOLS) else ""
        return self.names[part].capitalize() + symbol

    def load_parts(self, load: Sequence[float]) -> list[str]:
        """Each amount that is not zero. An empty load has none."""
        return [self.amount(part, amount) for part, amount in enumerate(load) if abs(amount) > TOLERANCE]

    def load(self, load: Sequence[float]) -> str:
        """Such as "120 kg, 1.5 m³, 3 pallets", without the amounts that are zero."""
        return ", ".join(self.load_parts(load)) or self.weight(0)

    def load_within(self, load: Sequence[float], capacity: Sequence[float]) -> str:
        """Such as "900 of 1,200 kg, 3 of 6 pallets". An amount without a limit stands alone, unless it is zero."""
        parts = []
        for part, (amount, limit) in enumerate(zip_longest(load, capacity[: len(load)], fillvalue=math.inf)):
            if math.isfinite(limit):
                parts.append(f"{format_number(amount, 3 if part == 1 else 2)} of {self.amount(part, limit)}")
            elif abs(amount) > TOLERANCE:
                parts.append(self.amount(part, amount))
        return ", ".join(parts) or self.weight(0)

    def cost(self, cost: float) -> str:
        return fixed(cost, 2)
