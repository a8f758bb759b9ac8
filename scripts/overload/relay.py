"""One node of the cluster: it plays security, passes the rest to the engine, and stops answering on request.

It is a program, so that the clients' threads do not delay it. Usage: python -m overload.relay PORT ENGINE_ADDRESS
"""

import http.client
import json
import sys
import threading
from collections.abc import Iterator
from contextlib import closing, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from . import security

CONTROL = "/_relay/"
BLOCK_BYTES = 256 * 1024
CONNECTION_HEADERS = {"connection", "content-length", "expect", "host", "keep-alive", "transfer-encoding"}


class Relay(ThreadingHTTPServer):
    request_queue_size = 1024

    def __init__(self, port: int, engine_address: str) -> None:
        super().__init__(("127.0.0.1", port), Handler)
        self.engine_address = engine_address
        self.seen: list[str] = []
        self.unanswered: list[str] = []
        self.stop_at: str | None = None
        self.answering = threading.Event()
        self.answering.set()

    def control(self, command: str, text: str) -> list[str]:
        """Each command concerns the request targets that hold the text."""
        if command == "stop-at":
            self.stop_at = text
        elif command == "resume":
            self.stop_at = None
            self.answering.set()
        targets = {"seen": self.seen, "unanswered": self.unanswered}.get(command, [])
        return [target for target in targets if text in target]


class Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True
    server: Relay

    def handle(self) -> None:
        with suppress(ConnectionError):  # The proxy or the engine has closed its end, and so does this.
            super().handle()

    def serve(self) -> None:
        relay, path = self.server, self.path.partition("?")[0]
        if path.startswith(CONTROL):
            self.reply_json(200, relay.control(path.removeprefix(CONTROL), b"".join(self.body()).decode()))
            return

        relay.seen.append(self.path)
        if relay.stop_at and relay.stop_at in self.path:
            relay.answering.clear()
        if not relay.answering.is_set():
            # As a node that hangs and is then restarted: the request is never applied.
            relay.unanswered.append(self.path)
            relay.answering.wait()
            self.close_connection = True
        elif security.is_for_engine(self.headers["Authorization"], path):
            self.forward()
        else:
            self.reply_json(*security.answer(self.headers["Authorization"], path, b"".join(self.body())))

    do_GET = do_HEAD = do_POST = do_PUT = do_DELETE = serve

    def forward(self) -> None:
        dropped = CONNECTION_HEADERS - {"content-length"} | {"authorization"}
        headers = {name: value for name, value in self.headers.items() if name.lower() not in dropped}
        has_body = "Content-Length" in self.headers or "Transfer-Encoding" in self.headers
        with closing(http.client.HTTPConnection(self.server.engine_address)) as engine:
            body = self.body()
            with suppress(BrokenPipeError, ConnectionResetError):  # The engine refuses a large body before its end.
                engine.request(self.command, self.path, body if has_body else None, headers)
            for _ in body:
                pass
            response = engine.getresponse()
            self.reply(response.status, response.getheaders(), response.read())

    def body(self) -> Iterator[bytes]:
        if "Transfer-Encoding" not in self.headers:
            yield from self.blocks(int(self.headers["Content-Length"] or 0))
            return
        while size := int(self.line(), 16):
            yield from self.blocks(size)
            self.line()
        self.line()

    def line(self) -> bytes:
        if not (line := self.rfile.readline()):
            raise ConnectionAbortedError
        return line

    def blocks(self, size: int) -> Iterator[bytes]:
        while size:
            if not (block := self.rfile.read(min(size, BLOCK_BYTES))):
                raise ConnectionAbortedError
            size -= len(block)
            yield block

    def reply_json(self, status: int, value: object) -> None:
        self.reply(status, [("Content-Type", "application/json")], json.dumps(value).encode())

    def reply(self, status: int, headers: list[tuple[str, str]], body: bytes) -> None:
        self.send_response_only(status)
        for name, value in headers:
            if name.lower() not in CONNECTION_HEADERS:
                self.send_header(name, value)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        if self.command != "HEAD":
            self.wfile.write(body)


if __name__ == "__main__":
    Relay(int(sys.argv[1]), sys.argv[2]).serve_forever()
