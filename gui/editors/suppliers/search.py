"""Finding suppliers by what is typed in the search box."""

from __future__ import annotations

import unicodedata
from operator import attrgetter

from tdvrp.model import Supplier
from tdvrp.model.fields import fields_of

_STROKES = str.maketrans("łøđ", "lod")
_FIELDS = [field for field in fields_of(Supplier).values() if field.header]
_texts = attrgetter(*(field.key for field in _FIELDS if field.kind in ("text", "van")))
_lists = attrgetter(*(field.key for field in _FIELDS if field.kind in ("features", "vans")))


def search_words(text: str) -> list[str]:
    return _plain(text).split()


def matches(one: Supplier, words: list[str]) -> bool:
    text = _plain(" ".join([*_texts(one), *(name for names in _lists(one) for name in names)]))
    return all(word in text for word in words)


def _plain(text: str) -> str:
    """Lets "lodz" find "Łódź"."""
    if text.isascii():
        return text.lower()
    letters = unicodedata.normalize("NFKD", text.casefold().translate(_STROKES))
    return "".join(letter for letter in letters if not unicodedata.combining(letter))
