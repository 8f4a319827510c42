"""Columns of clock times, and the windows that they make."""

from __future__ import annotations

import datetime
import re
from collections import Counter
from collections.abc import Collection, Iterator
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
from tdvrp.formats.lexicon import words_of
from tdvrp.formats.table.amounts import MINUTES
from tdvrp.formats.table.findings import listing, rows_named
from tdvrp.formats.table.table import Table
from tdvrp.formats.table.values import (
    EXCEL_DATES,
    Moment,
    excel_date,
    looks_like,
    parse_date,
    parse_moment,
    window_ends,
)
from tdvrp.formats.weekdays import parse_days
from tdvrp.model.basics import DAY, Window

_LATEST = 4 * DAY
_LONGEST_NIGHT = 16 * 60
_AFTERNOON_IMPLIED = re.compile(r"\d\d?(:\d\d)?-\d\d?((:\d\d)? ?p\.?m\.?)?")  # "9-5" and "2-4 pm"
_READ_AS = {
    "minutes": "minutes after midnight",
    "seconds": "seconds after midnight",
    "hours": "hours of the day",
    "clock": "hours and minutes",
    "days": "Excel day fractions",
}


class _Span(NamedTuple):
    """One window as written, and the columns that its ends come from."""

    row: int
    ends: tuple[str, str]
    names: tuple[str, str]

    @property
    def number(self) -> int:
        """1 for the first columns of hours, up to 3."""
        return int(self.names[0][-1]) if self.names[0][-1].isdigit() else 1


