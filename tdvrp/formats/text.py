"""A file's bytes, and the text in them whatever saved it."""

from __future__ import annotations

import codecs
import os
import re
import unicodedata
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from tdvrp.errors import bad_input

LARGEST_FILE = 200_000_000

# UTF-32's little-endian mark starts with UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19]")
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_WORD = re.compile(rb"[0-9A-Za-z@\[-`{-~\x80-\xff]+")
_SIGNS = "€£°ºª²³–—‘’“”„«»…·×§®™©´\xa0"
_WESTERN = ("áàâãçéêíóôõúü", "àâçéèêëîïôùûüœ", "äöüßé", "áéíñóúüçàèò¿¡", "àèéìòù", "åäöé", "æøåé")
_CENTRAL = ("ąćęłńóśźż", "áčďéěíňóřšťúůýžäľô", "áéíóöőúüű", "ăâîşţ", "čćđšž")
_ALPHABETS = {
    "cp1252": _WESTERN,
    "cp1250": _CENTRAL,
    "cp1254": ("çğıİöşüâ",),
    "mac_roman": _WESTERN,
    "cp850": _WESTERN,
    "iso8859_2": _CENTRAL,
    "cp1257": ("ąčęėįšųūž", "āčēģīķļņšūž"),
}
# The commonest letters of each script, which make up about three quarters of its text.
_SCRIPTS = {
    "cp1251": "оеаинтсрвлкмі",
    "cp1253": "αοιετσνηρπκςάίέό",
    "cp1255": "יוהלמארתבנש",
    "cp1256": "اليمونرةبتدع",
    "koi8_r": "оеаинтсрвлкм",
    "cp866": "оеаинтсрвлкм",
    "cp874": "านรอกเงมยลวัี่้ิทดส",
}
# The byte pairs that each standard sets aside for its everyday characters.
_EVERYDAY_PAIRS = {
    "cp949": ((0xB0A1, 0xC8FE),),
    "cp932": ((0x8140, 0x8396), (0x889F, 0x9872)),
    "gb18030": ((0xA1A1, 0xA3FE), (0xB0A1, 0xD7F9)),
    "cp950": ((0xA140, 0xC67E),),
    "euc_jp": ((0xA1A1, 0xA5F6), (0xB0A1, 0xCFD3)),
}


class Decoded(NamedTuple):
    """`guessed` says that the file does not mark its encoding, and that it is not UTF-8."""

    text: str
    encoding: str
    guessed: bool


def read_bytes(path: str | os.PathLike[str]) -> bytes:
    try:
        if Path(path).is_dir():
            raise bad_input("This is a folder.", "Choose a file in it.", path=path)
        with open(path, "rb") as file:
            size = os.fstat(file.fileno()).st_size  # 0 for a pipe
            too_large = size > LARGEST_FILE
            if too_large and b'"format": "tdvrp-project"' in file.peek(64)[:64]:
                return file.read()  # a project holds its road table, which may be far larger than any sheet
            data = b"" if too_large else file.read(size or LARGEST_FILE + 1)
    except (FileNotFoundError, NotADirectoryError) as error:
        raise bad_input("There is no such file.", "Check its name and folder.", path=path) from error
    except PermissionError as error:
        remedy = "Close it in other programs, or copy it to a folder of your own."
        raise bad_input("The file may not be read.", remedy, path=path) from error
    except OSError as error:
        raise bad_input(f"The file could not be read: {error.strerror}.", "Try a copy of it.", path=path) from error
    if too_large or len(data) > LARGEST_FILE:
        cause = f"The file is larger than the limit of {LARGEST_FILE // 10**6} MB."
        raise bad_input(cause, "Save only one day's work in it.", path=path)
    return data


def decode(data: bytes, encoding: str | None = None) -> Decoded:
    """A byte-order mark outranks `encoding`, which outranks a guess."""
    named = next((name for mark, name in _MARKS if data.startswith(mark)), None) or encoding or _unmarked_utf16(data)
    try:
        decoded = Decoded(data.decode(named or "utf-8"), named or "utf-8", guessed=False)
    except UnicodeError as error:
        if named and not data.startswith(codecs.BOM_UTF8):
            remedy = "Name another encoding with --encoding." if named == encoding else "Save it again."
            raise bad_input(f"The file is not whole text in the encoding {named}.", remedy) from error
        decoded = _decode_legacy(data.removeprefix(codecs.BOM_UTF8))
    except (LookupError, ValueError) as error:
        raise bad_input(f'There is no encoding "{encoding}".', "Use a name such as utf-8 or cp1252.") from error
    text = decoded.text.replace("\ufeff", "").rstrip("\x00\x1a")
    if len(_CONTROL.findall(text, 0, 2000)) > min(len(text), 2000) / 50:
        raise bad_input("The file is neither text nor a spreadsheet.", "Save the list as xlsx or CSV.")
    return decoded._replace(text=text)


