"""From a header's wording to the columns that it could mean."""

from __future__ import annotations

import re
import unicodedata
from functools import cache, lru_cache
from typing import NamedTuple

from tdvrp.formats.table.vocabulary import OWNERS, STRANGERS, Column

_UNIT_WORDS = {
    "minutes": "min mins minute minutes minuten minutos mn",
    "seconds": "s sec secs second seconds sek sekunden secondes seg segundos",
    "hours": "h hr hrs hour hours std stunden heures horas",
    "clock": "hhmm hhmmss",
    "stopwatch": "mmss",
    "kg": "kg kgs kilo kilos kilogram kilograms kilogramm",
    "t": "t ton tons tonne tonnes tonnen toneladas",
    "lb": "lb lbs pound pounds",
    "g": "g gr gram grams gramm grammes gramos gramas",
    "m3": "m3 cbm",
    "l": "l litre litres liter liters litros dm3",
    "ft3": "ft3 cuft cft",
    "cm3": "cm3",
    "percent": "% percent pct prozent",
    "kmh": "kmh kph",
    "mph": "mph",
    "km": "km",
    "metres": "m metres meters",
    "miles": "mi mile miles",
    "degrees": "deg degrees dd wgs84 decimal",
}
UNITS = {word: unit for unit, words in _UNIT_WORDS.items() for word in words.split()}
_BARE_UNITS = {"kg": "weight", "t": "weight", "lb": "weight", "m3": "volume", "minutes": "duration"}
_LITTLE_WORDS = "of the in at per pro par por de du des d la le l au del da do em en im der optional required"
_FILLERS, _OWNERS, _STRANGERS = (frozenset(words.split()) for words in (_LITTLE_WORDS, OWNERS, STRANGERS))
_BRACKETS = re.compile(r"[(\[{].*?[)\]}]")
_WINDOW_NUMBERS = (
    "1 first am morning vormittag matin manana manha",
    "2 second pm afternoon nachmittag tarde",
    "3 third",
)
_ORDINALS = {word: words[0] for words in _WINDOW_NUMBERS for word in words.split()}
_WORD = re.compile(r"(?:[cd]?m|ft)3|wgs84|[^\W\d_]+|\d+|[%#]")
_LOOSE, _WITHIN = 50, 100
_LONGEST_HEADER = 120


class Meaning(NamedTuple):
    """A lower `rank` is a better match."""

    rank: int
    column: Column
    unit: str | None

    @property
    def is_loose(self) -> bool:
        states_its_unit = self.column.content == "duration" and self.unit in ("minutes", "seconds")
        return self.rank >= _LOOSE and not states_its_unit


def words_of(text: str) -> tuple[str, ...]:
    """ "LängenGrad_2" is ("langen", "grad", "2")."""
    text = text[:_LONGEST_HEADER]
    if not text.isascii():
        text = "".join(char for char in unicodedata.normalize("NFKD", text) if not unicodedata.combining(char))
    text = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])", " ", text).casefold()
    text = re.sub(r"\b(km)/(h)\b|\b(h)?h:(mm)(?::ss)?|\b(mm):(ss)", _as_unit, text)
    return tuple(_WORD.findall(text))


def _as_unit(match: re.Match[str]) -> str:
    return "kmh" if match[1] else "hhmm" if match[4] else "mmss"


def _keys(words: tuple[str, ...]) -> tuple[str, str]:
    """One for words written together, and one for words in any order. German umlauts may be spelled out."""
    kept = [re.sub("(?<=[aou])e", "", word) for word in words if word not in _FILLERS] or list(words)
    return "".join(kept), " ".join(sorted(kept))


class Vocabulary:
    def __init__(self, columns: tuple[Column, ...]) -> None:
        self.columns = {column.name: column for column in columns}
        self._ranks: dict[str, dict[str, int]] = {}
        self._parts: list[tuple[frozenset[str], str]] = []
        for column in columns:
            for base, tiers in ((_LOOSE, column.loose), (0, column.sure)):
                for tier, names in enumerate(tiers.split("|")):
                    for key in {key for name in names.split(",") for key in _keys(tuple(name.split())) if key}:
                        ranks = self._ranks.setdefault(key, {})
                        ranks[column.name] = min(base + 10 * tier, ranks.get(column.name, _WITHIN))
            self._parts += [(frozenset(name.split()), column.name) for name in column.within.split(",") if name]
        self.meanings = lru_cache(maxsize=4096)(self._meanings)

    def _meanings(self, header: str) -> tuple[Meaning, ...]:
        everything = words_of(header)
        outside = words_of(_BRACKETS.sub(" ", header[:_LONGEST_HEADER]))
        bracketed = [UNITS[word] for word in everything if word in UNITS and word not in outside]
        unit = next(iter(bracketed or [UNITS[word] for word in outside[::-1] if word in UNITS]), None)
        number = next((_ORDINALS[word] for word in everything if word in _ORDINALS), "1")
        unnumbered = tuple(word for word in outside if word not in _ORDINALS)
        bare = tuple(word for word in unnumbered if word not in UNITS)
        if not bare and unit in _BARE_UNITS and len(header) > 1:
            bare = (_BARE_UNITS[unit],)
        stated = next(iter(bracketed), None)
        attempts = [(0, everything, stated), (0, unnumbered, stated), (0, bare, unit)]
        for words, its_unit in ((unnumbered, stated), (bare, unit)):
            attempts += [(2, words[1:], its_unit)] * bool(words and words[0] in _OWNERS)
            attempts.append((3, tuple(word for word in words if word not in _OWNERS), its_unit))
        found: dict[str, Meaning] = {}
        for penalty, words, its_unit in attempts:
            # "Order date" and "Order time" say when it was placed.
            if penalty and "order" in everything and {"date", "time", "amount"}.intersection(words):
                continue
            for key in _keys(words):
                for name, rank in self._ranks.get(key, {}).items():
                    name = self._numbered(name, number, unit)
                    is_weighed = name == "load" and its_unit in ("kg", "t", "lb")
                    found.setdefault(name, Meaning(rank + penalty - is_weighed, self.columns[name], its_unit))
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
            if meaning.column.name == name:
                return meaning.unit
        return next((UNITS[word] for word in words_of(header)[:0:-1] if word in UNITS), None)

    def _telling(self, words: tuple[str, ...]) -> set[str]:
        """A fleet's own columns are all about vehicles and their limits."""
        return set(words) - ({"capacity", "vehicle", "max"} if "count" in self.columns else set())

    def _numbered(self, name: str, number: str, unit: str | None) -> str:
        if name in ("capacity", "load") and unit in ("m3", "ft3"):
            return "volume"
        return name + number if name + number in self.columns else name


@cache
def vocabulary_of(columns: tuple[Column, ...]) -> Vocabulary:
    return Vocabulary(columns)
