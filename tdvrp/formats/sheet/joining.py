"""Sheets that share an id with the list of places, joined to it as further columns."""

from __future__ import annotations

from bisect import bisect_right
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from tdvrp.formats.cells import plain, quoted
from tdvrp.formats.grids.grid import Cell, cell_text
from tdvrp.formats.lexicon import key_of, mentions
from tdvrp.formats.rows.loads import amount_columns
from tdvrp.formats.table.findings import Findings, listing
from tdvrp.formats.table.matching import PLACE_COLUMNS
from tdvrp.formats.table.table import Table
from tdvrp.formats.table.vocabulary import SUPPLIER_COLUMNS

_TOPICS = {
    "hours": ("open", "close", "hours"),
    "loading time": ("service",),
    "position": PLACE_COLUMNS[:5],
    "address": PLACE_COLUMNS[5:],
    "contact": ("contact", "phone"),
    "routes": ("sequence",),
}
_KEY_COLUMNS = 12


class Joined(NamedTuple):
    """`idle` holds the rows of places for which a sheet of loads has none."""

    table: Table
    sheets: list[Table]
    idle: frozenset[int] = frozenset()


@dataclass
class _Link:
    """A sheet to join. `lines` holds its rows by their key, which stands in its column `own` and in our `key`."""

    table: Table
    key: int
    own: int
    topics: set[str]
    lines: dict[str, list[int]]

    @cached_property
    def is_folded(self) -> bool:
        """Several rows of hours for one place become one cell."""
        return self.topics == {"hours"} and "date" not in self.table and (self.repeats or "days" in self.table)

    @cached_property
    def repeats(self) -> bool:
        return any(len(rows) > 1 for rows in self.lines.values())

    @cached_property
    def places(self) -> list[int]:
        """The columns that it adds."""
        if self.is_folded:
            return [min(self.table.places[name] for name in _TOPICS["hours"] if name in self.table)]
        skipped = {self.own, self.table.places.get("name")}
        return [place for place in range(self.table.width) if place not in skipped]

    def titles(self) -> list[Cell]:
        return ["Opening hours"] if self.is_folded else [self.table.titles[place] for place in self.places]

    def cells(self, key: str, line: int | None) -> list[Cell]:
        if self.is_folded:
            return ["; ".join(filter(None, map(self._hours, self.lines.get(key, []))))]
        row = [] if line is None else self.table.grid.rows[line]
        return [row[place] if place < len(row) else "" for place in self.places]

    def _hours(self, row: int) -> str:
        text = self.table.text
        spans = ["-".join(ends) for n in ("", "2") if any(ends := (text(row, f"open{n}"), text(row, f"close{n}")))]
        hours = ", ".join(spans) or text(row, "hours")
        return f"{text(row, 'days')} {hours}".strip() if hours else ""


def _topics(table: Table) -> set[str]:
    topics = {topic for topic, names in _TOPICS.items() if any(map(table.texts, names))}
    return topics | ({"loads"} if any(map(table.texts, amount_columns(table))) else set())


def _key(cell: Cell) -> str:
    """Spreadsheets drop leading zeros in one sheet and keep them in another."""
    text = plain(cell_text(cell))
    return text.lstrip("0") or text[:1] if text.isdecimal() else text


def _keys(table: Table, place: int) -> dict[int, str]:
    rows = table.grid.rows
    return {row: _key(rows[row][place]) for row in (*table.rows, *table.unread) if place < len(rows[row])}


def _link(main: Table, other: Table) -> _Link | None:
    topics = _topics(other) - _topics(main)
    is_same_kind = not topics or _topics(other) & _topics(main) & {"position", "loads"}
    if is_same_kind or other.grid.hidden or not other.header.exists or mentions(other.grid.name, "billing", "records"):
        return None
    best: tuple[float, int, int] = (0.5, -1, -1)
    for key in (main.places[name] for name in ("id", "name") if name in main):
        ours = [text for text in _keys(main, key).values() if text]
        for own, title in enumerate(other.titles[:_KEY_COLUMNS] if len(set(ours)) == len(ours) else ()):
            is_named = {one.column.name for one in other.vocabulary.meanings(title)} & {"id", "name"}
            if (is_named or key_of(title) == key_of(main.titles[key])) and (
                theirs := set(map(_key, other.sample(own)))
            ):
                # Order numbers from 1 up may well be among the places' ids too.
                score = len(theirs.intersection(ours)) / len(theirs) - 0.3 * mentions(title, "order")
                best = max(best, (score + 0.01 * (key_of(title) == key_of(main.titles[key])), key, own))
    if best[1] < 0:
        return None
    other.tidy()
    lines: dict[str, list[int]] = {}
    for row in (*other.rows, *other.unread):
        cells = other.grid.rows[row]
        lines.setdefault(_key(cells[best[2]]) if best[2] < len(cells) else "", []).append(row)
    return _Link(other, best[1], best[2], topics, lines)


