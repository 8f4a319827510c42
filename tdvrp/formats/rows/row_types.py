"""What each row is: a pickup, a delivery, a depot, a driver's home, or a remark."""

from __future__ import annotations

import re

from tdvrp.formats.cells import quoted
from tdvrp.formats.lexicon import is_one_of, key_of, keys, mentions, words_of
from tdvrp.formats.rows.loads import has_amount
from tdvrp.formats.table.findings import listing, rows_named
from tdvrp.formats.table.matching import PLACE_COLUMNS, side_of
from tdvrp.formats.table.options import ROW_TYPES
from tdvrp.formats.table.positions import ADDRESS_COLUMNS
from tdvrp.formats.table.table import Table
from tdvrp.formats.table.values import parse_flag

_BESIDE_DEPOT = {"main", "central", "our", "the", "principal", "0", "1", "00", "01"}


def read_types(table: Table) -> dict[int, str]:
    """Each row's type, of `ROW_TYPES`. The words that the user must explain are left in `table.unknown_types`."""
    texts = table.texts("type")
    by_word = _meanings(table, texts)
    types = {row: kind for row, text in texts.items() if (kind := by_word[text])}
    for name, kinds in (("is_pickup", ("delivery", "pickup")), ("is_delivery", ("pickup", "delivery"))):
        types = {row: kinds[is_so] for row, is_so in table.read(name, parse_flag).items()} | types
    types |= dict.fromkeys(_marked_depots(table, types), "depot")
    unknown = list(
        dict.fromkeys(text for row, text in texts.items() if row not in types and not is_one_of(text, "any_stop"))
    )
    # Among pickups and deliveries, another word must be one of them. Alone, such words are classes of the firm's own.
    is_directed = any(kind in ("pickup", "delivery") for kind in by_word.values())
    if unknown and is_directed and not table.options.goods:
        words = listing(list(map(quoted, unknown)))
        cause = f"Column {quoted(table.title('type'))} has {words}, which could be a pickup or a delivery."
        table.findings.ask(
            "types",
            cause,
            f"Say which with --type {quoted(unknown[0] + '=delivery')}; it takes {', '.join(ROW_TYPES)}.",
        )
        table.unknown_types = unknown
    usual = table.options.goods or ("delivery" if not is_directed and _goes_to_destinations(table) else "pickup")
    return {row: types.get(row, usual) for row in table.rows}


def _meanings(table: Table, texts: dict[int, str]) -> dict[str, str | None]:
    words = set(texts.values())
    has_letters = any(key_of(word) == "p" for word in words)
    has_depot = any(map(_says_depot, words))
    # "Home" beside "Business" is a kind of address, and those rows have goods.
    homes = [row for row, text in texts.items() if is_one_of(text, "home")]
    are_homes = not any(has_amount(table, row) for row in homes) and (
        has_depot or any(has_amount(table, row) for row in texts)
    )

    def meaning(word: str) -> str | None:
        if word.strip().casefold() in table.options.types:
            return table.options.types[word.strip().casefold()]
        if _says_depot(word):
            return "depot"
        if mentions(word, "pickup", "supplier") or key_of(word) in ("p", "pu"):
            return "pickup"
        is_letter = key_of(word) == "d" and (has_letters or has_depot)
        if mentions(word, "delivery") or is_letter or key_of(word) in ("del", "return", "returns"):
            return "delivery"
        return "home" if are_homes and is_one_of(word, "home") else None

    return {word: meaning(word) for word in words}


def _says_depot(word: str) -> bool:
    return not {"depot", "deposito"}.isdisjoint(words_of(word))


def _goes_to_destinations(table: Table) -> bool:
    """Whether the places are those that goods are shipped to, in a sheet with no other word on the matter."""
    title = next((table.title(name) for name in PLACE_COLUMNS if table.texts(name)), "")
    is_load_given = table.is_given("load") and not table.options.for_window
    is_collected = any(name in table and mentions(table.title(name), "pickup") for name in ("load", "date", "open"))
    if side_of(title) != "destination" or is_load_given or is_collected or "deliver" in table:
        return False
    table.note(f"The rows were read as deliveries, going by the column {quoted(title)}. If they are not, use --goods.")
    return True


def _marked_depots(table: Table, types: dict[int, str]) -> list[int]:
    flagged = [row for row, is_depot in table.read("is_depot", parse_flag).items() if is_depot]
    if flagged or "depot" in types.values() or table.options.depot_row:
        return flagged
    # A supplier can be a warehouse too, so these count only in a lone row with nothing to collect.
    words = {row: set(words_of(text)) for row, text in table.texts("type").items() if row not in types}
    hints = {"type": [row for row, own in words.items() if own & {*keys("depot"), "start", "origin"} or own == {"d"}]}
    for name in ("id", "name"):
        hints[name] = [row for row, text in table.texts(name).items() if _is_called_depot(text)]
    for name, rows in hints.items():
        places = {tuple(table.text(row, column) for column in ("lat", "x", "position", "address")) for row in rows}
        if len(places) == 1 and not any(has_amount(table, row) for row in rows):
            table.note(f"Row {rows[0] + 1}, {quoted(table.text(rows[0], name))}, was taken as the depot.")
            return rows
    return []


def _is_called_depot(text: str) -> bool:
    """True of "Depot" and "Main depot", but not of "Tyre Depot Leeds"."""
    words = set(words_of(text)) if len(text) < 20 else set()
    return bool(words & keys("depot")) and words - keys("depot") <= _BESIDE_DEPOT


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
