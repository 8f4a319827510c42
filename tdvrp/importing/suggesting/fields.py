"""Corrects the matches of headers that the cells, or the columns beside them, speak against."""

from __future__ import annotations

import re
from itertools import pairwise
from statistics import median

from tdvrp.formats.cells import number_readings, quoted
from tdvrp.formats.lexicon import is_one_of, key_of, keys, mentions, words_of
from tdvrp.formats.weekdays import parse_days
from tdvrp.importing.columns import (
    COUNT_COLUMNS,
    DELIVER,
    OWN_UNIT,
    POSITION_COLUMNS,
    POSITIONS,
    ROUTE_COLUMNS,
    VOLUMES,
    WEIGHTS,
    adds_up,
    columns_for,
    count_unit,
    has_places,
    label_of,
)
from tdvrp.importing.findings import listing
from tdvrp.importing.options import ReadOptions
from tdvrp.importing.suggesting.headers import BRACKETS, UNITS, vocabulary_of
from tdvrp.importing.suggesting.study import Study
from tdvrp.importing.values import is_closed, is_counted, looks_like, split_unit
from tdvrp.model.basics import WEEK

ADDRESS = re.compile(r"^\d+\w?,? [^,]*[^\W\d]{2}[^,]*,|\D \d+\w?, ")
# A stop seldom has this many pieces, so under "Quantity" such numbers are a weight.
_HEAVY_QUANTITY = 100
_HEAVIEST_LOAD = 30_000
_LONGEST_ABBREVIATION = 3
_FEWEST_BARE_WEEKDAYS = 3


def read_stops(study: Study, role: str) -> None:
    by_weekday = _weekday_columns(study)
    study.read_as(role)
    # Beside a column of loads, a number under a bare weekday only says that a call is due.
    ticks = [
        at
        for at, name in by_weekday.items()
        if name == "load" and "load" in study and looks_like("weekdays", study.titles[at])
    ]
    study.fields |= by_weekday | dict.fromkeys(ticks, "active")
    _settle_places(study)
    if study.cells("sequence") == {} and any(map(study.cells, ROUTE_COLUMNS)):
        # Beside a route, a "Stop" that counts from 1 is neither an id nor a name.
        for name in ("id", "name"):
            title, could_be = study.title(name), vocabulary_of(role).meanings(study.title(name))
            is_stop = any(one.column.header == "sequence" for one in could_be) and not mentions(title, "order")
            if is_stop and "1" in study.sample(study.place(name)) and study.take("sequence", study.place(name)):
                break
    if "id" not in study and "name" in study:
        # A shop's export has the order's number under "Name", beside the name to ship to.
        named = (at for at in study.spare() if key_of(study.titles[at]) == "name")
        for place in [at for at in named if study.mostly(at, re.compile(r"#?[\w-]*\d+").fullmatch)][:1]:
            study.take("id", place)
    for place in (at for at in study.spare() if "id" not in study and mentions(study.titles[at], "codes")):
        if any(one.column.header == "load" for one in vocabulary_of(role).meanings(study.titles[place])):
            study.take("id", place)  # "Demand ID"
    for name in ("capacity", "vehicle_count"):
        study.forget(*[name] * (name in study and study.varies(study.place(name))))
    if "needs" in study and set(study.sample(study.place("needs"))) == {"0", "1"}:
        study.forget("needs")
    if "date" in study or "days" in study:
        study.forget("day_number")
    _doubt_load(study)


def _weekday_columns(study: Study) -> dict[int, str]:
    """Columns such as "Mon", "Friday open" or "Hours Mon-Thu". They hold ticks, hours or loads."""
    found: dict[int, tuple[frozenset[int], str]] = {}
    for place, title in enumerate(study.titles):
        words = list(re.finditer(r"[^\W\d_]+", title[:60]))
        named = [word for word in words if looks_like("weekdays", word[0]) and parse_days(word[0]) != WEEK]
        part = title[named[0].start() : named[-1].end()] if named else ""
        if place not in study.said and looks_like("weekdays", part) and not is_one_of(title, "weekdays"):
            meanings = vocabulary_of("sites").meanings(title.replace(part, " "))
            own = [one.column.header for one in meanings if one.column.header in ("open", "close", "hours", "load")]
            own = [name for name in own if study.holds(place, columns_for("sites")[name].kind)]
            found[place] = parse_days(part), own[0] if own else "" if len(part) + 3 > len(title) else "?"
    texts = {
        text for at, (_, name) in found.items() if name in ("", "?") for text in study.sample(at) if not is_closed(text)
    }
    kinds = (("flag", "active"), ("number", "load"), ("time", "time"), ("windows", "hours"))
    bare = next((name for kind, name in kinds if texts and all(looks_like(kind, text) for text in texts)), "")
    bare = bare or ("hours" if sum(looks_like("windows", text) for text in texts) * 2 > len(texts) else "")
    is_week = len(found) > 1 and len({day for days, _ in found.values() for day in days}) >= _FEWEST_BARE_WEEKDAYS
    fields: dict[int, str] = {}
    for place, (days, name) in found.items():
        # Two letters are too often something else, such as Italian "do" or German "so".
        if name in ("", "?") or (len(found) == 1 and min(map(len, words_of(study.titles[place]))) < 3):
            is_second = any(found[other][0] == days for other in fields)
            name = "" if not is_week else ("close" if is_second else "open") if bare == "time" else bare
        if name and (name == "active" or not study.is_said(name)):
            fields[place], study.days[place] = name, days
    study.match.cache_clear()
    return fields


