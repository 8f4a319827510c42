"""The words that sheets use, in every language of resources/vocabulary. core.toml there explains the form."""

from __future__ import annotations

import re
import tomllib
import unicodedata
from functools import cache, lru_cache
from itertools import pairwise, product
from typing import Any

from resources import FOLDER

LONGEST_HEADER = 120

_HAN = "\u3400-\u9fff"
_WORD = re.compile(rf"(?:[cd]?m|ft|м)3|wgs84|[{_HAN}]+|[^\W\d_{_HAN}]+|\d+|[%#]")
# Letters whose stroke is no accent that Unicode can take off.
_PLAIN_LETTERS = str.maketrans("łŁıøØđĐ", "lLioOdD")
_PART = re.compile(r"\(([^()]*)\)|\$(\w+)|([^\s()]+)")
_COMMA_OUTSIDE_BRACKETS = re.compile(r",(?![^()]*\))")


@lru_cache(maxsize=8192)
def words_of(text: str) -> tuple[str, ...]:
    """ "LängenGrad_2" is ("langen", "grad", "2")."""
    text = text[:LONGEST_HEADER]
    if not text.isascii():
        text = "".join(char for char in unicodedata.normalize("NFKD", text) if not unicodedata.combining(char))
        text = text.translate(_PLAIN_LETTERS)
    text = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])", " ", text).casefold()
    text = re.sub(r"\b(km)/(h)\b|\b(h)?h:(mm)(?::ss)?|\b(mm):(ss)", _as_unit, text)
    return tuple(_WORD.findall(text))


def _as_unit(match: re.Match[str]) -> str:
    return "kmh" if match[1] else "hhmm" if match[4] else "mmss"


def key_of(text: str) -> str:
    """The text without case, accents, spaces or punctuation."""
    return "".join(words_of(text))


@cache
def keys(name: str) -> frozenset[str]:
    """The entries of a list under [words], each as `key_of` gives it."""
    return frozenset("".join(phrase) for phrase in _listed(name))


def is_one_of(text: str, *lists: str) -> bool:
    return any(key_of(text) in keys(name) for name in lists)


def mentions(text: str, *lists: str) -> bool:
    """Whether an entry of the lists is among the text's words. Chinese has no spaces, so there any part counts."""
    words = words_of(text)
    parts = {*words, *map("".join, pairwise(words))}
    for word in (word for word in words if word >= _HAN[0]):
        parts.update(word[start : start + size] for size in (2, 3, 4) for start in range(len(word)))
    return any(not keys(name).isdisjoint(parts) for name in lists)


@cache
def unit_words() -> dict[str, str]:
    """Each way to write a unit, with our name for it."""
    entries = (entry for language in _languages() for entry in language.get("units", {}).items())
    return {"".join(phrase): unit for unit, text in entries for phrase in _expanded(text)}


def column_names(sheet: str, certainty: str, column: str) -> list[tuple[int, tuple[str, ...]]]:
    """The words of each name for a column, with its tier. A lower tier is a better name."""
    texts = (language.get(sheet, {}).get(certainty, {}).get(column, "") for language in _languages())
    return [(tier, name) for text in texts for tier, part in enumerate(text.split("|")) for name in _expanded(part)]


@cache
def _languages() -> list[dict[str, Any]]:
    return [tomllib.loads(path.read_text("utf-8")) for path in sorted((FOLDER / "vocabulary").glob("*.toml"))]


@cache
def _listed(name: str) -> list[tuple[str, ...]]:
    return [phrase for language in _languages() for phrase in _expanded(language["words"].get(name, ""))]


def _expanded(text: str) -> list[tuple[str, ...]]:
    phrases: list[tuple[str, ...]] = []
    for entry in _COMMA_OUTSIDE_BRACKETS.split(text):
        choices = [
            _expanded(group) if group else _listed(name) if name else [words_of(word)]
            for group, name, word in _PART.findall(entry)
        ]
        phrases += [sum(chosen, ()) for chosen in product(*choices) if chosen]
    return phrases
