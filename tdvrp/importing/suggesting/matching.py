"""Which column is which, judged by its header and by its cells."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Literal, NamedTuple

from tdvrp.formats.lexicon import key_of, mentions, words_of
from tdvrp.importing.columns import PLACE_COLUMNS, ROUTE_COLUMNS, WEIGHTS, count_unit
from tdvrp.importing.suggesting.headers import UNITS, Meaning, Vocabulary
from tdvrp.importing.values import mostly_look_like

Side = Literal["origin", "destination", "billing"]

# What an order has once for each of its ends.
_SIDED = {*PLACE_COLUMNS, "id", "name", "address2", "house_number", "district", "contact", "phone", "date"}
_SIDED |= {"service_minutes", "last_name", "open", "close", "hours"}
_TIME_UNITS = (None, "minutes", "seconds", "hours", "clock", "stopwatch", "degrees")
_PARTNERS = {"open": "close", "close": "open"}
_SHORTEST_CODE = 50_000
_WORDS = ("text", "van", "vans", "features", "depot", "depots", "choice")


class _Offer(NamedTuple):
    place: int
    meaning: Meaning
    side: Side | None


@dataclass
class Matches:
    """Each of our columns' place and rank. `rivals` holds the places that could equally be meant."""

    places: dict[str, int] = field(default_factory=dict)
    ranks: dict[str, int] = field(default_factory=dict)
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
    taken: Collection[int],
    sample: Callable[[int], list[str]],
    differ: Callable[[int, int], bool],
) -> Matches:
    """The columns besides those `given`. The user has had their say on the `settled` names and `taken` places."""
    offers = [
        _Offer(place, meaning, side_of(title) if meaning.column.header in _SIDED else None)
        for place, title in enumerate(titles)
        for meaning in (() if place in taken else vocabulary.meanings(title))
        if meaning.column.header not in settled and _fits(meaning, title, sample(place))
    ]
    offers = _with_partners(offers, titles, given)
    chosen = next((side_of(titles[given[name]]) for name in PLACE_COLUMNS if name in given), None)
    chosen = chosen or _side_to_visit(offers, sample)
    others = {"origin": "destination", "destination": "origin"}.get(chosen or "")
    # Of two pairs of coordinates the user is asked, so both stay on offer.
    offers = [one for one in offers if not (others and one.side == others and one.meaning.column.kind != "degrees")]
    if any(
        one.side != "billing" and one.meaning.column.header in PLACE_COLUMNS and sample(one.place) for one in offers
    ):
        offers = [one for one in offers if one.side != "billing" or one.meaning.column.header in ("id", "name")]

    def doubts(offer: _Offer) -> tuple[int, ...]:
        """What speaks against a match, the weightiest first."""
        texts, (rank, column, _) = sample(offer.place), offer.meaning
        is_own_name = column.header == "name" and chosen is not None and offer.side == chosen
        return (
            not texts,
            column.kind in ("time", "windows") and not mostly_look_like(column.kind, texts),
            rank - 4 * is_own_name,
            column.kind in _WORDS and column.kind != "van",
            column.header == "id" and len(set(texts)) < len(texts),
            offer.side not in (None, chosen or "origin"),
            offer.place,
        )

    found = Matches()
    ranks = found.ranks
    for place, (rank, column, _), _ in sorted(offers, key=doubts):
        name = column.header
        if place in found.places.values():
            continue
        if name not in found.places:
            found.places[name], ranks[name] = place, rank
        # Of "shop_lat" and "drop_lat", neither is plainly the supplier's.
        is_as_good = rank == ranks[name] or (column.kind == "degrees" and ranks[name] > 0)
        is_telling = column.kind not in _WORDS and name not in ("sequence", "priority", "trips")
        if is_as_good and is_telling and sample(place) and differ(place, found.places[name]):
            found.rivals.setdefault(name, [found.places[name]]).append(place)
    return found


def _fits(meaning: Meaning, title: str, sample: list[str]) -> bool:
    column = meaning.column
    if column.kind == "duration" and meaning.unit not in _TIME_UNITS:
        return False
    may_be_words = count_unit(column.header) or column.header in ("deliver", "deliver_volume", "sequence", "day_number")
    if may_be_words and sample and not any(char.isdigit() for text in sample for char in text):
        return False
    if column.header == "load_unit":
        return sum(UNITS.get(key_of(text)) in WEIGHTS for text in sample) * 2 >= len(sample)
    if column.kind in ("time", "windows") and mentions(title, "preferred"):
        return False
    if column.header in ("load", "volume") and meaning.is_loose and not meaning.unit and mentions(title, "codes"):
        return False
    if column.header == "deliver" and meaning.is_loose and sample and not _could_be_amounts(sample):
        return False
    return not (meaning.is_loose or column.header in ROUTE_COLUMNS) or mostly_look_like(column.kind, sample)


def _could_be_amounts(sample: list[str]) -> bool:
    """Under "Delivery" or "Drop" there may also be a tick, a running number or a document's number."""
    numbers = [int(text) for text in sample if text.isdecimal() and len(text) < 15]
    if len(numbers) < len(sample):
        return True
    is_running = len(numbers) > 2 and all(later in (1, earlier + 1) for earlier, later in pairwise(numbers))
    return max(numbers) > 1 and min(numbers) < _SHORTEST_CODE and not is_running


def _with_partners(offers: list[_Offer], titles: Sequence[str], given: Collection[str]) -> list[_Offer]:
    """Less the matches that mean nothing alone: a stop's number with no route, or Dutch "Van" without its "Tot"."""
    names = {*given, *(offer.meaning.column.header for offer in offers)}

    def is_alone(offer: _Offer) -> bool:
        name = offer.meaning.column.header
        if name == "vehicle":
            return key_of(titles[offer.place]) == "van" and "tot" in map(key_of, titles)
        if name == "sequence":
            return names.isdisjoint(ROUTE_COLUMNS)
        is_terse = offer.meaning.is_loose and key_of(titles[offer.place]) in ("tot", "do", "da", "od", "van")
        return is_terse and name in _PARTNERS and _PARTNERS[name] not in names

    return [offer for offer in offers if not is_alone(offer)]


def _side_to_visit(offers: list[_Offer], sample: Callable[[int], list[str]]) -> Side | None:
    """The end that the vans drive to: where goods come from, unless that is one place for every row."""

    def variety(side: Side | None, names: Collection[str]) -> int:
        own = (one.place for one in offers if one.side == side and one.meaning.column.header in names)
        return max((len(set(sample(place))) for place in own), default=0)

    origins, destinations = variety("origin", PLACE_COLUMNS), variety("destination", PLACE_COLUMNS)
    if not origins and not destinations:
        origins, destinations = variety("origin", ("name",)), variety("destination", ("name",))
    if destinations and (not origins or origins == 1 < destinations):
        return "destination"
    return "origin" if origins else None
