"""What each sheet of a workbook is."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import pairwise

from tdvrp.errors import bad_input
from tdvrp.formats.cells import quoted
from tdvrp.formats.lexicon import mentions
from tdvrp.formats.matrix.layouts import says_it_has_legs
from tdvrp.importing.columns import has_places, is_amount
from tdvrp.importing.findings import listing
from tdvrp.importing.mapping import word_key
from tdvrp.importing.options import ReadOptions
from tdvrp.importing.suggesting.joins import key_columns, topics_of
from tdvrp.importing.suggesting.study import KEY_COLUMNS, Study, is_vehicle
from tdvrp.importing.values import looks_like, parse_moment

_NAMES = {"sites": "suppliers", "depots": "depot", "fleet": "fleet", "traffic": "traffic"}
_NAMES |= {"drivers": "drivers", "holidays": "holidays"}


def choose_sites(studies: Sequence[Study], options: ReadOptions, beside: int) -> Study:
    """Gives every sheet that speaks for itself its role. The sheets from index `beside` on come from other files."""
    own = [study for study in studies if study.index < beside]
    if options.sheet is not None and any(study.grid.name for study in own):
        wanted = next((study for study in own if word_key(study.grid.name) == word_key(options.sheet)), None)
        if wanted is None:
            remedy = f"With --sheet, name one of: {listing([quoted(study.grid.name) for study in own], 20)}."
            raise bad_input(f"The workbook has no sheet {quoted(options.sheet)} with anything in it.", remedy)
        # A sheet of loads alone is meant together with the one that says where they are.
        placed = (one for one in own if _is_placed(one) and _by_name(one) != "depots" and key_columns(one, wanted))
        chosen = wanted if _is_placed(wanted) else next(placed, wanted)
        for study in own:
            study.role = (
                "sites" if study is chosen else None if study.role == "sites" or study is wanted else study.role
            )
    # A file given beside the stops goes before the workbook's own sheet.
    for study in sorted(studies, key=lambda study: study.index < beside):
        role = None if study.role or (study.grid.hidden and len(own) > 1) else _by_content(study, study.index >= beside)
        if role and study.index >= beside and role != "legs":
            for other in (other for other in own if other.role == role):
                other.role = "nothing"
        is_spare = role != "legs" and any(other.role == role for other in studies)
        study.role = study.role or (role and ("nothing" if is_spare or not study.rows else role))
    if not any(study.role == "sites" for study in studies):
        _best_list(own, options).role = "sites"
    main = next(study for study in studies if study.role == "sites")
    twins = [study for study in own if study.titles == main.titles and study.rows and not study.grid.hidden]
    is_remembered = main.known.role and main.known.header_rows is None and not (options.sheet or options.roles)
    if is_remembered and twins[1:] and (options.for_window or main.known.name != main.grid.name):
        _doubt_which(main, twins)  # a sheet for each day has one layout, but is another choice each time
    return main


def _doubt_which(chosen: Study, studies: Sequence[Study]) -> None:
    cause = f"Sheets {listing([quoted(study.grid.name) for study in studies])} could each be the suppliers."
    chosen.doubt(cause, f"Choose one, as in --sheet {quoted(chosen.grid.name)}.", option="sheet")


def _best_list(studies: Sequence[Study], options: ReadOptions) -> Study:
    best = [study for study in studies if study.role is None]
    best = (
        best
        or [study for study in studies if study.role == "depots" or study.flagged or options.sheet]
        or list(studies)
    )
    tests: tuple[Callable[[Study], object], ...] = (
        lambda study: study.is_exported,
        lambda study: _by_name(study) in (None, "sites"),
        _is_placed,
        lambda study: study.rows,
        lambda study: not study.grid.hidden,
        lambda study: study.width > 1,
        lambda study: word_key(study.grid.name) == "suppliers",
    )
    for is_better in tests:
        best = list(filter(is_better, best)) or best
    first = best[0]
    if not first.flagged and (first.role == "fleet" or _is_position_log(first)):
        what = "vehicles, and not their stops" if first.role == "fleet" else "one vehicle's positions over time"
        other = "Give it with --fleet, beside a list of stops." if first.role == "fleet" else "Open a list of stops."
        name, place = next(iter(first.match("sites").places.items()), ("id", 0))
        first.role, first.is_doubted = "sites", True
        first.doubt(
            f"The sheet seems to list {what}.",
            f"{other} If they are stops, use {first.flag(name, place)}.",
            option="sheet",
        )
    elif any(not key_columns(first, other) for other in best[1:]):
        _doubt_which(first, best)
    return first


def is_other(study: Study) -> bool:
    return _by_name(study) not in (None, "sites")


def _is_placed(study: Study) -> bool:
    return has_places(study.match("sites").places)


def _by_name(study: Study) -> str | None:
    return next((role for role, names in _NAMES.items() if mentions(study.grid.name, f"{names}_sheet")), None)


def _by_content(study: Study, is_beside: bool) -> str | None:
    named = _by_name(study)
    if named == "sites" and not is_beside:
        return None
    if named == "depots" and _is_placed(study):
        return named
    if named == "holidays" and any(study.holds(place, "dates") for place in study.spare()):
        return named
    traffic = study.match("traffic").places
    if (
        named in (None, "traffic")
        and "speed" in traffic
        and traffic.keys() & {"from", "period"}
        and not _is_placed(study)
    ):
        return "traffic"
    fleet, drivers = study.match("fleet").places, study.match("drivers").places
    is_driver = (
        "name" in drivers
        and mentions(study.titles[drivers["name"]], "driver")
        and not topics_of(study) - {"hours", "contact"}
    )
    is_person = is_beside and "name" in drivers and drivers.keys() & {"phone", "email", "away", "week_hours"}
    if (
        (named == "drivers" or (is_driver and named is None) or is_person)
        and "name" in drivers
        and "capacity" not in fleet
    ):
        return "drivers"
    if ((is_beside or named == "fleet") and len(fleet) > 1 - is_beside * ("name" in fleet)) or (
        named in (None, "drivers") and _lists_vehicles(study)
    ):
        return "fleet"
    return "legs" if not _is_placed(study) and says_it_has_legs(study.grid) else None


def _lists_vehicles(study: Study) -> bool:
    fleet, sites = study.match("fleet").places, study.match("sites").places
    # Orders have a weight and a quantity too, but nobody calls those a capacity.
    has_capacity = any(
        mentions(study.titles[place], "most") for name, place in fleet.items() if is_amount(name) or name == "capacity"
    )
    has_vehicles = study.names_vehicles()
    if has_places(sites):
        is_site = any(map(is_amount, sites)) or ("name" in sites and not study.mostly(sites["name"], is_vehicle))
        return has_capacity and has_vehicles and not is_site
    is_counted = {"capacity", "count"} <= fleet.keys() and (has_capacity or has_vehicles or "id" not in sites)
    return is_counted or (has_capacity and has_vehicles and "load" not in sites)


def _is_position_log(study: Study) -> bool:
    """Moments that follow each other closely, at places with no names."""
    sites = study.match("sites").places
    if len(study.rows) < 4 or sites.keys() & {"name", "address", "street", "close"} or any(map(is_amount, sites)):
        return False
    for place in range(min(study.width, KEY_COLUMNS)):
        sample = study.sample(place)
        is_time = mentions(study.titles[place], "time", "records")
        if is_time and all(text.isdecimal() and len(text) == 10 for text in sample):
            times = [int(text) / 60 for text in sample]
        else:
            times = [parse_moment(text).minutes or 0 for text in sample if ":" in text and looks_like("time", text)]
        steps = [later - earlier for earlier, later in pairwise(times)]
        if len(steps) > 2 and sum(0 < step <= (15 if "vehicle" in sites else 5) for step in steps) > 0.7 * len(steps):
            return "id" not in sites or not study.is_unique(sites["id"]) or mentions(study.titles[place], "records")
    return False
