"""When each row is due, and one day's rows out of a sheet that holds several."""

from __future__ import annotations

import datetime
from collections.abc import Collection
from dataclasses import dataclass, field

from tdvrp.errors import bad_input
from tdvrp.formats.cells import quoted
from tdvrp.formats.weekdays import WEEKDAYS, parse_days
from tdvrp.importing.applying.hours import ask_for_order, dated_starts, read_dates, read_moments, today
from tdvrp.importing.applying.table import Table
from tdvrp.importing.findings import listing
from tdvrp.importing.values import hours_by_weekday, is_closed, looks_like, parse_date
from tdvrp.model import DAY
from tdvrp.model.basics import WEEK
from tdvrp.model.problem import MOST_SUPPLIERS

_LONGEST_NIGHT = 16 * 60
_MOST_DAYS_OFFERED = 60


@dataclass
class Days:
    """`weekdays` holds each row's, if not all. `choices` are the answers that the option `date` could be given.

    `varying` names the columns whose cells differ by weekday, with each row's cell for each day.
    """

    weekdays: dict[int, frozenset[int]] = field(default_factory=dict)
    varying: dict[str, dict[int, tuple[str | None, ...]]] = field(default_factory=dict)
    date: datetime.date | None = None
    choices: tuple[str, ...] = ()
    has_others: bool = False


def read_days(table: Table) -> Days:
    """Leaves the chosen day's rows in the table, each with that day's cells. With `whole_week`, all rows stay."""
    days = Days()
    _read_weekdays(table, days)
    is_night = _read_spans(table)
    numbers = {} if table.spans or "days" in table else table.texts("day_number")
    wanted, count = table.options.date, len(table.rows)
    if len(set(numbers.values())) > 1:
        _choose_number(table, days, numbers)
    elif table.spans:
        _choose_date(table, days, is_night)
    elif wanted not in (None, "all") and not (days.weekdays or days.varying or numbers):
        table.note("The sheet has no dates to choose from, so every row was read.")
    if not table.findings.asks("date") or table.spans:
        _choose_weekday(table, days)
    is_spanned = any(first != last for first, last in table.spans.values())
    days.has_others = bool(days.weekdays or days.varying or is_spanned or count > len(table.rows))
    return days


def _read_weekdays(table: Table, days: Days) -> None:
    limits = [{row: named for row, named in table.read("days", parse_days).items() if named}]
    limits.append({row: WEEK - shut for row, shut in table.read("closed_days", parse_days).items()})
    for name, sources in table.sources.items():
        weeks: dict[int, dict[int, str]] = {}
        if table.field(name).kind == "windows":
            for source in (source for source in sources if not source.column.days):
                found = table.parse(source, table.cells(source), hours_by_weekday)
                weeks |= {row: dict(week) for row, week in found.items() if week is not None}
        if dayed := [source for source in sources if source.column.days]:
            usual = {
                row: text for source in sources if not source.column.days for row, text in table.cells(source).items()
            }
            # A row with no day's hours is open at any time, but one with no tick or load is never due.
            weeks |= {
                row: {}
                for row in table.rows
                if row not in table.bare and table.field(name).kind not in ("time", "windows")
            }
            weeks |= {row: dict.fromkeys(WEEK, text) for row, text in usual.items() if not weeks.get(row)}
            for source in dayed:
                for row, text in table.cells(source).items():
                    week = weeks.setdefault(row, {}) | dict.fromkeys(source.column.days, text)
                    weeks[row] = {day: text for day, text in week.items() if not is_closed(text)}
        if weeks:
            days.varying[name] = {row: tuple(week.get(day) for day in range(7)) for row, week in weeks.items()}
            if name in ("hours", "open", "active") or (name == "close" and "open" not in table):
                limits.append({row: frozenset(week) for row, week in weeks.items()})
    # No call is due on a weekday for which none of the columns of amounts has anything.
    amounts = [weeks for name, weeks in days.varying.items() if table.field(name).kind == "number"]
    limits.append(
        {
            row: frozenset(day for weeks in amounts for day in WEEK if weeks[row][day])
            for weeks in amounts[:1]
            for row in weeks
        }
    )
    for row, named in (pair for limit in limits for pair in limit.items() if pair[0] not in table.bare):
        days.weekdays[row] = days.weekdays.get(row, WEEK) & named
    days.weekdays = {row: named for row, named in days.weekdays.items() if named != WEEK}


