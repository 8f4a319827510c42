"""Columns that their headers do not explain, judged by their cells alone. Each such guess is a doubt."""

from __future__ import annotations

import re
from itertools import pairwise

from tdvrp.formats.cells import number_readings
from tdvrp.formats.lexicon import is_one_of, mentions, words_of
from tdvrp.importing.columns import POSITION_COLUMNS, ROUTE_COLUMNS, VOLUMES, WEIGHTS
from tdvrp.importing.findings import listing
from tdvrp.importing.options import ReadOptions
from tdvrp.importing.suggesting.fields import ADDRESS
from tdvrp.importing.suggesting.headers import UNITS, vocabulary_of
from tdvrp.importing.suggesting.matching import side_of
from tdvrp.importing.suggesting.study import Study
from tdvrp.importing.values import CLOCK_LIKE, LEAP_YEAR, is_counted, looks_like, parse_date, split_unit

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
    "capacity": "what each vehicle carries",
}


def guess_places(study: Study) -> None:
    """For a sheet whose headers do not say where its rows are: all that the cells suggest."""
    before = dict(study.fields)

    def take(names: list[str], places: list[int]) -> None:
        for name, place in zip([name for name in names if name not in study], places, strict=False):
            study.take(name, place)

    def matching(pattern: str | re.Pattern[str]) -> list[int]:
        return [place for place in study.spare() if study.mostly(place, re.compile(pattern).search)]

    take(["lat", "lon"], [place for place in matching(r"[.,]\d{3}") if study.holds(place, "degrees")])
    take(["position"] * (study.fields == before), [at for at in study.spare() if study.holds(at, "position")])
    take(*_times(study, study.spare(), ["open", "close", "open2", "close2"]))
    kinds = [at for at in study.spare() if len(set(study.sample(at))) <= 2]
    take(["type"], [at for at in kinds if any(is_one_of(text, "depot") for text in study.sample(at))])
    take(["id"], [at for at in study.spare()[:1] if at == 0 and at not in matching(" ") and study.is_unique(at)])
    take(["address"], matching(ADDRESS))
    take(["name"], matching(r"[^\W\d]{2}"))
    take(["load"], [place for place in study.spare() if all(map(number_readings, study.sample(place)))])
    take(["service_minutes"], matching(r"^[1-9]?[05]$"))
    guesses = {place: name for place, name in sorted(study.fields.items()) if place not in before}
    remedy = f"If this is right, use {' '.join(study.flag(name, place) for place, name in guesses.items())}."
    if not {*POSITION_COLUMNS, "address"}.intersection(guesses.values()):
        study.fields = before
    elif study.header:
        study.doubt("No headers name a latitude and longitude, or an address.", remedy, *guesses)
    else:
        study.doubt("The sheet has no header row to say what its columns are.", remedy, *guesses)


def guess_rest(study: Study, others: set[str], options: ReadOptions) -> None:
    """Columns that look like hours, dates, amounts, a kind of stop or a vehicle. Joined sheets give the `others`."""
    routes = [study.place(name) for name in ROUTE_COLUMNS if study.cells(name)]
    if routes and not study.cells("sequence") and not any(map(study.is_said, ROUTE_COLUMNS)):
        # A vehicle with no sequence could mean other things.
        study.forget(*ROUTE_COLUMNS, "sequence")
    spare = [] if options.ignore_rest else [place for place in study.spare() if not _is_harmless(study, place)]
    names, places = _missing_hours(study, spare) if others.isdisjoint(("open", "hours")) else ([], [])
    if timed := {place: name for name, place in zip(names, places, strict=False) if study.take(name, place)}:
        flags = " ".join(study.flag(name, place) for place, name in timed.items())
        cause = f"The times under {listing([study.named(place) for place in timed])} may be opening hours."
        study.doubt(cause, f"If so, use {flags}. If not, use --ignore-rest.", *timed)
    guesses: dict[str, list[int]] = {}
    for place in (place for place in spare if place not in timed):
        is_vehicle = place in routes and study.varies(place)
        name = "usual_vehicle" if is_vehicle else _guess(study, place, others, options)
        if name and name not in others and (name not in study or name == "type"):
            guesses.setdefault(name, []).append(place)
    if study.role == "orders" and not (
        study.amounts() or "loads" in others or "load" in guesses or options.ignore_rest
    ):
        numbers = (
            at for at in study.spare() if study.holds(at, "number") and not mentions(study.titles[at], "no_amount")
        )
        guesses |= dict(zip(["load"], ([place] for place in numbers), strict=False))
    for name, places in guesses.items():
        # Several products, each with its weight, are one load.
        weighed = [place for place in places if name == "load" and _units(study, place) & WEIGHTS.keys()]
        weighed = [place for place in weighed if mentions(study.titles[place], "total")][:1] or weighed
        if study.role == "orders" and len(weighed) == 1:
            study.take(name, *weighed)  # a sheet of orders has a load, and this is its only weight
        else:
            _offer(study, name, weighed or places[:1])


