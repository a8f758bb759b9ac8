"""What the clients were told about each document, to hold against what the index has."""

import itertools
from collections import Counter
from collections.abc import Iterator
from enum import Enum
from typing import Any

from .client import Client
from .documents import LAST_WORD
from .failure import require


class Outcome(Enum):
    WRITTEN = "written"
    REFUSED = "refused"
    UNKNOWN = "unknown"  # After a 502, or for a client that left.


ALLOWED_COPIES = {Outcome.WRITTEN: {1}, Outcome.REFUSED: {0}, Outcome.UNKNOWN: {0, 1}}


class Ledger:
    """The cluster chooses the ids, so a document that is sent twice is there twice, with the same key."""

    def __init__(self) -> None:
        self._keys = itertools.count()
        self.outcomes: dict[int, Outcome] = {}

    def new_key(self) -> int:
        key = next(self._keys)
        self.outcomes[key] = Outcome.UNKNOWN
        return key

    def require_match(self, engine: Client, index: str) -> None:
        copies: Counter[int] = Counter()
        for source in sources(engine, index):
            require(source.get("proof") == LAST_WORD, f"a document lacks its pipeline's work: {str(source)[:200]}")
            copies[source["key"]] += 1
        wrong = [key for key, outcome in self.outcomes.items() if copies[key] not in ALLOWED_COPIES[outcome]]
        examples = ", ".join(f"{key} is {self.outcomes[key].value} and has {copies[key]} copies" for key in wrong[:3])
        require(not wrong, f"{len(wrong)} documents are lost or doubled: {examples}")

    def __str__(self) -> str:
        counts = Counter(self.outcomes.values())
        return ", ".join(f"{counts[outcome]} {outcome.value}" for outcome in Outcome if counts[outcome])


def sources(engine: Client, index: str) -> Iterator[Any]:
    engine.require_ok("POST", f"/{index}/_refresh")
    page = engine.require_ok("POST", f"/{index}/_search?scroll=1m", {"size": 5000, "sort": "_doc"}).json()
    while hits := page["hits"]["hits"]:
        yield from (hit["_source"] for hit in hits)
        page = engine.require_ok("POST", "/_search/scroll", {"scroll": "1m", "scroll_id": page["_scroll_id"]}).json()
    engine.require_ok("DELETE", "/_search/scroll", {"scroll_id": page["_scroll_id"]})