class Hours:
    """Reads the columns `open`, `close` and `hours`, with their second and third windows, all in one unit."""

    def __init__(self, table: Table, prefix: str = "", *, alone: str = "") -> None:
        """With `alone`, reads that one column as times at which a window opens."""
        self._table, self._prefix = table, prefix
        self._spans = (
            list(self._find_spans())
            if not alone
            else [_Span(row, (text, ""), (alone, alone)) for row, text in table.texts(alone).items()]
        )
        self.by_columns: dict[int, dict[int, tuple[Window, ...]]] = {}  # each row's windows, by `_Span.number`
        texts = list(dict.fromkeys(end for span in self._spans for end in span.ends if end))
        self._numbers = {text: min(readings.values()) for text in texts if (readings := number_readings(text))}
        self._unit = self._find_unit()
        self._moments: dict[str, Moment | InputError] = {text: self._moment(text) for text in texts}
        self.date: datetime.date | None = None
        self.days: Collection[str] = ()

    def choose_day(self, kept: Collection[int], wanted: str | None) -> None:
        """Keeps one day's rows in the table, besides `kept`. A night that runs past midnight is one day."""
        table = self._table
        rows = set(table.rows)
        spans = (span for span in self._spans[::-1] if span.row in rows)
        starts = {span.row: moment for span in spans if (moment := self._start(span)) and moment.dates}
        dated = table.read("date", parse_date) or starts
        dated = {row: moment for row, moment in dated.items() if row not in kept}
        order = date_order(dated.values())
        dates = {row: moment.dates[order] for row, moment in dated.items()}
        times = [date.toordinal() * DAY + (dated[row].minutes or 0) for row, date in dates.items()]
        days = sorted(set(dates.values()))
        labels = [day.isoformat() for day in days]
        wanted = date_meant(wanted, days)
        if wanted in labels and len(days) > 1:
            others = [row for row, date in dates.items() if date.isoformat() != wanted]
            table.drop(others)
            table.note(f"Only {wanted} was read. Left out as other days: {rows_named(others)}.")
            days = [days[labels.index(wanted)]]
        elif wanted == "all" and len(days) > 1:
            table.note(f"The rows are for {len(days)} dates, and were all taken as one day.")
            return
        elif not days:
            return
        elif wanted not in (None, "all", *labels) or (len(days) > 1 and max(times) - min(times) > _LONGEST_NIGHT):
            cause = f"The rows are for {listing(labels)}" + (
                f", not {quoted(wanted)}." if wanted else "; a plan is for one day."
            )
            table.findings.ask("date", cause, choices=(*labels[:7], "all"))
        self.days = labels
        is_sure = any(len(moment.dates) == 1 for moment in dated.values()) or len(labels) > 1
        if days and days[0].year > 1970:
            self.date = days[0] if is_sure else None
            if not is_sure:
                table.note("The day's date was not taken from the file, where day and month could be either way round.")

    def dates(self) -> dict[int, tuple[datetime.date, datetime.date]]:
        """The day of each row whose hours name one."""
        starts = {span.row: moment for span in self._spans[::-1] if (moment := self._start(span)) and moment.dates}
        order = date_order(starts.values())
        return {row: (one.dates[order],) * 2 for row, one in starts.items() if one.dates[order].year > 1970}

    def windows(self) -> dict[int, tuple[Window, ...]]:
        table, rows = self._table, set(self._table.rows)
        spans = [span for span in self._spans if span.row in rows]
        moments = [
            moment for span in spans for end in span.ends if isinstance(moment := self._moments.get(end), Moment)
        ]
        order = date_order(moments)
        starts = [moment.dates[order] for span in spans if (moment := self._start(span)) and moment.dates]
        offsets = Counter(moment.offset for moment in moments if moment.offset is not None)
        offset = max(offsets, key=offsets.__getitem__, default=0)
        if offsets:
            zone = f"UTC{'-' if offset < 0 else '+'}{plain_clock(abs(offset))}" if offset else "UTC"
            table.note(f"The times name a time zone. They are shown as in {zone}, not moved to this computer's zone.")
        first_day = None if table.options.date == "all" else min(starts, default=None)
        found: dict[int, tuple[Window, ...]] = {}
        overnight = []
        for span in spans:
            if window := self._window(span, first_day, order, offset):
                found[span.row] = (*found.get(span.row, ()), window)
                own = self.by_columns.setdefault(span.row, {})
                own[span.number] = (*own.get(span.number, ()), window)
                overnight += [span.row] * (window.closes > DAY)
        if overnight:
            table.note(f"Hours run past midnight in {table.within}{rows_named(sorted(set(overnight)))}.")
        if half_open := sorted({span.row for span in spans if not all(span.ends)}) if "speed" not in table else []:
            table.note(f"An empty start or end was taken as midnight in {table.within}{rows_named(half_open)}.")
        return found

    def times(self) -> dict[int, float]:
        """The times of day in the column that was read `alone`."""
        times = {}
        for span in self._spans:
            moment = self._moments[span.ends[0]]
            if isinstance(moment, InputError):
                self._table.refuse(span.row, span.names[0], moment)
            elif moment.minutes is None:
                self._table.fault(span.row, span.names[0], "The date has no time of day.", "Write it like 08:30.")
            elif self._unit:
                times[span.row] = moment.minutes
        return times

    def _window(self, span: _Span, first_day: datetime.date | None, order: int, offset: int) -> Window | None:
        times: list[float | None] = []
        for end, name in zip(span.ends, span.names, strict=True):
            moment = self._moments.get(end)
            if isinstance(moment, InputError):
                self._table.refuse(span.row, name, moment)
            elif moment is None:
                times.append(None)
            else:
                first_day = first_day or next(iter(moment.dates[order:]), None)
                days = (moment.dates[order] - first_day).days if first_day and moment.dates else 0
                shift = 0 if moment.offset is None else offset - moment.offset
                times.append((moment.minutes or 0) + days * DAY + shift)
        if len(times) < 2 or self._unit is None:
            return None
        try:
            if not all(0 <= (time or 0) <= _LATEST for time in times):
                raise bad_input(f"{quoted(' - '.join(span.ends))} reaches beyond the day.", "Correct the date or time.")
            is_one_cell = span.names[0] == span.names[1] and (self._unit in ("hours", "clock") or not self._numbers)
            if is_one_cell and _AFTERNOON_IMPLIED.fullmatch("-".join(span.ends)):
                return clock_window(*span.ends)
            # Excel holds the 5:00 that someone typed for 5 pm as 05:00.
            closes = span.ends[1] if self._table.grid.separator or is_one_cell else span.ends[1].removeprefix("0")
            return window_between(*times, may_be_pm=could_be_afternoon(closes))
        except InputError as error:
            self._table.refuse(span.row, span.names[1], error)
            return None

    def _start(self, span: _Span) -> Moment | None:
        moment = self._moments[span.ends[0] or span.ends[1]]
        return moment if isinstance(moment, Moment) else None

    def _find_spans(self) -> Iterator[_Span]:
        table = self._table
        for number in ("", "2", "3"):
            opens, closes, both = (f"{self._prefix}{name}{number}" for name in ("open", "close", "hours"))
            starts, ends = (
                {row: text for row, text in table.texts(name).items() if text[0].isdigit() or not is_any_time(text)}
                for name in (opens, closes)
            )
            for row in sorted({*starts, *ends}):
                yield _Span(row, (starts.get(row, ""), ends.get(row, "")), (opens, closes if row in ends else opens))
            for row, windows in table.read(both, lambda text: with_afternoons(window_ends(text))).items():
                if row not in starts and row not in ends:
                    yield from (_Span(row, window, (both, both)) for window in windows)

    def _moment(self, text: str) -> Moment | InputError:
        number = self._numbers.get(text)
        try:
            if number is None:
                return parse_moment(text)
            if self._unit == "days" and EXCEL_DATES[0] <= number <= EXCEL_DATES[1]:
                return Moment((excel_date(number),), round(number % 1 * DAY, 1), None)
            if self._unit == "clock":
                return Moment(
                    (), parse_clock(f"{number:.2f}" if number % 1 else text.split(".")[0].split(",")[0]), None
                )
            minutes = round(number * MINUTES[self._unit or "minutes"], 1 if self._unit == "days" else 4)
            if self._unit and not 0 <= minutes <= _LATEST:
                raise bad_input(
                    f"{quoted(text)} is not a time of day in {_READ_AS[self._unit]}.", "Write it like 08:30."
                )
            return Moment((), minutes, None)
        except InputError as error:
            return error

    def _find_unit(self) -> str | None:
        """None if the user must say."""
        table = self._table
        numbers = {text: number for text, number in self._numbers.items() if number > 0}
        if not numbers:
            return "minutes"
        names = [name for name in dict.fromkeys(name for span in self._spans for name in span.names) if name in table]
        stated = next((unit for name in names if (unit := table.units.get(name)) in ("minutes", "seconds")), None)
        words = {word for name in names for word in words_of(table.title(name))}
        known = table.units.get("open") if names[0].endswith("_at_depot") else None
        stated = stated or (known if known in _READ_AS else None)
        unit = table.options.time_unit or stated or _judge_unit(numbers, counts_minutes=bool(words & {"ready", "due"}))
        example = max(numbers, key=numbers.__getitem__)
        if unit is None and numbers[example] > 1e9:
            cause = f"Times such as {example} count from 1970, and do not say in which time zone."
            table.fault(self._spans[0].row, names[0], cause, "Write them as clock times, like 08:30.")
        elif unit is None:
            cause = f"Times such as {example} in column {quoted(table.title(names[-1]))} name no unit."
            table.findings.ask("time_unit", cause)
        else:
            table.units["open"] = unit
            table.note(f"Times such as {example} were read as {_READ_AS[unit]}.")
        return unit


