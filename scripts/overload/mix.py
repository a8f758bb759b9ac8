"""The cases in a random order and at random sizes, several at once, beside ordinary traffic."""

import random
import threading
import time
from collections.abc import Iterator
from dataclasses import replace

from .cases import CASES
from .failure import Failure
from .latency import ordinary_traffic, require_undisturbed
from .stack import Stack
from .writes import at_once

CASES_AT_ONCE = 4
SIZES = (0.1, 0.1, 0.3, 1)  # At full size a case can take minutes, and few would meet.
SHORT_SIZES = (0.1, 0.3)


def draws(seed: int, sizes: tuple[float, ...]) -> Iterator[tuple[str, float]]:
    """Each round has every case once."""
    generator = random.Random(seed)
    while True:
        for name in generator.sample(list(CASES), len(CASES)):
            yield name, generator.choice(sizes)


class Mix:
    def __init__(self, stack: Stack) -> None:
        self._stack = replace(stack, alone=False, node_may_stop=True)
        self._draws = draws(stack.plan.seed, SHORT_SIZES if stack.plan.short else SIZES)
        self._drawing = threading.Lock()
        self._ended = threading.Event()
        self.started = 0

    def run(self) -> None:
        deadline = time.monotonic() + self._stack.plan.mix_seconds

        def cases() -> None:
            try:
                at_once([lambda: self._run_cases(deadline)] * CASES_AT_ONCE)
            finally:
                self._ended.set()

        def traffic() -> None:
            try:
                ordinary_traffic(self._stack, lambda: not self._ended.is_set())
            finally:
                self._ended.set()

        at_once([cases, traffic])

    def _run_cases(self, deadline: float) -> None:
        while not self._ended.is_set():
            with self._drawing:
                each_case_has_started = self.started >= len(CASES)
                if each_case_has_started and time.monotonic() > deadline:
                    return
                name, size = next(self._draws)
                self.started += 1
            scale = size * self._stack.plan.scale
            try:
                CASES[name](self._stack, scale)
            except Failure as failure:
                self._ended.set()
                raise Failure(f"{name} at scale {scale:g}: {failure}") from failure


def run_mix(stack: Stack) -> str:
    mix = Mix(stack)
    figures = require_undisturbed(stack, mix.run)
    return f"{mix.started} cases, {figures}"