def _settle_places(study: Study) -> None:
    for place, title in enumerate(study.titles if not has_places(study.fields.values()) else ()):
        is_location = words_of(title)[-1:] in (("location",), ("standort",), ("lieu",), ("ubicacion",), ("local",))
        if is_location and study.mostly(place, ADDRESS.search) and study.take("address", place):
            break
    for place in (study.place(name) for name in ("address", "name") if name in study):
        is_pair = study.mostly(place, re.compile(r"\d\.\d{3}").search) and study.holds(place, "position")
        if is_pair and not any(map(study.cells, POSITION_COLUMNS)):
            study.take("position", place)
    street = study.place("street" if "street" in study else "address")
    if street >= 0 and "house_number" not in study and not study.mostly(street, re.compile(r"\d").search):
        for place in (at for at in (street + 1, street - 1) if 0 <= at < study.width):
            is_number = is_one_of(study.titles[place], "number") and not is_one_of(study.titles[place], "quantity")
            # Before the street, a number that never repeats is the row's own.
            is_free = study.fields.get(place, "id") == "id" and (place > street or not study.is_unique(place))
            if is_number and is_free and study.take("house_number", place):
                break
    ways = [way for way in POSITIONS if all(map(study.cells, way))]
    for way in sorted(ways, key=lambda way: not any(map(study.is_said, way)))[1:]:
        study.forget(*way)


def _doubt_load(study: Study) -> None:
    """A header such as "Load" or "Pickup" also stands over references, and over ones and noughts."""
    place, title, texts = study.place("load"), study.title("load"), list(study.cells("load").values())
    is_weight = mentions(title, "weight") or vocabulary_of("sites").unit_of(title, "load")
    if is_weight or len(texts) < 3 or place in study.said or place in study.days or title == "load":
        return
    numbers = [int(text) for text in texts if text.isdecimal() and len(text) < 15]
    if len(numbers) < len(texts):
        return

    def doubt(what: str, flag: str) -> None:
        remedy = f"If so, use {flag}. If they are weights, use {study.flag('load', place)}."
        study.doubt(f"Column {quoted(title)} may hold {what}, and not weights.", remedy, place)

    is_tick = max(numbers) == 1 and (study.matches.ranks.get("load", 0) > 20 or numbers.count(0) > 1)
    is_running = all(later == earlier + 1 for earlier, later in pairwise(numbers))
    is_close = min(numbers) >= 1000 and max(numbers) < 1.1 * min(numbers) and len(set(numbers)) == len(numbers)
    is_odd = min(numbers) > _HEAVIEST_LOAD or any(number % 5 for number in numbers)
    if is_tick and study.take("active", place):
        doubt("yes and no", study.flag("active", place))
    elif (is_running and (len(numbers) > 3 or numbers[0] > 100)) or (is_close and is_odd):
        study.forget("load")
        study.refused.add("load")
        is_id = "id" not in study and study.take("id", place)
        if not (is_running and numbers[0] > 100):
            doubt("references", study.flag("id", place) if is_id else study.flag("load"))


def read_fleet(study: Study, depot_ids: set[str]) -> None:
    study.read_as("fleet")
    # "Start" and "End" head places in some sheets and clock times in others.
    for name, words in (("start", "starts"), ("end", "ends")):
        for place in (at for at, title in enumerate(study.titles) if is_one_of(title, words)):
            are_places = not study.holds(place, "time") or depot_ids.issuperset(study.sample(place))
            if are_places and name not in study and study.fields.get(place, f"shift_{name}") == f"shift_{name}":
                study.take(name, place)
    if "name" not in study:
        for place in [at for at in study.spare() if not study.holds(at, "number")][:1]:
            study.take("name", place)


