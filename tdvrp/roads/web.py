"""HTTP requests that end in time, can be cancelled, and go only to the address that the user gave."""

from __future__ import annotations

import contextlib
import http.client
import ipaddress
import math
import ssl
import threading
import time
import urllib.error
import urllib.parse
import urllib.request
from collections.abc import Iterator, Mapping
from concurrent.futures import Future, wait
from contextlib import AbstractContextManager
from dataclasses import dataclass
from email.message import Message
from typing import ClassVar

from tdvrp.errors import PlannerError, bad_input
from tdvrp.roads.connections import direct_response, system_trust
from tdvrp.roads.progress import NO_PROGRESS, POLL_SECONDS, ProgressToken
from tdvrp.version import __version__

_LARGEST_ANSWER = 64 * 2**20
_LONGEST_PAUSE = 30.0
_PASSING_TROUBLE = (408, 429, 500, 502, 503, 504)
_THIS_COMPUTER = ("localhost", "127.0.0.1", "::1")


class ServerError(PlannerError):
    """A server gave no usable answer."""


class BrokenAnswerError(ServerError):
    """The server hung up before its answer was whole."""


class _NoAnswerError(Exception):
    """Its text completes "The server ..."."""


@dataclass(frozen=True)
class RetryPolicy:
    """Seconds for one whole answer, the number of tries, and the first pause between them, which then doubles."""

    timeout: float = 20.0
    tries: int = 3
    pause: float = 1.0
    retry_broken: bool = True


class Pace:
    """Lets requests to one server pass one at a time, with a pause between them. All threads share it."""

    _all: ClassVar[dict[tuple[str, float], Pace]] = {}

    def __init__(self, seconds: float) -> None:
        self._seconds, self._lock, self._last = seconds, threading.Lock(), -math.inf

    @classmethod
    def of(cls, server: str, seconds: float) -> Pace:
        return cls._all.setdefault((urllib.parse.urlsplit(server).netloc, seconds), cls(seconds))

    @contextlib.contextmanager
    def turn(self, progress: ProgressToken) -> Iterator[None]:
        while not self._lock.acquire(timeout=POLL_SECONDS):
            progress.check()
        try:
            progress.sleep(self._last + self._seconds - time.monotonic())
            yield
        finally:
            self._last = time.monotonic()
            self._lock.release()


@dataclass(frozen=True)
class Answer:
    status: int
    headers: Message
    body: bytes


def server_address(text: str, *, with_query: bool = False) -> str:
    """The address, checked and without a closing slash."""
    text = text.strip()
    try:
        parts = urllib.parse.urlsplit(text)
        usable = parts.scheme in ("http", "https") and bool(parts.hostname) and parts.port != 0
        (parts.hostname or "").encode("idna")
    except ValueError:
        usable = False
    if not usable or not text.isascii() or not text.isprintable() or " " in text:
        raise bad_input("That is not a server's address.", "Write it like http://localhost:5000.")
    if "@" in parts.netloc or "#" in text or ("?" in text and not with_query):
        raise bad_input("The server's address holds a password or options.", "Give only its name, port and folder.")
    return urllib.parse.urlunsplit(parts).rstrip("/")


def is_local(url: str) -> bool:
    """Whether the server is this computer, or by its name or number is on the office's own network."""
    host = urllib.parse.urlsplit(url).hostname or ""
    try:
        return ipaddress.ip_address(host).is_private
    except ValueError:
        return "." not in host or host.endswith((".local", ".lan", ".internal", ".localhost"))


def fetch(
    url: str,
    retries: RetryPolicy,
    progress: ProgressToken = NO_PROGRESS,
    headers: Mapping[str, str] | None = None,
    *,
    pace: Pace | None = None,
) -> Answer:
    """Tries again after trouble that may pass. Any other answer is the caller's to judge."""
    server = urllib.parse.urlsplit(url).netloc
    for attempt in range(1, retries.tries + 1):
        pause = retries.pause * 2 ** (attempt - 1)
        try:
            with pace.turn(progress) if pace else contextlib.nullcontext():
                answer = _ask_cancellably(url, headers or {}, retries.timeout, progress)
        except _NoAnswerError as error:
            trouble, cause = str(error), _root(error.__cause__)
            # http.client tells of a refused tunnel only in words.
            if "Tunnel connection failed: 407" in str(cause):
                raise _proxy_refusal(server) from error
            if _is_hang_up(cause) and not retries.retry_broken:
                raise BrokenAnswerError(f"The server {server} {trouble}.") from error
        else:
            if answer.status == http.HTTPStatus.PROXY_AUTHENTICATION_REQUIRED:
                raise _proxy_refusal(server)
            if 300 <= answer.status < 400 and (elsewhere := answer.headers.get("Location")):
                moved = printable(elsewhere.partition("?")[0])
                raise ServerError(f"The server {server} points to {moved}. If you trust it, give its address instead.")
            if answer.status not in _PASSING_TROUBLE:
                return answer
            trouble = f"answered {status_text(answer.status)}"
            with contextlib.suppress(ValueError):
                pause = max(pause, float(answer.headers.get("Retry-After", "")))
        if attempt == retries.tries or pause > _LONGEST_PAUSE:
            break
        progress.sleep(pause)
    tries = f" (tried {attempt} times)" if attempt > 1 else ""
    raise ServerError(f"The server {server} {trouble}{tries}. Check its address and that it runs, or try again later.")


