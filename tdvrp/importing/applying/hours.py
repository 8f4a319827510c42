"""Columns of clock times and dates, and the windows that they make."""

from __future__ import annotations

import datetime
import re
from collections import Counter
from collections.abc import Iterable
from functools import partial
from typing import NamedTuple

from tdvrp.display.units import plain_clock
from tdvrp.errors import InputError, bad_input
from tdvrp.formats.cells import (
    clock_window,
    could_be_afternoon,
    is_any_time,
    number_readings,
    parse_clock,
    quoted,
    window_between,
    with_afternoons,
)
from tdvrp.importing.applying.table import Source, Table, UnsaidError
from tdvrp.importing.columns import TIMES
from tdvrp.importing.values import (
    EXCEL_DATES,
    LEAP_YEAR,
    Moment,
    excel_date,
    looks_like,
    parse_date,
    parse_moment,
    window_ends,
)
from tdvrp.model.basics import DAY, Window
from tdvrp.register.calendar import require_date

_LATEST = 4 * DAY
_AFTERNOON_IMPLIED = re.compile(r"\d\d?(:\d\d)?-\d\d?((:\d\d)? ?p\.?m\.?)?")  # "9-5" and "2-4 pm"


class _End(NamedTuple):
    text: str
    moment: Moment | None = None


_OPEN_END = _End("")


def today(table: Table) -> datetime.date:
    """The day that a date with no year is near."""
    wanted, usual = table.options.date or "", table.options.usual_date or datetime.date.today()
    return parse_date(wanted, usual).dates[0] if looks_like("date", wanted) else usual


def _in_order(moment: Moment, source: Source) -> Moment:
    """With one date, if the column's order is said."""
    order = source.column.date_order
    return moment._replace(dates=moment.dates[-1:] if order == "month-first" else moment.dates[:1]) if order else moment


def read_moments(table: Table, name: str) -> dict[int, Moment]:
    """A column of dates, each with both its readings if the column's order is not said."""

    def parse(text: str, source: Source) -> Moment:
        moment = _in_order(parse_date(text, near), source)
        require_date(moment.dates[0])
        return moment

    near = today(table) if name in table else LEAP_YEAR
    return {
        row: one
        for source, texts in table.parts(name)
        for row, one in table.parse(source, texts, partial(parse, source=source)).items()
    }


def read_dates(table: Table, name: str) -> dict[int, datetime.date]:
    moments = read_moments(table, name)
    if any(len(moment.dates) > 1 for moment in moments.values()):
        ask_for_order(table, name)
    return {row: moment.dates[0] for row, moment in moments.items()}


def ask_for_order(table: Table, name: str) -> None:
    cause = f"In column {quoted(table.title(name))}, day and month could be either way round."
    table.ask(table.sources[name][0], "date_order", cause)


def _end(text: str, source: Source) -> _End:
    readings, unit = number_readings(text), source.column.unit
    if not readings:
        is_open = not text or (not text[0].isdigit() and is_any_time(text))
        return _OPEN_END if is_open else _End(text, _in_order(parse_moment(text), source))
    number = min(readings.values())
    if number > 1e9:
        raise bad_input(
            f"{quoted(text)} counts from 1970, and does not say in which time zone.", "Write it like 08:30."
        )
    if number and not unit:
        fitting = [unit for unit, (scale, _) in TIMES.items() if number * scale <= _LATEST]
        raise UnsaidError("time_unit", f"Times such as {text} in column {quoted(source.title)} name no unit.", fitting)
    if unit == "days" and EXCEL_DATES[0] <= number <= EXCEL_DATES[1]:
        return _End(text, Moment((excel_date(number),), round(number % 1 * DAY, 1), None))
    if unit == "clock":
        return _End(text, Moment((), parse_clock(f"{number:.2f}" if number % 1 else re.split("[.,]", text)[0]), None))
    scale, words = TIMES[unit or "minutes"]
    if not 0 <= (minutes := round(number * scale, 1 if unit == "days" else 4)) <= _LATEST:
        raise bad_input(f"{quoted(text)} is not a time of day in {words}.", "Write it like 08:30.")
    return _End(text, Moment((), minutes, None))


def _ends(table: Table, name: str) -> dict[int, _End]:
    return {
        row: end
        for source, texts in table.parts(name)
        for row, end in table.parse(source, texts, partial(_end, source=source)).items()
    }


def _spans(table: Table, name: str) -> dict[int, list[tuple[_End, _End]]]:
    def parse(text: str, source: Source) -> list[tuple[_End, _End]]:
        return [(_end(opens, source), _end(closes, source)) for opens, closes in with_afternoons(window_ends(text))]

    return {
        row: own
        for source, texts in table.parts(name)
        for row, own in table.parse(source, texts, partial(parse, source=source)).items()
    }


def read_times(table: Table, name: str) -> dict[int, float]:
    times = {}
    for row, (_, moment) in _ends(table, name).items():
        if moment and moment.minutes is None:
            table.fault(row, name, "The date has no time of day.", "Write it like 08:30.")
        elif moment and moment.minutes is not None:
            times[row] = moment.minutes
    return times


