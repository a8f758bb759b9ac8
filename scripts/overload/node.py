"""Starts and controls a relay."""

import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from measuring import await_port, free_port

from . import relay
from .client import Client


@dataclass(frozen=True)
class Node:
    address: str

    def seen(self, text: str) -> list[str]:
        """The targets of all requests so far that hold the text."""
        return self._control("seen", text)

    def unanswered(self, text: str) -> list[str]:
        """The same, of the requests that came while the node was stopped."""
        return self._control("unanswered", text)

    @contextmanager
    def stopping_at(self, text: str) -> Iterator[None]:
        """The node answers nothing from the first request whose target holds the text, until the block ends."""
        self._control("stop-at", text)
        try:
            yield
        finally:
            self._control("resume", "")

    def _control(self, command: str, text: str) -> list[str]:
        return list(Client(self.address).call("POST", relay.CONTROL + command, text.encode()).json())


@contextmanager
def start_node(engine_address: str) -> Iterator[Node]:
    port = free_port()
    with subprocess.Popen([sys.executable, "-m", relay.__name__, str(port), engine_address]) as process:
        try:
            await_port(process, port)
            yield Node(f"127.0.0.1:{port}")
        finally:
            process.kill()
