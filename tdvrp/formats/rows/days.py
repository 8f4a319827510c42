"""One day's rows out of a sheet that holds several: a long register of dates, weekdays, or numbered days."""

from __future__ import annotations

import datetime
from collections.abc import Collection
from dataclasses import dataclass, field

from tdvrp.errors import InputError, bad_input
from tdvrp.formats.cells import quoted
from tdvrp.formats.grids.grid import Cell, cell_text
from tdvrp.formats.lexicon import is_one_of, mentions, words_of
from tdvrp.formats.table.findings import listing, rows_named
from tdvrp.formats.table.hours import date_meant, date_order
from tdvrp.formats.table.table import Table
from tdvrp.formats.table.values import DATE, Moment, hours_by_weekday, looks_like, parse_date, parse_flag
from tdvrp.formats.table.vocabulary import Column
from tdvrp.formats.weekdays import WEEK, WEEKDAYS, parse_days
from tdvrp.model.problem import MOST_SUPPLIERS

# Several lines may make one order, so a day can have more rows than suppliers.
MOST_DAY_ROWS = 7 * MOST_SUPPLIERS
_FEWEST_WEEKDAY_COLUMNS = 3
_HOURS = ("hours", "hours2", "hours3")


@dataclass
class Week:
    """Each row's weekdays, the date that was chosen, and the answers that `date` could be given."""

    days: dict[int, frozenset[int]] = field(default_factory=dict)
    date: datetime.date | None = None
    choices: tuple[str, ...] = ()
    cells: dict[str, dict[int, dict[int, str]]] = field(default_factory=dict)  # by column, row and weekday


def too_many_rows() -> InputError:
    cause = f"The sheet has more rows than the limit of {MOST_SUPPLIERS:,} suppliers."
    return bad_input(cause, "Split it by region or by day.")


def narrow_register(table: Table) -> tuple[str, ...]:
    """Reads the chosen day's rows of a long sheet, and gives its days. It stays unread if the user must choose."""
    rows, wanted = [*table.rows, *table.unread], table.options.date
    name = next((one for one in ("date", "open", "hours") if one in table and _has_dates(table, one)), None)
    name = name or next((one for one in ("days", "day_number") if one in table), None)
    if name is None or wanted == "all" or "from_date" in table or "by_date" in table:
        _read_only(table, rows)
        return ()
    cells = _raw_column(table, name, rows)
    days_of = _days_by_cell(name, set(cells))
    days = sorted(
        set().union(*days_of.values()), key=lambda day: WEEKDAYS.index(day) if name == "days" else (len(day), day)
    )
    if name == "days":
        weekday = _weekday(wanted)
        wanted = None if weekday is None else WEEKDAYS[weekday]
    elif name != "day_number":
        wanted = date_meant(wanted, [datetime.date.fromisoformat(day) for day in days])
    if len(days) < 2:
        _read_only(table, rows)
    elif wanted not in days:
        ending = f", not {quoted(wanted)}." if wanted else "; a plan is for one day."
        table.findings.ask("date", f"The rows are for {listing(days)}{ending}", choices=days[:7])
    else:
        kinds = _raw_column(table, "type", rows) if "type" in table else [""] * len(rows)
        depots = {kind for kind in set(kinds) if is_one_of(cell_text(kind), "depot")}
        own = {cell for cell, its_days in days_of.items() if wanted in its_days or not its_days}
        kept = [row for row, cell, kind in zip(rows, cells, kinds, strict=True) if cell in own or kind in depots]
        _read_only(table, kept)
        table.note(f"Only {wanted} was read. Left out as other days: {len(rows) - len(kept):,} rows.")
    return tuple(days)


def _read_only(table: Table, rows: list[int]) -> None:
    if len(rows) > MOST_DAY_ROWS:
        raise too_many_rows()
    table.read_only(rows)


def _has_dates(table: Table, name: str) -> bool:
    sample = table.sample(table.places[name])
    return bool(sample) and (name == "date" or sum(bool(DATE.match(text.lower())) for text in sample) * 2 > len(sample))


def _raw_column(table: Table, name: str, rows: list[int]) -> list[Cell]:
    place, grid = table.places[name], table.grid.rows
    return [grid[row][place] if place < len(grid[row]) else "" for row in rows]


