"""The addresses of a prepared map, and how a written address is matched to them."""

from __future__ import annotations

import contextlib
import difflib
import math
import re
import sqlite3
from functools import cached_property, lru_cache
from pathlib import Path
from typing import NamedTuple

from tdvrp.errors import PlannerError
from tdvrp.model import Point
from tdvrp.roads.addresses.locate import SAME_SITE_KM, Match, km_between
from tdvrp.roads.addresses.words import has_digit, house_numbers, words_of

_FILE_NAME = "addresses.sqlite"
_CELL = 0.02  # degrees; a town's name counts in its own cell and the eight around it
_LONGEST_STREET = 10  # words
_MOST_WORDS = 40
# Words that say nothing about which town is meant.
_HARMLESS = frozenset(
    words_of(
        "unit floor gate dock door building suite loja andar esq dto armazem portugal spain espana france germany "
        "deutschland italy italia netherlands nederland belgium austria switzerland poland polska ireland england "
        "scotland wales united kingdom states usa"
    )
)


class _Entry(NamedTuple):
    """A door, or with no number the middle of a piece of street."""

    street: str
    number: str
    town: str
    postcode: str
    x: float
    y: float

    def match(self, doubt: str = "") -> Match:
        parts = [f"{self.street} {self.number}".strip(), f"{self.postcode} {self.town}".strip()]
        return Match(Point(self.x, self.y), ", ".join(filter(None, parts)), doubt)


class AddressBookWriter:
    def __init__(self, folder: Path) -> None:
        self._path = folder / _FILE_NAME
        self._entries: list[tuple[object, ...]] = []
        self._areas: set[tuple[int, int, str]] = set()
        self._write("CREATE TABLE entries (key, street, number, town, postcode, x, y)", [()])
        self._write("CREATE TABLE areas (x, y, name)", [()])

    def add(self, street: str, number: str, town: str, postcode: str, x: float, y: float) -> None:
        self._entries.append((_key(street), street, number, town, postcode, round(x, 7), round(y, 7)))
        self.add_area(town, x, y)
        self.add_area(postcode, x, y)
        if len(self._entries) >= 50_000:
            self._flush()

    def add_area(self, name: str, x: float, y: float) -> None:
        if name:
            self._areas.add((math.floor(x / _CELL), math.floor(y / _CELL), _key(name)))

    def close(self) -> None:
        self._flush()
        self._write("INSERT INTO areas VALUES (?, ?, ?)", list(self._areas))
        self._write("CREATE INDEX by_street ON entries (key)", [()])
        self._write("CREATE INDEX by_cell ON areas (x, y)", [()])

    def _flush(self) -> None:
        entries, self._entries = self._entries, []
        self._write("INSERT INTO entries VALUES (?, ?, ?, ?, ?, ?, ?)", entries)

    def _write(self, statement: str, rows: list) -> None:
        try:
            with contextlib.closing(sqlite3.connect(self._path)) as database, database:
                database.execute("PRAGMA synchronous = OFF")
                for row in rows:
                    database.execute(statement, row)
        except sqlite3.Error as error:
            raise OSError(str(error)) from error


class AddressBook:
    """A match is sure only if the street and number exist, at one site, and the rest of the address agrees."""

    def __init__(self, folder: Path) -> None:
        self._path = folder / _FILE_NAME

    def find(self, address: str) -> Match:
        words = words_of(address)[:_MOST_WORDS]
        spans = [
            (start, start + size) for size in range(_LONGEST_STREET, 0, -1) for start in range(len(words) - size + 1)
        ]
        for start, end in spans:
            if (key := " ".join(words[start:end])) in self._streets:
                return self._on_street(key, words[:start], words[end:])
        return self._on_similar_street(address, words)

    @cached_property
    def _streets(self) -> frozenset[str]:
        return frozenset(key for (key,) in self._read("SELECT DISTINCT key FROM entries") if not key.isdigit())

    def _on_similar_street(self, address: str, words: list[str]) -> Match:
        for part in address.split(",")[:2]:
            name = " ".join(word for word in words_of(part)[:_MOST_WORDS] if not has_digit(word))
            for key in difflib.get_close_matches(name, self._streets, 1, 0.8):
                match = self._on_street(key, [], [word for word in words if word not in name.split()])
                return Match(match.position, match.found, "The map has only a street with a similar name.")
        return Match(doubt="The map has no such street.")

    def _on_street(self, key: str, before: list[str], after: list[str]) -> Match:
        query = "SELECT street, number, town, postcode, x, y FROM entries WHERE key = ?"
        entries = [_Entry(*row) for row in self._read(query, key)]
        # In "12 High Street, 4050 Town" the door comes first; in "Rua Alta 12, 4050 Town" it follows.
        if len(before) == 1 and has_digit(before[0]):
            number, rest = before[0], after
        elif after and has_digit(after[0]):
            number, rest = after[0], before + after[1:]
        elif numbers := [word for word in before if has_digit(word)]:
            number, rest = numbers[-1], [word for word in before if word != numbers[-1]] + after
        else:
            number, rest = "", before + after
        doors = [entry for entry in entries if number in house_numbers(entry.number)]
        if not doors:
            nearest = sorted(entries, key=lambda entry: _doors_apart(entry.number, number))[:200]
            guess = next((entry for entry in nearest if not self._disagreement(entry, rest)), nearest[0])
            return guess.match(
                f"The map has no number {number} in this street." if number else "It has no house number."
            )
        agreeing = [door for door in doors if not self._disagreement(door, rest)]
        if not agreeing:
            return doors[0].match(f'The map does not confirm "{self._disagreement(doors[0], rest)}" here.')
        if any(km_between(Point(*agreeing[0][-2:]), Point(*door[-2:])) > SAME_SITE_KM for door in agreeing):
            return agreeing[0].match("The map has this address in more than one place.")
        return agreeing[0].match()

    def _disagreement(self, entry: _Entry, rest: list[str]) -> str:
        """What the address says beyond street and number that does not fit this entry."""
        names = [word for word in rest if len(word) > 2 and not has_digit(word) and word not in _HARMLESS]
        # A postcode's first part names the district; short numbers are floors and units.
        codes = [word for word in rest if has_digit(word) and (len(word) > 3 or word[0].isalpha())][:1]
        if not names and not codes:
            return ""
        x, y = math.floor(entry.x / _CELL), math.floor(entry.y / _CELL)
        query = "SELECT name FROM areas WHERE x BETWEEN ? AND ? AND y BETWEEN ? AND ?"
        nearby = {word for (name,) in self._read(query, x - 1, x + 1, y - 1, y + 1) for word in name.split()}
        if names and entry.town and set(names).isdisjoint(words_of(entry.town)):
            return " ".join(names)
        wrong = [code for code in codes if code not in (words_of(entry.postcode) or nearby)]
        return " ".join([*wrong, *(name for name in names if name not in nearby)])

    def _read(self, query: str, *values: object) -> list:
        try:
            with contextlib.closing(sqlite3.connect(self._path)) as database:
                return database.execute(query, values).fetchall()
        except sqlite3.Error as error:
            raise PlannerError(
                f"The prepared map is damaged. Delete {self._path.parents[1]} and choose it again."
            ) from error


@lru_cache(maxsize=10_000)
def _key(name: str) -> str:
    return " ".join(words_of(name))


def _doors_apart(one: str, other: str) -> float:
    """With no number to go by, the street itself is the best guess."""
    first, second = (re.match(r"\d{1,9}", number) for number in (one, other))
    if first and second:
        return abs(int(first[0]) - int(second[0]))
    return math.inf if one else 50
