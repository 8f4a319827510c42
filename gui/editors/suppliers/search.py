"""Finding suppliers by what is typed in the search box."""

from __future__ import annotations

import unicodedata

from tdvrp.model import Supplier

_STROKES = str.maketrans("łøđ", "lod")


def search_words(text: str) -> list[str]:
    return _plain(text).split()


def matches(one: Supplier, words: list[str]) -> bool:
    vans = [*one.only_vehicles, one.usual_vehicle]
    text = _plain(" ".join([one.name, one.id, one.address, one.contact, one.phone, one.notes, *one.needs, *vans]))
    return all(word in text for word in words)


def _plain(text: str) -> str:
    """Lets "lodz" find "Łódź"."""
    if text.isascii():
        return text.lower()
    letters = unicodedata.normalize("NFKD", text.casefold().translate(_STROKES))
    return "".join(letter for letter in letters if not unicodedata.combining(letter))