def _read_spans(table: Table) -> bool:
    """Fills `table.spans`. True if all rows begin within one night, which then counts as one day."""
    name, moments = "date", read_moments(table, "date")
    if not moments:
        name, moments = dated_starts(table)
    moments = {row: one for row, one in moments.items() if row not in table.bare and one.dates[0].year > 1970}
    readings = {moment.dates for moment in moments.values()}
    if any(len(dates) > 1 for dates in readings):
        if len(readings) > 1 or table.options.whole_week:
            ask_for_order(table, name)
        elif table.options.date in (None, "all"):
            table.note("The day's date was not taken from the file, where day and month could be either way round.")
            moments = {}
    table.spans = {row: (one.dates[0], one.dates[0]) for row, one in moments.items()}
    firsts, lasts = read_dates(table, "from_date"), read_dates(table, "by_date")
    for row in firsts.keys() | lasts.keys():
        date = table.spans.get(row, (None, None))[0]
        first, last = table.spans[row] = firsts.get(row, date), lasts.get(row, date)
        if first and last and last < first:
            table.fault(row, "by_date", f"{last} is before the first day, {first}.", "Swap or correct the two dates.")
            table.spans[row] = last, first
    times = [one.dates[0].toordinal() * DAY + (one.minutes or 0) for one in set(moments.values())]
    return bool(times) and not (firsts or lasts) and max(times) - min(times) <= _LONGEST_NIGHT


def _choose_number(table: Table, days: Days, numbers: dict[int, str]) -> None:
    days.choices, wanted = tuple(sorted(set(numbers.values()), key=lambda day: (len(day), day))), table.options.date
    if table.options.whole_week:
        raise bad_input("The rows are for numbered days, which no calendar has.", "Write weekdays or dates instead.")
    if wanted in days.choices:
        _leave_out(
            table,
            [row for row, day in numbers.items() if day != wanted],
            f"Only day {wanted} was read. Left out as other days",
        )
    elif wanted != "all":
        cause = f"The rows are for days {listing(days.choices)}; a plan is for one."
        table.findings.ask("date", cause, choices=(*days.choices[:7], "all"))


def _choose_date(table: Table, days: Days, is_night: bool) -> None:
    dates, wanted = set[datetime.date](), table.options.date
    for first, last in set(table.spans.values()):
        length = min((last - first).days, _MOST_DAYS_OFFERED) if first and last else 0
        dates.update(filter(None, [last, *(first and first + datetime.timedelta(step) for step in range(length + 1))]))
    days.choices = tuple(date.isoformat() for date in sorted(dates))
    if table.options.whole_week or wanted == "all" or (wanted is None and (is_night or len(dates) == 1)):
        days.date = min(dates) if len(dates) == 1 or (is_night and wanted is None) else None
        if len(dates) > 1 and wanted == "all" and not table.options.whole_week:
            table.note(f"The rows are for {len(dates)} dates, and were all taken as one day.")
        return
    if looks_like("date", wanted or ""):
        fitting = list(parse_date(wanted or "", today(table)).dates)
        fitting = [date for date in fitting if date in dates] or fitting
    else:
        fitting = [date for date in dates if date.weekday() == _weekday(wanted)]
    others = [
        row
        for row, (first, last) in table.spans.items()
        for date in fitting[:1]
        if not (first or date) <= date <= (last or date)
    ]
    if len(fitting) != 1 or len(others) == len(table.rows) - len(table.bare):
        cause = f"The rows are for {listing(days.choices)}" + (
            f", not {quoted(wanted)}." if wanted else "; a plan is for one day."
        )
        table.findings.ask("date", cause, choices=(*days.choices[:7], "all"))
        return
    days.date = fitting[0]
    _leave_out(table, others, f"Only {days.date} was read. Left out as other days")


