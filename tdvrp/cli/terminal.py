"""Printing that survives users' text, legacy code pages and closed pipes."""

from __future__ import annotations

import codecs
import contextlib
import errno
import io
import os
import re
import sys
import unicodedata
from collections.abc import Iterable, Sequence
from typing import TextIO

from tdvrp.errors import OutputError
from tdvrp.storage.json_text import json_bytes

# A name must not be able to move the cursor, set the window's title or reverse the figures after it.
_CONTROLS = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]")
_PLAIN_SIGNS = {"–": "-", "—": "-", "−": "-", "·": "|", "×": "x", "→": ">", "’": "'", "“": '"', "”": '"'}


def prepare_streams() -> None:
    codecs.register_error("tdvrp-nearest", _nearest_letters)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="tdvrp-nearest")


def say(text: str = "") -> None:
    """A result, on standard output."""
    try:
        _print(text, sys.stdout)
    except OSError as error:
        # A reader such as `head` has seen enough; Windows reports that as EINVAL.
        if error.errno not in (errno.EPIPE, errno.EINVAL):
            raise OutputError(f"Standard output could not be written: {error.strerror}.") from error


def warn(text: str) -> None:
    """Progress, a note or an error, on standard error."""
    with contextlib.suppress(OSError):
        _print(text, sys.stderr)


def say_json(document: object) -> None:
    """Escapes whatever the stream or a terminal would change, so that a program reads the exact text."""
    is_utf8 = codecs.lookup(getattr(sys.stdout, "encoding", None) or "ascii").name == "utf-8"
    unsafe = _CONTROLS if is_utf8 else re.compile("[^\x00-\x7e]")
    say(unsafe.sub(lambda found: _escape(found[0]), json_bytes(document).decode().rstrip()))


def table(rows: Iterable[Sequence[str]], *, text_columns: int = 1) -> str:
    """Aligned columns: the first `text_columns` to the left, and figures to the right."""
    from rich.cells import cell_len

    cells = [[one_line(cell) for cell in row] for row in rows]
    widths = [max(map(cell_len, column)) for column in zip(*cells, strict=True)]

    def pad(cell: str, column: int) -> str:
        gap = " " * (widths[column] - cell_len(cell))
        return cell + gap if column < text_columns else gap + cell

    return "\n".join("  ".join(pad(cell, column) for column, cell in enumerate(row)).rstrip() for row in cells)


def one_line(text: str) -> str:
    return _CONTROLS.sub(" ", text).replace("\n", " ")


def _print(text: str, stream: TextIO | None) -> None:
    if stream is None:
        return
    try:
        print(_CONTROLS.sub(" ", text), file=stream, flush=True)
    except OSError:
        # Python flushes again on exit, and would complain then.
        with open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), stream.fileno())
        raise


def _escape(character: str) -> str:
    units = character.encode("utf-16-be").hex(" ", 2).split()
    return "".join(f"\\u{unit}" for unit in units)


def _nearest_letters(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    nearest = (
        _PLAIN_SIGNS.get(letter) or unicodedata.normalize("NFKD", letter).encode("ascii", "ignore").decode() or "?"
        for letter in error.object[error.start : error.end]
    )
    return "".join(nearest), error.end
