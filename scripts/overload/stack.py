"""A new proxy with its two nodes, index and pipelines, and the checks that follow every case."""

import os
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import urlsplit

from .client import Client
from .failure import require_within
from .ledger import Ledger
from .node import Node, start_node
from .pipelines import PIPELINES
from .plan import Plan
from .proxy import Proxy, start_proxy
from .security import WRITER

NAME = f"check-overload-{os.getpid()}"
"""The index that is written, and the start of every other name in the engine."""
SEARCHED_INDEX = f"{NAME}-searched"
LOG_FOLDER = Path("artifacts/overload")
SLACK_SECONDS = 20
"""Added to each of the proxy's time limits, for a busy machine."""


@dataclass(frozen=True)
class Stack:
    plan: Plan
    proxy: Proxy
    nodes: list[Node]
    ledger: Ledger = field(default_factory=Ledger)
    alone: bool = True
    """Whether the case has the proxy to itself, so that its CPU time, memory and metrics are the case's doing."""
    node_may_stop: bool = False
    """Whether a write that went to the second node may get 502."""
    stopping_node: threading.Lock = field(default_factory=threading.Lock)
    """Held by the one case that stops the second node."""

    def client(self, authorization: str | None = WRITER) -> Client:
        return Client(self.proxy.address, authorization, self.plan.patience_seconds)

    def require_empty_spool(self, seconds: float = SLACK_SECONDS) -> None:
        require_within(seconds, lambda: self.proxy.spool_bytes() == 0, "the spool is held with no client left")


@contextmanager
def start_stack(plan: Plan, case_name: str) -> Iterator[Stack]:
    engine = Client(urlsplit(plan.engine_url).netloc)
    LOG_FOLDER.mkdir(parents=True, exist_ok=True)
    with ExitStack() as cleanup:
        for index in (NAME, SEARCHED_INDEX):
            settings = {"number_of_replicas": 0, "refresh_interval": -1, "translog.durability": "async"}
            engine.require_ok("PUT", f"/{index}", {"settings": settings, "mappings": {"dynamic": False}})
            cleanup.callback(engine.call, "DELETE", f"/{index}")
        cleanup.callback(engine.call, "DELETE", f"/_ingest/pipeline/{NAME}-*")

        nodes = [cleanup.enter_context(start_node(engine.address)) for _ in range(2)]
        proxy = cleanup.enter_context(start_proxy(plan, nodes, LOG_FOLDER / f"{case_name}.log"))
        stack = Stack(plan, proxy, nodes)
        for name, processors in PIPELINES.items():
            stack.client().require_ok("PUT", f"/_ingest/pipeline/{NAME}-{name}", {"processors": processors})

        yield stack

        stack.require_empty_spool()
        stack.ledger.require_match(engine, NAME)
