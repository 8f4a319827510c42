"""Where a sheet's header is, under whatever titles stand above it."""

from __future__ import annotations

import re
from collections.abc import Collection
from typing import NamedTuple

from tdvrp.formats.lexicon import words_of
from tdvrp.formats.table.headers import UNITS, Vocabulary

_DEEPEST_HEADER = 60
_WIDEST_HEADER = 500
_FIGURE = re.compile(r"[-+(]?\d[\d.,:h -]*\)?(?: ?[ap]m)?", re.IGNORECASE)


class Header(NamedTuple):
    """`first` and `last` index the grid's rows. With no header, `last` is the row before the data and is less."""

    titles: list[str]
    first: int
    last: int

    @property
    def exists(self) -> bool:
        return self.last >= self.first


def find_header(
    rows: dict[int, list[str]], vocabulary: Vocabulary, named: Collection[str], given: int | None
) -> Header:
    """`rows` holds the rows that are not empty. `named` are headers that the user has mapped, in lower case."""
    top = list(rows)[:_DEEPEST_HEADER]
    if given or not top:
        index = (given or 1) - 1
        return Header(rows.get(index, []), index, index)

    def known(titles: list[str]) -> int:
        titles = [title for title in titles[:_WIDEST_HEADER] if title and not _FIGURE.fullmatch(title)]
        meanings = {found[0].column.name for title in titles if (found := vocabulary.meanings(title))}
        return len(meanings) + sum(title.casefold() in named for title in titles)

    widths = sorted(_filled(rows[index]) for index in top)
    full = [index for index in top if _filled(rows[index]) * 2 > widths[len(widths) // 2]]
    scores = {index: known(rows[index]) - _figures(rows[index]) for index in top}
    best = max(top, key=lambda index: (scores[index], index in full, -index))
    if given == 0 or scores[best] < min(2, _filled(rows[best])) or (best not in full and scores[best] < 2):
        best = full[0]
        if given == 0 or _figures(rows[best]) > (_filled(rows[best]) > 4 and scores[best] > 0):
            # A first row with empty cells is data too, while a title has no figures in it.
            while best - 1 in rows and (
                _filled(rows[best - 1]) > 1 or re.search(r"\d.*,|,.*\d", "".join(rows[best - 1]))
            ):
                best -= 1
            return Header([], best, best - 1)
    for upper, lower in ((best, best + 1), (best - 1, best)):
        if upper in rows and lower in rows and not _figures(rows[upper]) and not _figures(rows[lower]):
            titles = _stacked(rows[upper], rows[lower], vocabulary)
            are_units = lower > best and all(set(words_of(cell)) <= UNITS.keys() for cell in rows[lower])
            if are_units or known(titles) > known(rows[best]):
                return Header(titles, upper, lower)
    return Header(rows[best], best, best)


def _stacked(upper: list[str], lower: list[str], vocabulary: Vocabulary) -> list[str]:
    """One header from two rows, as in "Opening hours" over "from" and "to", or "Weight" over "kg"."""
    titles, group = [], ""
    for place in range(max(len(upper), len(lower))):
        above, below = (row[place] if place < len(row) else "" for row in (upper, lower))
        group = above or group
        both = f"{group} {below}" if below and below != above else above
        titles.append(next((title for title in (both, below, above) if title and vocabulary.meanings(title)), both))
    return titles


def _filled(row: list[str]) -> int:
    return sum(map(bool, row))


def _figures(row: list[str]) -> int:
    return sum(bool(_FIGURE.fullmatch(cell)) for cell in row if len(cell) < 40)
