"""Columns that were not understood, but whose cells look as if they matter. Each becomes a question."""

from __future__ import annotations

import re
from collections.abc import Callable
from itertools import pairwise

from tdvrp.formats.cells import number_readings, quoted
from tdvrp.formats.grids.grid import column_letter
from tdvrp.formats.lexicon import is_one_of, mentions, words_of
from tdvrp.formats.rows.loads import amount_columns
from tdvrp.formats.rows.routes import ROUTE_COLUMNS, gives_routes
from tdvrp.formats.table.amounts import CUBIC_METRES, KILOGRAMS, is_counted
from tdvrp.formats.table.findings import listing
from tdvrp.formats.table.headers import UNITS
from tdvrp.formats.table.matching import side_of
from tdvrp.formats.table.table import Table
from tdvrp.formats.table.values import CLOCK_LIKE, looks_like, parse_date, split_unit

# Days of work lie close together, while birthdays and contracts do not.
_LONGEST_SPAN_OF_DAYS = 31
_LARGEST_LIKELY_AMOUNT = 30_000
_WHAT = {
    "date": "dates, so the rows may be for several days",
    "days": "weekdays, so the rows may be for several days",
    "type": "pickups and deliveries",
    "load": "amounts to collect",
    "volume": "volumes to collect",
    "deliver": "amounts to deliver",
    "usual_vehicle": "each stop's vehicle or driver",
}


def question_unused(table: Table) -> None:
    """Asks about each unused column that looks like hours, dates, weekdays, amounts, a kind of stop or a vehicle."""
    routes = [] if gives_routes(table) else [table.places[name] for name in ROUTE_COLUMNS if name in table]
    if not gives_routes(table):
        table.forget(*ROUTE_COLUMNS, "sequence")
    if table.options.ignore_rest:
        return
    spare = [place for place in table.spare_places() if table.sample(place) and not _is_harmless(table, place)]
    timed = _question_hours(table, spare)
    for place in (place for place in spare if place not in timed):
        name = "usual_vehicle" if place in routes and _varies(table, place) else _guess(table, place)
        is_open = name and name not in table.guesses and not table.is_given(name)
        if name and is_open and (name not in table or name == "type"):
            cause = f"Column {quoted(table.title_at(place))} may hold {_WHAT[name]}."
            letter = column_letter(place)
            other = f" For today's routes, in the order of the rows, use --column vehicle={letter}." * (
                name == "usual_vehicle"
            )
            _ask(table, cause, {name: place}, other)


def _ask(table: Table, cause: str, guesses: dict[str, int], other: str = "") -> None:
    flags = " ".join(f"--column {name}={column_letter(place)}" for name, place in guesses.items())
    table.findings.ask("columns", cause, f"If so, use {flags}.{other} If not, use --ignore-rest.")
    table.guesses |= guesses


def _is_harmless(table: Table, place: int) -> bool:
    """A record of the past, or the end of an order that the vans do not go to."""
    title = table.titles[place]
    is_ordering = mentions(title, "order") and bool({"date", "time", "day", "datum"}.intersection(words_of(title)))
    has_window_end = mentions(title, "starts", "ends", "window")
    own_sides = {side_of(table.title(name)) for name in ("lat", "position", "address", "street") if name in table}
    is_other_end = (
        side_of(title) not in own_sides | {None} and bool(own_sides - {None}) and not table.holds(place, "number")
    )
    return mentions(title, "records") or (is_ordering and not has_window_end) or is_other_end


def _mostly(table: Table, place: int, test: Callable[[str], object]) -> bool:
    sample = table.sample(place)
    return sum(bool(test(text)) for text in sample) * 2 > len(sample)


def _varies(table: Table, place: int) -> bool:
    return len({table.cell(row, place) for row in table.rows} - {""}) > 1


def guess_times(table: Table, spare: list[int], missing: list[str]) -> dict[str, int]:
    """Which of the spare columns could be the missing columns of hours."""
    if "open" in missing and "close" in missing and (spans := _spans(table, spare)):
        return dict(zip(("hours", "hours2"), spans, strict=False))
    timed = [place for place in spare if _mostly(table, place, CLOCK_LIKE.search) and table.holds(place, "time")]
    return dict(zip(missing, timed, strict=False))


def _spans(table: Table, spare: list[int]) -> list[int]:
    def holds_spans(place: int) -> bool:
        title = table.titles[place]
        is_other = mentions(title, "no_amount") and not mentions(title, "window", "time")
        is_timed = _mostly(table, place, CLOCK_LIKE.search) or (
            _mostly(table, place, _is_span_of_hours) and not is_other
        )
        return (
            is_timed
            and table.holds(place, "hours")
            and not _mostly(table, place, lambda text: looks_like("time", text))
        )

    return list(filter(holds_spans, spare))


