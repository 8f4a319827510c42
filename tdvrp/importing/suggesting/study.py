"""A sheet whose columns are being worked out. What the user has said of it is never changed."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import cache
from itertools import islice

from tdvrp.formats.cells import quoted
from tdvrp.formats.grids.grid import Grid, column_letter
from tdvrp.formats.lexicon import mentions
from tdvrp.importing.columns import is_amount
from tdvrp.importing.findings import Findings
from tdvrp.importing.mapping import ColumnMapping, SheetMapping, word_key
from tdvrp.importing.suggesting.headers import vocabulary_of
from tdvrp.importing.suggesting.layout import DEEPEST_HEADER, find_header, stacked
from tdvrp.importing.suggesting.matching import Matches, match_headers
from tdvrp.importing.values import NOTHING, mostly_look_like

MOST_COLUMNS = 1000
KEY_COLUMNS = 12  # what a sheet is about shows in its first columns
# A longer sheet is judged by rows from all its parts.
_MOST_ROWS_STUDIED = 20_000
_SAMPLE = 40


class Study:
    """`said` holds the columns that the user has settled, and `refused` the fields that they have said it lacks."""

    def __init__(self, index: int, grid: Grid, header: range | int | None, named: Iterable[str] = ()) -> None:
        self.index, self.grid = index, grid
        if not isinstance(header, range):
            top = {row: grid.row(row)[:MOST_COLUMNS] for row in grid.filled[:DEEPEST_HEADER]}
            header = find_header(top, set(map(word_key, named)), header)
        lines = [grid.row(row) for row in header if row < len(grid.rows)]
        titles = stacked(*lines) if len(lines) == 2 else lines[0] if lines else []
        self.width = min(grid.width, MOST_COLUMNS)
        self.titles = [" ".join(title.split()) for title in (*titles, *[""] * self.width)[: self.width]]
        rows = [row for row in grid.filled if row >= header.stop]
        step = len(rows) // (_MOST_ROWS_STUDIED // 10) if len(rows) > _MOST_ROWS_STUDIED else 1
        self.header, self.rows = header, rows[:_SAMPLE] + rows[_SAMPLE::step]
        self.known = SheetMapping()
        self.said: dict[int, ColumnMapping] = {}
        self.refused: set[str] = set()
        # Against a known layout: the columns that are new or renamed, and those that are gone.
        self.new: list[int] = []
        self.renamed: dict[int, str] = {}
        self.lost: list[ColumnMapping] = []
        self.flagged: set[int] = set()
        self._unflagged: tuple[dict[int, ColumnMapping], list[int]] | None = None
        self.ordering: set[int] = set()  # the rows for which another sheet has loads
        self.is_doubted = False  # it may be no list of stops at all
        self.role: str | None = None
        self.has_plain_capacity = False  # the vans hold so much of no named unit
        self.fields: dict[int, str] = {}
        self.days: dict[int, frozenset[int]] = {}
        self.matches, self.doubts = Matches(), Findings()
        self.texts, self.sample, self.match = cache(self._texts), cache(self._sample), cache(self._match)

    def __contains__(self, name: str) -> bool:
        return name in self.fields.values()

    def _texts(self, place: int) -> dict[int, str]:
        texts = self.grid.texts(place, self.rows)
        return {row: text for row, text in texts.items() if len(text) > 4 or text.lower() not in NOTHING}

    def _sample(self, place: int) -> list[str]:
        top = [
            text for text in self.grid.texts(place, self.rows[: 2 * _SAMPLE]).values() if text.lower() not in NOTHING
        ]
        return list(islice(top if len(top) >= _SAMPLE else self.texts(place).values(), _SAMPLE))

    def _match(self, role: str) -> Matches:
        said = {column.field: place for place, column in self.said.items() if column.field and not column.days}
        taken = {*self.said, *self.days}
        found = match_headers(
            vocabulary_of(role), self.titles, said, {*said, *self.refused}, taken, self.sample, self._differ
        )
        return replace(found, places=found.places | said)

    def _differ(self, place: int, other: int) -> bool:
        return self.texts(place) != self.texts(other)

    def say(self, name: str, places: list[int]) -> None:
        """These columns, and no others, are that field."""
        self._unflagged = self._unflagged or (dict(self.said), list(self.new))
        for place, column in self.said.items():
            if column.field == name and place not in places and not column.days:
                self.said[place] = ColumnMapping(field="")
        for place in places:
            if place not in self.said or self.said[place].field != name:
                self.said[place] = ColumnMapping(field=name)
        self.new = [place for place in self.new if place not in places]
        self.flagged.update(places)
        self.refused.update([name] * (not places))
        self.match.cache_clear()

    def unsay(self) -> None:
        """Takes back all that `say` did."""
        if self._unflagged:
            (self.said, self.new), self._unflagged = self._unflagged, None
            self.flagged, self.refused = set(), set()
            self.match.cache_clear()

    def leave_out(self, rows: frozenset[int]) -> None:
        if rows:
            self.rows = [row for row in self.rows if row not in rows]
            self.texts.cache_clear()
            self.sample.cache_clear()

    def read_as(self, role: str) -> None:
        self.role, self.matches = role, self.match(role)
        self.fields = {place: name for name, place in self.matches.places.items()}
        self.fields |= {place: column.field for place, column in self.said.items() if column.field}

    def place(self, name: str) -> int:
        """-1, which has no title and no cells, if there is no such column."""
        return min((place for place, own in self.fields.items() if own == name), default=-1)

    def title(self, name: str) -> str:
        return self.titles[self.place(name)] if name in self else ""

    def cells(self, name: str) -> dict[int, str]:
        return self.texts(self.place(name)) if name in self else {}

    def named(self, place: int) -> str:
        return quoted(self.titles[place] or column_letter(place))

    def holds(self, place: int, kind: str) -> bool:
        return mostly_look_like(kind, self.sample(place))

    def mostly(self, place: int, test: Callable[[str], object]) -> bool:
        return sum(bool(test(text)) for text in self.sample(place)) * 2 > len(self.sample(place))

    def varies(self, place: int) -> bool:
        return len(set(self.texts(place).values())) > 1

    def is_unique(self, place: int) -> bool:
        return len(set(self.sample(place))) == len(self.sample(place))

    def spare(self) -> list[int]:
        """The columns that have cells, and no meaning yet."""
        return [at for at in range(self.width) if at not in self.fields and at not in self.said and self.sample(at)]

    def is_said(self, name: str) -> bool:
        return name in self.refused or any(column.field == name and not column.days for column in self.said.values())

    def take(self, name: str, *places: int) -> bool:
        if self.is_said(name) or any(place in self.said for place in places):
            return False
        self.forget(name)
        self.fields |= dict.fromkeys(places, name)
        return True

    def forget(self, *names: str) -> None:
        kept = {*self.said, *self.days}
        self.fields = {place: name for place, name in self.fields.items() if name not in names or place in kept}

    def flag(self, name: str, *places: int) -> str:
        """The flag that says so."""
        prefix = "" if self.role == "sites" else f"{self.role}."
        return f"--column {prefix}{name}={'+'.join(map(column_letter, places))}"

    def doubt(self, cause: str, remedy: str, *places: int, option: str = "columns") -> None:
        self.doubts.ask(option, cause, remedy, about=[(self.index, place) for place in places or (-1,)])

    @property
    def is_exported(self) -> bool:
        """Whether it is the list of all stops in a plan of our own."""
        return self.titles[:6] == ["Vehicle", "Driver", "Stop", "Type", "ID", "Name"]

    def names_vehicles(self) -> bool:
        places = range(min(self.width, KEY_COLUMNS))
        return any(self.mostly(at, is_vehicle) or mentions(self.titles[at], "vehicle", "plate") for at in places)

    def amounts(self) -> list[str]:
        return [name for place, name in self.fields.items() if is_amount(name) and self.sample(place)]


def is_vehicle(text: str) -> bool:
    return len(text) < 30 and mentions(text, "vehicle_kinds")
