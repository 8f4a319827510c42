"""The rows among the suppliers that are something else: the depot, and remarks."""

from __future__ import annotations

import re

from tdvrp.formats.cells import quoted
from tdvrp.formats.table.findings import rows_named
from tdvrp.formats.table.headers import words_of
from tdvrp.formats.table.positions import ADDRESS_COLUMNS
from tdvrp.formats.table.table import Table
from tdvrp.formats.table.values import parse_flag
from tdvrp.formats.table.vocabulary import DEPOT_WORDS

_DEPOT_WORDS = frozenset(DEPOT_WORDS.split())
_BESIDE_DEPOT = {"main", "central", "our", "the", "principal", "0", "1", "00", "01"}


def marked_depots(table: Table) -> list[int]:
    kinds = {row: set(words) for row, words in table.read("type", words_of).items()}
    flagged = [row for row, is_depot in table.read("is_depot", parse_flag).items() if is_depot]
    if marked := flagged or [row for row, words in kinds.items() if words & {"depot", "deposito"}]:
        return marked
    if table.options.depot_row:
        return []
    # A supplier can be a warehouse too, so these count only in a lone row with nothing to collect.
    hints = {
        "type": [row for row, words in kinds.items() if words & {*_DEPOT_WORDS, "start", "origin"} or words == {"d"}]
    }
    for name in ("id", "name"):
        hints[name] = [row for row, text in table.texts(name).items() if _is_called_depot(text)]
    for name, rows in hints.items():
        places = {tuple(table.text(row, column) for column in ("lat", "x", "position", "address")) for row in rows}
        if len(places) == 1 and not any(re.search("[1-9]", table.text(row, "load")) for row in rows):
            table.note(f"Row {rows[0] + 1}, {quoted(table.text(rows[0], name))}, was taken as the depot.")
            return rows
    return []


def _is_called_depot(text: str) -> bool:
    """True of "Depot" and "Main depot", but not of "Tyre Depot Leeds"."""
    words = set(words_of(text)) if len(text) < 20 else set()
    return bool(words & _DEPOT_WORDS) and words - _DEPOT_WORDS <= _BESIDE_DEPOT


def set_aside_remarks(table: Table) -> None:
    """A lone cell under the list, or between its parts, is a remark; unless it could be a supplier left unfinished."""
    full = [row for row in table.rows if sum(map(bool, table.cells[row])) > 1]
    if not full:
        return
    places = {table.places.get(name) for name in (*ADDRESS_COLUMNS, "position")}
    remarks = []
    for row in sorted(set(table.rows).difference(full)):
        place, text = next((place, text) for place, text in enumerate(table.cells[row]) if text)
        is_apart = row > full[-1] and any(above not in table.cells for above in range(full[-1], row))
        is_prose = " " in text and place != table.places.get("name") and place not in places
        holds_a_position = re.search(r"\d[.,]\d{3}\D.*\d[.,]\d{3}", text[:500])
        if (is_prose or (is_apart and place not in places) or text.endswith(":")) and not holds_a_position:
            remarks.append(row)
    if remarks:
        table.rows = sorted(set(table.rows).difference(remarks))
        first = next(filter(None, table.cells[remarks[0]]))
        table.note(f"Left out as remarks, such as {quoted(first)}: {table.within}{rows_named(remarks)}.")
