"""What differs between the full check and the short one."""

from dataclasses import dataclass
from pathlib import Path

MIB = 1024 * 1024
POD_BYTES = 768 * MIB  # The smallest pod in docs/deployment.md, which has one worker.


@dataclass(frozen=True)
class Plan:
    program: str
    engine_url: str
    cgroup_parent: Path | None
    short: bool
    scale: float
    """Multiplies the size of each case's input."""
    mix_seconds: float
    seed: int

    @property
    def heap_bytes(self) -> int:
        # In a container .NET takes three quarters of the limit. The short form's inputs could not fill that much.
        return 192 * MIB if self.short else POD_BYTES * 3 // 4

    @property
    def idle_seconds(self) -> int:
        """The proxy's Requests:IdleTimeout."""
        return 4 if self.short else 60

    @property
    def down_seconds(self) -> int:
        """The proxy's Upstream:DownTimeout."""
        return 5 if self.short else 15

    @property
    def patience_seconds(self) -> float:
        """How long a client waits for an answer, and goes on sending what got 429. Only a hang should reach it."""
        return 120 if self.short else 1200 * max(1, self.scale)

    @property
    def settings(self) -> dict[str, str]:
        """The full check leaves every limit at its default."""
        if not self.short:
            return {}
        return {
            "Requests:IdleTimeout": f"00:00:{self.idle_seconds:02}",
            "Upstream:DownTimeout": f"00:00:{self.down_seconds:02}",
            "Pipelines:ExpressionTimeout": "00:00:02",
        }
