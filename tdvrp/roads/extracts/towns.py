"""A large extract's towns. They say roughly where a day lies that has only addresses."""

from __future__ import annotations

import json
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

import numpy as np

from tdvrp.model import Point
from tdvrp.model.straight_lines import great_circle_km
from tdvrp.roads.addresses.words import COUNTRIES, has_digit, key_of
from tdvrp.roads.extracts.file import damaged
from tdvrp.roads.progress import ProgressToken

_FILE_NAME = "towns.json"
_WEIGHTS = {"city": 8, "town": 4, "borough": 2, "municipality": 2, "suburb": 2, "village": 2, "quarter": 1, "hamlet": 1}
_NAME_TAGS = ("name", "name:en", "short_name", "alt_name", "official_name")
_LONGEST_NAME = 6  # words
_ONE_REGION_KM = 60.0
_FARTHEST_KM = 150.0


class _Town(NamedTuple):
    x: float
    y: float
    weight: int


def write_towns(extract: Path, folder: Path, progress: ProgressToken) -> None:
    import osmium

    from tdvrp.roads.extracts.pbf import READING_ERRORS, blocks

    towns: dict[str, list[_Town]] = defaultdict(list)
    try:
        for block in blocks(extract):
            progress.report("Reading the map's towns", block.share)
            if not block.has_nodes:
                break
            if block.mentions(b"place"):
                for node in block.objects(osmium.osm.NODE, osmium.filter.KeyFilter("place")):
                    if (weight := _WEIGHTS.get(node.tags["place"])) and node.location.valid():
                        for key in {key_of(node.tags[tag]) for tag in _NAME_TAGS if tag in node.tags}:
                            towns[key].append(_Town(node.lon, node.lat, weight))
    except READING_ERRORS as error:
        raise damaged(extract, error) from None
    (folder / _FILE_NAME).write_text(json.dumps(towns), encoding="ascii")


def towns_of(addresses: Iterable[str], folder: Path, known: list[Point]) -> list[Point]:
    """The towns that these addresses name. Of namesakes, the one near the `known` places and the other towns."""
    towns = json.loads((folder / _FILE_NAME).read_bytes())
    names = {name for address in addresses if (name := _town_in(address, towns))}
    choices = [np.array(towns[name], float) for name in sorted(names)]
    if not choices:
        return []
    centre = np.median(known, axis=0) if known else _best_region(choices)
    found = []
    for namesakes in choices:
        km = _km_from(centre, namesakes)
        best = (km / namesakes[:, 2]).argmin()
        if km[best] <= _FARTHEST_KM:
            found.append(Point(*namesakes[best, :2].tolist()))
    return found


def _town_in(address: str, towns: dict[str, object]) -> str:
    """The first name of a town after the street's number; streets and firms are often named after other towns."""
    parts = [key_of(part).split() for part in address.replace("\n", ",").split(",")]
    street = next((at for at, part in enumerate(parts) if any(map(has_digit, part))), -1)
    for part in [*parts[street + 1 :], *reversed(parts[: street + 1])]:
        for end in range(len(part), 0, -1):
            for start in range(max(end - _LONGEST_NAME, 0), end):
                is_whole = start == 0 or has_digit(part[start - 1]) or len(parts) == 1
                name = " ".join(part[start:end])
                if is_whole and name in towns and (name not in COUNTRIES or part is not parts[-1]):
                    return name
    return ""


def _best_region(choices: list[np.ndarray]) -> np.ndarray:
    def support(town: np.ndarray) -> tuple[int, float]:
        return sum(bool((_km_from(town, namesakes) <= _ONE_REGION_KM).any()) for namesakes in choices), town[2]

    candidates = np.concatenate(choices)
    return max(candidates[np.argsort(-candidates[:, 2], kind="stable")[:100]], key=support)[:2]


def _km_from(centre: np.ndarray, towns: np.ndarray) -> np.ndarray:
    return great_circle_km(towns[:, 0], towns[:, 1], centre[0], centre[1])
