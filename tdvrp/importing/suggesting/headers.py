"""From a header's wording to the columns that it could mean."""

from __future__ import annotations

import re
from functools import cache, lru_cache
from typing import NamedTuple

from tdvrp.formats.lexicon import LONGEST_HEADER, column_names, key_of, keys, unit_words, words_of
from tdvrp.importing.columns import columns_for
from tdvrp.model.fields import Field

UNITS = unit_words()
_BARE_UNITS = {"kg": "weight", "t": "weight", "lb": "weight", "m3": "volume", "minutes": "duration"}
_LITTLE_WORDS = "of the in at per pro par por de du des d la le l au del da do em en im der optional required"
_FILLERS, _OWNERS, _STRANGERS = frozenset(_LITTLE_WORDS.split()), keys("owners"), keys("strangers")
BRACKETS = re.compile(r"[(\[{（].*?[)\]}）]")
_ADDRESSED = re.compile(r"(?i)^(ship|deliver|collect|pick ?up)[ _-]*(?:to|from)[ _-]*(?=[a-z]{3})(?!time|date)")
_WINDOW_NUMBERS = (
    "1 first am morning vormittag matin manana manha",
    "2 second pm afternoon nachmittag tarde",
    "3 third",
)
_ORDINALS = {word: words[0] for words in _WINDOW_NUMBERS for word in words.split()}
# A declared header that no vocabulary lists gives way to all that are listed.
_LOOSE, _DECLARED, _WITHIN = 50, 90, 100
_SECTIONS = {"sites": "suppliers", "depots": "suppliers"}


class Meaning(NamedTuple):
    """A lower `rank` is a better match."""

    rank: int
    column: Field
    unit: str | None

    @property
    def is_loose(self) -> bool:
        states_its_unit = self.column.kind == "duration" and self.unit in ("minutes", "seconds")
        return self.rank >= _LOOSE and self.rank // 10 != _DECLARED // 10 and not states_its_unit


@cache
def _without_umlaut(word: str) -> str:
    return re.sub("(?<=[aou])e", "", word)


def _keys(words: tuple[str, ...]) -> tuple[str, str]:
    """One for words written together, and one for words in any order. German umlauts may be spelled out."""
    kept = [_without_umlaut(word) for word in words if word not in _FILLERS] or list(words)
    if words[:1] == ("required",):
        kept.insert(0, "required")  # at the start it is part of the name, and not a remark on it
    if len(words) > 1 and words[-1] in ("do", "da", "at"):
        kept.append(words[-1])  # at the end these tell: Polish "until", Italian "from", and "unload at" a place
    return "".join(kept), " ".join(sorted(kept))


