"""Takes a written address apart: the street, the house number, and what it says about the town."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import NamedTuple

from rapidfuzz import fuzz, process
from rapidfuzz.distance import OSA

from tdvrp.roads.addresses.words import (
    COUNTRIES,
    FIRM_ENDINGS,
    LEADING_KINDS,
    STREET_KINDS,
    UNITS,
    Word,
    has_digit,
    split_words,
)

_LONGEST_STREET = 12  # words
_MOST_WORDS = 40
_SIMILAR = 80  # per cent


class Reading(NamedTuple):
    """One way to read an address. `street` is a key of the map's.

    `slips` is 0 for the street's own name, 1 for one wrong letter, and 2 for a name that is only similar. `stray` are
    words that may belong to the street's name, `before` the parts ahead of it, and `after` all that follows.
    """

    street: str
    slips: int
    number: str
    stray: list[Word]
    before: list[list[Word]]
    after: list[Word]


class StreetIndex:
    """Finds a map's streets in an address."""

    def __init__(self, names: Iterable[tuple[str, str]]) -> None:
        """`names` are each street's key and its name."""
        self._by_spelling = {_spelling(split_words(name)): key for key, name in names if not key.isdigit() and key}
        self._keys = frozenset(self._by_spelling.values())
        self._key_list, self._spellings = sorted(self._keys), sorted(self._by_spelling)

    def readings(self, address: str, firm: str, slips: int) -> list[Reading]:
        """Those with just so many slips. `firm` is the place's own name, which may stand anywhere in the address."""
        words, known = split_words(address)[:_MOST_WORDS], {word.key for word in split_words(firm)}
        exact = {span: key for span in _spans(words) if (key := self._exact(words[span[0] : span[1]]))}
        if slips == 0:
            found = [(span, key) for span, key in exact.items() if not _is_within(span, exact.keys() - {span})]
        elif slips == 1:
            spans = (span for span in _spans(words) if not _is_within(span, exact) and _number_at(words, *span) >= 0)
            found = [(span, key) for span in spans for key in self._one_slip_from(words[span[0] : span[1]])]
        else:
            found = list(self._similar(words))
        return [_reading(words, *span, key, slips, known) for span, key in found]

    def _exact(self, words: list[Word]) -> str:
        key = _key(words)
        return key if key in self._keys else self._by_spelling.get(_spelling(words), "")

    def _one_slip_from(self, words: list[Word]) -> set[str]:
        """The slip may be in a word that its key shortens or drops, so both forms are compared."""

        def near(text: str, choices: list[str]) -> list[str]:
            return [hit[0] for hit in process.extract(text, choices, scorer=OSA.distance, score_cutoff=1, limit=None)]

        keys = {
            *near(_key(words), self._key_list),
            *map(self._by_spelling.__getitem__, near(_spelling(words), self._spellings)),
        }
        return {key for key in keys if _numerals(key) == _numerals(_key(words))}

    def _similar(self, words: list[Word]) -> Iterator[tuple[tuple[int, int], str]]:
        start = 0
        for (_, is_number), run in groupby(words, lambda word: (word.part, has_digit(word.spelt))):
            end = start + len(list(run))
            if not is_number and (name := _key(words[start:end])):
                # People also leave out the kind of street.
                without_kind = (key for kind in sorted(STREET_KINDS) for key in (f"{kind} {name}", f"{name} {kind}"))
                keys = [key for key in without_kind if key in self._keys and _number_at(words, start, end) >= 0]
                hit = process.extractOne(name, self._key_list, scorer=fuzz.ratio, score_cutoff=_SIMILAR)
                yield from (((start, end), key) for key in keys or ([hit[0]] if hit else []))
            start = end


def _key(words: Iterable[Word]) -> str:
    return " ".join(word.key for word in words if word.key)


def _spelling(words: list[Word]) -> str:
    return "".join(word.spelt for word in words)


def _numerals(key: str) -> list[str]:
    """What tells "João I" from "João II", or "Avenue A" from "Avenue B": a difference there is no slip."""
    return re.findall(r"\d+|\b[ivx]+\b|\b\w$|^[nsew]\b", key)


def _spans(words: list[Word]) -> Iterator[tuple[int, int]]:
    for start in range(len(words)):
        for end in range(start + 1, min(start + _LONGEST_STREET, len(words)) + 1):
            if words[end - 1].part == words[start].part and words[end - 1].key:
                yield start, end


def _is_within(span: tuple[int, int], others: Iterable[tuple[int, int]]) -> bool:
    return any(start <= span[0] and span[1] <= end for start, end in others)


def _number_at(words: list[Word], start: int, end: int) -> int:
    """Where the house number of the street `words[start:end]` stands, or -1."""
    part = words[start].part
    before = start - 1
    after = next((at for at in range(end, len(words)) if words[at].key), -1)
    is_unit = before > 0 and words[before - 1].key in UNITS and words[before - 1].part == words[before].part
    has_before = before >= 0 and words[before].spelt[0].isdigit() and not is_unit
    has_after = after >= 0 and words[after].spelt[0].isdigit()
    opens_part = before <= 0 or words[before - 1].part != words[before].part
    # In "12 High Street, 4050 Town" the door comes first; in "Studio 54, Rua Alta, 12" it follows.
    is_postcode = has_after and len(words[after].spelt) > 3 and after + 1 < len(words)
    is_postcode = is_postcode and words[after + 1].part == words[after].part
    if has_before and words[before].part == part:
        return after if has_after and words[after].part == part and not is_postcode and not opens_part else before
    if has_after and not is_postcode:
        return after
    if has_before and opens_part:
        return before
    return after if has_after and words[after].part == part else -1


def _reading(words: list[Word], start: int, end: int, street: str, slips: int, firm: set[str]) -> Reading:
    at, part = _number_at(words, start, end), words[start].part
    ahead = [word for place, word in enumerate(words[:start]) if place != at and word.key]
    stray = [word for word in ahead if word.part == part]
    if stray and (0 <= at < start or _ends_firm(stray, street, firm)):
        stray = []
    before = [list(run) for number, run in groupby(ahead, lambda word: word.part) if number != part]
    following = [word for place, word in enumerate(words) if place >= end and place != at and word.key]
    after = [word for _, run in groupby(following, lambda word: word.part) for word in _locality(list(run), firm)]
    return Reading(street, slips, words[at].key if at >= 0 else "", stray, before, after)


def _ends_firm(ahead: list[Word], street: str, firm: set[str]) -> bool:
    """Whether the words just ahead of a street are surely not the start of its name, as "Old" is of Mill Lane."""
    keys = [word.key for word in ahead]
    is_marked = keys[-1] in FIRM_ENDINGS or has_digit(keys[-1]) or (bool(firm) and firm == set(keys))
    return is_marked or (street.split()[0] in LEADING_KINDS and STREET_KINDS.isdisjoint(keys))


def _locality(part: list[Word], firm: set[str]) -> list[Word]:
    """A part that follows the street, without any firm, unit or country."""
    keys = [word.key for word in part]
    if (len(keys) > 1 and keys[-1] in FIRM_ENDINGS and len(keys[-1]) > 2) or (len(keys) > 1 and set(keys) == firm):
        return []
    end = next((at for at in range(len(keys)) if " ".join(keys[at:]) in COUNTRIES), len(keys))
    return [
        word
        for at, word in enumerate(part[:end])
        if word.key not in UNITS
        and not (at and keys[at - 1] in UNITS and has_digit(word.key) and len(word.key) < 4)
        and not re.fullmatch(r"\d+(st|nd|rd|th|o|a|er|e)", word.spelt)
    ]
