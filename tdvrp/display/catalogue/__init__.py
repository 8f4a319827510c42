"""The words for every message's code, in a file for each subject.

An entry has the shape of one in a gettext catalogue: the code is its context, and the wording is a Python brace
format, or a singular and a plural between which the value `count` chooses. `message.FORMS` says how values are shown.
"""

from __future__ import annotations

from tdvrp.display.catalogue import analysis, reasons, replanning, roads, search, violations, window, words

SUBJECTS = (analysis, reasons, replanning, roads, search, violations, window, words)
WORDING: dict[str, str | tuple[str, str]] = {
    code: wording for subject in SUBJECTS for code, wording in subject.WORDING.items()
}


def wording_of(code: str, count: int | None, *, in_window: bool) -> str:
    """Every wording is fetched here, so this is where a translation would be looked up."""
    wording = window.INSTEAD[code] if in_window and code in window.INSTEAD else WORDING[code]
    return wording if isinstance(wording, str) else wording[count != 1]