class Vocabulary:
    """All the names of one kind of sheet's columns."""

    def __init__(self, role: str) -> None:
        self.columns, section = columns_for(role), _SECTIONS.get(role, role)
        self._ranks: dict[str, dict[str, int]] = {name: {} for name in self.columns}
        self._declared = {key_of(name): name for name in self.columns}
        self._parts: list[tuple[frozenset[str], str]] = []
        for name, ranks in self._ranks.items():
            for base, certainty in ((_LOOSE, "loose"), (0, "sure")):
                names = column_names(section, certainty, name) + column_names(role, certainty, name) * (role != section)
                for tier, words in sorted(names, key=lambda one: -one[0]):
                    joined, ordered = _keys(words)
                    ranks[joined] = ranks[ordered] = base + 10 * tier
            self._parts += [(frozenset(words), name) for _, words in column_names(section, "within", name)]
        self.meanings = lru_cache(maxsize=4096)(self._meanings)

    def _meanings(self, header: str) -> tuple[Meaning, ...]:
        """The best first. "City/Town" means what either half means, and "Address (lat, lon)" may be a position."""
        found = self._whole_meanings(header)
        if not found and "/" in header:
            halves = [self._whole_meanings(half) for half in header.split("/", 1)]
            texts = (one for half in halves for one in half if one.column.kind == "text")
            found = tuple(one._replace(rank=one.rank + 4) for one in texts)
        for bracket in BRACKETS.findall(header[:LONGEST_HEADER]):
            inner = self._whole_meanings(bracket[1:-1])
            found += tuple(one._replace(rank=_LOOSE) for one in inner if one.column.kind == "position")
        return found

    def _whole_meanings(self, header: str) -> tuple[Meaning, ...]:
        header = _ADDRESSED.sub(r"\1 ", header)
        everything = words_of(header)
        outside = words_of(BRACKETS.sub(" ", header[:LONGEST_HEADER]))
        bracketed = [UNITS[word] for word in everything if word in UNITS and word not in outside]
        unit = next(iter(bracketed or [UNITS[word] for word in outside[::-1] if word in UNITS]), None)
        number = next((_ORDINALS[word] for word in everything if word in _ORDINALS), "1")
        unnumbered = tuple(word for word in outside if word not in _ORDINALS)
        bare = tuple(word for word in unnumbered if word not in UNITS)
        if not bare and unit in _BARE_UNITS and len(header.rstrip("0123456789_ ")) > 1:
            bare = (_BARE_UNITS[unit],)
        stated = next(iter(bracketed), None)
        attempts = [(0, everything, stated), (0, unnumbered, stated), (0, bare, unit)]
        if bare[-1:] == ("at",):
            unnumbered, bare = tuple(word for word in unnumbered if word != "at"), bare[:-1]
            attempts.append((1, bare, unit))
        for words, its_unit in ((unnumbered, stated), (bare, unit)):
            attempts += [(2, words[1:], its_unit)] * bool(words and words[0] in _OWNERS)
            attempts.append((3, tuple(word for word in words if word not in _OWNERS), its_unit))
        found: dict[str, Meaning] = {}
        for penalty, words, its_unit in attempts:
            # "Order date" and "Order time" say when it was placed.
            is_record = "order" in everything and {"date", "time", "amount"}.intersection(words)
            if penalty and is_record and (keys("starts") | keys("ends")).isdisjoint(words):
                continue
            for key in _keys(words):
                for name, rank in ((name, ranks[key]) for name, ranks in self._ranks.items() if key in ranks):
                    name = self._numbered(name, number, unit)
                    is_weighed = name == "load" and its_unit in ("kg", "t", "lb")
                    found.setdefault(name, Meaning(rank + penalty - is_weighed, self.columns[name], its_unit))
        if own := self._declared.get("".join(everything)):
            found.setdefault(own, Meaning(_DECLARED, self.columns[own], unit))
        if not found and everything[:1] in (("from",), ("to",)):
            rest = (one for one in self._whole_meanings(" ".join(everything[1:])) if one.column.kind == "text")
            found = {one.column.header: one._replace(rank=one.rank + 2) for one in rest}
        if found.keys() & {"x", "y"} and re.search("lat|lon|lng", header, re.IGNORECASE):
            found.clear()  # "X (latitude)" is a latitude
        if not found and _STRANGERS.isdisjoint(self._telling(everything)):
            for part, name in self._parts:
                if part.issubset(everything):
                    name = self._numbered(name, number, unit)
                    found.setdefault(name, Meaning(_WITHIN, self.columns[name], unit))
        return tuple(sorted(found.values(), key=lambda meaning: meaning.rank))

    def unit_of(self, header: str, name: str) -> str | None:
        """The unit that a header states, when the user says that it is the column `name`."""
        for meaning in self.meanings(header):
            if meaning.column.header == name:
                return meaning.unit
        return next((UNITS[word] for word in words_of(header)[:0:-1] if word in UNITS), None)

    def _telling(self, words: tuple[str, ...]) -> set[str]:
        """A fleet's own columns are all about vehicles and their limits."""
        return set(words) - ({"capacity", "vehicle", "max", "maximum", "limit"} if "count" in self.columns else set())

    def _numbered(self, name: str, number: str, unit: str | None) -> str:
        if name in ("capacity", "load") and unit in ("m3", "ft3") and "volume" in self.columns:
            return "volume"
        if name == "deliver" and unit in ("m3", "ft3"):
            return "deliver_volume"
        return name + number if name + number in self.columns else name


@cache
def vocabulary_of(role: str) -> Vocabulary:
    return vocabulary_of("sites") if role == "orders" else Vocabulary(role)
