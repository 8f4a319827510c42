"""Where a sheet's header is, under whatever titles stand above it."""

from __future__ import annotations

import re
from collections.abc import Collection

from tdvrp.formats.lexicon import words_of
from tdvrp.importing.suggesting.headers import UNITS, vocabulary_of

DEEPEST_HEADER = 60
_KINDS = ("sites", "fleet", "traffic", "drivers")
_WIDEST_HEADER = 500
_MOST_TRIED = 25
_FIGURE = re.compile(r"[-+(]?\d[\d.,:h -]*\)?(?: ?[ap]m)?", re.IGNORECASE)


def find_header(rows: dict[int, list[str]], named: Collection[str], given: int | None) -> range:
    """`rows` holds the top rows that are not empty. `named` are headers that are known already, in lower case."""
    top = list(rows)
    if given or not top:
        return range((given or 1) - 1, given or 1)

    def known(titles: list[str]) -> int:
        titles = [title for title in titles[:_WIDEST_HEADER] if title and not _FIGURE.fullmatch(title)]
        found = ({one[0].column.header for one in map(vocabulary_of(kind).meanings, titles) if one} for kind in _KINDS)
        return max(map(len, found)) + sum(" ".join(title.casefold().split()) in named for title in titles)

    widths = sorted(_filled(rows[index]) for index in top)
    full = [index for index in top if _filled(rows[index]) * 2 > widths[len(widths) // 2]]
    # A row that is mostly figures is data, whatever its words.
    wordy = [index for index in top if _figures(rows[index]) * 2 <= _filled(rows[index])]
    scores = {index: known(rows[index]) * (index in wordy[:_MOST_TRIED]) - _figures(rows[index]) for index in top}
    best = max(top, key=lambda index: (scores[index], index in full, -index))
    if given == 0 or scores[best] < min(2, _filled(rows[best])) or (best not in full and scores[best] < 2):
        best = full[0]
        if given == 0 or _figures(rows[best]) > (_filled(rows[best]) > 4 and scores[best] > 0):
            # A first row with empty cells is data too, while a title has no figures in it.
            while best - 1 in rows and (
                _filled(rows[best - 1]) > 1 or re.search(r"\d.*,|,.*\d", "".join(rows[best - 1]))
            ):
                best -= 1
            return range(best, best)
    for upper, lower in ((best, best + 1), (best - 1, best)):
        if upper in rows and lower in rows and not _figures(rows[upper]) and not _figures(rows[lower]):
            titles = stacked(rows[upper], rows[lower])
            are_units = lower > best and all(set(words_of(cell)) <= UNITS.keys() for cell in rows[lower])
            if are_units or known(titles) > known(rows[best]):
                return range(upper, lower + 1)
    return range(best, best + 1)


def stacked(upper: list[str], lower: list[str]) -> list[str]:
    """One header from two rows, as in "Opening hours" over "from" and "to", or "Weight" over "kg"."""
    titles, group = [], ""
    for place in range(max(len(upper), len(lower))):
        above, below = (row[place] if place < len(row) else "" for row in (upper, lower))
        group = above or group
        both = f"{group} {below}" if below and below != above else above
        known = (title for kind in _KINDS for title in (both, below, above) if vocabulary_of(kind).meanings(title))
        titles.append(next(filter(None, known), both))
    return titles


def _filled(row: list[str]) -> int:
    return sum(map(bool, row))


def _figures(row: list[str]) -> int:
    return sum(bool(_FIGURE.fullmatch(cell)) for cell in row if len(cell) < 40)
