"""Which column is which, judged by its header and by its cells."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Literal, NamedTuple

from tdvrp.formats.lexicon import key_of, mentions, words_of
from tdvrp.formats.table.headers import Meaning, Vocabulary
from tdvrp.formats.table.values import mostly_look_like

Side = Literal["origin", "destination", "billing"]

PLACE_COLUMNS = ("lat", "lon", "x", "y", "position", "address", "street", "postcode", "city")
# What an order has once for each of its ends.
_SIDED = {*PLACE_COLUMNS, "id", "name", "address2", "house_number", "district", "contact", "phone", "service", "date"}
_SIDED |= {"last_name", "open", "close", "hours"}
_TIME_UNITS = (None, "minutes", "seconds", "hours", "clock", "stopwatch", "degrees")
_SHORTEST_CODE = 50_000
_ROUTE_COLUMNS = ("vehicle", "driver", "route")


class _Offer(NamedTuple):
    place: int
    meaning: Meaning
    side: Side | None


@dataclass
class Matches:
    """Each of our columns' place and unit. `rivals` holds the places that could equally be meant."""

    places: dict[str, int] = field(default_factory=dict)
    units: dict[str, str | None] = field(default_factory=dict)
    rivals: dict[str, list[int]] = field(default_factory=dict)


def side_of(title: str) -> Side | None:
    """Which end of an order a header speaks of."""
    sides: tuple[Side, ...] = ("billing", "origin", "destination")
    words = words_of(title)
    if (
        len(words) > 1
        and words[0] in ("from", "to")
        and not mentions(" ".join(words[1:]), "time", "window")
        and not words[1].isdigit()
    ):
        return "origin" if words[0] == "from" else "destination"
    return next((side for side in sides if mentions(title, side)), None)


def match_headers(
    vocabulary: Vocabulary,
    titles: Sequence[str],
    given: Mapping[str, int],
    settled: Collection[str],
    sample: Callable[[int], list[str]],
    differ: Callable[[int, int], bool],
) -> Matches:
    """The columns besides those `given`. The user has had their say on the names in `settled`."""
    offers = [
        _Offer(place, meaning, side_of(title) if meaning.column.name in _SIDED else None)
        for place, title in enumerate(titles)
        for meaning in vocabulary.meanings(title)
        if meaning.column.name not in settled and place not in given.values() and _fits(meaning, sample(place))
    ]
    offers = _with_partners(offers, titles, given)
    chosen = next((side_of(titles[given[name]]) for name in PLACE_COLUMNS if name in given), None)
    chosen = chosen or _side_to_visit(offers, sample)
    others = {"origin": "destination", "destination": "origin"}.get(chosen or "")
    # Of two pairs of coordinates the user is asked, so both stay on offer.
    offers = [one for one in offers if not (others and one.side == others and one.meaning.column.content != "degrees")]
    if any(one.side != "billing" and one.meaning.column.name in PLACE_COLUMNS and sample(one.place) for one in offers):
        offers = [one for one in offers if one.side != "billing" or one.meaning.column.name in ("id", "name")]

    def doubts(offer: _Offer) -> tuple[int, ...]:
        """What speaks against a match, the weightiest first."""
        texts, (rank, column, _) = sample(offer.place), offer.meaning
        is_own_name = column.name == "name" and chosen is not None and offer.side == chosen
        return (
            not texts,
            column.content in ("time", "hours") and not mostly_look_like(column.content, texts),
            rank - 4 * is_own_name,
            column.content == "text",
            column.name == "id" and len(set(texts)) < len(texts),
            offer.side not in (None, chosen or "origin"),
            offer.place,
        )

    found, ranks = Matches(), dict[str, int]()
    for place, (rank, column, unit), _ in sorted(offers, key=doubts):
        name = column.name
        if place in found.places.values():
            continue
        if name not in found.places:
            found.places[name], found.units[name], ranks[name] = place, unit, rank
        # Of "shop_lat" and "drop_lat", neither is plainly the supplier's.
        is_as_good = rank == ranks[name] or (column.content == "degrees" and ranks[name] > 0)
        is_telling = column.content not in ("text", "label") and name != "sequence"
        if is_as_good and is_telling and sample(place) and differ(place, found.places[name]):
            found.rivals.setdefault(name, [found.places[name]]).append(place)
    return found


def _fits(meaning: Meaning, sample: list[str]) -> bool:
    column = meaning.column
    if column.content == "duration" and meaning.unit not in _TIME_UNITS:
        return False
    if column.content == "count" and sample and not any(char.isdigit() for text in sample for char in text):
        return False
    if column.name == "deliver" and meaning.is_loose and sample and not _could_be_amounts(sample):
        return False
    return not (meaning.is_loose or column.content == "label") or mostly_look_like(column.content, sample)


def _could_be_amounts(sample: list[str]) -> bool:
    """Under "Delivery" or "Drop" there may also be a tick, a running number or a document's number."""
    numbers = [int(text) for text in sample if text.isdecimal() and len(text) < 15]
    if len(numbers) < len(sample):
        return True
    is_running = len(numbers) > 2 and all(later in (1, earlier + 1) for earlier, later in pairwise(numbers))
    return max(numbers) > 1 and min(numbers) < _SHORTEST_CODE and not is_running


def _with_partners(offers: list[_Offer], titles: Sequence[str], given: Collection[str]) -> list[_Offer]:
    """Less the matches that mean nothing alone: a stop's number with no route, or Dutch "Van" without its "Tot"."""
    names = {*given, *(offer.meaning.column.name for offer in offers)}

    def is_alone(offer: _Offer) -> bool:
        name = offer.meaning.column.name
        if name == "vehicle":
            return key_of(titles[offer.place]) == "van" and "tot" in map(key_of, titles)
        if name == "sequence":
            return names.isdisjoint(_ROUTE_COLUMNS)
        is_terse = offer.meaning.is_loose and key_of(titles[offer.place]) in ("tot", "do", "da", "od", "van")
        return is_terse and name in ("open", "close") and not {"open", "close"} <= names

    return [offer for offer in offers if not is_alone(offer)]


def _side_to_visit(offers: list[_Offer], sample: Callable[[int], list[str]]) -> Side | None:
    """The end that the vans drive to: where goods come from, unless that is one place for every row."""

    def variety(side: Side | None, names: Collection[str]) -> int:
        own = (one.place for one in offers if one.side == side and one.meaning.column.name in names)
        return max((len(set(sample(place))) for place in own), default=0)

    origins, destinations = variety("origin", PLACE_COLUMNS), variety("destination", PLACE_COLUMNS)
    if not origins and not destinations:
        origins, destinations = variety("origin", ("name",)), variety("destination", ("name",))
    if destinations and (not origins or origins == 1 < destinations):
        return "destination"
    return "origin" if origins else None
