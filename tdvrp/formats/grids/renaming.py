"""A grid with the headers that the user has explained written as our own."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from tdvrp.errors import bad_input
from tdvrp.formats.cells import quoted
from tdvrp.formats.grids.grid import Cell, Grid, cell_text, column_index

_DEEPEST_HEADER = 30


def place_of(header: str, titles: Sequence[str]) -> int | None:
    """The column with this header, letter or number. Capitals are a letter unless a header is just so; "@B" always."""
    header = " ".join(header.split())
    if not header:
        return None
    if header in titles:
        return titles.index(header)
    letters = header.removeprefix("@")
    is_letter = re.fullmatch("[A-Za-z]{1,3}", letters) and column_index(letters) < len(titles)
    lowered = [title.casefold() for title in titles]
    if header.casefold() in lowered and not (is_letter and header.isupper()):
        return lowered.index(header.casefold())
    if is_letter:
        return column_index(letters)
    return int(header) - 1 if re.fullmatch("[0-9]{1,5}", header) and 0 < int(header) <= len(titles) else None


def top_row(grid: Grid) -> tuple[int, list[str]]:
    """The first row that is as wide as the list, which titles above it are not: its index, and its texts."""
    rows = [[" ".join(cell_text(cell).split()) for cell in row] for row in grid.rows[:_DEEPEST_HEADER]]
    widest = max((sum(map(bool, row)) for row in rows), default=0)
    return next(((index, row) for index, row in enumerate(rows) if sum(map(bool, row)) * 2 > widest), (0, []))


def has_headers(titles: Sequence[str]) -> bool:
    return not any(re.match(r"-?\d", title) for title in titles)


def renamed(grid: Grid, columns: Mapping[str, str], known: Collection[str], *, only: bool = False) -> Grid:
    """`columns` maps names of `known` to the file's headers. With `only`, the other headers are blanked.

    A grid with no headers gets a row of them, so that none of its data is lost.
    """
    if unknown := [name for name in columns if name not in known]:
        raise bad_input(f"There is no column {quoted(unknown[0])} to name.", f"Use one of: {', '.join(known)}.")
    index, titles = top_row(grid)
    headers = titles if has_headers(titles) else [""] * len(titles)
    places = {name: place_of(header, headers) for name, header in columns.items() if header}
    if missing := [columns[name] for name, place in places.items() if place is None]:
        raise bad_input(f"The sheet has no column {quoted(missing[0])}.", f"Name one of: {', '.join(titles[:30])}.")
    names = {place: name for name, place in places.items()}
    keeps = has_headers(titles) and not only
    header: list[Cell] = [names.get(place, title if keeps else "") for place, title in enumerate(titles)]
    return replace(grid, rows=[*grid.rows[:index], header, *grid.rows[index + has_headers(titles) :]])
