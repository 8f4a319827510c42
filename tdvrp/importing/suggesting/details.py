"""Each column's unit, decimal mark and order of dates. What the whole column cannot tell stays open."""

from __future__ import annotations

import contextlib
import datetime
import re
from collections.abc import Iterable
from dataclasses import replace
from statistics import median

from tdvrp.errors import InputError
from tdvrp.formats.cells import number_readings, with_afternoons
from tdvrp.formats.lexicon import mentions, words_of
from tdvrp.importing.columns import MEASURES, TIMES, VOLUMES, WEIGHTS, field_of, units_of
from tdvrp.importing.mapping import ColumnMapping
from tdvrp.importing.options import ReadOptions
from tdvrp.importing.suggesting.fields import unknown_unit
from tdvrp.importing.suggesting.headers import UNITS, vocabulary_of
from tdvrp.importing.suggesting.study import Study
from tdvrp.importing.values import (
    DATE,
    EXCEL_DATES,
    LEAP_YEAR,
    hours_by_weekday,
    is_counted,
    looks_like,
    parse_date,
    split_unit,
    window_ends,
)
from tdvrp.model import DAY
from tdvrp.model.fields import Field

_LONGEST_USUAL_STOP = 180
_NUMBERS = ("number", "whole", "share", "duration")
_TEXTS = ("id", "name", "notes", "phone", "postcode", "house_number", "address", "vehicle", "route")
_MARKS = {".": "point", ",": "comma"}
_ORDERS = {0: "day-first", -1: "month-first"}
_THREE_DIGITS = re.compile(r"[.,]\d{3}(?!\d)")
_TWO_NUMBERS = re.compile(r"(?<![\d/.-])(\d\d?)(?:/(\d\d?)(?!\d)|-(\d\d?)-\d\d)")


def with_details(study: Study, options: ReadOptions) -> list[ColumnMapping]:
    """A flag goes before what the mapping says, and that before a guess."""
    fields = {place: field for place, name in study.fields.items() if (field := field_of(study.role or "", name))}
    timed = [place for place, field in fields.items() if field.kind in ("time", "windows")]
    dated = [place for place, field in fields.items() if field.kind in ("date", "dates", "time", "windows")]
    is_open = any(place not in study.said or not study.said[place].unit for place in timed)
    time_unit = _time_unit(study, timed) if is_open else ""
    order, is_proven = _date_order(study, dated, options)
    columns = []
    for place, title in enumerate(study.titles):
        column = study.said.get(place) or ColumnMapping(days=study.days.get(place, frozenset()))
        if (field := fields.get(place)) is None:
            # A column with nothing in it today may have something tomorrow.
            is_settled = place in study.said or study.sample(place)
            columns.append(ColumnMapping(header=title, field="" if is_settled else None))
            continue
        column = replace(column, header=title, field=field.header)
        if place in timed:
            has_numbers = bool(_plain_times(study, place))
            own = vocabulary_of(study.role or "").unit_of(title, field.header)
            guess = own if own in ("minutes", "seconds") else time_unit
            column = replace(column, unit=(has_numbers and options.time_unit) or column.unit or guess * has_numbers)
        elif units_of(field):
            column = replace(column, unit=_unit(study, place, field, column.unit, time_unit, options))
        if place in dated and _has_open_dates(study, place):
            column = replace(
                column, date_order=options.date_order or (order if is_proven else column.date_order or order)
            )
        if field.kind in _NUMBERS:
            column = replace(column, decimal=_decimal(study, place, column.decimal, options))
        columns.append(column)
    return columns


def _numbers(texts: Iterable[str]) -> dict[str, float]:
    return {text: min(readings.values()) for text in set(texts) if (readings := number_readings(text))}


