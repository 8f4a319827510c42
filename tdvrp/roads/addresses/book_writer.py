"""Writes a map's addresses into the database that `AddressBook` reads."""

from __future__ import annotations

import contextlib
import math
import sqlite3
from pathlib import Path

from tdvrp.roads.addresses.words import key_of

FILE_NAME = "addresses.sqlite"
_CELL = 0.02  # degrees


def cell_of(x: float, y: float) -> tuple[int, int]:
    """A town's name or a postcode counts in its own cell and the eight around it."""
    return math.floor(x / _CELL), math.floor(y / _CELL)


class AddressBookWriter:
    def __init__(self, folder: Path) -> None:
        self._path = folder / FILE_NAME
        self._entries: list[tuple[object, ...]] = []
        self._areas: set[tuple[int, int, str]] = set()
        self._write("CREATE TABLE entries (key, street, number, town, postcode, x, y)", [()])
        self._write("CREATE TABLE areas (x, y, name)", [()])

    def add(self, street: str, number: str, town: str, postcode: str, x: float, y: float) -> None:
        self._entries.append((key_of(street), street, number, town, postcode, round(x, 7), round(y, 7)))
        self.add_area(town, x, y)
        self.add_area(postcode, x, y)
        if len(self._entries) >= 50_000:
            self._flush()

    def add_area(self, name: str, x: float, y: float) -> None:
        if name:
            self._areas.add((*cell_of(x, y), key_of(name)))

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
