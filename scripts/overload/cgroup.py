"""A memory cgroup for the proxy and its workers, as a container would have."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from .failure import require_within

ROOT = Path("/sys/fs/cgroup")


@dataclass(frozen=True)
class Cgroup:
    folder: Path
    version: int

    def limit(self, size: int) -> None:
        # Version 1 limits memory and swap together, and version 2 each alone. A kernel may not account for swap.
        if self.version == 1:
            memory, swap, swap_size = "memory.limit_in_bytes", "memory.memsw.limit_in_bytes", size
        else:
            memory, swap, swap_size = "memory.max", "memory.swap.max", 0
        (self.folder / memory).write_text(str(size))
        if (self.folder / swap).exists():
            (self.folder / swap).write_text(str(swap_size))

    def inside(self, command: list[str]) -> list[str]:
        """The process joins before its program starts, because .NET reads the limit only once."""
        return ["sh", "-c", 'echo $$ >"$0" && exec "$@"', str(self.folder / "cgroup.procs"), *command]

    def oom_kills(self) -> int:
        events = self.folder / ("memory.oom_control" if self.version == 1 else "memory.events")
        return int(dict(line.split() for line in events.read_text().splitlines())["oom_kill"])

    def remove(self) -> None:
        members = self.folder / "cgroup.procs"
        require_within(30, lambda: not members.read_text(), f"processes are left in {self.folder}")
        self.folder.rmdir()


def own_folder() -> Path:
    """This process's cgroup. A child of it stays within whatever limits this process has."""
    entries = [line.split(":", 2) for line in Path("/proc/self/cgroup").read_text().splitlines()]
    for _, controllers, path in entries:
        if "memory" in controllers.split(","):
            return ROOT / "memory" / path.lstrip("/")
    return ROOT / entries[-1][2].lstrip("/")


def create(parent: Path, size: int) -> Cgroup | None:
    if (parent / "memory.limit_in_bytes").exists():
        version = 1
    elif "memory" in (parent / "cgroup.subtree_control").read_text().split():
        version = 2
    else:
        return None
    cgroup = Cgroup(parent / f"check-overload-{os.getpid()}", version)
    cgroup.folder.mkdir()
    try:
        cgroup.limit(size)
    except OSError:
        cgroup.remove()
        raise
    return cgroup


@contextmanager
def memory_cgroup(parent: Path | None, size: int) -> Iterator[Cgroup | None]:
    """Gives None where the machine allows none."""
    cgroup = None
    with suppress(OSError):
        cgroup = create(parent or own_folder(), size)
    try:
        yield cgroup
    finally:
        if cgroup:
            cgroup.remove()