def _unmarked_utf16(data: bytes) -> str | None:
    start = data[:2000]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 5 > min(even, odd) * 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _decode_legacy(data: bytes) -> Decoded:
    text = data.decode("utf-8", "surrogateescape")
    strays = len(_STRAY_BYTE.findall(text))
    if len(text) - len(text.encode("ascii", "ignore")) >= 3 * strays:
        # UTF-8, but for a few letters typed in with another editor.
        text = _STRAY_BYTE.sub(
            lambda stray: stray[0].encode("utf-8", "surrogateescape").decode("cp1252", "replace"), text
        )
        return Decoded(text, "utf-8", guessed=True)
    # Rows that another program added to a UTF-8 file may be the only ones in a code page.
    lines = data.splitlines(keepends=True)
    legacy = [line for line in lines if not _is_utf8(line)]
    is_mixed = sum(not line.isascii() for line in lines) >= len(legacy) * 1.25
    words = [word for word in _WORD.findall(b"".join(legacy)[:50_000]) if not word.isascii()]
    encoding = _likeliest_code_page(list(dict.fromkeys(words))[:300])
    if is_mixed:
        text = "".join(line.decode("utf-8" if _is_utf8(line) else encoding, "replace") for line in lines)
    else:
        text = data.decode(encoding, "replace")
    return Decoded(text, encoding, guessed=True)


def _is_utf8(line: bytes) -> bool:
    try:
        line.decode("utf-8")
    except UnicodeDecodeError:
        return False
    return True


def _likeliest_code_page(words: list[bytes]) -> str:
    """General detectors judge prose, and misjudge a few names among numbers; so only those names are judged here."""
    scores = {}
    for encoding in (*_ALPHABETS, *_SCRIPTS, *_EVERYDAY_PAIRS):
        try:
            texts = [word.decode(encoding) for word in words]
        except UnicodeDecodeError:
            continue
        if encoding in _ALPHABETS:
            scores[encoding] = _latin_score(texts, _ALPHABETS[encoding]) + 0.02 * (encoding == "cp1252")
        elif encoding in _SCRIPTS:
            scores[encoding] = _script_score(texts, _SCRIPTS[encoding])
        else:
            scores[encoding] = _ideograph_score(texts, encoding)
    best = max(scores, key=scores.__getitem__)
    if scores[best] < 0.5:
        from charset_normalizer import from_bytes

        if match := from_bytes(b" ".join(words), cp_isolation=list(scores)).best():
            return match.encoding
    return best


def _has_sound_case(word: str) -> bool:
    return not any(first.islower() and first != "ß" and then.isupper() for first, then in pairwise(word))


def _latin_score(words: list[str], alphabets: tuple[str, ...]) -> float:
    def fits(word: str, letters: str) -> bool:
        word = re.sub("[’´–—\xa0]", " ", word).strip(_SIGNS + "0123456789")
        marked = [letter for letter in word if not letter.isascii()]
        is_spelled = all(letter in letters or letter.lower() in letters for letter in marked)
        return is_spelled and len(marked) <= max(1, len(word) * 0.75) and (not marked or _has_sound_case(word))

    def share(letters: str) -> float:
        return sum(fits(word, letters) for word in words) / max(len(words), 1)

    # Names come from several languages, but mostly from one.
    return 0.9 * share("".join(alphabets)) + 0.1 * max(map(share, alphabets))


def _script_score(words: list[str], common: str) -> float:
    sound = [word for word in words if _has_sound_case(word) and not re.search("[A-Za-z]|ς.|[ךםןףץ].", word)]
    letters = [letter for word in words for letter in word if not letter.isascii()]
    fitting = [letter for word in sound for letter in word.lower() if unicodedata.category(letter)[0] in "LM"]
    common_share = sum(letter in common for letter in fitting) / max(len(letters), 1)
    return 0.5 * len(fitting) / max(len(letters), 1) + 0.49 * min(common_share / 0.7, 1.0)


def _ideograph_score(words: list[str], encoding: str) -> float:
    characters = [character for word in words for character in word if not character.isascii()]
    codes = [int.from_bytes(character.encode(encoding, "replace"), "big") for character in characters]
    everyday = sum(
        any(low <= code <= high for low, high in _EVERYDAY_PAIRS[encoding])
        and (code & 0xFF > 0xA0 or "cp9" in encoding)
        for code in codes
    )
    among_latin = sum(bool(re.search("[a-z]", word)) for word in words) / max(len(words), 1)
    return 0.96 * everyday / max(len(codes), 1) - 0.3 * among_latin
