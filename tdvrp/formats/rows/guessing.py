"""Columns that their headers do not explain. A guess from the cells alone is offered, never used unasked."""

from __future__ import annotations

import re

from tdvrp.formats.cells import number_readings
from tdvrp.formats.grids.grid import column_letter
from tdvrp.formats.lexicon import is_one_of, key_of, mentions, words_of
from tdvrp.formats.rows.routes import ROUTE_COLUMNS
from tdvrp.formats.rows.unused import guess_times
from tdvrp.formats.table.positions import ADDRESS_COLUMNS, POSITION_COLUMNS
from tdvrp.formats.table.table import Table

_ADDRESS = re.compile(r"^\d+\w?,? [^,]*[^\W\d]{2}[^,]*,|\D \d+\w?, ")


def has_places(table: Table) -> bool:
    """Whether the columns say where the suppliers are."""
    is_whole = any(all(name in table for name in way) for way in (("lat", "lon"), ("x", "y"), ("position",)))
    return is_whole or (any(name in table for name in ADDRESS_COLUMNS) and not any(n in table for n in ("lat", "lon")))


def settle_columns(table: Table) -> None:
    """Corrects the matches that the cells, or the columns beside them, speak against."""
    if not has_places(table):
        _take_location_as_address(table)
    for name in ("address", "name"):
        is_pair = (
            name in table
            and _mostly(table, table.places[name], r"\d\.\d{3}")
            and table.holds(table.places[name], "position")
        )
        if is_pair and not table.is_given(name) and not any(map(table.texts, POSITION_COLUMNS)):
            table.take("position", table.places[name])
    street = table.places.get("street", table.places.get("address", -2))
    for place in (street + 1, street - 1) if "house_number" not in table and not table.is_given("house_number") else ():
        is_number = (
            0 <= place < table.width
            and is_one_of(table.titles[place], "number")
            and not is_one_of(table.titles[place], "quantity")
        )
        is_free = place not in table.places.values() or (table.places.get("id") == place and not table.is_given("id"))
        # Before the street, a number that never repeats is the row's own.
        if (
            is_number
            and is_free
            and (place > street or not _is_unique(table.sample(place)))
            and not _mostly(table, street, r"\d")
        ):
            table.take("house_number", place)
            break
    if "sequence" not in table and any(name in table for name in ROUTE_COLUMNS):
        _take_stop_as_sequence(table)
    if "id" not in table and "name" in table and not table.is_given("id"):
        # A shop's export has the order's number under "Name", beside the name to ship to.
        named = (place for place in table.spare_places() if key_of(table.titles[place]) == "name")
        for place in (place for place in named if _mostly(table, place, r"^#?[\w-]*\d+$")):
            table.take("id", place)
            break


def question_places(table: Table) -> None:
    """Asks which columns say where the suppliers are, with a guess if the cells allow one."""
    guesses = _guess_everything(table)
    cause = "No columns give a latitude and longitude, or an address."
    if not table.header.exists:
        cause = "The sheet has no header row to say what its columns are."
    guesses = guesses if guesses.keys() & {*POSITION_COLUMNS, "address"} else {}
    flags = " ".join(f"--column {name}={column_letter(place)}" for name, place in guesses.items())
    remedy = "Name them like --column lat=C --column lon=D, or --column address=B."
    table.findings.ask("columns", cause, f"If this is right, use {flags}." if guesses else remedy)
    table.guesses = guesses


def _take_stop_as_sequence(table: Table) -> None:
    """Beside a route, a "Stop" that counts from 1 is neither an id nor a name."""
    for name in (name for name in ("id", "name") if name in table and not table.is_given(name)):
        title, place = table.title(name), table.places[name]
        could_be = {one.column.name for one in table.vocabulary.meanings(title)}
        if "sequence" in could_be and "1" in table.sample(place) and not mentions(title, "order"):
            table.take("sequence", place)
            return


def _take_location_as_address(table: Table) -> None:
    for place, title in enumerate(table.titles):
        is_location = words_of(title)[-1:] in (("location",), ("standort",), ("lieu",), ("ubicacion",), ("local",))
        if is_location and "address" not in table.options.columns and _mostly(table, place, _ADDRESS):
            table.take("address", place)
            return


def _guess_everything(table: Table) -> dict[str, int]:
    spare = [place for place in table.spare_places() if table.sample(place)]
    guesses: dict[str, int] = {}

    def take(names: list[str], places: list[int]) -> None:
        for name, place in zip([name for name in names if name not in table], places, strict=False):
            guesses[name] = place
            spare.remove(place)

    take(["lat", "lon"], [p for p in spare if _mostly(table, p, r"[.,]\d{3}") and table.holds(p, "degrees")])
    if not guesses:
        take(["position"], [place for place in spare if table.holds(place, "position")])
    times = guess_times(table, spare, [name for name in ("open", "close", "open2", "close2") if name not in table])
    take(list(times), list(times.values()))
    take(["type"], [p for p in spare if _marks_depot(table.sample(p))])
    firsts = [p for p in spare[:1] if p == 0 and not _mostly(table, p, " ") and _is_unique(table.sample(p))]
    take(["id"], firsts)
    take(["address"], [place for place in spare if _mostly(table, place, _ADDRESS)])
    take(["name"], [place for place in spare if _mostly(table, place, r"[^\W\d]{2}")])
    take(["load"], [place for place in spare if all(map(number_readings, table.sample(place)))])
    take(["service"], [place for place in spare if _mostly(table, place, r"^[1-9]?[05]$")])
    return dict(sorted(guesses.items(), key=lambda guess: guess[1]))


def _marks_depot(sample: list[str]) -> bool:
    return len(set(sample)) <= 2 and any(is_one_of(text, "depot") for text in sample)


def _is_unique(sample: list[str]) -> bool:
    return len(set(sample)) == len(sample)


def _mostly(table: Table, place: int, pattern: str | re.Pattern[str]) -> bool:
    sample = table.sample(place)
    return sum(bool(re.search(pattern, text)) for text in sample) * 2 > len(sample)