def _proxy_refusal(server: str) -> ServerError:
    return ServerError(
        f"This network's proxy asks for a sign-in (407) before it lets the planner reach {server}. Ask your IT staff "
        "to allow that server, or set HTTP_PROXY and HTTPS_PROXY to http://name:password@proxy:port. "
        "A map extract needs no network."
    )


def status_text(status: int) -> str:
    return f"{status} {http.client.responses.get(status, '')}".strip()


def printable(text: object) -> str:
    """A server's own words, made short and safe for a terminal."""
    return "".join(letter if letter.isprintable() else " " for letter in str(text)[:200]).strip()


def _ask_cancellably(url: str, headers: Mapping[str, str], timeout: float, progress: ProgressToken) -> Answer:
    # Neither a name look-up nor a blocked socket can be interrupted, so a thread is left to finish alone.
    outcome: Future[Answer] = Future()
    deadline = time.monotonic() + timeout

    def work() -> None:
        try:
            outcome.set_result(_ask(url, headers, timeout, deadline))
        except Exception as error:
            outcome.set_exception(error)

    progress.check()
    threading.Thread(target=work, daemon=True).start()
    while not wait([outcome], POLL_SECONDS).done and time.monotonic() < deadline:
        progress.check()
    try:
        return outcome.result(0)
    except (OSError, http.client.HTTPException) as error:
        raise _NoAnswerError(_explain(error, timeout)) from error


def _ask(url: str, headers: Mapping[str, str], timeout: float, deadline: float) -> Answer:
    agent = f"tdvrp/{__version__} (pickup route planner)"
    with _open(url, {"User-Agent": agent, **headers}, timeout) as response:
        body = bytearray()
        while piece := response.read1(2**16):
            body += piece
            if time.monotonic() > deadline:
                raise TimeoutError
            if len(body) > _LARGEST_ANSWER:
                raise _NoAnswerError("sent an answer that is far too long")
        if response.length:
            raise http.client.IncompleteRead(bytes(body))
        return Answer(response.status, response.headers, bytes(body))


def _open(url: str, headers: Mapping[str, str], timeout: float) -> AbstractContextManager[http.client.HTTPResponse]:
    """Follows the system's proxy settings as they are now, and never a redirect."""
    parts, proxies = urllib.parse.urlsplit(url), urllib.request.getproxies()
    if parts.hostname in _THIS_COMPUTER or parts.scheme not in proxies or urllib.request.proxy_bypass(parts.netloc):
        return direct_response(url, headers, timeout)
    opener = urllib.request.OpenerDirector()
    opener.add_handler(urllib.request.ProxyHandler(proxies))
    opener.add_handler(urllib.request.HTTPHandler())
    opener.add_handler(urllib.request.HTTPSHandler(context=system_trust()))
    opener.add_handler(urllib.request.UnknownHandler())
    return opener.open(urllib.request.Request(url, headers=dict(headers)), timeout=timeout)


def _root(error: BaseException | None) -> object:
    return error.reason if isinstance(error, urllib.error.URLError) else error


def _is_hang_up(cause: object) -> bool:
    is_broken = isinstance(cause, ConnectionError | http.client.HTTPException)
    return is_broken and not isinstance(cause, ConnectionRefusedError)


def _explain(error: Exception, timeout: float) -> str:
    cause = _root(error)
    if isinstance(cause, TimeoutError):
        return f"did not answer within {timeout:g} s"
    if isinstance(cause, ConnectionRefusedError):
        return "refused the connection"
    if isinstance(cause, ssl.SSLError):
        return "offered no secure connection that this computer trusts"
    if _is_hang_up(cause):
        return "broke off its answer"
    return f"could not be reached: {printable(getattr(cause, 'strerror', None) or cause)}"