def guess_capacity(study: Study, options: ReadOptions) -> None:
    """A fleet with no weight limit is likelier to have a header that we do not know."""
    numbers = [place for place in study.spare() if study.holds(place, "number")]
    weighed = [at for at in numbers if _units(study, at) & WEIGHTS.keys() or mentions(study.titles[at], "weight")]
    others = [at for at in numbers if not mentions(study.titles[at], "no_amount") and not study.amounts()]
    if "capacity" not in study and not options.ignore_rest and (weighed or others):
        _offer(study, "capacity", (weighed or others)[:1])


def _offer(study: Study, name: str, places: list[int]) -> None:
    if study.take(name, *places):
        cause = f"Column{'s' * (len(places) > 1)} {listing([study.named(at) for at in places])} may hold {_WHAT[name]}."
        other = f" For today's routes, in the order of the rows, use {study.flag('vehicle', *places)}."
        remedy = (
            f"If so, use {study.flag(name, *places)}.{other * (name == 'usual_vehicle')} If not, use --ignore-rest."
        )
        study.doubt(cause, remedy, *places)


def _is_harmless(study: Study, place: int) -> bool:
    """A record of the past, a mere wish, or the end of an order that the vans do not go to."""
    title = study.titles[place]
    is_ordering = mentions(title, "order") and bool({"date", "time", "day", "datum"}.intersection(words_of(title)))
    own_sides = {side_of(study.title(name)) for name in ("lat", "position", "address", "street")} - {None}
    is_other_end = own_sides and side_of(title) not in own_sides | {None} and not study.holds(place, "number")
    is_record = mentions(title, "records") and not _units(study, place) & WEIGHTS.keys()
    is_wish = mentions(title, "preferred") and any(name in study for name in ("open", "close", "hours"))
    is_order_time = is_ordering and not mentions(title, "starts", "ends", "window")
    return bool(is_record or is_order_time or is_other_end or is_wish)


def _times(study: Study, spare: list[int], names: list[str]) -> tuple[list[str], list[int]]:
    """Which of the spare columns could be these missing columns of hours."""
    if {"open", "close"} <= set(names) and (spans := _spans(study, spare)):
        return ["hours", "hours2"], spans
    return names, [place for place in spare if study.mostly(place, CLOCK_LIKE.search) and study.holds(place, "time")]


def _spans(study: Study, spare: list[int]) -> list[int]:
    def holds_spans(place: int) -> bool:
        title = study.titles[place]
        is_other = mentions(title, "no_amount") and not mentions(title, "window", "time")
        is_timed = study.mostly(place, CLOCK_LIKE.search) or (study.mostly(place, _is_span_of_hours) and not is_other)
        return (
            is_timed
            and study.holds(place, "windows")
            and not study.mostly(place, lambda text: looks_like("time", text))
        )

    return list(filter(holds_spans, spare))


def _is_span_of_hours(text: str) -> bool:
    """True of "8-12", but not of a range of house numbers or of staff."""
    span = re.search(r"(?<![\d-])(\d\d?) ?[-–] ?(\d\d?)(?![\d-])", text)
    return span is not None and 5 <= int(span[1]) <= 20 and int(span[2]) <= 24


def _missing_hours(study: Study, spare: list[int]) -> tuple[list[str], list[int]]:
    missing = [name for name in ("open", "close") if name not in study and not study.is_said(name)]
    if study.is_said("hours") or "hours2" in study or "open2" in study:
        return [], []
    if missing and "hours" not in study:
        # Hours that we cannot read must become faults, and not any time.
        named = (
            at
            for at in spare
            if any(one.column.header == "hours" for one in vocabulary_of("sites").meanings(study.titles[at]))
        )
        if unread := [
            at
            for at in named
            if missing[1:]
            and study.mostly(at, re.compile(r"\d[ap]?m? ?[-–] ?\d").search)
            and not study.holds(at, "date")
        ]:
            return ["hours"], unread
        return _times(study, spare, missing)
    # Exports often give the hours twice: in two columns, and again in one.
    opens = study.cells("open").items()
    fresh = (
        at
        for at in _spans(study, spare)
        if not opens or any(text[-4:] not in study.texts(at).get(row, "") for row, text in opens)
    )
    return ["hours2"], list(fresh)


