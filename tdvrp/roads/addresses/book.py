"""The addresses of a prepared map, and how a written address is matched to them."""

from __future__ import annotations

import contextlib
import math
import re
import sqlite3
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from rapidfuzz.distance import OSA

from tdvrp.display.message import Message
from tdvrp.errors import PlannerError
from tdvrp.model import Point
from tdvrp.roads.addresses.book_writer import FILE_NAME, cell_of
from tdvrp.roads.addresses.locate import SAME_SITE_KM, Match, km_between
from tdvrp.roads.addresses.parsing import Reading, StreetIndex
from tdvrp.roads.addresses.words import STREET_KINDS, Word, has_digit, house_numbers, words_of

# "Hill Lane" is no slip for "Mill Lane", unless the postcode says so.
_SHORTEST_CORRECTED = 5  # letters of the name itself
_FARTHEST_NEIGHBOURS_KM = 0.4
_NEXT_DOOR = 6  # house numbers


class _Entry(NamedTuple):
    """A door, or with no number the middle of a piece of street."""

    street: str
    number: str
    town: str
    postcode: str
    x: float
    y: float

    @property
    def position(self) -> Point:
        return Point(self.x, self.y)

    def match(self, doubt: Message | str = "", *, is_good: bool = False) -> Match:
        parts = [f"{self.street} {self.number}".strip(), f"{self.postcode} {self.town}".strip()]
        return Match(self.position, ", ".join(filter(None, parts)), doubt, is_good)


class AddressBook:
    """A map's addresses. A match is sure only if street and number exist at one site, and the rest agrees."""

    def __init__(self, folder: Path) -> None:
        self._path = folder / FILE_NAME
        self._nearby: dict[tuple[int, int], frozenset[str]] = {}

    def find(self, address: str, firm: str = "") -> Match:
        """`firm` is the name of the place, which people often repeat in its address."""
        found: list[tuple[Reading, Match]] = []
        for slips in range(3):
            found += [(one, self._on_street(one)) for one in self._streets.readings(address, firm, slips)]
            if any(not match.doubt or (slips and reading.number) for reading, match in found):
                break
        if not found:
            return Match(doubt=Message("address:no_street"))
        reading, best = min(found, key=_rank)
        rivals = [(one, match) for one, match in found if one.number and not one.stray and one.street != reading.street]
        if any(one.slips == reading.slips and (one.slips or not match.doubt) for one, match in rivals):
            return replace(best, doubt=Message("address:several_streets"), is_good=False)
        return best

    @cached_property
    def _streets(self) -> StreetIndex:
        return StreetIndex(self._read("SELECT DISTINCT key, street FROM entries"))

    @cached_property
    def _areas(self) -> frozenset[str]:
        return frozenset(name for (name,) in self._read("SELECT DISTINCT name FROM areas"))

    def _on_street(self, reading: Reading) -> Match:
        query = "SELECT street, number, town, postcode, x, y FROM entries WHERE key = ?"
        entries = [_Entry(*row) for row in self._read(query, reading.street)]
        doors = [entry for entry in entries if entry.number and reading.number in house_numbers(entry.number)]
        agreeing = [door for door in doors if not self._disagreement(door, reading)]
        if not agreeing:
            match = self._estimate(entries, reading)
            if doors and not match.is_good:
                match = doors[0].match(Message("address:unconfirmed", words=self._disagreement(doors[0], reading)))
            confirmed = []
        else:
            confirmed = [door for door in agreeing if _has_postcode(door, reading)]
            first, *others = confirmed or agreeing
            is_one_site = all(km_between(first.position, door.position) <= SAME_SITE_KM for door in others)
            match = first.match("" if is_one_site else Message("address:several_places"))
        name = "".join(word for word in reading.street.split() if word not in STREET_KINDS)
        if reading.slips > 1 or (reading.slips and len(name) < _SHORTEST_CORRECTED and not confirmed):
            is_good = reading.slips == 1 and not match.doubt
            code = "address:similar_street_and" if match.doubt else "address:similar_street"
            return replace(match, doubt=Message(code, doubt=match.doubt), is_good=is_good)
        return match

    def _estimate(self, entries: list[_Entry], reading: Reading) -> Match:
        """A missing door lies between its neighbours on the same side, in proportion to the numbers."""
        wanted = _value(reading.number)
        nearest = sorted(entries, key=lambda entry: _doors_apart(entry.number, wanted))[:200]
        agreeing = [entry for entry in nearest if not self._disagreement(entry, reading)]
        if reading.stray:
            return nearest[0].match(Message("address:unconfirmed", words=_spelt(reading.stray)))
        if wanted is None:
            return (agreeing or nearest)[0].match(Message("address:no_number"))
        side = [(value, door) for door in agreeing if (value := _value(door.number)) and value % 2 == wanted % 2]
        lower, higher = [one for one in side if one[0] <= wanted], [one for one in side if one[0] > wanted]
        if lower and higher:
            (low, below), (high, above) = lower[0], higher[0]
            if km_between(below.position, above.position) <= _FARTHEST_NEIGHBOURS_KM:
                share = (wanted - low) / (high - low)
                x, y = (
                    round(start + share * (end - start), 7) for start, end in zip(below[4:], above[4:], strict=True)
                )
                estimate = below._replace(number=reading.number, x=x, y=y)
                doubt = Message("address:between", number=reading.number, below=below.number, above=above.number)
                return estimate.match(doubt, is_good=True)
        close = [door for value, door in side if abs(value - wanted) <= _NEXT_DOOR]
        if close and all(km_between(close[0].position, door.position) <= SAME_SITE_KM for door in close):
            doubt = Message("address:next_door", number=reading.number, other=close[0].number)
            return close[0].match(doubt, is_good=True)
        return (agreeing or nearest)[0].match(Message("address:unknown_number", number=reading.number))

    def _disagreement(self, entry: _Entry, reading: Reading) -> str:
        """What the address says beyond street and number that does not fit this entry."""
        if reading.stray:
            return _spelt(reading.stray)
        locality = reading.after
        if not _names(locality) and not _codes(locality):
            # A part ahead of the street is a firm, unless the map knows it as a town.
            towns = (part for part in reading.before if " ".join(word.key for word in _names(part)) in self._areas)
            locality = [word for part in towns for word in part]
        names, codes = _names(locality), _codes(locality)
        if not names and not codes:
            return ""
        nearby, town = self._words_near(entry), frozenset(words_of(entry.town))
        if wrong := [code for code in codes if code.key not in (words_of(entry.postcode) or nearby)]:
            return _spelt(wrong)
        names_town = any(_is_among(name, town) for name in names)
        if _has_postcode(entry, reading) and (names_town or len(entry.postcode) > 5):
            return ""
        if names and town and not names_town:
            return _spelt(names)
        return _spelt([name for name in names if not _is_among(name, nearby)])

    def _words_near(self, entry: _Entry) -> frozenset[str]:
        x, y = cell = cell_of(entry.x, entry.y)
        if cell not in self._nearby:
            query = "SELECT name FROM areas WHERE x BETWEEN ? AND ? AND y BETWEEN ? AND ?"
            names = self._read(query, x - 1, x + 1, y - 1, y + 1)
            self._nearby[cell] = frozenset(word for (name,) in names for word in name.split())
        return self._nearby[cell]

    def _read(self, query: str, *values: object) -> list:
        try:
            with contextlib.closing(sqlite3.connect(self._path)) as database:
                return database.execute(query, values).fetchall()
        except sqlite3.Error as error:
            raise PlannerError(
                f"The prepared map is damaged. Delete {self._path.parents[1]} and choose it again."
            ) from error