def join_sheets(main: Table, others: list[Table], findings: Findings) -> Joined:
    """Of two sheets that give the same thing, the one that the options name is taken."""
    if main.unread or not main.header.exists:
        return Joined(main, [])
    wanted = (main.options.sheet or "").strip().casefold()
    links: list[_Link] = []
    for other in sorted(others, key=lambda table: table.grid.name.strip().casefold() != wanted):
        if (link := _link(main, other)) is None:
            continue
        rival = next((one.table.grid.name for one in links if one.topics & link.topics - {"contact"}), None)
        if rival is None and not (_multiplies(link) and ("loads" not in link.topics or any(map(_multiplies, links)))):
            links.append(link)
        elif rival is not None and rival.strip().casefold() != wanted:
            cause = (
                f"Sheets {quoted(rival)} and {quoted(other.grid.name)} each give the {listing(sorted(link.topics))}."
            )
            findings.ask("sheet", cause, f"Choose one, as in --sheet {quoted(rival)}.")
    if not links:
        return Joined(main, [])
    findings.note(
        f"Joined to sheet {quoted(main.grid.name)} by id or name: "
        f"{listing([quoted(one.table.grid.name) for one in links])}."
    )
    return _joined(main, links, findings)


def _multiplies(link: _Link) -> bool:
    return link.repeats and not link.is_folded


def _joined(main: Table, links: list[_Link], findings: Findings) -> Joined:
    """A place's first line goes beside it. Its further lines, and loads for unknown places, go below the list."""
    rows = [[*row[: main.width], *[""] * (main.width - len(row))] for row in main.grid.rows[: max(main.cells) + 1]]
    sources: dict[int, list[int | None]] = {}
    starts, idle = [0, main.width], set[int]()
    for link in links:
        starts.append(starts[-1] + len(link.places))
        rows[main.header.last] += link.titles()
    further = []
    for row in main.rows:
        keys = [_key(rows[row][link.key]) for link in links]
        found = [link.lines.get(key, []) if key else [] for link, key in zip(links, keys, strict=True)]
        sources[row] = [row, *(lines[0] if lines else None for lines in found)]
        for number, (link, lines) in enumerate(zip(links, found, strict=True), 1):
            idle.update([row] * ("loads" in link.topics and not lines))
            for line in lines[1:] if _multiplies(link) else ():
                further.append((rows[row][:], [*sources[row][:number], line, *sources[row][number + 1 :]]))
    for number, link in enumerate(links, 1):
        unknown = link.lines.keys() - (set(_keys(main, link.key).values()) - {""})
        for line in sorted(line for key in unknown for line in link.lines[key]) if "loads" in link.topics else ():
            own = link.table.grid.rows[line][link.own : link.own + 1] or [""]
            cells = [own[0] if place == link.key else "" for place in range(main.width)]
            further.append((cells, [line if at == number else None for at in range(len(links) + 1)]))
        if unknown and "loads" not in link.topics:
            findings.note(
                f"In sheet {quoted(link.table.grid.name)} only, and left out: {listing(sorted(map(quoted, unknown)))}."
            )
    for cells, lines_used in further:
        sources[len(rows)] = lines_used
        rows.append(cells)
    for row, lines_used in sources.items():
        for link, used in zip(links, lines_used[1:], strict=True):
            rows[row] += link.cells(_key(rows[row][link.key]), used)

    def origin(row: int, place: int) -> tuple[str, int, int]:
        lines = sources.get(row, [row] + [None] * len(links))
        part = min(bisect_right(starts, place) - 1, len(links))
        if lines[part] is None:
            part = next(part for part, line in enumerate(lines) if line is not None)
            return (
                (links[part - 1].table.grid.name, lines[part] or 0, links[part - 1].own)
                if part
                else (main.grid.name, lines[0] or 0, place)
            )
        if not part:
            return main.grid.name, lines[0] or 0, place
        link = links[part - 1]
        return link.table.grid.name, lines[part] or 0, link.places[min(place - starts[part], len(link.places) - 1)]

    grid = replace(main.grid, rows=rows, separator="", origin=origin)
    return Joined(Table(grid, SUPPLIER_COLUMNS, main.options), [link.table for link in links], frozenset(idle))
