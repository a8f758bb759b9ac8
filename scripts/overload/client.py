"""HTTP calls. No answer, or a 500, fails the case that made the call."""

import http.client
import json
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from typing import Any

from .failure import Failure, require


@dataclass(frozen=True)
class Answer:
    status: int
    retry_after: str | None
    body: bytes

    def json(self) -> Any:
        return json.loads(self.body)

    def __str__(self) -> str:
        return f"{self.status} {self.body[:300].decode(errors='replace')}"


@dataclass(frozen=True)
class Client:
    address: str
    authorization: str | None = None
    timeout: float = 60

    def call(self, method: str, path: str, body: bytes | None = None, gzipped: bool = False) -> Answer:
        with self.send(method, path, body, gzipped) as connection:
            return read_answer(connection, f"{method} {path}")

    def require_ok(self, method: str, path: str, value: object = None) -> Answer:
        answer = self.call(method, path, None if value is None else json.dumps(value).encode())
        require(answer.status == 200, f"{method} {path} got {answer}")
        return answer

    @contextmanager
    def send(
        self, method: str, path: str, body: bytes | None, gzipped: bool = False, complete: bool = True
    ) -> Iterator[http.client.HTTPConnection]:
        """Sends a request and leaves its answer unread. One that is not complete announces more than it sends."""
        headers = {"Content-Type": "application/json"}
        if self.authorization:
            headers["Authorization"] = self.authorization
        if gzipped:
            headers["Content-Encoding"] = "gzip"
        if body is not None:
            headers["Content-Length"] = str(len(body) if complete else len(body) + 1000)
        with closing(http.client.HTTPConnection(self.address, timeout=self.timeout)) as connection:
            try:
                connection.request(method, path, body, headers)
            except (BrokenPipeError, ConnectionResetError):
                pass  # A refusal may come before the body is read, and can still be received.
            except OSError as error:
                raise Failure(f"{method} {path} could not be sent: {error!r}") from error
            yield connection


def read_answer(connection: http.client.HTTPConnection, request: str) -> Answer:
    try:
        response = connection.getresponse()
        answer = Answer(response.status, response.getheader("Retry-After"), response.read())
    except (OSError, http.client.HTTPException) as error:
        raise Failure(f"{request} got no answer: {error!r}") from error
    require(answer.status != 500, f"{request} got {answer}")
    return answer