def _judge_unit(numbers: dict[str, float], *, counts_minutes: bool) -> str | None:
    values = list(numbers.values())
    low, high = min(values), max(values)
    fractions = {round(value % 1 * 100, 3) for value in values} - {0}
    if high <= 1 or (high < 2 and fractions):
        return "days"
    if EXCEL_DATES[0] <= low and high <= min(low + 31, EXCEL_DATES[1]) and fractions:
        return "days"
    if high <= 30:
        if low < 1 and any(round(value, 2) != value for value in values):
            return None
        if fractions <= {25, 50, 75} or max(fractions) >= 60:
            return "hours"
        return "clock" if fractions & {15, 30, 45} and all(part % 5 == 0 for part in fractions) else None
    if high > 2 * DAY and not (counts_minutes and high <= _LATEST):
        return "seconds" if high <= 2 * DAY * 60 and (low >= 1800 or high in (86_399, 86_400)) else None
    if fractions or high > 2400 or any(value % 100 >= 60 for value in values):
        # One mistyped clock time must not turn the others into minutes.
        is_mostly_clock = sum(value % 100 in (0, 30) and value % 15 > 0 for value in values) * 2 > len(values)
        return None if is_mostly_clock and high > DAY and not counts_minutes else "minutes"
    if any(re.fullmatch(r"0\d{3}", text) for text in numbers):
        return "clock"
    on_quarters = all(value % 15 == 0 for value in values)
    on_clock_quarters = low >= 100 and all(value % 100 in (0, 15, 30, 45) or value == 2359 for value in values)
    if on_clock_quarters and not on_quarters and high > DAY and not counts_minutes:
        return "clock"
    return "minutes" if counts_minutes or (on_quarters and not on_clock_quarters) else None


def date_order(moments: Collection[Moment]) -> int:
    """0 for day first and -1 for month first: whichever keeps the dates closer together."""

    def spread(order: int) -> int:
        days = [moment.dates[order].toordinal() for moment in moments if moment.dates]
        return max(days, default=0) - min(days, default=0)

    return min((0, -1), key=spread)


def date_meant(wanted: str | None, days: Collection[datetime.date]) -> str | None:
    """A weekday's name stands for the one date on that weekday, if there is just one."""
    weekdays = parse_days(wanted) if wanted and wanted != "all" and looks_like("days", wanted) else ()
    fitting = [day for day in days if day.weekday() in weekdays]
    return fitting[0].isoformat() if len(fitting) == 1 else wanted