def settle_amounts(study: Study, fleet: Study | None, options: ReadOptions) -> None:
    """Decides which columns are weights and which are counts."""
    _take_own_units(study, fleet, options)
    owner = fleet or study
    unit = vocabulary_of("fleet").unit_of(owner.title("capacity"), "capacity")
    has_plain_capacity = options.van_capacity is not None or bool(owner.cells("capacity") and unit not in WEIGHTS)
    if options.weight_unit:
        study.forget("load_unit")
    if "unit_weight" in study and "items" not in study and _is_quantity(study, "load", options):
        study.take("items", study.place("load"))
    if "load" in study or "items" not in study:
        study.forget("unit_weight")
    for name, counted in (("load", "items"), ("deliver", "deliver_items")):
        if (
            _is_quantity(study, name, options)
            and not has_plain_capacity
            and counted not in study
            and _are_pieces(study, name)
        ):
            study.take(counted, study.place(name))
        elif name == "load" and name in study and not (fleet and "items" in fleet):
            study.forget("items")
    counts = [(place, own) for place, name in study.fields.items() if (own := count_unit(name)) and study.sample(place)]
    if not ("load" in study or "deliver" in study or "unit_weight" in study):
        study.forget("load_unit")
        limited = {own[0] for name in (fleet.fields.values() if fleet else ()) if (own := count_unit(name))}
        if has_plain_capacity and limited.isdisjoint(unit for _, (unit, _) in counts):
            # A capacity with no unit can only be meant in the one that the loads have.
            for place, (_, is_delivered) in (one for one in counts if one[1][0] == counts[0][1][0]):
                study.take("deliver" if is_delivered else "load", place)
    for name in COUNT_COLUMNS[:3] if fleet else ():
        if fleet and name in study and name not in fleet and mentions(fleet.title("capacity"), name):
            fleet.take(name, fleet.place("capacity"))
    if fleet and "count" not in fleet and "items" not in study and key_of(fleet.title("items")) == "units":
        fleet.take("count", fleet.place("items"))
    study.has_plain_capacity = has_plain_capacity


def _is_quantity(study: Study, name: str, options: ReadOptions) -> bool:
    title = study.title(name)
    has_unit = options.weight_unit or "load_unit" in study or vocabulary_of("sites").unit_of(title, name)
    return not has_unit and mentions(title, "number") and not mentions(title, "weight")


def _are_pieces(study: Study, name: str) -> bool:
    cells = [split_unit(text) for text in set(study.cells(name).values())]
    numbers = [
        min(found.values()) for text in study.cells(name).values() if (found := number_readings(split_unit(text)[0]))
    ]
    are_whole = all(number % 1 == 0 for number in numbers) and not any(UNITS.get(word) for _, word in cells)
    return (
        bool(numbers) and are_whole and median(numbers) < _HEAVY_QUANTITY and not unknown_unit(study.title(name), name)
    )


def _take_own_units(study: Study, fleet: Study | None, options: ReadOptions) -> None:
    """Crates and the like, and any column of numbers that the fleet has too, as in "cans" and "max cans"."""

    def unit_of(title: str, *asides: str) -> str:
        return " ".join(word for word in words_of(title) if not is_one_of(word, *asides) and word != "of")

    limits = (
        {unit_of(fleet.titles[at], "most"): at for at in fleet.spare() if fleet.holds(at, "number")} if fleet else {}
    )
    for place in study.spare():
        title = study.titles[place]
        unit = unit_of(title, "pickup", "delivery", "number")
        name = DELIVER * mentions(title, "delivery") + OWN_UNIT + unit
        is_shared = unit in limits and unit not in ("", "weight", "volume") and not mentions(unit, "no_amount")
        is_container = is_one_of(unit, "containers") and not options.ignore_rest
        if (is_shared or is_container) and name not in study and study.holds(place, "number"):
            study.take(name, place)
            if fleet and is_shared:
                fleet.take(OWN_UNIT + unit, limits[unit])


def unknown_unit(title: str, name: str) -> str:
    """What the header gives as its unit, if that is none of ours."""
    if vocabulary_of("sites").unit_of(title, name) in (VOLUMES if "volume" in name else WEIGHTS):
        return ""
    words, last = list(words_of(" ".join(BRACKETS.findall(title)))), words_of(title)[-1:]
    if mentions(title, "weight", "volume") and len(words_of(title)) > 1 and len(last[0]) <= _LONGEST_ABBREVIATION:
        words += last
    known = keys("unit_asides") | keys("weight") | keys("volume") | keys("owners") | keys("number") | {"in", "per"}
    unit = " ".join(word for word in dict.fromkeys(words) if word not in known and not word.isdigit())
    return "" if is_counted(unit) or looks_like("weekdays", unit) else unit


def doubt_rivals(study: Study) -> None:
    for name, places in study.matches.rivals.items():
        field = columns_for(study.role or "").get(name)
        if (
            field
            and study.fields.get(places[0]) == name
            and (places := [at for at in places if study.fields.get(at, name) == name])[1:]
        ):
            flags = [study.flag(name, place) for place in places] + [study.flag(name, *places)] * adds_up(field)
            cause = (
                f"Columns {listing([study.named(place) for place in places])} could each be {quoted(label_of(field))}."
            )
            study.doubt(cause, f"Choose with {' or '.join(flags)}.", *places)