def _days_by_cell(name: str, cells: set[Cell]) -> dict[Cell, Collection[str]]:
    """A cell that names no day has none, so that its row is read, and any fault in it shown."""
    texts = {cell: cell_text(cell) for cell in cells}
    if name == "day_number":
        return {cell: [text] * looks_like("number", text) for cell, text in texts.items()}
    if name == "days":
        named = {cell: parse_days(text) if looks_like("days", text) else () for cell, text in texts.items()}
        return {cell: [WEEKDAYS[day] for day in days] for cell, days in named.items()}
    texts = {cell: date[1] if (date := DATE.match(text.lower())) else text for cell, text in texts.items()}
    moments = {text: parse_date(text) for text in set(texts.values()) if looks_like("date", text)}
    order = date_order(moments.values())
    days = {text: [moment.dates[order].isoformat()] for text, moment in moments.items()}
    return {cell: days.get(text, []) for cell, text in texts.items()}


def choose_numbered_day(table: Table, kept: Collection[int]) -> tuple[str, ...]:
    """For a column "Day" of 1, 2 and 3. Gives the days, or none if the column says nothing."""
    numbers = {row: text for row, text in table.texts("day_number").items() if row not in kept}
    days, wanted = sorted(set(numbers.values()), key=lambda day: (len(day), day)), table.options.date
    if len(days) < 2 or "date" in table or "days" in table:
        table.forget("day_number")
        return (wanted,) if wanted and days == [wanted] else ()
    if wanted in days:
        others = [row for row, day in numbers.items() if day != wanted]
        table.drop(others)
        table.note(f"Only day {wanted} was read. Left out as other days: {rows_named(others)}.")
    elif wanted != "all":
        table.findings.ask(
            "date", f"The rows are for days {listing(days)}; a plan is for one.", choices=(*days[:7], "all")
        )
    return tuple(days)


def choose_weekday(table: Table, kept: Collection[int]) -> Week:
    """Gives each row the chosen weekday's hours. Other weekdays' rows leave the table, or wait in the window."""
    by_day = {name: weeks for name in _HOURS if (weeks := _weekly(table, name))}
    days = {row: named for row, named in table.read("days", parse_days).items() if named}
    limits = [{row: WEEK - shut for row, shut in table.read("closed_days", parse_days).items()}]
    limits.append(_weekday_columns(table, by_day))
    limits.append({row: frozenset(week) for row, week in by_day.get("hours", {}).items()})
    for row, named in (pair for limit in limits for pair in limit.items()):
        days[row] = days.get(row, WEEK) & named
    days = {row: named for row, named in days.items() if row not in kept and named != WEEK}
    if not days and not by_day:
        return Week()
    if table.options.whole_week:
        _set_aside(table, [row for row, named in days.items() if not named and row not in table.spans], days, None)
        return Week(days, cells=by_day)
    date = _sole_date(table)
    date = date or (None if table.options.date or _has_several_dates(table) else table.options.usual_date)
    weekday = _weekday(table.options.date) if date is None else date.weekday()
    choices = tuple(
        WEEKDAYS[day]
        for day in sorted(set().union(*days.values()) if len(days) == len(table.rows) - len(kept) else WEEK)
    )
    shown = _unchosen_weekday(table, days, by_day, choices) if weekday is None else weekday
    for name, weeks in by_day.items():
        spare = {row: next(iter(week.values()), "") * (name != "hours2") for row, week in weeks.items()}
        table.rewritten.setdefault(name, {}).update({row: week.get(shown, spare[row]) for row, week in weeks.items()})
    others = [row for row, named in days.items() if not named or (weekday is not None and weekday not in named)]
    # A date outweighs the usual weekdays.
    dated = {row for row in others if any(table.text(row, name) for name in ("date", "from_date", "by_date"))}
    others, days = [row for row in others if row not in dated], {row: days[row] for row in days.keys() - dated}
    _set_aside(table, others, days, weekday)
    if weekday is not None and date is None and not _has_several_dates(table):
        date = _date_of(table.options.date or "", weekday)
    return Week(days, date, choices, by_day)


def _weekly(table: Table, name: str) -> dict[int, dict[int, str]]:
    weeks = table.read(name, hours_by_weekday)
    # A cell that could not be read has its fault, and needs no second one.
    table.rewritten.setdefault(name, {}).update(dict.fromkeys(table.texts(name).keys() - weeks.keys(), ""))
    return {row: week for row, week in weeks.items() if week is not None}


