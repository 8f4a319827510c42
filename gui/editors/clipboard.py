"""Blocks of cells as Excel puts them on the clipboard."""

from __future__ import annotations

import re
from collections.abc import Iterable

from tdvrp.formats.formula_guard import guarded, unguarded

# Excel quotes a cell that holds a tab or a line break; quotes around plain words belong to the text.
_CELL = re.compile(r'(?:"((?=[^"]*?(?:[\t\n]|""))(?:[^"]|"")*)"|([^\t\n]*))(\t|\n)')
_NEGATIVE_NUMBER = re.compile(r"-[0-9.,]+")


def block_text(rows: Iterable[Iterable[str]]) -> str:
    return "".join("\t".join(map(_written, row)) + "\n" for row in rows)


def read_block(text: str) -> list[list[str]]:
    text = text.replace("\r\n", "\n").replace("\r", "\n").removesuffix("\n")
    rows: list[list[str]] = [[]]
    for quoted, plain, end in _CELL.findall(text + "\n"):
        rows[-1].append(unguarded((quoted.replace('""', '"') or plain).strip()))
        if end == "\n":
            rows.append([])
    return rows[:-1]


def _written(cell: str) -> str:
    if not _NEGATIVE_NUMBER.fullmatch(cell):
        cell = guarded(cell)
    return '"' + cell.replace('"', '""') + '"' if "\t" in cell or "\n" in cell or cell.startswith('"') else cell
