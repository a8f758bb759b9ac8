"""A well-behaved client: it sends again what got 429 or 503, and nothing else."""

import json
import time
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


def write(stack: Stack, pipeline: str, items: Iterable[Item], query: str = "") -> None:
    """Sends one bulk until each item has its outcome in the ledger."""
    pending = {stack.ledger.new_key(): item for item in items}
    deadline = time.monotonic() + stack.plan.patience_seconds
    while True:
        answer = stack.client().call("POST", bulk_path(pipeline) + query, bulk_body(pending))
        for (key, item), (status, detail) in zip(list(pending.items()), item_results(answer, len(pending))):
            if status not in NOTHING_WRITTEN:
                stack.ledger.outcomes[key] = outcome(stack, item, status, f"{pipeline}: {detail}")
                del pending[key]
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


def outcome(stack: Stack, item: Item, status: int, detail: str) -> Outcome:
    if status == 201:
        return Outcome.WRITTEN
    if status == 400 and item.costly:
        return Outcome.REFUSED
    if status == 502 and stack.node_may_stop:
        return Outcome.UNKNOWN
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
