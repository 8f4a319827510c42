import itertools
from dataclasses import replace

import numpy as np
import pytest

from tdvrp.errors import CancelledError, InputError, PlannerError
from tdvrp.model import Depot, Supplier
from tdvrp.roads import web
from tdvrp.roads.attach import attach_roads, router_for
from tdvrp.roads.measure import measure
from tdvrp.roads.osrm import server as osrm_server
from tdvrp.roads.osrm.server import ServerRouter
from tdvrp.roads.progress import ProgressToken
from tdvrp.roads.web import RetryPolicy
from tests.days import plan_of
from tests.roads.servers import osrm_routed, scripted
from tests.roads.town import ISLANDER, OFFSHORE, at, drawn, town_day

BRISK = RetryPolicy(timeout=10, pause=0.001)


def table_answer(size=5, **changes):
    rows, points = [[60] * size] * size, [{"distance": 3}] * size
    return {"code": "Ok", "distances": rows, "durations": rows, "sources": points, "destinations": points, **changes}


def test_a_real_servers_tiled_table_and_lines_equal_the_embedded_ones(town, prepared_town, tmp_path):
    more = [Supplier(id=f"M{x}{y}", position=at(x + 0.3, y)) for x in range(4) for y in range(4)]
    day, plan = town_day(ISLANDER, OFFSHORE, *more), plan_of("ABDC")
    embedded, embedded_notes = attach_roads(day, town)
    limits = "--max-table-size", "7", "--max-viaroute-size", "3"
    with osrm_routed(prepared_town.graph_folder("van"), tmp_path / "log", *limits) as (address, _):
        served, notes = attach_roads(day, f"{address}/")
        assert not drawn(served, plan).paths
        lines = drawn(served, plan, server=address).paths
    assert (tmp_path / "log").read_text(encoding="utf-8").count("/table/") > 16
    assert notes == embedded_notes
    np.testing.assert_allclose(served.roads.table.distance, embedded.roads.table.distance, atol=2e-4)
    np.testing.assert_allclose(served.roads.table.time, embedded.roads.table.time, atol=1e-4)
    assert len(lines) == 5
    for leg, line in drawn(embedded, plan).paths.items():
        np.testing.assert_allclose(lines[leg], line)


def test_a_real_server_that_dies_half_way_says_so(prepared_town, tmp_path):
    with osrm_routed(prepared_town.graph_folder("van"), tmp_path / "log", "--max-table-size", "3") as (
        address,
        process,
    ):
        progress = ProgressToken(on_progress=lambda _, share: share > 0 and (process.kill(), process.wait()))
        with pytest.raises(PlannerError, match=r"(refused the connection|broke off its answer) \(tried 3 times\)"):
            measure(town_day(), ServerRouter(address, BRISK), progress)


def test_a_stalled_server_times_out():
    with scripted(lambda request: request.stall()) as server, pytest.raises(PlannerError, match=r"within 0\.1 s"):
        measure(town_day(), ServerRouter(server.address, RetryPolicy(timeout=0.1, pause=0.001)))


def test_a_server_that_drips_its_answer_times_out():
    def drip(request):
        request.reply(b"", headers={"Content-Length": 10**6})
        while not request.server.closing.wait(0.01):
            request.wfile.write(b" ")

    with scripted(drip) as server, pytest.raises(PlannerError, match="did not answer within"):
        measure(town_day(), ServerRouter(server.address, RetryPolicy(timeout=0.2, tries=1)))


def test_a_stalled_request_can_be_cancelled():
    with scripted(lambda request: request.stall()) as server, pytest.raises(CancelledError):
        attach_roads(town_day(), server.address, should_stop=lambda: bool(server.requests))


def test_passing_trouble_is_tried_again():
    statuses = iter([503, 429, 200])
    with scripted(lambda request: request.reply(table_answer(), next(statuses))) as server:
        table, _ = measure(town_day(), ServerRouter(server.address, BRISK))
    assert (table.distance[0, 1], table.time[0, 1]) == (pytest.approx(0.06), 1)
    assert server.requests[0].headers["User-Agent"].startswith("tdvrp/")


