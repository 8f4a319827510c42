"""Addresses from a Nominatim-compatible server: one request at a time, a second apart, and each asked only once."""

from __future__ import annotations

import contextlib
import hashlib
import json
import threading
import time
import urllib.parse
from typing import Any

from tdvrp.display.units import Units
from tdvrp.errors import OutputError
from tdvrp.folders import cache_folder
from tdvrp.formats.atomic import write_atomically
from tdvrp.model import Point
from tdvrp.roads.addresses.locate import SAME_SITE_KM, Match, km_between
from tdvrp.roads.addresses.words import house_numbers, words_of
from tdvrp.roads.progress import NO_PROGRESS, ProgressToken
from tdvrp.roads.web import RetryPolicy, ServerError, fetch, printable, server_address, status_text

SECONDS_APART = 1.1
_FARTHEST_KM = 300.0


class Nominatim:
    """`near` is the depot, if it has a position: a match in another region is doubtful."""

    # Shared, because the limit holds for the whole program.
    _turn = threading.Lock()
    _last_answer = -SECONDS_APART

    def __init__(self, address: str, near: Point | None = None, progress: ProgressToken = NO_PROGRESS) -> None:
        self._server = server_address(address).removesuffix("/search")
        self._near, self._progress = near, progress

    def find(self, address: str) -> Match:
        query = {"q": " ".join(address.split()), "format": "jsonv2", "addressdetails": 1, "limit": 5}
        url = f"{self._server}/search?{urllib.parse.urlencode(query, errors='replace')}"
        kept = cache_folder() / "addresses" / f"{hashlib.sha256(url.encode()).hexdigest()[:32]}.json"
        with contextlib.suppress(OSError, ServerError):
            return self._judge(address, kept.read_bytes())
        body = self._ask(url)
        match = self._judge(address, body)
        with contextlib.suppress(OSError, OutputError):
            kept.parent.mkdir(parents=True, exist_ok=True)
            write_atomically(kept, body)
        return match

    def _ask(self, url: str) -> bytes:
        with Nominatim._turn:
            self._progress.sleep(Nominatim._last_answer + SECONDS_APART - time.monotonic())
            try:
                answer = fetch(url, RetryPolicy(tries=2, pause=5 * SECONDS_APART), self._progress)
            finally:
                Nominatim._last_answer = time.monotonic()
        if answer.status != 200:
            raise ServerError(
                f"The address server {self._server} answered {status_text(answer.status)}. "
                "Check its address and its usage policy, or use another."
            )
        return answer.body

    def _judge(self, address: str, body: bytes) -> Match:
        try:
            places = json.loads(body)
            if not isinstance(places, list):
                raise TypeError
            matches = [self._match(address, place) for place in places]
        except (ValueError, TypeError, KeyError, AttributeError, RecursionError) as error:
            raise ServerError(f"{self._server} does not answer as Nominatim does. Check its address.") from error
        sure = [match for match in matches if not match.doubt]
        if not sure:
            return matches[0] if matches else Match(doubt="The server knows no such address.")
        positions = [match.position for match in sure if match.position]
        if any(km_between(positions[0], other) > SAME_SITE_KM for other in positions):
            return Match(sure[0].position, sure[0].found, "The server has this address in more than one place.")
        return sure[0]

    def _match(self, address: str, place: Any) -> Match:
        position = Point(float(place["lon"]), float(place["lat"]))
        if not (abs(position.x) <= 180 and abs(position.y) <= 90):
            raise ValueError
        details, words = place.get("address") or {}, set(words_of(address))
        street = next(filter(None, map(details.get, ("road", "pedestrian", "square", "place"))), "")
        described = set(words_of(" ".join([place.get("display_name", ""), *map(str, details.values())])))
        unknown = [word for word in words_of(address) if word.isalpha() and len(word) > 3 and word not in described]
        doubt = ""
        if words.isdisjoint(house_numbers(details.get("house_number", ""))):
            doubt = "The server found the street or area, but not the house number."
        elif not words.issuperset(words_of(street)):
            doubt = "The server found a street with another name."
        elif unknown:
            doubt = f'The server does not confirm "{" ".join(unknown)}".'
        elif self._near and (km := km_between(self._near, position)) > _FARTHEST_KM:
            doubt = f"It is {Units().distance(km)} from the depot."
        return Match(position, printable(place.get("display_name", "")), doubt)
