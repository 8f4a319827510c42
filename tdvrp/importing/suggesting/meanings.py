"""What a sheet's words and rows mean: types of row, depots, totals, and the choices for the whole sheet."""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Sequence
from statistics import median

from tdvrp.formats.cells import number_readings
from tdvrp.formats.lexicon import is_one_of, key_of, keys, mentions, words_of
from tdvrp.importing.columns import ADDRESS_COLUMNS, PLACE_COLUMNS, POSITION_COLUMNS, is_amount
from tdvrp.importing.mapping import word_key
from tdvrp.importing.options import ReadOptions
from tdvrp.importing.suggesting.headers import vocabulary_of
from tdvrp.importing.suggesting.matching import side_of
from tdvrp.importing.suggesting.study import Study
from tdvrp.importing.values import FAR, centre_of, looks_like, parse_degrees, parse_flag, parse_pair
from tdvrp.model import Point

_PRIORITY_WORDS = (
    "low l niedrig basse faible baja baixa",
    "normal medium standard m n mittel normale moyenne media",
    "high h hoch haute alta yes express",
    "urgent critical c dringend urgente critique critica",
)
PRIORITIES = {word: str(level) for level, words in enumerate(_PRIORITY_WORDS) for word in words.split()}
_PROFILES = {"car": "van", "lorry": "truck", "hgv": "truck", "lkw": "truck"}
_BESIDE_DEPOT = {"main", "central", "our", "the", "principal", "0", "1", "00", "01"}
_WRITING = re.compile(r"[^\W_]")
_TOTAL = re.compile(rf"(?:\w+[ -])?(?:{'|'.join(sorted(keys('total')))})\b", re.IGNORECASE)
_WIDEST_KM = 1500
_POINTS_JUDGED = 300


def words_of_column(study: Study, place: int, options: ReadOptions) -> dict[str, str]:
    """A word of a type that is missing here is asked about."""
    name = study.fields[place]
    if name not in ("type", "priority", "status", "profile"):
        return {}
    words = {word_key(text): text for text in study.grid.texts(place, study.rows).values()}
    if name == "type":
        return _types(study, place, list(words.values()), options)
    if name == "status":
        is_off = {word: key_of(word).startswith(tuple(keys("cancelled"))) for word in words}
        return {word: "skip" for word in words if is_off[word]}
    if name == "profile":
        return {word: _PROFILES[word] for word in words if word in _PROFILES}
    numbered = {word: word[1:] for word in words if re.fullmatch(r"p\d+", word)}
    return numbered | {word: PRIORITIES[key_of(word)] for word in words if key_of(word) in PRIORITIES}


def _types(study: Study, place: int, words: list[str], options: ReadOptions) -> dict[str, str]:
    texts = study.texts(place)
    has_depot = any(map(_says_depot, words))
    has_letters = has_depot or any(key_of(word) == "p" for word in words)
    # "Home" beside "Business" is a kind of address, and those rows have goods.
    homes = {word for word in words if is_one_of(word, "home")}
    are_homes = not any(_has_amount(study, row) for row, text in texts.items() if text in homes)
    are_homes = are_homes and (has_depot or any(_has_amount(study, row) for row in texts))

    def meaning(word: str) -> str:
        if _says_depot(word) or (study.is_exported and word in ("Departure", "Unloading", "Return")):
            return "depot"
        if mentions(word, "pickup", "supplier") or key_of(word) in ("p", "pu"):
            return "pickup"
        if mentions(word, "delivery") or key_of(word) in ("del", "return", "returns", *["d"] * has_letters):
            return "delivery"
        return "home" if are_homes and word in homes else ""

    kinds = {word: options.types.get(word_key(word)) or meaning(word) for word in words}
    if "depot" not in kinds.values() and not _flagged_depots(study) and not options.depot_row:
        hinted = {
            word
            for word in words
            if not kinds[word]
            and ({*keys("depot"), "start", "origin"}.intersection(words_of(word)) or key_of(word) == "d")
        }
        if _is_lone_place(study, [row for row, text in texts.items() if text in hinted]):
            kinds |= dict.fromkeys(hinted, "depot")
    # Among pickups and deliveries, another word must be one of them. Alone, such words are classes of the firm's own.
    is_directed = not {"pickup", "delivery"}.isdisjoint(kinds.values()) and not options.goods
    marked = {*_flagged_depots(study), *study.cells("is_pickup"), *study.cells("is_delivery")}
    depots = _depot_rows(study, options)
    open_words = {text for row, text in texts.items() if is_directed and row not in marked and row not in depots}
    return {
        word_key(word): kind
        for word, kind in kinds.items()
        if kind or word not in open_words or is_one_of(word, "any_stop")
    }


def _says_depot(word: str) -> bool:
    return not {"depot", "deposito"}.isdisjoint(words_of(word))


