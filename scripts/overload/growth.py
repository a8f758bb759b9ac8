"""Compares what a case costs with what it costs at a tenth of its size."""

from measuring import MAX_RATIO, NOISE_MB, anonymous_mb, cpu_seconds

from . import documents
from .cases import CASES
from .failure import require
from .plan import Plan
from .stack import start_stack
from .writes import Item, write

NOISE_CPU_SECONDS = 0.2  # Less is mostly the compiling of code, and no base for a ratio.


def cost(plan: Plan, name: str, scale: float) -> tuple[float, float]:
    """Gives the CPU time and the growth of memory. A new proxy has no spare memory that would hide the growth."""
    with start_stack(plan, f"growth-{name}") as stack:
        proxy = stack.proxy
        write(stack, "files", [Item(documents.docx(100))])
        write(stack, "nested", [Item(documents.xml())])
        cpu_before, memory_before = cpu_seconds(proxy.pid), anonymous_mb(proxy.pid)
        CASES[name](stack, scale)
        return cpu_seconds(proxy.pid) - cpu_before, max(proxy.peak_mb, anonymous_mb(proxy.pid)) - memory_before


def run_growth(plan: Plan, name: str) -> str:
    cpu, memory = cost(plan, name, plan.scale / 10)
    cpu10, memory10 = cost(plan, name, plan.scale)
    cpu_ratio, memory_ratio = cpu10 / max(cpu, NOISE_CPU_SECONDS), memory10 / max(memory, NOISE_MB)
    figures = (
        f"CPU {cpu:.2f} s, {cpu10:.2f} s (x{cpu_ratio:.1f}),"
        f" memory +{memory:.0f} MB, +{memory10:.0f} MB (x{memory_ratio:.1f})"
    )
    require(max(cpu_ratio, memory_ratio) < MAX_RATIO, f"grows too fast: {figures}")
    return figures
