"""A client that only searches, at a fixed rate, until its input is closed. It then prints its samples as JSON.

It is a program, so that the other clients' threads do not delay it. Usage: python -m overload.bystander ADDRESS INDEX
"""

import json
import os
import select
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

from .client import Client
from .failure import Failure
from .security import WRITER

INTERVAL_SECONDS = 0.05
SEARCHES_PER_PROBE = 20
READINESS = "/_proxy/health/ready"


class Sample(NamedTuple):
    target: str
    status: int
    """0 stands for no answer, or a 500."""
    seconds: float


def sample(client: Client, target: str) -> Sample:
    start = time.monotonic()
    try:
        status = client.call("GET", target).status
    except Failure:
        status = 0
    return Sample(target, status, time.monotonic() - start)


def main(address: str, index: str) -> None:
    client = Client(address, WRITER)
    # No search waits for the one before it. If it did, a long stall would count as a single slow search.
    with ThreadPoolExecutor(1000) as pool:
        calls = []
        number = 0
        while not select.select([sys.stdin], [], [], INTERVAL_SECONDS)[0]:
            # The preference gives each search a target of its own, by which a stopped node can name it.
            calls.append(pool.submit(sample, client, f"/{index}/_search?preference={os.getpid()}-{number}"))
            if number % SEARCHES_PER_PROBE == 0:
                calls.append(pool.submit(sample, client, READINESS))
            number += 1
        json.dump([call.result() for call in calls], sys.stdout)


if __name__ == "__main__":
    main(*sys.argv[1:])