def _weekday_columns(table: Table, by_day: dict[str, dict[int, dict[int, str]]]) -> dict[int, frozenset[int]]:
    """Reads a column, or a pair, for each weekday. They hold ticks, hours or loads, which go into `by_day`."""
    places: dict[int, list[int]] = {}
    for place, title in enumerate(table.titles):
        named = [parse_days(word) for word in words_of(title) if looks_like("days", word)]
        is_free = place not in table.places.values() or mentions(title, "opens", "closes", "window", "weight")
        if len(named) == 1 == len(named[0]) and is_free:
            places.setdefault(min(named[0]), []).append(place)
    if len(places) < _FEWEST_WEEKDAY_COLUMNS or any(len(own) > 2 for own in places.values()):
        return {}
    cells = {row: {day: [_open(table, row, at) for at in own] for day, own in places.items()} for row in table.rows}
    weeks = {row: {day: "-".join(pair) for day, pair in week.items() if any(pair)} for row, week in cells.items()}
    texts = {text for week in weeks.values() for text in week.values()}
    name = "load" if all(looks_like("number", text) for text in texts) else "hours"
    name = "" if all(looks_like("flag", text) for text in texts) else name
    if not texts or (name == "hours" and sum(looks_like("hours", text) for text in texts) * 2 < len(texts)):
        return {}
    for day, own in places.items():
        for place in own:
            table.take(f"weekday:{place}", place, Column(f"weekday:{place}", WEEKDAYS[day], "text"))
    if name and not table.is_given(name) and (name == "hours" or name not in table):
        table.places.setdefault(name, min(min(own) for own in places.values()))
        table.units.setdefault(name, None)
        by_day[name] = by_day.get(name, {}) | {row: week for row, week in weeks.items() if week or name == "load"}
    # A row with no day's hours is open at any time, but one with no tick or load is never due.
    return {row: frozenset(week) for row, week in weeks.items() if week or name != "hours"}


def _open(table: Table, row: int, place: int) -> str:
    """The cell, unless it says that there is no call on that day."""
    text = table.cell(row, place)
    is_off = text in ("-", "–") or is_one_of(text, "closed") or (looks_like("flag", text) and not parse_flag(text))
    return "" if is_off else text


def _unchosen_weekday(
    table: Table,
    days: dict[int, frozenset[int]],
    by_day: dict[str, dict[int, dict[int, str]]],
    choices: tuple[str, ...],
) -> int:
    """The weekday whose hours to read. Asks, unless every working day would be the same."""
    common = WEEK.intersection(*days.values())
    candidates = [day for day in map(WEEKDAYS.index, choices) if day < 5] or list(map(WEEKDAYS.index, choices))
    weeks = [week for own in by_day.values() for week in own.values()]
    is_alike = common.issuperset(candidates) and all(len({week.get(day) for day in candidates}) < 2 for week in weeks)
    wanted = table.options.date
    if wanted == "all":
        table.note("The rows are for several weekdays, and were all taken as one day.")
    elif is_alike and not wanted:
        day = WEEKDAYS[candidates[0]] if len(candidates) == 1 else "weekday"
        table.note(f"The day was read as a {day}. If it is not, use --date.")
    elif not _has_several_dates(table):
        cause = (
            f"{quoted(wanted)} is no date or weekday."
            if wanted
            else "The rows differ from one weekday to another; a plan is for one day."
        )
        table.findings.ask("date", cause, choices=("YYYY-MM-DD", *choices, "all"))
    return candidates[0] if candidates else 0


def _set_aside(table: Table, others: list[int], days: dict[int, frozenset[int]], weekday: int | None) -> None:
    if not others:
        return
    day = "any weekday" if weekday is None else f"a {WEEKDAYS[weekday]}"
    ids = list(table.texts("id").values())
    can_wait = len(set(ids)) == len(ids) and len(table.rows) <= MOST_SUPPLIERS and "date" not in table
    if table.options.for_window and can_wait and all(days[row] for row in others):
        table.note(f"Not due on {day}, and kept for other days: {rows_named(others)}.")
    else:
        table.drop(others)
        table.note(f"Left out as not due on {day}: {rows_named(others)}.")


def _dates(table: Table) -> list[Moment]:
    return [parse_date(text) for text in set(table.texts("date").values()) if looks_like("date", text)]


def _has_several_dates(table: Table) -> bool:
    return len({moment.dates for moment in _dates(table)}) > 1


def _sole_date(table: Table) -> datetime.date | None:
    dates = {date for moment in _dates(table) for date in moment.dates}
    return dates.pop() if len(dates) == 1 else None


def _weekday(wanted: str | None) -> int | None:
    if wanted and looks_like("date", wanted) and len(dates := parse_date(wanted).dates) == 1:
        return dates[0].weekday()
    return min(named) if wanted and looks_like("days", wanted) and len(named := parse_days(wanted)) == 1 else None


def date_named(wanted: str | None) -> datetime.date | None:
    weekday = _weekday(wanted)
    return None if weekday is None else _date_of(wanted or "", weekday)


def _date_of(wanted: str, weekday: int) -> datetime.date:
    """A weekday's name stands for the next such day, today included."""
    if looks_like("date", wanted):
        return parse_date(wanted).dates[0]
    today = datetime.date.today()
    return today + datetime.timedelta(days=(weekday - today.weekday()) % 7)
