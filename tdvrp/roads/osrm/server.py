"""The client of an OSRM server's table and route services."""

from __future__ import annotations

import json
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from tdvrp.model import Point
from tdvrp.roads.osrm.router import RefusalError, Router
from tdvrp.roads.progress import ProgressToken
from tdvrp.roads.web import (
    Answer,
    BrokenAnswerError,
    Pace,
    RetryPolicy,
    ServerError,
    fetch,
    is_local,
    printable,
    server_address,
    status_text,
)

_CHECK_ADDRESS = "Give only the server's base address, such as http://localhost:5000."
_CHECK_VERSION = "Check that it runs a recent version of OSRM."
_CHECK_COVER = "Check that its map covers the depot and the suppliers."
_MEANINGS = {
    "InvalidUrl": f"does not understand the address. {_CHECK_ADDRESS}",
    "InvalidService": f"does not offer this service. {_CHECK_ADDRESS}",
    "InvalidVersion": f"does not speak version 1 of the protocol. {_CHECK_VERSION}",
    "InvalidOptions": f"does not accept the request's options. {_CHECK_VERSION}",
    "InvalidQuery": f"cannot read the request. {_CHECK_VERSION}",
    "InvalidValue": "does not accept a value of the request. Check the positions.",
    "NotImplemented": f"cannot give distances. {_CHECK_VERSION}",
    "DisabledDataset": "was started without data that this request needs. Ask its keeper to enable it.",
    "NoSegment": f"found no road near one of the places. {_CHECK_COVER}",
    "NoTable": f"found no route between the places. {_CHECK_COVER}",
    "NoRoute": f"found no route between the places. {_CHECK_COVER}",
    "TooBig": "finds even the smallest request too large. Ask its keeper to raise the limit.",
}
_URL_TOO_LONG = (413, 414, 431)
_SAFE_URL = 1000  # letters
SECONDS_APART = 1.0  # what the public demo server asks for


class ServerRouter(Router):
    kind = "server"
    block_size = 100  # what osrm-routed allows unless told otherwise

    def __init__(self, address: str, retries: RetryPolicy | None = None) -> None:
        super().__init__()
        self.source = server_address(address)
        self._retries = retries or RetryPolicy()

    def ask_table(self, points: Sequence[Point], origins: range, targets: range, progress: ProgressToken) -> Any:
        sources, destinations = (";".join(map(str, numbers)) for numbers in (origins, targets))
        options = f"sources={sources}&destinations={destinations}&annotations=duration,distance"
        return self._ask("table", points, options, progress)

    def ask_route(self, points: Sequence[Point], progress: ProgressToken) -> Any:
        return self._ask(
            "route", points, "steps=true&geometries=geojson&overview=false&continue_straight=false", progress
        )

    def ask_nearest(self, point: Point, progress: ProgressToken) -> Any:
        return self._ask("nearest", [point], "number=1", progress)

    def _fetch(self, url: str, progress: ProgressToken) -> Answer:
        pace = None if is_local(url) else Pace.of(self.source, SECONDS_APART)
        if len(url) <= _SAFE_URL:
            return fetch(url, self._retries, progress, pace=pace)
        try:
            return fetch(url, replace(self._retries, retry_broken=False), progress, pace=pace)
        except BrokenAnswerError as error:
            # Some servers just hang up on a long address. If that was not the cause, a short one will fail too.
            raise RefusalError("TooBig", str(error)) from error

    def _ask(self, service: str, points: Sequence[Point], options: str, progress: ProgressToken) -> Any:
        coordinates = ";".join(f"{point.x:.6f},{point.y:.6f}" for point in points)
        url = f"{self.source}/{service}/v1/driving/{coordinates}?{options}&generate_hints=false"
        answer = self._fetch(url, progress)
        try:
            content = json.loads(answer.body)
            code = printable(content["code"])
        except (ValueError, TypeError, KeyError, RecursionError):
            too_long = answer.status in _URL_TOO_LONG or (answer.status == 400 and len(url) > _SAFE_URL)
            content, code = {}, "TooBig" if too_long else ""
            if service == "nearest" and not too_long:
                code = "InvalidService"
        if code == "Ok" and answer.status == 200:
            return content
        if code in ("", "Ok"):
            status = status_text(answer.status)
            raise ServerError(f"The server {self.source} answered {status}, but not as OSRM does. {_CHECK_ADDRESS}")
        meaning = _MEANINGS.get(code, "refused the request.")
        words = ": ".join(filter(None, [code, printable(content.get("message", ""))]))
        raise RefusalError(code, f"The server {self.source} {meaning} ({words})")
