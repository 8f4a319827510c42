"""Answers given in the preview, kept for the next sheet with the same headers."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Sequence
from dataclasses import replace

from gui.session.preferences import settings
from tdvrp.formats.table.options import CHOICES, ReadOptions
from tdvrp.formats.table.table import Table

_KEPT = ("columns", "encoding", "types", "service_minutes", *CHOICES)


def remember(table: Table, options: ReadOptions) -> None:
    if table.header.exists:
        answers = {name: value for name in _KEPT if (value := getattr(options, name)) not in (None, {})}
        settings().setValue(_key(table.titles), json.dumps(answers))


def recall(table: Table, options: ReadOptions) -> ReadOptions | None:
    """A sheet with no headers has nothing to be recognised by."""
    try:
        answers = json.loads(str(settings().value(_key(table.titles), "{}")))
        return replace(options, **answers) if answers and table.header.exists else None
    except (AttributeError, TypeError, ValueError):  # the preferences file was edited by hand
        return None


def remember_columns(titles: Sequence[str], columns: dict[str, str]) -> None:
    """For a trip log or a list of legs."""
    settings().setValue(_key(titles, "lists"), json.dumps(columns))


def recall_columns(titles: Sequence[str]) -> dict[str, str]:
    try:
        return {
            name: str(header) for name, header in json.loads(str(settings().value(_key(titles, "lists"), "{}"))).items()
        }
    except (AttributeError, ValueError):  # the preferences file was edited by hand
        return {}


def _key(titles: Sequence[str], group: str = "sheets") -> str:
    # Accents are left out, since they change with the encoding, which is one of the answers.
    text = "\n".join(titles).rstrip()
    headers = text.encode("ascii", "ignore").lower()
    if len(headers) * 2 < len(text):
        headers = text.encode("utf-8", "replace")  # in another script, that would leave nothing
    return f"{group}/{hashlib.sha256(headers).hexdigest()[:24]}"
