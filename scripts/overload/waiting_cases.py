"""A client or a node that stops in the middle of a write."""

import time
import uuid
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import replace

from . import documents
from .client import Answer, read_answer
from .content_cases import scaled
from .failure import require, require_within
from .stack import SLACK_SECONDS, Stack
from .writes import Item, bulk_body, bulk_path, refusal, write

MAX_UPLOAD_MB = 1000  # Just within Requests:MaxBodyBytes.


def idle_upload(stack: Stack, scale: float) -> None:
    body = documents.unfinished_gzip(min(scaled(260, scale), MAX_UPLOAD_MB))
    client = replace(stack.client(), timeout=stack.plan.idle_seconds + 3 * SLACK_SECONDS)
    what = "a writer's unfinished upload"

    def upload() -> Answer:
        with client.send("POST", bulk_path("files"), body, gzipped=True, complete=False) as connection:
            write(stack, "files", [Item(documents.docx())])
            return read_answer(connection, what)

    refusal(stack, 408, what, upload)


def stopped_node(stack: Stack, scale: float) -> None:
    stack = replace(stack, node_may_stop=True)
    node = stack.nodes[1]
    items = [Item(documents.docx())] * scaled(20, scale)
    marker = uuid.uuid4().hex  # It tells this case's writes from others.
    limit = stack.plan.down_seconds + SLACK_SECONDS

    def write_until_one_is_held() -> None:
        deadline = time.monotonic() + stack.plan.patience_seconds
        while not node.unanswered(marker):
            require(time.monotonic() < deadline, "no write reaches the second node")
            write(stack, "files", items, marker)

    # The node resumes before the pool is waited for, which ends a write that the proxy would hold for good.
    with stack.stopping_node, ThreadPoolExecutor(1) as pool, node.stopping_at(marker):
        waiting_client: Future[None] = pool.submit(write_until_one_is_held)
        while not waiting_client.done() and not node.unanswered(marker):
            time.sleep(0.05)
        for _ in range(4):
            body = bulk_body({stack.ledger.new_key(): item for item in items})
            with stack.client().send("POST", bulk_path("files"), body):
                time.sleep(0.1)  # This client leaves without its answer.

        # Among other cases, the write's remaining items may also wait for the worker.
        seconds = limit if stack.alone else stack.plan.patience_seconds
        require_within(seconds, waiting_client.done, "a write to the stopped node still has no answer")
        waiting_client.result()
        if stack.alone:
            stack.require_empty_spool(limit)
            for _ in range(4):
                write(replace(stack, node_may_stop=False), "files", items)