def dated_starts(table: Table) -> tuple[str, dict[int, Moment]]:
    """The first column of hours that names dates, and when each row's hours begin."""
    for name in ("open", "hours", "close"):
        for source in table.sources.get(name, ()):
            top = table.grids[source.index].texts(source.place, table.grids[source.index].filled[:200]).values()
            if not source.column.days and any(
                re.search(r"\d[-/. ]\w+[-/. ]\d\d|^\d{5}[.,]|\d{8}T", text) for text in top
            ):
                ends = (
                    {row: own[0][0] for row, own in _spans(table, name).items() if own}
                    if name == "hours"
                    else _ends(table, name)
                )
                # They are read again for the hours, by then on the right weekday.
                table.findings.faults[:] = [
                    one for one in table.findings.faults if getattr(one, "place", None) != source.place
                ]
                if starts := {row: end.moment for row, end in ends.items() if end.moment and end.moment.dates}:
                    return name, starts
    return "", {}


def read_windows(table: Table, groups: Iterable[tuple[str, str, str]]) -> dict[int, dict[int, tuple[Window, ...]]]:
    """Each row's windows, by the number of the group of columns that they stand in."""
    written: list[tuple[int, int, str, tuple[_End, _End]]] = []
    for number, (opens, closes, both) in enumerate(groups):
        starts, ends = _ends(table, opens), _ends(table, closes)
        faulty = (table.texts(opens).keys() - starts.keys()) | (table.texts(closes).keys() - ends.keys())
        pairs = {
            row: (starts.get(row, _OPEN_END), ends.get(row, _OPEN_END)) for row in sorted({*starts, *ends} - faulty)
        }
        pairs = {row: pair for row, pair in pairs.items() if pair != (_OPEN_END, _OPEN_END)}
        written += [(row, number, closes if pair[1].text else opens, pair) for row, pair in pairs.items()]
        written += [
            (row, number, both, pair)
            for row, own in _spans(table, both).items()
            if row not in pairs and row not in faulty
            for pair in own
        ]
        for source in (source for name in (opens, closes, both) for source in table.sources.get(name, ())):
            if source.column.unit and not source.constant and source.own is None:
                table.note(f"Times that are bare numbers were read as {TIMES[source.column.unit][1]}.")
    moments = [end.moment for *_, pair in written for end in pair if end.moment]
    offsets = Counter(moment.offset for moment in moments if moment.offset is not None)
    offset = max(offsets, key=offsets.__getitem__, default=0)
    if offsets:
        zone = f"UTC{'-' if offset < 0 else '+'}{plain_clock(abs(offset))}" if offset else "UTC"
        table.note(f"The times name a time zone. They are shown as in {zone}, not moved to this computer's zone.")
    is_one_day = table.options.date != "all" and not table.options.whole_week
    first_day = min((moment.dates[0] for moment in moments if moment.dates and is_one_day), default=None)
    found: dict[int, dict[int, tuple[Window, ...]]] = {}
    known: dict[tuple[str, tuple[_End, _End]], Window] = {}
    for row, number, name, pair in written:
        try:
            window = known.get((name, pair)) or known.setdefault(
                (name, pair), _window(table, name, pair, first_day, offset)
            )
            own = found.setdefault(row, {})
            own[number] = (*own.get(number, ()), window)
        except InputError as error:
            table.refuse(row, name, error)
    if overnight := [row for row, _, name, pair in written if known.get((name, pair), (0, 0))[1] > DAY]:
        table.note(f"Hours run past midnight in {table.rows_named(overnight)}.")
    if table.role != "traffic" and (half_open := [row for row, *_, pair in written if _OPEN_END in pair]):
        table.note(f"An empty start or end was taken as midnight in {table.rows_named(half_open)}.")
    return found


def _window(table: Table, name: str, pair: tuple[_End, _End], first_day: datetime.date | None, offset: int) -> Window:
    times: list[float | None] = []
    for _, moment in pair:
        first_day = first_day or (moment.dates[0] if moment and moment.dates else None)
        days = (moment.dates[0] - first_day).days if moment and moment.dates and first_day else 0
        times.append(
            moment and (moment.minutes or 0) + days * DAY + (0 if moment.offset is None else offset - moment.offset)
        )
    opens, closes = (end.text for end in pair)
    if not all(0 <= (time or 0) <= _LATEST for time in times):
        raise bad_input(f"{quoted(f'{opens} - {closes}')} reaches beyond the day.", "Correct the date or time.")
    is_one_cell = table.field(name).kind == "windows" and table.sources[name][0].column.unit in ("", "hours", "clock")
    if is_one_cell and _AFTERNOON_IMPLIED.fullmatch(f"{opens}-{closes}"):
        return clock_window(opens, closes)
    # Excel holds the 5:00 that someone typed for 5 pm as 05:00.
    typed = closes if table.grid.separator or is_one_cell else closes.removeprefix("0")
    return window_between(times[0], times[1], may_be_pm=could_be_afternoon(typed))


def read_hours(table: Table, *group: str) -> dict[int, tuple[Window, ...]]:
    """For one start, end and column of both."""
    return {row: own[0] for row, own in read_windows(table, [(group[0], group[1], group[2])]).items()}