def _rank(found: tuple[Reading, Match]) -> tuple[object, ...]:
    reading, match = found
    return (
        bool(match.doubt),
        not match.is_good,
        not reading.number,
        len(reading.stray),
        reading.slips,
        -len(reading.street),
    )


def _names(words: list[Word]) -> list[Word]:
    return [word for word in words if len(word.spelt) > 2 and not has_digit(word.key)]


def _codes(words: list[Word]) -> list[Word]:
    """A postcode's first part names the district; short numbers are floors and units."""
    return [word for word in words if has_digit(word.key) and (len(word.key) > 3 or word.key[0].isalpha())][:1]


def _has_postcode(entry: _Entry, reading: Reading) -> bool:
    code = "".join(words_of(entry.postcode))
    return len(code) > 3 and code in "".join(word.key for word in reading.after)


def _is_among(name: Word, known: frozenset[str]) -> bool:
    """Give or take a slip, in a word long enough to tell."""
    if name.key in known:
        return True
    return any(len(word) > 4 and OSA.distance(name.key, word) < 2 for word in known)


def _spelt(words: list[Word]) -> str:
    return " ".join(word.spelt for word in words)


def _value(number: str) -> int | None:
    digits = re.match(r"\d{1,9}", number)
    return int(digits[0]) if digits else None


def _doors_apart(number: str, wanted: int | None) -> float:
    """With no number to go by, the street itself is the best guess."""
    if (value := _value(number)) is not None and wanted is not None:
        return abs(value - wanted)
    return math.inf if number else 50
