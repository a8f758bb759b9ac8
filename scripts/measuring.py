"""What the checks of limits and of overload share: reaching a new proxy, and measuring it with its workers."""

import os
import socket
import subprocess
import time
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

MB = 1_000_000
MAX_RATIO = 15  # For ten times the input. Linear growth gives 10 and quadratic 100; the rest is for the collector.
NOISE_MB = 10  # A smaller growth is the collector's chance, and no base for a ratio.


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as free:
        return int(free.getsockname()[1])


def await_port(process: subprocess.Popen[bytes], port: int) -> None:
    """Returns once the process listens, or has ended."""
    while process.poll() is None:
        with suppress(ConnectionRefusedError), socket.create_connection(("127.0.0.1", port)):
            return
        time.sleep(0.05)


def status_fields(pid: int) -> list[bytes]:
    """The fields of /proc/PID/stat that follow the program's name, which may hold spaces."""
    with open(f"/proc/{pid}/stat", "rb", buffering=0) as file:
        return file.read().rpartition(b")")[2].split()


def with_children(parent: int) -> Iterator[int]:
    for pid in map(int, filter(str.isdigit, os.listdir("/proc"))):
        with suppress(OSError, IndexError):  # It has just ended.
            if parent in (pid, int(status_fields(pid)[1])):
                yield pid


def own_cpu_seconds(pid: int) -> float:
    # The number that clock_getcpuclockid(3) gives on Linux. /proc counts only hundredths of a second.
    return time.clock_gettime(~pid << 3 | 2)


def cpu_seconds(parent: int) -> float:
    """Of a process and its children, those that have ended included."""
    ended_user, ended_system = status_fields(parent)[13:15]
    seconds = (int(ended_user) + int(ended_system)) / 100
    for pid in with_children(parent):
        with suppress(OSError):
            seconds += own_cpu_seconds(pid)
    return seconds


def anonymous_mb(parent: int) -> float:
    """Of a process and its children."""
    kibibytes = 0
    for pid in with_children(parent):
        with suppress(OSError, IndexError):
            kibibytes += int(Path(f"/proc/{pid}/status").read_text().split("RssAnon:")[1].split()[0])
    return kibibytes * 1024 / MB