def _is_span_of_hours(text: str) -> bool:
    """True of "8-12", but not of a range of house numbers or of staff."""
    span = re.search(r"(?<![\d-])(\d\d?) ?[-–] ?(\d\d?)(?![\d-])", text)
    return bool(span) and 5 <= int(span[1]) <= 20 and int(span[2]) <= 24  # type: ignore[index]


def _question_hours(table: Table, spare: list[int]) -> list[int]:
    missing = [name for name in ("open", "close") if name not in table and not table.is_given(name)]
    if missing and "hours" not in table and not table.is_given("hours"):
        guesses = guess_times(table, spare, missing)
    elif any(name in table or table.is_given(name) for name in ("hours2", "open2")) or table.is_given("hours"):
        guesses = {}
    else:
        guesses = dict(
            zip(["hours2"], (one for one in _spans(table, spare) if not _repeats_hours(table, one)), strict=False)
        )
    if guesses:
        titles = listing([quoted(table.title_at(place)) for place in guesses.values()])
        _ask(table, f"The times under {titles} may be opening hours.", guesses)
    return list(guesses.values())


def _repeats_hours(table: Table, place: int) -> bool:
    """Exports often give the hours twice: in two columns, and again in one."""
    return "open" in table and all(table.text(row, "open")[-4:] in table.cell(row, place) for row in table.rows)


def _guess(table: Table, place: int) -> str | None:
    sample = table.sample(place)
    if _mostly(table, place, lambda text: not text.isdigit() and looks_like("date", text)):
        has_dates = any(name in table and table.holds(table.places[name], "date") for name in ("date", "open"))
        return "date" if not has_dates and _are_days_of_work(table, place) else None
    if _mostly(table, place, lambda text: looks_like("days", text)):
        # Codes of states and countries, such as MA and SA, can pass for weekdays.
        are_days = all(looks_like("days", text) for text in sample) and not all(
            len(text) == 2 and text.isupper() for text in sample
        )
        return "days" if are_days and _varies(table, place) and "date" not in table else None
    if any(map(_is_delivery, sample)) and _mostly(table, place, lambda text: _is_delivery(text) or _is_pickup(text)):
        is_settled = table.options.goods or any(map(_is_delivery, table.texts("type").values())) or "deliver" in table
        is_mixed = any(map(_is_pickup, sample)) or any(len(text) > 1 for text in sample)
        return "type" if is_mixed and not is_settled else None
    if _mostly(
        table,
        place,
        lambda text: len(words_of(text)) == 2 and is_one_of(words_of(text)[0], "vehicle") and re.search(r"\d", text),
    ):
        return "usual_vehicle" if _varies(table, place) and not gives_routes(table) else None
    return _guess_amount(table, place) if all(looks_like("number", text) for text in sample) else None


def _is_delivery(text: str) -> bool:
    return text == "D" or (is_one_of(text, "delivery") and text.lower() != "delivered")


def _is_pickup(text: str) -> bool:
    return text == "P" or is_one_of(text, "pickup")


def _are_days_of_work(table: Table, place: int) -> bool:
    texts = {table.cell(row, place) for row in table.rows}
    readings = [parse_date(text).dates for text in texts if looks_like("date", text)]
    days = min(({dates[order] for dates in readings} for order in (0, -1)), key=lambda own: max(own) - min(own))
    return len(days) > 1 and ((max(days) - min(days)).days <= _LONGEST_SPAN_OF_DAYS or len(table.rows) >= 5 * len(days))


def _guess_amount(table: Table, place: int) -> str | None:
    title, cells = table.titles[place], [split_unit(text) for text in table.sample(place)]
    numbers = [max(number_readings(text).values()) for text, _ in cells]
    units = {UNITS.get(word) for word in (*words_of(title)[1:], *(word for _, word in cells))}
    is_weight = mentions(title, "weight") or not units.isdisjoint(KILOGRAMS)
    if min(numbers) < 0 or not any(numbers) or mentions(title, "most"):
        return None
    if is_weight and (mentions(title, "delivery") or {"return", "returns", "empties"}.intersection(words_of(title))):
        return "deliver"
    if is_weight and "load" not in table and "deliver" not in table and "unit_weight" not in table:
        return "load"
    if amount_columns(table) or units - {None, *CUBIC_METRES}:
        return None
    if not units.isdisjoint(CUBIC_METRES):
        return "volume"
    is_row_number = len(numbers) > 1 and all(b - a == 1 for a, b in pairwise(numbers))
    is_code = max(numbers) > _LARGEST_LIKELY_AMOUNT or any(re.match(r"0\d|[€£$]", text) for text in table.sample(place))
    is_other = mentions(title, "no_amount") or table.vocabulary.meanings(title) or set(numbers) <= {0, 1} or not title
    is_fine = any(round(number, 3) != number for number in numbers)
    return "load" if is_counted(title) or not (is_row_number or is_code or is_other or is_fine) else None
