"""Layouts that the user has confirmed, kept for the next file with the same headers."""

from __future__ import annotations

import contextlib
import hashlib
import json
from collections.abc import Sequence
from dataclasses import replace

from gui.session.preferences import settings
from tdvrp.errors import InputError
from tdvrp.importing.mapping import Mapping
from tdvrp.importing.mapping_file import decode_mapping, encode_mapping
from tdvrp.importing.options import ReadOptions
from tdvrp.importing.suggesting.given import likeness

_LAYOUTS = "layouts"
# With fewer headers in common, it is another firm's sheet and not a changed one.
_LEAST_LIKENESS = 0.7


def remember_layout(mapping: Mapping) -> None:
    """A sheet with no headers has nothing to be recognised by."""
    for sheet in (sheet for sheet in mapping.sheets if sheet.role == "sites" and any(sheet.titles)):
        settings().setValue(_key(sheet.titles, _LAYOUTS), encode_mapping(mapping).decode())


def recall_layout(headers: Sequence[Sequence[str]]) -> tuple[Mapping, bool]:
    """The mapping whose suppliers' sheet is most like one with these headers, and whether it has just those."""
    store, best, score = settings(), Mapping(), _LEAST_LIKENESS
    for key in (key for key in store.allKeys() if key.startswith(f"{_LAYOUTS}/")):
        with contextlib.suppress(InputError):  # the preferences file was edited by hand
            mapping = decode_mapping(str(store.value(key)).encode("utf-8", "replace"))
            sheets = (mapping.sheets[index] for index in mapping.having("sites"))
            if (own := max((likeness(one, titles) for one in sheets for titles in headers), default=0)) > score:
                best, score = mapping, own
    return best, score == 1


def recall_answers(titles: Sequence[str], options: ReadOptions) -> ReadOptions | None:
    """Those that earlier releases kept for a sheet, as flags."""
    try:
        answers = json.loads(str(settings().value(_key(titles, "sheets"), "{}")))
        return replace(options, **answers) if answers and any(titles) else None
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


def _key(titles: Sequence[str], group: str) -> str:
    # Accents are left out, since they change with the encoding, which is one of the answers.
    text = "\n".join(titles).rstrip()
    headers = text.encode("ascii", "ignore").lower()
    if len(headers) * 2 < len(text):
        headers = text.encode("utf-8", "replace")  # in another script, that would leave nothing
    return f"{group}/{hashlib.sha256(headers).hexdigest()[:24]}"
