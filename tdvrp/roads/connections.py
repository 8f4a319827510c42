"""Connections straight to a server, kept open for the next request."""

from __future__ import annotations

import contextlib
import http.client
import socket
import ssl
import threading
import urllib.parse
from collections.abc import Iterator, Mapping
from functools import cache

# Less than the 5 s after which osrm-routed hangs up.
IDLE_SECONDS = 4.0

_Server = tuple[str, str]
_idle: dict[http.client.HTTPConnection, tuple[_Server, threading.Timer]] = {}
_lock = threading.Lock()


class _Connection(http.client.HTTPConnection):
    def connect(self) -> None:
        """Tries IPv4 first. Windows gives ::1 first for localhost, and takes 2 s to find that nobody listens there."""
        found = socket.getaddrinfo(self.host, self.port, type=socket.SOCK_STREAM)
        failures = []
        for *_, address in sorted(found, key=lambda entry: entry[0] != socket.AF_INET):
            try:
                self.sock = socket.create_connection((str(address[0]), self.port), self.timeout)
            except OSError as error:
                failures.append(error)
            else:
                self.sock.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                return
        raise failures[0]


class _SecureConnection(http.client.HTTPSConnection, _Connection):
    """TLS on top of `_Connection`."""


@cache
def system_trust() -> ssl.SSLContext:
    """The system's own certificate store, which holds the root of a firm's inspecting proxy."""
    import truststore

    return truststore.SSLContext(ssl.PROTOCOL_TLS_CLIENT)


@contextlib.contextmanager
def direct_response(url: str, headers: Mapping[str, str], timeout: float) -> Iterator[http.client.HTTPResponse]:
    """The response to a GET. Read it whole or raise, since the connection then serves another request."""
    parts = urllib.parse.urlsplit(url)
    server, target = (parts.scheme, parts.netloc), urllib.parse.urlunsplit(("", "", parts.path or "/", parts.query, ""))
    connection = _take(server) or _new(server)
    try:
        with _get(connection, target, headers, timeout) as response:
            yield response
    except BaseException:
        connection.close()
        raise
    if connection.sock:
        _keep(server, connection)


def _new(server: _Server) -> http.client.HTTPConnection:
    scheme, host = server
    return _SecureConnection(host, context=system_trust()) if scheme == "https" else _Connection(host)


def _get(
    connection: http.client.HTTPConnection, target: str, headers: Mapping[str, str], timeout: float
) -> http.client.HTTPResponse:
    connection.timeout = timeout
    if connection.sock:
        connection.sock.settimeout(timeout)
        # The server may have hung up since its last answer, which is no failure.
        with contextlib.suppress(ConnectionError, ssl.SSLError):
            connection.request("GET", target, headers=headers)
            return connection.getresponse()
        connection.close()
    connection.request("GET", target, headers=headers)
    return connection.getresponse()


def _take(server: _Server) -> http.client.HTTPConnection | None:
    with _lock:
        for connection, (its_server, closer) in _idle.items():
            if its_server == server:
                closer.cancel()
                del _idle[connection]
                return connection
    return None


def _keep(server: _Server, connection: http.client.HTTPConnection) -> None:
    def close_if_idle() -> None:
        with _lock:
            if _idle.pop(connection, None):
                connection.close()

    closer = threading.Timer(IDLE_SECONDS, close_if_idle)
    closer.daemon = True
    with _lock:
        _idle[connection] = server, closer
    closer.start()