def _unit(study: Study, place: int, field: Field, said: str, time_unit: str, options: ReadOptions) -> str:
    title, units, name = study.titles[place], units_of(field), field.header
    stated = vocabulary_of(study.role or "").unit_of(title, name) or next(
        iter(UNITS.get(word, "") for word in words_of(title)[:1] if len(word) > 2), ""
    )
    stated = stated if stated in units else ""
    if field.kind == "duration":
        given = options.service_unit if name == "service_minutes" else None
        return said if said and not given else _duration_unit(study, place, field, given or stated, time_unit)
    if study.role in ("sites", "orders") and (units is WEIGHTS or units is VOLUMES):
        given = options.weight_unit if units is WEIGHTS else options.volume_unit
        is_own = units is WEIGHTS and not mentions(title, "weight") and (is_counted(title) or study.has_plain_capacity)
        is_unknown = name in MEASURES and unknown_unit(title, name) and not is_own and "load_unit" not in study
        return given or said or stated or ("" if is_unknown else next(iter(units)))
    if said:
        return said
    texts = study.texts(place).values()
    if name == "speed" and any(re.search("km|mph", text.lower()) for text in texts):
        return stated or "kmh"
    if stated == "percent" and max(_numbers(texts).values(), default=100) <= 5:
        return "share"  # a cell that Excel shows as 60% holds 0.6
    return "miles" if "miles" in units and "mile" in title.lower() else stated or next(iter(units))


def _duration_unit(study: Study, place: int, field: Field, stated: str, time_unit: str) -> str:
    texts = study.texts(place).values()
    known = _numbers(texts)
    amounts = [known[text] for text in texts if known.get(text, 0) > 0]
    if field.header != "service_minutes":
        # No shift lasts over 24 hours, or under 24 minutes.
        longest = max(amounts, default=1)
        judged = "days" if longest < 1 else "hours" if longest <= 24 else "minutes" if longest <= DAY else "seconds"
        return stated or (judged if field.unit == "h" else "minutes")
    hours = [int(text.split(":")[0]) for text in texts if re.fullmatch(r"[0-9]{1,4}:[0-9]{2}", text)]
    if hours and median(hours) * 60 > _LONGEST_USUAL_STOP:
        return "stopwatch" if stated in ("minutes", "seconds") else stated
    if stated or not amounts:
        return stated or "minutes"
    are_whole_minutes = all(abs(amount * DAY - round(amount * DAY)) < 0.08 for amount in amounts)
    if max(amounts) < 0.2 and are_whole_minutes and any(round(amount, 2) != amount for amount in amounts):
        return "days"
    if time_unit == "seconds" and min(amounts) >= 60:
        return "seconds" if median(amounts) > _LONGEST_USUAL_STOP else ""
    is_fractional = max(amounts) <= 3 and any(amount % 1 for amount in amounts)
    return "" if median(amounts) > _LONGEST_USUAL_STOP or is_fractional else "minutes"


def _plain_times(study: Study, place: int) -> dict[str, float]:
    """The ends of hours that are bare numbers above 0."""
    texts = {text for text in set(study.texts(place).values()) if not re.fullmatch(r"[\d-]* ?\d\d?:\d\d(:\d\d)?", text)}
    if (field := field_of(study.role or "", study.fields[place])) and field.kind == "windows":
        cells, texts = texts, set()
        for text in cells:
            with contextlib.suppress(InputError):
                spans = (hours_by_weekday(text) or {0: text}).values()
                texts.update(end for span in spans for ends in with_afternoons(window_ends(span)) for end in ends)
    return {text: number for text, number in _numbers(texts).items() if number > 0}


