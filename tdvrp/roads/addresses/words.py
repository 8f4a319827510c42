"""Addresses as words that are equal however they were spelt."""

from __future__ import annotations

import re
import unicodedata

# Each group's first word stands for the rest.
_SYNONYMS = (
    "rua r", "av avenida avenue ave avda avinguda", "st street saint", "rd road", "ln lane", "dr drive doutor doctor",
    "praca pc pca", "travessa tv trav", "largo lg lgo", "estrada estr", "bd boulevard blvd", "pl place plaza platz",
    "sq square", "calle c", "ul ulica", "santa sta", "santo sto", "улица ул",
)  # fmt: skip
_STANDS_FOR = {word: group.split()[0] for group in _SYNONYMS for word in group.split()}
_FILLERS = frozenset(["de", "da", "do", "das", "dos", "du", "des", "del", "la", "le", "the", "no", "nr", "nº", "num"])
_RANGE = re.compile(r"(\d{1,5})\s*[-–]\s*(\d{1,5})")
_WIDEST_RANGE = 20


def words_of(text: str) -> list[str]:
    """ "R. das Flores, n.º 12-A" gives rua, flores, 12a."""
    plain = "".join(part for part in unicodedata.normalize("NFKD", text.casefold()) if not unicodedata.combining(part))
    plain = re.sub(r"\bn\.?\s?[o°]?\.?\s*(?=\d)", " ", plain)
    plain = re.sub(r"(?<=\d)[ -]?([a-z])(?=\s*(?:,|$))", r"\1", plain)
    plain = re.sub(r"(?:strasse|str)\b", " strasse", plain.replace("'", "").replace("’", ""))
    return [_STANDS_FOR.get(word, word) for word in re.findall(r"[^\W_]+", plain) if word not in _FILLERS]


def house_numbers(text: str) -> set[str]:
    """Every door that a tag such as "116;118" or "2-6" names."""
    numbers = set()
    for part in re.split(r"[;,]", text):
        if (span := _RANGE.fullmatch(part.strip())) and 0 < int(span[2]) - int(span[1]) <= _WIDEST_RANGE:
            numbers |= {*map(str, range(int(span[1]), int(span[2]), 2)), span[2]}
        elif words := words_of(part):
            numbers.add(" ".join(words))
    return numbers


def has_digit(word: str) -> bool:
    return any(map(str.isdigit, word))
