"""Reads the command line, runs the checks and prints a line for each."""

import argparse
import random
import signal
import sys
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from measuring import MB

from .cases import CASES, run_case
from .cgroup import memory_cgroup
from .content_cases import full_heap_and_worker
from .failure import Failure
from .growth import run_growth
from .latency import require_undisturbed
from .mix import run_mix
from .plan import MIB, POD_BYTES, Plan
from .stack import LOG_FOLDER, Stack, start_stack

GROWTH = [f"growth-{name}" for name in CASES]
FULL_FORM_ONLY = ["full-pod", "xpath-bystander", *GROWTH]


def parse_arguments() -> tuple[Plan, list[str]]:
    parser = argparse.ArgumentParser(
        prog="./dev check-overload",
        epilog=f"The cases are {', '.join(CASES)}, full-pod, xpath-bystander, mix, and growth or growth-CASE.",
    )
    parser.add_argument("--program", required=True, help=argparse.SUPPRESS)
    parser.add_argument("--engine", required=True, help=argparse.SUPPRESS)
    parser.add_argument("--short", action="store_true", help="small inputs, short timeouts and no timing ratios")
    parser.add_argument("--minutes", type=float, metavar="N", help="how long the mix starts new cases; 10 by default")
    parser.add_argument("--seed", type=int, metavar="N", help="for the order and the sizes of the cases in the mix")
    parser.add_argument("--scale", type=float, metavar="N", help="multiplies the size of every input")
    parser.add_argument("--cgroup", type=Path, metavar="DIR", help="the cgroup in which to make the proxy's own")
    parser.add_argument("cases", nargs="*", metavar="CASE")
    given = parser.parse_intermixed_args()

    known = [*CASES, "mix", *([] if given.short else FULL_FORM_ONLY)]
    names = [name for case in given.cases for name in (GROWTH if case == "growth" else [case])]
    if unknown := set(names) - set(known):
        parser.error(f"there is no case {min(unknown)}{' in the short form' if given.short else ''}")
    if not given.engine.startswith("http://"):
        parser.error("the engine must speak plain HTTP, without security")

    minutes, seed, scale = (0.1, 1, 0.1) if given.short else (10, random.randrange(1_000_000), 1)
    plan = Plan(
        program=given.program,
        engine_url=given.engine,
        cgroup_parent=given.cgroup,
        short=given.short,
        scale=given.scale or scale,
        mix_seconds=60 * (given.minutes or minutes),
        seed=seed if given.seed is None else given.seed,
    )
    return plan, names or known


def on_new_stack(plan: Plan, name: str, check: Callable[[Stack], str | None]) -> str:
    with start_stack(plan, name) as stack:
        figures = check(stack)
    peak = f"peak {stack.proxy.peak_mb * MB / MIB:.0f} MiB"
    return "; ".join(filter(None, [peak, str(stack.ledger), figures]))


def xpath_bystander(stack: Stack) -> str:
    # The searches spend the proxy's CPU time too, so the joins do not have it to themselves.
    return require_undisturbed(stack, partial(run_case, "xpath-join", replace(stack, alone=False)))


def run(plan: Plan, name: str) -> str:
    if name in GROWTH:
        return run_growth(plan, name.removeprefix("growth-"))
    if name in CASES:
        return on_new_stack(plan, name, partial(run_case, name))
    combined: dict[str, Callable[[Stack], str | None]] = {
        "full-pod": full_heap_and_worker,
        "xpath-bystander": xpath_bystander,
        "mix": run_mix,
    }
    return on_new_stack(plan, name, combined[name])


def describe(plan: Plan) -> str:
    with memory_cgroup(plan.cgroup_parent, POD_BYTES) as cgroup:
        enforced = f"in a cgroup (v{cgroup.version})" if cgroup else "only sampled, as no cgroup can be made here"
    return (
        f"A pod of {POD_BYTES // MIB} MiB, {enforced}; a heap of {plan.heap_bytes // MIB} MiB; one worker.\n"
        f"Scale {plan.scale:g}, seed {plan.seed}. The proxy's logs go to {LOG_FOLDER}."
    )


def main() -> int:
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # So that the processes and the cgroup are removed.
    plan, names = parse_arguments()
    print(describe(plan), flush=True)
    failures = 0
    for name in names:
        start = time.monotonic()
        try:
            verdict, figures = "met", run(plan, name)
        except Failure as failure:
            verdict, figures = "MISSED", " ".join(str(failure).split())
            failures += 1
        print(f"{name:<24} {verdict:<6} {time.monotonic() - start:4.0f} s  {figures}", flush=True)
    print(f"succeeded: {len(names) - failures}\nfailed: {failures}")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
