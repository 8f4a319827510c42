"""Remarks for the user about what was assumed or found."""

from __future__ import annotations

from typing import Self


class Note(str):
    """A remark as it is shown. Code that must tell notes apart reads `kind`, never the words."""

    kind: str

    def __new__(cls, text: str, kind: str = "") -> Self:
        note = super().__new__(cls, text)
        note.kind = kind
        return note


def kind_of(note: str) -> str:
    """Empty for plain text, which no code tells apart."""
    return note.kind if isinstance(note, Note) else ""
