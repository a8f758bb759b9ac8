"""Requests that must be refused before they cost anything."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial

from measuring import anonymous_mb, cpu_seconds

from . import documents
from .client import Answer, read_answer
from .content_cases import scaled
from .failure import require
from .ledger import Outcome
from .pipelines import FAIL_MESSAGE
from .security import UNPRIVILEGED, WRITER
from .stack import NAME, SLACK_SECONDS, Stack
from .writes import Item, at_once, bulk_body, bulk_path, refusal, write

# Most of what a new proxy spends on a refusal goes to compiling its code.
MAX_REFUSAL_CPU_SECONDS = 1.5
MAX_REFUSAL_MB = 50
MAX_LOOKUPS = 10


@contextmanager
def cheaply(stack: Stack, what: str) -> Iterator[None]:
    proxy = stack.proxy
    cpu_before, memory_before = cpu_seconds(proxy.pid), max(proxy.peak_mb, anonymous_mb(proxy.pid))
    yield
    if stack.alone:
        cpu = cpu_seconds(proxy.pid) - cpu_before
        memory = max(proxy.peak_mb, anonymous_mb(proxy.pid)) - memory_before
        require(cpu < MAX_REFUSAL_CPU_SECONDS, f"{what} took {cpu:.1f} s of CPU")
        require(memory < MAX_REFUSAL_MB, f"{what} took {memory:.0f} MB")


def open_gzip(stack: Stack, scale: float) -> None:
    """At full size, the uploads would unpack to more than the spool's limit."""
    body = documents.unfinished_gzip(scaled(260, scale))
    client = replace(stack.client(None), timeout=stack.plan.down_seconds + SLACK_SECONDS)
    what = "an unfinished upload without credentials"

    def upload() -> Answer:
        with client.send("POST", bulk_path("files"), body, gzipped=True, complete=False) as connection:
            return read_answer(connection, what)

    with cheaply(stack, what):
        at_once([partial(refusal, stack, 401, what, upload)] * 40)
    write(stack, "files", [Item(documents.docx())])


def huge_simulation(stack: Stack, scale: float) -> None:
    body = documents.gzipped_simulation(max(scaled(5000, scale), 11))
    request = ("POST", "/_ingest/pipeline/_simulate", body, True)
    with cheaply(stack, what := "a huge _simulate without credentials"):
        refusal(stack, 401, what, partial(stack.client(None).call, *request))
    refusal(stack, 413, "a writer's huge _simulate", partial(stack.client().call, *request))


def many_indices(stack: Stack, scale: float) -> None:
    prefix = f"{NAME}-absent-"
    actions = (json.dumps({"index": {"_index": f"{prefix}{n}"}}) for n in range(max(scaled(2000, scale), 1500)))
    body = "".join(f"{action}\n{{}}\n" for action in actions).encode()
    for authorization, status in ((None, 401), (WRITER, 413)):
        # With require_alias, a bulk that does reach the engine creates no index.
        call = partial(stack.client(authorization).call, "POST", "/_bulk?require_alias=true", body)
        refusal(stack, status, "a bulk for too many indices", call)
        lookups = sum(len(node.seen(prefix)) for node in stack.nodes)
        require(lookups <= MAX_LOOKUPS, f"a bulk that got {status} caused {lookups} look-ups")


def deep_pipeline(stack: Stack, scale: float) -> None:
    body = documents.nested_foreach(max(scaled(320, scale), 200))
    for authorization, status in ((None, 401), (WRITER, 400)):
        call = partial(stack.client(authorization).call, "PUT", f"/_ingest/pipeline/{NAME}-deep", body)
        with cheaply(stack, what := "a deeply nested pipeline"):
            refusal(stack, status, what, call)


def unprivileged(stack: Stack, scale: float) -> None:
    def files_read() -> float:
        return stack.proxy.metric("ingest_proxy_extraction_duration_seconds_count")

    client, file = stack.client(UNPRIVILEGED), Item(documents.docx())
    before = files_read()
    for pipeline in ("fail", "drop", "files"):
        single_key, *bulk_keys = keys = [stack.ledger.new_key() for _ in range(1 + scaled(20, scale))]
        stack.ledger.outcomes.update(dict.fromkeys(keys, Outcome.REFUSED))
        requests = {
            f"/{NAME}/_doc?pipeline={NAME}-{pipeline}": json.dumps({"key": single_key, "data": file.data}).encode(),
            bulk_path(pipeline): bulk_body(dict.fromkeys(bulk_keys, file)),
        }
        for path, body in requests.items():
            answer = refusal(stack, 403, f"{path} without privileges", partial(client.call, "POST", path, body))
            require(FAIL_MESSAGE.encode() not in answer.body, "a caller without privileges saw a step's message")
    if stack.alone:
        require(files_read() == before, "a file was parsed for a caller without privileges")
        write(stack, "files", [file])
        require(files_read() > before, "the metric of extractions does not count a writer's file")