def _has_amount(study: Study, row: int) -> bool:
    return row in study.ordering or any(
        re.search("[1-9]", study.texts(place).get(row, "")) for place, name in study.fields.items() if is_amount(name)
    )


def _flagged_depots(study: Study) -> list[int]:
    return [row for row, text in study.cells("is_depot").items() if looks_like("flag", text) and parse_flag(text)]


def _is_lone_place(study: Study, rows: list[int]) -> bool:
    """A supplier can be a warehouse too, so such a word counts only at one place with nothing to collect."""
    columns = [study.cells(name) for name in ("lat", "x", "position", "address")]
    return len({tuple(cells.get(row) for cells in columns) for row in rows}) == 1 and not any(
        _has_amount(study, row) for row in rows
    )


def _depot_rows(study: Study, options: ReadOptions) -> dict[int, str]:
    """Rows called "Depot" or "Main depot", but not "Tyre Depot Leeds", where no column marks one."""
    if options.depot_row or _flagged_depots(study) or any(map(_says_depot, set(study.cells("type").values()))):
        return {}
    could_be = re.compile("|".join(key[:1] + "." + key[2:3] for key in keys("depot")), re.IGNORECASE)
    for name in ("id", "name"):
        short = {
            row: text
            for row, text in study.cells(name).items()
            if len(text) < 20 and (not text.isascii() or could_be.search(f"{text} "))
        }
        words = {row: set(words_of(text)) for row, text in short.items()}
        rows = [row for row, own in words.items() if own & keys("depot") and own - keys("depot") <= _BESIDE_DEPOT]
        if _is_lone_place(study, rows):
            return {row: short[row] for row in rows}
    return {}


def depot_names(study: Study, options: ReadOptions) -> frozenset[str]:
    return frozenset(map(word_key, _depot_rows(study, options).values()))


def choices_for(studies: Sequence[Study], options: ReadOptions) -> dict[str, str]:
    """For the suppliers' sheet, which is first, with those joined to it."""
    main = studies[0]

    def title(name: str) -> str:
        return next((study.title(name) for study in studies[::-1] if name in study), "")

    place = next((main.title(name) for name in PLACE_COLUMNS if main.cells(name)), "")
    is_collected = any(mentions(title(name), "pickup") for name in ("load", "date", "open"))
    is_collected |= any(study.place("load") in study.flagged for study in studies) and not options.for_window
    kinds = set(words_of_column(main, main.place("type"), options).values()) if "type" in main else set()
    is_shipped = side_of(place) == "destination" and not (
        is_collected or title("deliver") or kinds & {"pickup", "delivery"}
    )
    further = [title(name) for name in ("open2", "close2", "hours2")]
    are_visits = any(mentions(one, "visit") and not mentions(one, "window", "opens", "closes") for one in further)
    is_own_id, are_orders = key_of(title("id")) == "id", mentions(title("id"), "order")
    # A position with no name or street may be only that of a town.
    is_vague = any(name in main for name in ("city", "postcode", "district")) or any(
        _names_places(main, place) for place in main.spare()
    )
    is_site = main.cells("name") or (are_orders and (main.cells("address") or main.cells("street") or not is_vague))
    choices = {
        "goods": "delivery" if is_shipped else "pickup",
        "visits": "each" if are_visits else "one",
        "orders": "merged" if is_site and not is_own_id and not title("setup_minutes") else "apart",
        "repeated_ids": "fault" if is_own_id else "apart",
        "coordinates": coordinates_of(main, options),
    }
    # One negative number is as likely a slip.
    negative = sum(text[0] in "-−" for study in studies for text in study.cells("load").values())
    if title("load") != "load" and negative > (not mentions(title("load"), "demand")):
        choices["negative_loads"] = "delivery"
    return {name: choice for name, choice in choices.items() if choice}


def _names_places(study: Study, place: int) -> bool:
    """Whether a column has one word for each position."""
    positions = next(filter(None, map(study.cells, POSITION_COLUMNS)), {})
    pairs = {(position, study.texts(place).get(row)) for row, position in positions.items()}
    return not study.holds(place, "number") and len(pairs) == len(set(positions.values()))


