"""What a reading has to say for itself. Everything is gathered, so that the user hears it all at once."""

from __future__ import annotations

import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, fields

from tdvrp.errors import Fault, InputError
from tdvrp.importing.options import CHOICES, flag
from tdvrp.notes import Note


@dataclass(frozen=True, kw_only=True)
class Question(Fault):
    """The file can be read in more than one way. The field `option` of `ReadOptions` settles it.

    `about` holds the sheet and the column that it is about, counted from 0; -1 for a whole sheet.
    """

    option: str
    about: tuple[tuple[int, int], ...] = ()


@dataclass(frozen=True, kw_only=True)
class CellFault(Fault):
    """A fault in one cell. `index` counts the sheets, `line` the table's rows and `place` the columns, from 0.

    `bare_remedy` is the remedy without the flag that it may offer.
    """

    index: int
    line: int
    place: int
    bare_remedy: str


@dataclass
class Findings:
    faults: list[Fault] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def note(self, text: str, kind: str = "", *, flag_advice: str = "") -> None:
        if (note := Note(text, kind, flag_advice)) not in self.notes:
            self.notes.append(note)

    def asks(self, option: str) -> bool:
        return any(isinstance(fault, Question) and fault.option == option for fault in self.faults)

    def ask(
        self,
        option: str,
        cause: str,
        remedy: str = "",
        *,
        choices: Iterable[str] = (),
        about: Iterable[tuple[int, int]] = (),
    ) -> None:
        remedy = remedy or f"Say which with {flag(option)} {'|'.join(choices or CHOICES[option])}."
        if (question := Question(option=option, cause=cause, remedy=remedy, about=tuple(about))) not in self.faults:
            self.faults.append(question)


def listing(items: Sequence[object], most: int = 8) -> str:
    """ "1, 2 and 3", or "1, 2 and 40 more"."""
    words = [str(item) for item in items[:most]] + [f"{len(items) - most:,} more"] * (len(items) > most)
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def rows_named(indexes: Sequence[int]) -> str:
    return f"row{'s' * (len(indexes) > 1)} {listing([index + 1 for index in indexes])}"


def as_error(faults: Iterable[Fault], path: str | os.PathLike[str] | None = None) -> InputError:
    """With only what every fault has, since callers print its fields."""
    return InputError(
        (Fault(**{one.name: getattr(fault, one.name) for one in fields(Fault)}) for fault in faults), path
    )