def _choose_weekday(table: Table, days: Days) -> None:
    options, weekdays = table.options, days.weekdays
    if not weekdays and not days.varying:
        return
    jobs = [row for row in table.rows if row not in table.bare]
    offered = sorted(frozenset().union(*(weekdays.get(row, WEEK) for row in jobs)))
    usual = [day for day in offered if day < 5] or offered or [0]
    if not table.spans and not days.choices:
        days.choices = tuple(WEEKDAYS[day] for day in offered)
        days.date = date_named(options.date) if options.date else options.usual_date
    weekday = None if options.whole_week or days.date is None else days.date.weekday()
    if weekday is None and not options.whole_week and not table.spans:
        _question_weekday(table, days, usual)
    others = [row for row in jobs if row in weekdays and (not weekdays[row] or weekday not in (None, *weekdays[row]))]
    for row in (row for row in table.rows if row in table.spans and row in weekdays):
        if not weekdays[row] or weekday not in (None, *weekdays[row]):
            del weekdays[row]  # a date outweighs the usual weekdays
    others = [row for row in others if row in weekdays]
    for row in {row for weeks in days.varying.values() for row in weeks}:
        due = {
            day for weeks in days.varying.values() if row in weeks for day in WEEK if weeks[row][day]
        } & weekdays.get(row, WEEK)
        own = table.spans.get(row, (None,))[0] or days.date
        shown = own.weekday() if own else usual[0]
        table.weekday_of[row] = shown if shown in due else min(due, default=shown)
    table.refresh()
    ids = table.texts("id").values()
    can_wait = len(set(ids)) == len(ids) and len(table.rows) <= MOST_SUPPLIERS and not table.spans
    day = "any weekday" if weekday is None else f"a {WEEKDAYS[weekday]}"
    if others and options.for_window and can_wait and all(weekdays[row] for row in others):
        table.note(f"Not due on {day}, and kept for other days: {table.rows_named(others)}.")
    else:
        _leave_out(table, others, f"Left out as not due on {day}")


def _question_weekday(table: Table, days: Days, usual: list[int]) -> None:
    """Asks, unless every working day would be the same."""
    weeks = (week for own in days.varying.values() for week in own.values())
    is_alike = all(named.issuperset(usual) for named in days.weekdays.values())
    wanted = table.options.date
    if wanted == "all":
        table.note("The rows are for several weekdays, and were all taken as one day.")
    elif not wanted and is_alike and all(len({week[day] for day in usual}) < 2 for week in weeks):
        table.note(
            f"The day was read as a {WEEKDAYS[usual[0]] if len(usual) == 1 else 'weekday'}.",
            flag_advice="If it is not, use --date.",
        )
    else:
        differ = "The rows differ from one weekday to another; a plan is for one day."
        cause = f"{quoted(wanted)} is no date or weekday." if wanted else differ
        table.findings.ask("date", cause, choices=("YYYY-MM-DD", *days.choices, "all"))


def _leave_out(table: Table, rows: Collection[int], why: str) -> None:
    if rows := set(rows):
        table.note(f"{why}: {table.rows_named(rows)}.")
        table.keep(row for row in table.rows if row not in rows)


def _weekday(wanted: str | None) -> int | None:
    return min(named) if wanted and looks_like("weekdays", wanted) and len(named := parse_days(wanted)) == 1 else None


def date_named(wanted: str | None) -> datetime.date | None:
    """A weekday's name stands for the next such day, today included."""
    now, weekday = datetime.date.today(), _weekday(wanted)
    if wanted and looks_like("date", wanted) and len(dates := parse_date(wanted, now).dates) == 1:
        return dates[0]
    return None if weekday is None else now + datetime.timedelta(days=(weekday - now.weekday()) % 7)
