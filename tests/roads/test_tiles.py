import os
import time

import numpy as np
import pytest

from tdvrp.errors import InputError, PlannerError
from tdvrp.folders import cache_folder
from tdvrp.roads.drawing import tiles
from tdvrp.roads.drawing.projection import Projection
from tdvrp.roads.drawing.tiles import Tile, TileStore, tile_address, tiles_in_view
from tests.roads.servers import scripted

PICTURE = b"\x89PNG\r\n picture"
DAY = 24 * 3600


def test_the_tile_under_a_place_is_the_usual_one():
    x, y = Projection(True).to_plane(np.array([13.377, 52.516]))
    assert tiles_in_view(x, y, 1e-6, 1e-6, 256 / Tile(14, 0, 0).square()[2]) == [Tile(14, 8800, 5373)]
    assert tiles_in_view(-1e9, 1e9, 2e9, 2e9, 1e-6) == [Tile(0, 0, 0)]


def test_a_tile_is_kept_a_week_then_checked_and_outlives_its_server(monkeypatch):
    answers = iter([(PICTURE, 200, {"ETag": '"one"', "Cache-Control": "max-age=60"}), (b"", 304), (b"", 503)])
    now = time.time()
    with scripted(lambda request: request.reply(*next(answers))) as server:
        for day, requests in [(0, 1), (6, 1), (8, 2), (14, 2), (16, 3)]:
            monkeypatch.setattr(tiles.time, "time", lambda day=day: now + day * DAY)
            assert TileStore(server.address + "/{z}/{x}/{y}.png?key=k").picture(Tile(3, 1, 2)) == PICTURE
            assert len(server.requests) == requests
    first, second, _ = server.requests
    assert first.path == "/3/1/2.png?key=k"
    assert first.headers["User-Agent"].startswith("tdvrp/")
    assert (second.headers["If-None-Match"], second.headers["Cache-Control"]) == ('"one"', None)


@pytest.mark.parametrize("answer", [(PICTURE, 403), (b"<html>", 200)])
def test_a_refusal_is_not_kept_as_a_tile(answer):
    with scripted(lambda request: request.reply(*answer)) as server, pytest.raises(PlannerError, match="no tile"):
        TileStore(server.address + "/{z}/{x}/{y}").picture(Tile(0, 0, 0))
    assert not list(cache_folder().rglob("*.tile"))


def test_a_full_cache_loses_only_old_tiles(monkeypatch):
    with scripted(lambda request: request.reply(PICTURE)) as server:
        store = TileStore(server.address + "/{z}/{x}/{y}")
        store.picture(Tile(1, 0, 0))
        store.picture(Tile(1, 1, 0))
    old, new = sorted(cache_folder().rglob("*.tile"))
    os.utime(old, (0, time.time() - 8 * DAY))
    monkeypatch.setattr(tiles, "_LARGEST_CACHE", 1)
    store.trim()
    assert (old.exists(), new.exists()) == (False, True)


@pytest.mark.parametrize(
    "text", ["", "http://127.0.0.1/tiles", "http://127.0.0.1/{s}/{z}/{x}/{y}", "file:///{z}/{x}/{y}"]
)
def test_unusable_tile_addresses_are_refused(text):
    with pytest.raises(InputError):
        tile_address(text)
