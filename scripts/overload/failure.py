"""How a case fails."""

import time
from collections.abc import Callable


class Failure(Exception):
    """The proxy did not behave as it must."""


def require(condition: bool, problem: str) -> None:
    if not condition:
        raise Failure(problem)


def require_within(seconds: float, condition: Callable[[], bool], problem: str) -> None:
    deadline = time.monotonic() + seconds
    while not condition():
        require(time.monotonic() < deadline, f"after {seconds:.0f} s, {problem}")
        time.sleep(0.1)
