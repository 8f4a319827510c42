"""How requests reach a server: by which address, and on how many connections."""

import socket
import threading

import pytest

from tdvrp.roads import connections
from tdvrp.roads.attach import attach_roads
from tdvrp.roads.web import RetryPolicy, ServerError, fetch
from tests.roads.servers import osrm_routed, scripted
from tests.roads.town import town_day

ONCE = RetryPolicy(tries=1)


@pytest.fixture
def dialled(monkeypatch):
    """The addresses of new connections. As on Windows, localhost is ::1 first."""
    hosts, look_up, connect = [], socket.getaddrinfo, socket.socket.connect

    def as_windows(host, port, *arguments, **options):
        if host != "localhost":
            return look_up(host, port, *arguments, **options)
        kind = socket.SOCK_STREAM, socket.IPPROTO_TCP, ""
        return [(socket.AF_INET6, *kind, ("::1", port, 0, 0)), (socket.AF_INET, *kind, ("127.0.0.1", port))]

    def noted(self, address):
        hosts.append(address[0])
        if address[0] == "::1":
            raise ConnectionRefusedError
        connect(self, address)

    monkeypatch.setattr(socket, "getaddrinfo", as_windows)
    monkeypatch.setattr(socket.socket, "connect", noted)
    return hosts


def reply_and_stay(request):
    request.protocol_version, request.close_connection = "HTTP/1.1", False
    request.reply(request.path.encode())


def test_a_real_server_on_localhost_is_asked_on_one_ipv4_connection(prepared_town, tmp_path, dialled):
    with osrm_routed(prepared_town.graph_folder("van"), tmp_path / "log", "--max-table-size", "3") as (address, _):
        attach_roads(town_day(), address.replace("127.0.0.1", "localhost"))
    assert (tmp_path / "log").read_text(encoding="utf-8").count("/table/") > 4
    assert dialled == ["127.0.0.1"]


def test_a_server_that_hung_up_between_requests_costs_no_try(dialled):
    def reply_and_leave(request):
        reply_and_stay(request)
        request.close_connection = True

    with scripted(reply_and_leave) as server:
        assert [fetch(f"{server.address}/{name}", ONCE).body for name in "ab"] == [b"/a", b"/b"]
    assert len(dialled) == 2


def test_a_late_answer_is_never_taken_for_the_next_one():
    asked_again = threading.Event()

    def answer(request):
        asked_again.wait() if request.path == "/slow" else asked_again.set()
        reply_and_stay(request)

    with scripted(answer) as server:
        with pytest.raises(ServerError, match="did not answer"):
            fetch(f"{server.address}/slow", RetryPolicy(timeout=0.1, tries=1))
        assert fetch(f"{server.address}/next", ONCE).body == b"/next"


def test_an_idle_connection_is_closed(monkeypatch):
    monkeypatch.setattr(connections, "IDLE_SECONDS", 0.01)
    hung_up = threading.Event()

    def answer(request):
        reply_and_stay(request)
        if not request.rfile.read(1):
            hung_up.set()

    with scripted(answer) as server:
        fetch(server.address, ONCE)
        assert hung_up.wait(30)
