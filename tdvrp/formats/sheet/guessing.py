"""Columns that their headers do not explain. A guess is only ever offered, never used unasked."""

from __future__ import annotations

import re

from tdvrp.formats.cells import number_readings, quoted
from tdvrp.formats.grids.grid import column_letter
from tdvrp.formats.table.findings import listing
from tdvrp.formats.table.headers import words_of
from tdvrp.formats.table.positions import ADDRESS_COLUMNS, POSITION_COLUMNS
from tdvrp.formats.table.table import Table
from tdvrp.formats.table.vocabulary import DEPOT_WORDS

_CLOCK = re.compile(r"\d[:h]\d\d|^\d\d?h$|\d ?[ap]m", re.IGNORECASE)
_ADDRESS = re.compile(r"^\d+\w?,? \D+,|\D \d+\w?, ")
_PAST_EVENTS = "created updated modified order ordered timestamp actual eta arrival departure picked delivered date"


def has_places(table: Table) -> bool:
    """Whether the columns say where the suppliers are."""
    is_whole = any(all(name in table for name in way) for way in (("lat", "lon"), ("x", "y"), ("position",)))
    return is_whole or (any(name in table for name in ADDRESS_COLUMNS) and not any(n in table for n in ("lat", "lon")))


def question_columns(table: Table) -> None:
    """Asks if something that a plan needs is missing, and may be in a column that was not recognised."""
    if not has_places(table):
        _take_location_as_address(table)
    if not has_places(table):
        guesses = _guess_everything(table)
        cause = "No columns give a latitude and longitude, or an address."
        if not table.header.exists:
            cause = "The sheet has no header row to say what its columns are."
        _offer(table, cause, guesses if guesses.keys() & set(POSITION_COLUMNS) else {})
        return
    missing = [name for name in ("open", "close") if name not in table and name not in table.options.columns]
    if missing and "hours" not in table and "hours" not in table.options.columns:
        spare = [place for place in table.spare_places() if not _is_a_record(table.titles[place])]
        guesses = _guess_times(table, spare, missing)
        if guesses:
            titles = listing([quoted(table.title_at(place)) for place in guesses.values()])
            declined = " ".join(f"--column {name}=" for name in guesses)
            _offer(table, f"The times under {titles} may be opening hours.", guesses, f" If not, use {declined}")


def _take_location_as_address(table: Table) -> None:
    for place, title in enumerate(table.titles):
        is_location = words_of(title)[-1:] in (("location",), ("standort",), ("lieu",), ("ubicacion",), ("local",))
        if is_location and "address" not in table.options.columns and _mostly(table, place, _ADDRESS):
            table.forget(*(name for name, at in table.places.items() if at == place))
            table.places["address"] = place
            return


def _offer(table: Table, cause: str, guesses: dict[str, int], otherwise: str = "") -> None:
    flags = " ".join(f"--column {name}={column_letter(place)}" for name, place in guesses.items())
    remedy = f"If this is right, use {flags}." if guesses else "Name them like --column lat=C --column lon=D."
    table.findings.ask("columns", cause, remedy + otherwise)
    table.guesses = guesses


def _is_a_record(title: str) -> bool:
    return not set(words_of(title)).isdisjoint(_PAST_EVENTS.split())


def _guess_times(table: Table, spare: list[int], missing: list[str]) -> dict[str, int]:
    timed = [place for place in spare if _mostly(table, place, _CLOCK)]
    if (
        "open" in missing
        and "close" in missing
        and (spans := [place for place in timed if table.holds(place, "hours")])
    ):
        return {"hours": spans[0]}
    return dict(zip(missing, (place for place in timed if table.holds(place, "time")), strict=False))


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
    times = _guess_times(table, spare, [name for name in ("open", "close", "open2", "close2") if name not in table])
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
    return len(set(sample)) <= 2 and any("".join(words_of(text)) in DEPOT_WORDS.split() for text in sample)


def _is_unique(sample: list[str]) -> bool:
    return len(set(sample)) == len(sample)


def _mostly(table: Table, place: int, pattern: str | re.Pattern[str]) -> bool:
    sample = table.sample(place)
    return sum(bool(re.search(pattern, text)) for text in sample) * 2 > len(sample)
