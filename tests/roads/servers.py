"""Servers for tests, on the loopback interface only."""

import contextlib
import json
import socket
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from tdvrp.roads.osrm.graph import GRAPH_NAME, algorithm_of, start_tool


@contextlib.contextmanager
def osrm_routed(graph_folder, log, *options):
    """Gives the address and the process."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    arguments = ["-i", "127.0.0.1", "-p", str(port), "-t", "1", "-a", algorithm_of(graph_folder), *options, GRAPH_NAME]
    process = start_tool("osrm-routed", arguments, graph_folder, log)
    try:
        deadline = time.monotonic() + 30
        while "waiting for requests" not in log.read_text(encoding="utf-8"):
            assert process.poll() is None and time.monotonic() < deadline, log.read_text(encoding="utf-8")
            time.sleep(0.02)
        yield f"http://127.0.0.1:{port}", process
    finally:
        process.kill()
        process.wait()


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.requests.append(self)
        self.arrived = time.monotonic()
        with contextlib.suppress(OSError):
            self.server.answer(self)

    do_CONNECT = do_GET

    def reply(self, body, status=200, headers=None):
        body = body if isinstance(body, bytes) else json.dumps(body).encode()
        self.send_response(status)
        for name, value in {"Content-Length": len(body), **(headers or {})}.items():
            self.send_header(name, str(value))
        self.end_headers()
        self.wfile.write(body)

    def stall(self):
        self.server.closing.wait()

    def log_message(self, *_):
        pass


@contextlib.contextmanager
def scripted(answer):
    """`answer(request)` calls `request.reply` or `request.stall`. The server has `address` and `requests`."""
    server = ThreadingHTTPServer(("127.0.0.1", 0), _Handler)
    server.answer, server.requests, server.closing = answer, [], threading.Event()
    server.address = f"http://127.0.0.1:{server.server_port}"
    threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
    try:
        yield server
    finally:
        server.closing.set()
        server.shutdown()
        server.server_close()