@pytest.mark.parametrize(
    ("body", "status", "headers", "words", "requests"),
    [
        (b"", 500, {}, r"answered 500 Internal Server Error \(tried 3 times\)", 3),
        (b"", 429, {"Retry-After": 3600}, "429 Too Many Requests", 1),
        (b"{", 200, {"Content-Length": 99}, "broke off its answer", 3),
        (b"<html>Sign in</html>", 200, {}, "not as OSRM does", 1),
        (b"[1]", 404, {}, "404 Not Found, but not as OSRM does", 1),
        (b"", 301, {"Location": "/moved"}, "points to /moved", 1),
        ({"code": "NoSegment", "message": "No \x1b[2Jmatch"}, 400, {}, r"The depot.*NoSegment: No  \[2Jmatch", 2),
        ({"code": "InvalidUrl"}, 400, {}, "base address", 1),
        ({"code": "Novel"}, 400, {}, r"refused the request\. \(Novel\)", 1),
        ({"code": "TooBig"}, 400, {}, "even the smallest request", 3),
        ({"code": "Ok", "durations": []}, 200, {}, "incomplete or garbled", 1),
        (table_answer(4), 200, {}, "incomplete or garbled", 1),
        (table_answer(durations=[["soon"] * 5] * 5), 200, {}, "incomplete or garbled", 1),
        (table_answer(durations=[[-5000] * 5] * 5), 200, {}, "incomplete or garbled", 1),
    ],
)
def test_bad_answers_are_explained_and_retries_are_bounded(body, status, headers, words, requests):
    with scripted(lambda request: request.reply(body, status, headers)) as server:
        with pytest.raises(PlannerError, match=words):
            measure(town_day(), ServerRouter(server.address, BRISK))
        assert len(server.requests) == requests


def test_a_day_that_names_a_server_does_not_call_it():
    with scripted(lambda request: request.reply(table_answer())) as server:
        day, _ = attach_roads(town_day(), server.address)
        assert router_for(day.roads.table, []) is None
        assert not drawn(day, plan_of("AB")).paths
        assert not drawn(day, plan_of("AB"), server=f"{server.address}/other").paths
        assert len(server.requests) == 1


def test_addresses_that_are_not_plain_http_are_refused():
    with scripted(lambda request: request.reply(table_answer())) as server:
        host = server.address.removeprefix("http://")
        wrong = [f"ftp://{host}", f"http://me:secret@{host}", f"http://{host}/?key=1", f"http://{host}/a b", "http://"]
        for address in itertools.chain(wrong, [f"http://{host}x"]):
            with pytest.raises(InputError, match="address"):
                attach_roads(town_day(), address)
        assert not server.requests


def test_a_point_that_a_real_server_refuses_is_named_and_the_rest_are_measured(prepared_town, tmp_path):
    with osrm_routed(prepared_town.graph_folder("van"), tmp_path / "log", "--default-radius", "300") as (address, _):
        day, (note,) = attach_roads(town_day(OFFSHORE), address)
        assert (note.kind, "Far Farm [F]" in note) == ("far", True)
        assert np.isfinite(day.roads.table.distance[0]).tolist() == [True] * 5 + [False]
        with pytest.raises(PlannerError, match=r"The depot, at 1\.036000,10\.008000, has no road"):
            attach_roads(replace(town_day(), depot=Depot(position=OFFSHORE.position)), address)


def test_blocks_shrink_for_a_real_server_that_takes_only_short_addresses(town, prepared_town, tmp_path):
    day = town_day(*(Supplier(id=f"M{x}", position=at(x / 25, 2)) for x in range(95)))
    with osrm_routed(prepared_town.graph_folder("van"), tmp_path / "log", "--max-header-size", "4096") as (address, _):
        served, _ = attach_roads(day, address)
    assert (tmp_path / "log").read_text(encoding="utf-8").count("/table/") > 1
    np.testing.assert_allclose(served.roads.table.time, attach_roads(day, town)[0].roads.table.time, atol=1e-4)


@pytest.mark.parametrize(
    ("host", "is_near"),
    [("localhost", True), ("[::1]", True), ("192.168.1.9", True), ("osrm", True), ("osrm.example.org", False)],
)
def test_only_the_offices_own_servers_are_local(host, is_near):
    assert web.is_local(f"http://{host}:5000") == is_near


def test_requests_to_a_distant_server_are_paced(monkeypatch):
    monkeypatch.setattr(osrm_server, "is_local", lambda _: False)
    monkeypatch.setattr(osrm_server, "SECONDS_APART", 0.2)
    with scripted(lambda request: request.reply(table_answer())) as server:
        for _ in range(2):
            attach_roads(town_day(), server.address)
    assert server.requests[1].arrived - server.requests[0].arrived >= 0.19


@pytest.mark.parametrize("scheme", ["http", "https"])
def test_the_systems_proxy_is_used_and_its_407_explained(monkeypatch, scheme):
    monkeypatch.setattr(web, "_THIS_COMPUTER", ())
    with scripted(lambda request: request.reply(b"", 407)) as proxy, scripted(None) as server:
        monkeypatch.setenv(f"{scheme}_proxy", proxy.address)
        monkeypatch.setenv("no_proxy", "")
        with pytest.raises(PlannerError, match=r"proxy asks for a sign-in \(407\)"):
            attach_roads(town_day(), server.address.replace("http", scheme))
    assert (len(proxy.requests), len(server.requests)) == (1, 0)
