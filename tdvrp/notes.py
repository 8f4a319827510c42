"""Remarks for the user about what was assumed or found."""

from __future__ import annotations

from typing import Self


class Note(str):
    """A remark as it is shown. Code that must tell notes apart reads `kind`, never the words.

    `flag_advice` follows the text, and is for the command line alone.
    """

    kind: str
    bare: str

    def __new__(cls, text: str, kind: str = "", flag_advice: str = "") -> Self:
        note = super().__new__(cls, f"{text} {flag_advice}" if flag_advice else text)
        note.kind, note.bare = kind, text
        return note


def without_flag_advice(note: str, instead: str = "") -> str:
    """The note for the window, which has its own way to settle what a flag would."""
    if not isinstance(note, Note) or note.bare == note:
        return note
    return Note(f"{note.bare} {instead}".strip(), note.kind)


def kind_of(note: str) -> str:
    """Empty for plain text, which no code tells apart."""
    return note.kind if isinstance(note, Note) else ""
