"""Answers given in the preview, kept for the next sheet with the same headers."""

from __future__ import annotations

import hashlib
import json
from dataclasses import replace

from gui.session.preferences import settings
from tdvrp.formats.table.options import CHOICES, ReadOptions
from tdvrp.formats.table.table import Table

_KEPT = ("columns", "encoding", *CHOICES)


def remember(table: Table, options: ReadOptions) -> None:
    if table.header.exists:
        answers = {name: value for name in _KEPT if (value := getattr(options, name))}
        settings().setValue(_key(table), json.dumps(answers))


def recall(table: Table, options: ReadOptions) -> ReadOptions | None:
    """A sheet with no headers has nothing to be recognised by."""
    try:
        answers = json.loads(str(settings().value(_key(table), "{}")))
        return replace(options, **answers) if answers and table.header.exists else None
    except (TypeError, ValueError):  # the preferences file was edited by hand
        return None


def _key(table: Table) -> str:
    # Accents are left out, since they change with the encoding, which is one of the answers.
    headers = "\n".join(table.titles).rstrip().encode("ascii", "ignore").lower()
    return f"sheets/{hashlib.sha256(headers).hexdigest()[:24]}"
