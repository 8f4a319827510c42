"""Online map tiles, kept on disk for at least a week, as OpenStreetMap's tile usage policy asks."""

from __future__ import annotations

import contextlib
import hashlib
import json
import math
import re
import time
from pathlib import Path
from typing import NamedTuple

from tdvrp.errors import OutputError, bad_input
from tdvrp.folders import cache_folder
from tdvrp.model.straight_lines import EARTH_RADIUS_KM
from tdvrp.roads.progress import NO_PROGRESS, ProgressToken
from tdvrp.roads.web import Answer, RetryPolicy, ServerError, fetch, server_address, status_text
from tdvrp.storage.atomic import write_atomically

TILE_PIXELS = 256
_WORLD = 2 * math.pi * EARTH_RADIUS_KM
_DEEPEST_ZOOM = 19
_WEEK = 7 * 24 * 3600
_LARGEST_CACHE = 300 * 2**20
_PICTURE_STARTS = (b"\x89PNG", b"\xff\xd8", b"RIFF", b"GIF8")
_VALIDATORS = {"ETag": "If-None-Match", "Last-Modified": "If-Modified-Since"}


class Tile(NamedTuple):
    """`x` counts from the date line eastwards, and `y` from the north."""

    zoom: int
    x: int
    y: int

    def square(self) -> tuple[float, float, float]:
        """Its left, top and side, on the plane of `Projection`."""
        side = _WORLD / 2**self.zoom
        return self.x * side - _WORLD / 2, _WORLD / 2 - self.y * side, side

    def parent(self) -> Tile:
        return Tile(self.zoom - 1, self.x // 2, self.y // 2)


def tiles_in_view(left: float, top: float, width: float, height: float, pixels_per_unit: float) -> list[Tile]:
    """Only those that show, the middle ones first: the policy forbids fetching ahead."""
    zoom = min(max(round(math.log2(_WORLD * pixels_per_unit / TILE_PIXELS)), 0), _DEEPEST_ZOOM)
    side = _WORLD / 2**zoom
    x, y = (left + _WORLD / 2) / side, (_WORLD / 2 - top) / side
    columns, rows = (
        range(max(math.floor(start), 0), min(math.ceil(start + length / side), 2**zoom))
        for start, length in ((x, width), (y, height))
    )
    middle = x + width / side / 2 - 0.5, y + height / side / 2 - 0.5
    tiles = [Tile(zoom, column, row) for column in columns for row in rows]
    return sorted(tiles, key=lambda tile: math.dist(tile[1:], middle))


def tile_address(text: str) -> str:
    address = server_address(text, with_query=True)
    if set(re.findall(r"\{(.*?)\}", address)) != {"z", "x", "y"} or "{" in address.split("/")[2]:
        raise bad_input(
            "A tile address needs {z}, {x} and {y}, and nothing else in braces.",
            "Write it like https://tiles.example.org/{z}/{x}/{y}.png.",
        )
    return address


class TileStore:
    """A tile's file is a line of JSON, with its expiry and validators, and then the picture."""

    def __init__(self, address: str) -> None:
        self._address = tile_address(address)
        self._folder = cache_folder() / "tiles" / hashlib.sha256(self._address.encode()).hexdigest()[:16]

    def picture(self, tile: Tile, progress: ProgressToken = NO_PROGRESS) -> bytes:
        """Empty where the server has no tile. An old picture stands in while the server is away."""
        path = self._folder / "{}-{}-{}.tile".format(*tile)
        expires, validators, kept = _read(path)
        if time.time() < expires:
            return kept
        url = self._address.replace("{z}", str(tile.zoom)).replace("{x}", str(tile.x)).replace("{y}", str(tile.y))
        try:
            answer = fetch(url, RetryPolicy(timeout=15, tries=1), progress, validators)
            picture = kept if answer.status == 304 else _picture_in(answer)
        except ServerError:
            if kept:
                return kept
            raise
        validators |= {ask: answer.headers[name] for name, ask in _VALIDATORS.items() if name in answer.headers}
        age = re.search(r"max-age=(\d{1,9})", answer.headers.get("Cache-Control", ""))
        header = json.dumps([time.time() + max(int(age[1]) if age else 0, _WEEK), validators])
        with contextlib.suppress(OSError, OutputError):
            self._folder.mkdir(parents=True, exist_ok=True)
            write_atomically(path, f"{header}\n".encode() + picture)
        return picture

    def trim(self) -> None:
        """Once the cache is too large, deletes the oldest tiles, but none that is under a week old."""
        with contextlib.suppress(OSError):
            files = [(path.stat(), path) for path in self._folder.parent.glob("*/*.tile")]
            excess = sum(facts.st_size for facts, _ in files) - _LARGEST_CACHE
            for facts, path in sorted(files, key=lambda file: file[0].st_mtime):
                if excess > 0 and time.time() - facts.st_mtime > _WEEK:
                    path.unlink()
                    excess -= facts.st_size


def _read(path: Path) -> tuple[float, dict[str, str], bytes]:
    try:
        header, _, picture = path.read_bytes().partition(b"\n")
        expires, validators = json.loads(header)
        return float(expires), dict(validators), picture
    except (OSError, ValueError, TypeError):
        return 0.0, {}, b""


def _picture_in(answer: Answer) -> bytes:
    if answer.status in (204, 404):
        return b""
    if answer.status != 200 or not answer.body.startswith(_PICTURE_STARTS):
        raise ServerError(
            f"The tile server answered {status_text(answer.status)}, with no tile. Check its address and usage policy."
        )
    return answer.body
