"""Addresses as words that are equal however they were spelt."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

# Each group's first word stands for the rest.
_SYNONYMS = (
    "rua r", "av avenida avenue ave avda avinguda", "st street saint sankt", "rd road", "ln lane",
    "dr drive doutor doctor doktor", "praca pc pca", "travessa tv trav", "largo lg lgo", "estrada estr",
    "bd boulevard blvd", "pl place plaza platz", "sq square", "calle c", "ul ulica", "santa sta", "santo sto",
    "улица ул", "professor prof", "engenheiro eng", "alameda al", "crescent cres", "court ct", "terrace ter",
)  # fmt: skip
_STANDS_FOR = {word: group.split()[0] for group in _SYNONYMS for word in group.split()}
_FILLERS = frozenset(["de", "da", "do", "das", "dos", "du", "des", "del", "la", "le", "the", "no", "nr", "nº", "num"])
_PLAIN_LETTERS = str.maketrans({"ø": "o", "ł": "l", "đ": "d", "æ": "ae", "œ": "oe", "ı": "i", "'": "", "’": ""})
_PART_ENDS = re.compile(r"[,;|()\n]|\s[-–—]\s")
_RANGE = re.compile(r"(\d{1,5})\s*[-–]\s*(\d{1,5})")
_WIDEST_RANGE = 20


class Word(NamedTuple):
    """A word as `spelt`, in plain small letters, and its `key`, which is empty for a filler such as "de".

    `part` counts the commas before it.
    """

    spelt: str
    key: str
    part: int


def split_words(text: str) -> list[Word]:
    plain = "".join(part for part in unicodedata.normalize("NFKD", text.casefold()) if not unicodedata.combining(part))
    plain = re.sub(r"\bn\.?\s?[o°]?\.?\s*(?=\d)", " ", plain.translate(_PLAIN_LETTERS))
    plain = re.sub(r"(?<=\d)(?:-(?=[a-z]\b)| (?=[a-z]\s*(?:,|$|-\s|\s\d{4})))", "", plain)
    plain = re.sub(r"(?:strasse|str)\b", " strasse", plain)
    return [
        Word(word, _key(word), number)
        for number, part in enumerate(_PART_ENDS.split(plain))
        for word in re.findall(r"[^\W_]+", part)
    ]


def words_of(text: str) -> list[str]:
    """The keys of the words: "R. das Flores, n.º 12-A" gives rua, flores, 12a."""
    return [word.key for word in split_words(text) if word.key]


@lru_cache(maxsize=10_000)
def key_of(text: str) -> str:
    return " ".join(words_of(text))


def _key(word: str) -> str:
    """ü loses its dots, so the ue that is typed for it loses its e."""
    return "" if word in _FILLERS else _STANDS_FOR.get(word) or re.sub(r"(?<=[aou])e|(?<=a)a", "", word)


def house_numbers(text: str) -> set[str]:
    """Every door that a tag such as "116;118", "116/118" or "2-6" names."""
    numbers = set()
    for part in re.split(r"[;,/]", text):
        if span := _RANGE.fullmatch(part.strip()):
            is_short = 0 < int(span[2]) - int(span[1]) <= _WIDEST_RANGE
            numbers |= {span[1], span[2], *map(str, range(int(span[1]), int(span[2]), 2) if is_short else ())}
        elif words := words_of(part):
            numbers.add(" ".join(words))
    return numbers


def has_digit(word: str) -> bool:
    return any(map(str.isdigit, word))


def _keys(text: str) -> frozenset[str]:
    return frozenset(key_of(name.replace("_", " ")) for name in text.split())


# Kinds of street that stand before its name, and those that follow it.
LEADING_KINDS = _keys(
    "rua avenida praca travessa largo estrada alameda calcada cais viela beco rampa passeio calle paseo camino carrer "
    "escadas campo patio terreiro rue chemin allee quai impasse route via viale corso piazza ulica улица"
)
STREET_KINDS = LEADING_KINDS | _keys("street road lane drive place square crescent court terrace way close strasse weg")
# A number after one of these is no house number.
UNITS = _keys(
    "unit floor flat gate dock door building block bay suite apt room warehouse hall loja andar piso sala armazem "
    "pavilhao fracao bloco lote esq esquerdo dto dt direito frente tras nave planta puerta local etage batiment bat "
    "halle tor gebaude stock rampe top"
)
FIRM_ENDINGS = _keys(
    "ltd limited plc llp llc inc corp co lda unipessoal sa sl gmbh ag kg ohg bv nv sarl sas srl spa ab"
)
COUNTRIES = _keys(
    "portugal spain espana france germany deutschland italy italia netherlands nederland holland belgium belgie "
    "belgique luxembourg austria osterreich switzerland schweiz suisse svizzera poland polska czechia cesko "
    "czech_republic slovakia slovensko hungary magyarorszag romania bulgaria greece croatia hrvatska slovenia "
    "slovenija denmark danmark sweden sverige norway norge finland suomi estonia eesti latvia latvija lithuania "
    "lietuva ireland eire england scotland wales northern_ireland great_britain united_kingdom uk united_states usa "
    "united_states_of_america canada mexico brazil brasil argentina chile colombia australia new_zealand india "
    "south_africa turkey turkiye ukraine украина україна россия"
)