def coordinates_of(study: Study, options: ReadOptions) -> str:
    """Empty if the user must say."""
    if study.cells("position"):
        pairs = [parse_pair(text) for text in study.sample(study.place("position")) if looks_like("position", text)]
        if re.search("(lon|lng).*lat", study.title("position"), re.IGNORECASE):
            return "swapped"
        points = [Point(*pair[::-1]) for pair in pairs]
    else:
        east, north = (study.cells(name) for name in (("lon", "lat") if study.cells("lat") else ("x", "y")))
        rows = [row for row in east if row in north]
        cells = [(_coordinate(east[row]), _coordinate(north[row])) for row in rows[:: len(rows) // _POINTS_JUDGED + 1]]
        points = [Point(x, y) for x, y in cells if x is not None and y is not None]
    if not (points := [point for point in points if any(point)]):
        return ""
    centre, depot = centre_of(points), options.depot
    if (
        not study.cells("lat")
        and not study.cells("position")
        and (kind := _grid_kind(study, points, centre)) != "degrees"
    ):
        return kind
    if abs(centre.y) > 90 >= abs(centre.x) and abs(centre.y) <= 180:
        return "swapped"
    is_doubtful = depot and "x" not in study and math.dist(depot, centre) > FAR > math.dist(depot[::-1], centre)
    return "" if is_doubtful else "degrees"


def _coordinate(text: str) -> float | None:
    return parse_degrees(text) if number_readings(text) or looks_like("degrees", text) else None


def _grid_kind(study: Study, points: list[Point], centre: Point) -> str:
    if (unit := vocabulary_of("sites").unit_of(study.title("x"), "x")) in ("km", "metres", "degrees"):
        return unit
    spread = 2 * median(math.dist(point, centre) for point in points)
    on_earth = sum(max(map(abs, point)) <= 180 and min(map(abs, point)) <= 90 for point in points) > 0.9 * len(points)
    are_fine = sum(round(point.x, 2) != point.x for point in points) * 2 > len(points)
    if on_earth and any(value % 0.5 for point in points for value in point):
        if spread < (FAR if are_fine else 1) and max(map(abs, centre)) > 2 * spread:
            return "degrees"
        if are_fine or spread < FAR:
            return ""
    return "metres" if min(map(abs, centre)) > 50_000 else "" if spread > _WIDEST_KM else "km"


def rows_to_leave_out(study: Study) -> frozenset[int]:
    """Totals, comments, repeated headers, and lone cells that cannot be a supplier left unfinished."""
    grid, rows = study.grid, [row for row in study.grid.filled if row >= study.header.stop]
    header = grid.rows[study.header.stop - 1] if study.header and study.header.stop <= len(grid.rows) else None
    sizes = {row: len(grid.rows[row]) - grid.rows[row].count("") for row in rows}
    last = max((row for row in rows if sizes[row] > 1), default=None)
    starts = Counter(cell for row in rows for cell in grid.rows[row][:3] if isinstance(cell, str))
    odd = {cell for cell in starts if cell and (_TOTAL.match(cell.strip()) or not cell[0].isalnum())}
    left_out = set()
    for row in rows:
        if grid.rows[row] == header or (
            (sizes[row] < 4 or not odd.isdisjoint(grid.rows[row][:3])) and _is_no_data(study, row, rows)
        ):
            left_out.add(row)
        elif sizes[row] == 1 and last is not None and study.role == "sites":
            place, text = next((place, text) for place, text in enumerate(grid.row(row)) if text)
            is_place = study.fields.get(place) in (*ADDRESS_COLUMNS, "position") or re.search(
                r"\d[.,]\d{3}\D.*\d[.,]\d{3}", text[:500]
            )
            is_apart = row > last and any(above not in sizes for above in range(last, row))
            if not is_place and (is_apart or text.endswith(":") or (" " in text and study.fields.get(place) != "name")):
                left_out.add(row)
    return frozenset(left_out)


def _is_no_data(study: Study, row: int, rows: list[int]) -> bool:
    texts = study.grid.row(row)
    cells = [cell for cell in texts if cell]
    if not any(map(_WRITING.search, cells)) or (len(cells) == 1 and re.match(r"#\D|//|```", cells[0])):
        return True
    is_total = any(map(_TOTAL.match, cells[:3]))
    own = {name: texts[place] for place, name in study.fields.items() if place < len(texts) and texts[place]}
    # "Total Packaging Ltd" is a supplier, if it has more to say than sums.
    if not (is_total or cells[0].startswith(("# ", "//"))) or (
        is_total and own.keys() & {"address", "street", "hours"}
    ):
        return False
    essentials = (*POSITION_COLUMNS, "shift_start", "shift", "from", "period")
    figures = [study.place(name) for name in essentials if re.search(r"\d", own.get(name, ""))]
    return all(_is_sum(study, row, place, rows) for place in figures) and (bool(figures) or "open" not in own)


def _is_sum(study: Study, row: int, place: int, rows: list[int]) -> bool:
    """Totals are dragged across every column of numbers, latitudes included."""
    if row != rows[-1] or len(rows) < 3:
        return False
    texts = study.grid.texts(place, rows).values()
    *above, own = (min(number_readings(text).values(), key=abs, default=0) for text in texts)
    return own != 0 and math.isclose(own, sum(above), rel_tol=1e-4)
