"""The apostrophe that stops a spreadsheet from running text such as "=1+1", and taking it off again."""

from __future__ import annotations

import re

# Text that has such an apostrophe of its own gets a second, so that reading takes off only what writing put on.
_FORMULA = re.compile(r"""['" ]*[=+@＝＋－＠-]""")


def guarded(text: str) -> str:
    return f"'{text}" if _FORMULA.match(text) else text


def unguarded(text: str) -> str:
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text
