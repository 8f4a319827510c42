"""Finding places by address. Only a sure match is used without a person's word."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

import numpy as np

from tdvrp.display.message import Message, Worded
from tdvrp.display.names import named
from tdvrp.display.units import fixed
from tdvrp.model import Point, Problem
from tdvrp.model.straight_lines import great_circle_km
from tdvrp.roads.progress import ProgressToken

SAME_SITE_KM = 0.15


@dataclass(frozen=True)
class Match:
    """The best guess, if any. `found` is what stands there, and `doubt` why a person must look.

    A guess that `is_good` is within a few doors, so that many can be accepted together.
    """

    position: Point | None = None
    found: str = ""
    doubt: Worded = Worded(default="")
    is_good: bool = False


NOT_LOOKED_UP = Match(doubt=Message("address:not_looked_up"))


@dataclass(frozen=True)
class Unlocated:
    """A place with an address and no position. The first depot's `id` is None."""

    id: str | None
    label: str
    address: str
    name: str = ""


def unlocated_places(problem: Problem) -> list[Unlocated]:
    depot = problem.depot
    places = [Unlocated(None, depot.name or "Depot", depot.address, depot.name)] if depot.position is None else []
    places += [
        Unlocated(one.id, named(one), one.address, one.name) for one in problem.places[1:] if one.position is None
    ]
    return [place for place in places if place.address.strip()]


def look_up(problem: Problem, find: Callable[[str, str], Match], progress: ProgressToken) -> dict[Unlocated, Match]:
    """`find` takes an address and the name of its place."""
    wanted, matches = unlocated_places(problem), {}
    for done, place in enumerate(wanted):
        progress.report(f"Looking up address {fixed(done + 1)} of {fixed(len(wanted))}", done / len(wanted))
        matches[place] = find(place.address, place.name)
    return matches


def sure_positions(matches: Mapping[Unlocated, Match]) -> dict[Unlocated, Point]:
    return {place: match.position for place, match in matches.items() if match.position and not match.doubt}


def with_positions(problem: Problem, positions: Mapping[Unlocated, Point]) -> Problem:
    """Leaves alone a place whose address has changed, or that has got a position, since it was looked up."""
    still_wanted = {(place.id, place.address) for place in unlocated_places(problem)}
    at = {place.id: to for place, to in positions.items() if (place.id, place.address) in still_wanted}
    if not at:
        return problem
    return replace(
        problem,
        depot=replace(problem.depot, position=at[None]) if None in at else problem.depot,
        suppliers=tuple(replace(one, position=at[one.id]) if one.id in at else one for one in problem.suppliers),
        other_depots=tuple(replace(one, position=at[one.id]) if one.id in at else one for one in problem.other_depots),
    )


def typed_position(text: str) -> Point | None:
    """Latitude and longitude as an online map copies them, such as "41.1496, -8.6109"."""
    degrees = r"([-−]?\d{1,3}[.,]\d+)°?"
    if found := re.fullmatch(rf"\(?{degrees}\s*[,; ]\s*{degrees}\)?", text.strip()):
        y, x = (float(number.replace(",", ".").replace("−", "-")) for number in found.groups())
        return Point(x, y) if abs(x) <= 180 and abs(y) <= 90 else None
    return None


def km_between(one: Point, other: Point) -> float:
    return float(great_circle_km(*np.array([*one, *other])))
