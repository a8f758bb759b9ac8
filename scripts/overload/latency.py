"""Compares a bystander's searches under some load with those under an ordinary file load."""

import json
import math
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from . import bystander, documents
from .bystander import READINESS, Sample
from .failure import require
from .stack import SEARCHED_INDEX, Stack
from .writes import Item, at_once, write

MAX_P99_RATIO = 3
MAX_READINESS_SECONDS = 1  # The default timeout of a Kubernetes probe.
WARM_UP_SECONDS = 10
BASELINE_SECONDS = 60


@dataclass(frozen=True)
class Latency:
    searches: int
    at_stopped_node: int
    search_p99: float
    readiness_p99: float


def ordinary_traffic(stack: Stack, goes_on: Callable[[], bool]) -> None:
    """Two clients keep the worker busy with bulks of files, and a third sends small XML records."""

    def repeat(pipeline: str, items: list[Item], pause: float) -> None:
        while goes_on():
            write(stack, pipeline, items)
            time.sleep(pause)

    files = [Item(documents.docx(chars)) for chars in (2000, 10_000, 30_000, documents.TEXT_CHARS)] * 5
    records = [Item(documents.xml())] * 20
    at_once([*[partial(repeat, "files", files, 0)] * 2, partial(repeat, "nested", records, 0.5)])


def ordinary_traffic_for(stack: Stack, seconds: float) -> None:
    deadline = time.monotonic() + seconds
    ordinary_traffic(stack, lambda: time.monotonic() < deadline)


def p99(samples: list[Sample]) -> float:
    require(bool(samples), "the bystander has no samples")
    return sorted(sample.seconds for sample in samples)[math.ceil(0.99 * len(samples)) - 1]


def observe(stack: Stack, load: Callable[[], None]) -> Latency:
    command = [sys.executable, "-m", bystander.__name__, stack.proxy.address, SEARCHED_INDEX]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        try:
            load()
            samples = [Sample(*fields) for fields in json.loads(process.communicate()[0])]
        finally:
            process.kill()

    # Until a check has failed, the proxy cannot know that a node has stopped. What those searches wait for is the node.
    at_stopped_node = set(stack.nodes[1].unanswered(f"preference={process.pid}-"))
    samples = [sample for sample in samples if sample.target not in at_stopped_node]
    failed = [sample for sample in samples if sample.status != 200]
    require(not failed, f"{len(failed)} of the bystander's {len(samples)} calls failed, such as {failed[:2]}")
    searches = [sample for sample in samples if sample.target != READINESS]
    probes = [sample for sample in samples if sample.target == READINESS]
    return Latency(len(searches), len(at_stopped_node), p99(searches), p99(probes))


def require_undisturbed(stack: Stack, load: Callable[[], None]) -> str:
    """Gives the figures. The short form requires only that every search succeeds."""
    if stack.plan.short:
        return f"{observe(stack, load).searches} searches"

    observe(stack, partial(ordinary_traffic_for, stack, WARM_UP_SECONDS))
    ordinary = observe(stack, partial(ordinary_traffic_for, stack, min(BASELINE_SECONDS, stack.plan.mix_seconds)))
    loaded = observe(stack, load)
    ratio = loaded.search_p99 / ordinary.search_p99
    figures = (
        f"p99 of {loaded.searches} searches {loaded.search_p99:.3f} s against {ordinary.search_p99:.3f} s"
        f" (x{ratio:.1f}), {loaded.at_stopped_node} more at the stopped node, readiness {loaded.readiness_p99:.3f} s"
    )
    require(ratio <= MAX_P99_RATIO and loaded.readiness_p99 < MAX_READINESS_SECONDS, f"too slow: {figures}")
    return figures
