"""A well-behaved client: it sends again what got 429 or 503, and after a 502 sends a new document instead."""

import json
import time
import uuid
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

from .client import Answer
from .failure import Failure, require
from .ledger import Outcome
from .stack import NAME, Stack

NOTHING_WRITTEN = (429, 503)
RETRY_SECONDS = 0.5


@dataclass(frozen=True)
class Item:
    data: str
    costly: bool = False
    """A costly item may fail with 400. Any other must be written."""


def bulk_path(pipeline: str) -> str:
    return f"/{NAME}/_bulk?pipeline={NAME}-{pipeline}"


def bulk_body(items: dict[int, Item]) -> bytes:
    lines = (f'{{"index":{{}}}}\n{json.dumps({"key": key, "data": item.data})}\n' for key, item in items.items())
    return "".join(lines).encode()


def write(stack: Stack, pipeline: str, items: Iterable[Item], tag: str = "") -> None:
    """Sends one bulk until each item is written or refused. The nodes see the tag in the request's target."""
    pending = {stack.ledger.new_key(): item for item in items}
    deadline = time.monotonic() + stack.plan.patience_seconds
    while True:
        routing = tag + uuid.uuid4().hex
        answer = stack.client().call("POST", f"{bulk_path(pipeline)}&routing={routing}", bulk_body(pending))
        results = item_results(answer, len(pending))
        if broken := next((detail for status, detail in results if status == 502), None):
            reached_stopped_node = stack.node_may_stop and bool(stack.nodes[1].seen(routing))
            require(reached_stopped_node, f"a write that no stopped node had got 502: {broken[:400]}")
        for (key, item), (status, detail) in zip(list(pending.items()), results):
            if status == 502:
                pending[stack.ledger.new_key()] = pending.pop(key)  # The first key's outcome stays unknown.
            elif status not in NOTHING_WRITTEN:
                stack.ledger.outcomes[key] = outcome(pending.pop(key), status, f"{pipeline}: {detail}")
        if not pending:
            return
        require(time.monotonic() < deadline, f"{len(pending)} items for {pipeline} are never taken: {answer}")
        time.sleep(RETRY_SECONDS)


def item_results(answer: Answer, count: int) -> list[tuple[int, str]]:
    if answer.status != 200:
        is_about_cluster_or_load = answer.status in (*NOTHING_WRITTEN, 502)
        require(is_about_cluster_or_load, f"a legal bulk got {answer}")
        return [(answer.status, str(answer))] * count
    results = [(item["index"]["status"], str(item["index"].get("error"))) for item in answer.json()["items"]]
    require(len(results) == count, f"a bulk of {count} items got {len(results)} results")
    has_429 = any(status == 429 for status, _ in results)
    require(not has_429 or answer.retry_after is not None, "a bulk with 429 items came without Retry-After")
    return results


def outcome(item: Item, status: int, detail: str) -> Outcome:
    if status == 201:
        return Outcome.WRITTEN
    if status == 400 and item.costly:
        return Outcome.REFUSED
    raise Failure(f"a {'costly' if item.costly else 'good'} item got {status} from {detail[:400]}")


def refusal(stack: Stack, expected: int, what: str, call: Callable[[], Answer]) -> Answer:
    """Requires the status. Among other cases, the call may first meet a full proxy or a stopped node."""
    deadline = time.monotonic() + stack.plan.patience_seconds
    answer = call()
    while not stack.alone and answer.status in (*NOTHING_WRITTEN, 502) and time.monotonic() < deadline:
        time.sleep(RETRY_SECONDS)
        answer = call()
    require(answer.status == expected, f"{what} must get {expected}, but got {answer}")
    return answer


def at_once(jobs: list[Callable[[], object]]) -> None:
    with ThreadPoolExecutor(len(jobs)) as pool:
        for future in [pool.submit(job) for job in jobs]:
            future.result()