def _time_unit(study: Study, places: list[int]) -> str:
    numbers = {text: number for place in places for text, number in _plain_times(study, place).items()}
    stated = {vocabulary_of(study.role or "").unit_of(study.titles[place], study.fields[place]) for place in places}
    if not numbers or stated & {"minutes", "seconds"}:
        return next((unit for unit in TIMES if unit in stated), "")
    counts_minutes = any(
        {"ready", "due"}.intersection(words_of(study.titles[at])) for at in places if "depot" not in study.fields[at]
    )
    values = list(numbers.values())
    low, high = min(values), max(values)
    fractions = {round(value % 1 * 100, 3) for value in values} - {0}
    if high <= 1 or (fractions and (high < 2 or (EXCEL_DATES[0] <= low and high <= min(low + 31, EXCEL_DATES[1])))):
        return "days"
    if high <= 30:
        if low < 1 and any(round(value, 2) != value for value in values):
            return ""
        if fractions <= {25, 50, 75} or max(fractions) >= 60:
            return "hours"
        return "clock" if fractions & {15, 30, 45} and all(part % 5 == 0 for part in fractions) else ""
    if high > 2 * DAY and not (counts_minutes and high <= 4 * DAY):
        return "seconds" if high <= 2 * DAY * 60 and (low >= 1800 or high in (86_399, 86_400)) else ""
    if fractions or high > 2400 or any(value % 100 >= 60 for value in values):
        # One mistyped clock time must not turn the others into minutes.
        is_mostly_clock = sum(value % 100 in (0, 30) and value % 15 > 0 for value in values) * 2 > len(values)
        return "" if is_mostly_clock and high > DAY and not counts_minutes else "minutes"
    on_quarters = all(value % 15 == 0 for value in values)
    on_clock_quarters = low >= 100 and all(value % 100 in (0, 15, 30, 45) or value == 2359 for value in values)
    is_clock = on_clock_quarters and not on_quarters and high > DAY and not counts_minutes
    if is_clock or any(re.fullmatch(r"0\d{3}", text) for text in numbers):
        return "clock"
    return "minutes" if counts_minutes or (on_quarters and not on_clock_quarters) else ""


def _decimal(study: Study, place: int, said: str, options: ReadOptions) -> str:
    """Empty where no cell needs it. A file may be saved another way each day, so its own proof goes before `said`."""
    grid, texts = study.grid, study.texts(place)
    if not _THREE_DIGITS.search("|".join(texts.values())):
        return said
    typed = {text for row, text in texts.items() if isinstance(grid.cell(row, place), str)}
    readings = {text: number_readings(split_unit(text)[0]) for text in typed if "." in text or "," in text}
    example = next((text for text, found in readings.items() if len(set(found.values())) > 1), None)
    if example is None or options.decimal:
        return (options.decimal or "") if example else said
    marks = {mark for found in readings.values() if len(found) == 1 for mark in found}
    if not marks and not said and grid.separator:
        # Positions pasted from a map keep their points in any country, so points prove less than commas.
        others = (
            number_readings(text) for at in study.fields if study.fields[at] not in _TEXTS for text in study.sample(at)
        )
        marks = {mark for found in others if len(found) == 1 for mark in found} or (
            {"."} if grid.separator == "," else set()
        )
        if marks == {"."} and grid.separator != "," and (grid.separator == ";" or "," in example):
            return ""
    return _MARKS[marks.pop()] if len(marks) == 1 else said


def _has_open_dates(study: Study, place: int) -> bool:
    return any(
        _TWO_NUMBERS.search(text)
        for text in study.sample(place)
        if study.fields[place].endswith("date") or DATE.search(text.lower()) or study.fields[place] == "away"
    )


def _date_order(study: Study, places: list[int], options: ReadOptions) -> tuple[str, bool]:
    """The order, and whether a date such as 25/03 or the day asked for proves it."""
    texts = {text for place in places if _has_open_dates(study, place) for text in study.texts(place).values()}
    pairs = [(int(one[1]), int(one[2] or one[3])) for text in texts for one in _TWO_NUMBERS.finditer(text)]
    if len(proven := {0 if first > 12 else -1 for first, second in pairs if max(first, second) > 12}) == 1:
        return _ORDERS[proven.pop()], True
    wanted = parse_date(options.date or "", LEAP_YEAR).dates[0] if looks_like("date", options.date or "") else None
    days = {0: {(second, first) for first, second in pairs}, -1: set(pairs)}
    fitting = [order for order, own in days.items() if wanted and (wanted.month, wanted.day) in own]
    if fitting and options.date_order is None:
        return _ORDERS[fitting[0]], False
    if study.role not in ("sites", "orders") or not pairs or proven:
        return "", False
    # Days of work lie close together.
    starts = (date[1] if (date := DATE.match(text.lower())) else text for text in texts)
    moments = [parse_date(text, LEAP_YEAR).dates for text in starts if looks_like("date", text)]
    spreads = {order: _spread([dates[order] for dates in moments]) for order in _ORDERS}
    return ("" if spreads[0] == spreads[-1] else _ORDERS[min(spreads, key=spreads.__getitem__)]), False


def _spread(dates: list[datetime.date]) -> int:
    return (max(dates) - min(dates)).days if dates else 0
