"""Addresses from a Nominatim-compatible server: one request at a time, a second apart, and each asked only once."""

from __future__ import annotations

import contextlib
import hashlib
import json
import re
import time
import urllib.parse
from typing import Any

from tdvrp.display.message import Message
from tdvrp.errors import OutputError
from tdvrp.folders import cache_folder
from tdvrp.model import Point
from tdvrp.roads.addresses.locate import SAME_SITE_KM, Match, km_between
from tdvrp.roads.addresses.words import (
    COUNTRIES,
    FIRM_ENDINGS,
    UNITS,
    has_digit,
    house_numbers,
    key_of,
    split_words,
    words_of,
)
from tdvrp.roads.progress import NO_PROGRESS, ProgressToken
from tdvrp.roads.web import Pace, RetryPolicy, ServerError, fetch, printable, server_address, status_text
from tdvrp.storage.atomic import write_atomically

SECONDS_APART = 1.1
_FARTHEST_KM = 300.0
_EMPTY_ANSWER_LASTS = 7 * 24 * 3600  # the map may have gained the address since


class Nominatim:
    """Looks up addresses on a server. `near` is the depot: its area is preferred, and a match far off is doubtful."""

    def __init__(self, address: str, near: Point | None = None, progress: ProgressToken = NO_PROGRESS) -> None:
        self._server = server_address(address).removesuffix("/search")
        self.near, self._progress = near, progress

    def find(self, address: str, firm: str = "") -> Match:
        """The server fails on a part that it does not know, so a firm or a unit is left out of the question."""
        address = _without_firm(address, firm)
        query = {"q": address, "format": "jsonv2", "addressdetails": 1, "limit": 5}
        if self.near:
            # Rounded, so that the server does not learn where the depot is, and a moved pin asks nothing again.
            x, y = (round(2 * degrees) / 2 for degrees in self.near)
            query["viewbox"] = f"{max(x - 1, -180):g},{max(y - 1, -90):g},{min(x + 1, 180):g},{min(y + 1, 90):g}"
        url = f"{self._server}/search?{urllib.parse.urlencode(query, errors='replace')}"
        kept = cache_folder() / "addresses" / f"{hashlib.sha256(url.encode()).hexdigest()[:32]}.json"
        with contextlib.suppress(OSError, ServerError):
            match = self._judge(address, kept.read_bytes())
            if match.position or time.time() - kept.stat().st_mtime < _EMPTY_ANSWER_LASTS:
                return match
        body = self._ask(url)
        match = self._judge(address, body)
        with contextlib.suppress(OSError, OutputError):
            kept.parent.mkdir(parents=True, exist_ok=True)
            write_atomically(kept, body)
        return match

    def _ask(self, url: str) -> bytes:
        retries, pace = RetryPolicy(tries=2, pause=5 * SECONDS_APART), Pace.of(self._server, SECONDS_APART)
        answer = fetch(url, retries, self._progress, pace=pace)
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
            return matches[0] if matches else Match(doubt=Message("server:unknown"))
        positions = [match.position for match in sure if match.position]
        if any(km_between(positions[0], other) > SAME_SITE_KM for other in positions):
            return Match(sure[0].position, sure[0].found, Message("server:several_places"))
        return sure[0]

    def _match(self, address: str, place: Any) -> Match:
        position = Point(float(place["lon"]), float(place["lat"]))
        if not (abs(position.x) <= 180 and abs(position.y) <= 90):
            raise ValueError
        details, words = place.get("address") or {}, set(words_of(address))
        street = next(filter(None, map(details.get, ("road", "pedestrian", "square", "place"))), "")
        described = set(words_of(" ".join([place.get("display_name", ""), *map(str, details.values())])))
        described |= {word for country in COUNTRIES for word in country.split()} | UNITS
        names = (word for word in split_words(address) if word.key.isalpha() and len(word.spelt) > 3)
        unknown = [word.spelt for word in names if word.key not in described]
        postcode = str(details.get("postcode", ""))
        doubt: Message | str = ""
        if words.isdisjoint(house_numbers(details.get("house_number", ""))):
            doubt = Message("server:no_number")
        elif not words.issuperset(words_of(street)):
            doubt = Message("server:other_street")
        elif _contradicts(address, postcode, {*house_numbers(details.get("house_number", "")), *words_of(street)}):
            doubt = Message("server:other_postcode", postcode=printable(postcode))
        elif unknown:
            doubt = Message("server:unconfirmed", words=" ".join(unknown))
        elif self.near and (km := km_between(self.near, position)) > _FARTHEST_KM:
            doubt = Message("server:far", distance=km)
        return Match(position, printable(place.get("display_name", "")), doubt)


def _without_firm(address: str, firm: str) -> str:
    parts = [" ".join(part.split()) for part in address.replace("\n", ",").split(",") if part.strip()]

    def is_extra(part: str) -> bool:
        words = words_of(part)
        is_unit = len(words) == 2 and words[0] in UNITS and (has_digit(words[1]) or len(words[1]) == 1)
        is_firm = not has_digit(part) and bool(words) and (words[-1] in FIRM_ENDINGS or key_of(part) == key_of(firm))
        return is_unit or (is_firm and part is parts[0])

    return ", ".join([part for part in parts if not is_extra(part)] or parts)


def _contradicts(address: str, postcode: str, others: set[str]) -> bool:
    """Whether the address has a postcode, and it is another. One may be the other's first part alone."""
    words = [word for word in words_of(address) if word not in others]
    starts = [at for at, word in enumerate(words) if has_digit(word) and (len(word) > 3 or word[0].isalpha())]
    if dashed := re.search(r"\b(\d\d)[- ](\d\d\d)\b|\b(\d\d\d) (\d\d)\b", address):
        words, starts = [*words, re.sub(r"\D", "", dashed[0])], [*starts, len(words)]
    codes = ["".join(words_of(code)) for code in postcode.split(";")]
    typed = [words[at] + "".join(filter(has_digit, words[at + 1 : at + 2])) for at in starts]
    return bool(typed and any(codes)) and not any(
        one.startswith(code) or code.startswith(one) for one in typed for code in codes if code
    )