def _guess(study: Study, place: int, others: set[str], options: ReadOptions) -> str | None:
    sample = study.sample(place)
    if study.mostly(
        place, lambda text: not text.isdigit() and not re.fullmatch(r"\d+/\d+", text) and looks_like("date", text)
    ):
        has_dates = study.cells("open") and study.holds(study.place("open"), "date")
        return "date" if not has_dates and "by_date" not in study and _are_days_of_work(study, place) else None
    if study.mostly(place, lambda text: looks_like("weekdays", text)):
        # Codes of states and countries, such as MA and SA, can pass for weekdays.
        are_days = all(looks_like("weekdays", text) for text in sample) and not all(
            re.fullmatch("[A-Z]{2}", text) for text in sample
        )
        return "days" if are_days and study.varies(place) and "date" not in study else None
    if any(map(_is_delivery, sample)) and study.mostly(place, lambda text: _is_delivery(text) or _is_pickup(text)):
        is_settled = options.goods or any(map(_is_delivery, set(study.cells("type").values()))) or "deliver" in study
        is_mixed = any(map(_is_pickup, sample)) or any(len(text) > 1 for text in sample)
        return "type" if is_mixed and not is_settled else None
    if study.mostly(
        place, lambda text: len(words := words_of(text)) == 2 and is_one_of(words[0], "vehicle") and words[1].isdigit()
    ):
        return "usual_vehicle" if study.varies(place) and not any(map(study.cells, ROUTE_COLUMNS)) else None
    return _guess_amount(study, place, others) if all(looks_like("number", text) for text in sample) else None


def _is_delivery(text: str) -> bool:
    return text == "D" or (is_one_of(text, "delivery") and text.lower() != "delivered")


def _is_pickup(text: str) -> bool:
    return text == "P" or is_one_of(text, "pickup")


def _are_days_of_work(study: Study, place: int) -> bool:
    readings = [
        parse_date(text, LEAP_YEAR).dates for text in set(study.texts(place).values()) if looks_like("date", text)
    ]
    days = min(({dates[order] for dates in readings} for order in (0, -1)), key=lambda own: max(own) - min(own))
    return len(days) > 1 and ((max(days) - min(days)).days <= _LONGEST_SPAN_OF_DAYS or len(study.rows) >= 5 * len(days))


def _units(study: Study, place: int) -> set[str]:
    words = [word for at, word in enumerate(words_of(study.titles[place])) if at or len(word) > 1]
    return {UNITS[word] for word in (*words, *(split_unit(text)[1] for text in study.sample(place))) if word in UNITS}


def _guess_amount(study: Study, place: int, others: set[str]) -> str | None:
    title, units = study.titles[place], _units(study, place)
    numbers = [max(number_readings(split_unit(text)[0]).values()) for text in study.sample(place)]
    is_weight = mentions(title, "weight") or not units.isdisjoint(WEIGHTS)
    if min(numbers) < 0 or not any(numbers) or mentions(title, "most"):
        return None
    if is_weight and (mentions(title, "delivery") or {"return", "returns", "empties"}.intersection(words_of(title))):
        return "deliver"
    if is_weight and "load" not in study and "deliver" not in study and "unit_weight" not in study:
        return "load"
    if study.amounts() or "loads" in others or units - VOLUMES.keys():
        return None
    if units:
        return "volume"
    is_row_number = len(numbers) > 1 and all(b - a == 1 for a, b in pairwise(numbers))
    is_code = max(numbers) > _LARGEST_LIKELY_AMOUNT or any(re.match(r"0\d|[€£$]", text) for text in study.sample(place))
    is_other = (
        mentions(title, "no_amount") or vocabulary_of("sites").meanings(title) or set(numbers) <= {0, 1} or not title
    )
    is_fine = any(round(number, 3) != number for number in numbers)
    return "load" if is_counted(title) or not (is_row_number or is_code or is_other or is_fine) else None
