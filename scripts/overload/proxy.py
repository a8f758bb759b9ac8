"""The real program under the limits of the smallest pod."""

import os
import subprocess
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from measuring import MB, anonymous_mb, await_port, free_port

from .cgroup import Cgroup, memory_cgroup
from .client import Client
from .failure import Failure, require
from .node import Node
from .plan import POD_BYTES, Plan
from .security import PROXY_KEY

SAMPLE_SECONDS = 0.05


class Proxy:
    def __init__(self, process: subprocess.Popen[bytes], port: int, cgroup: Cgroup | None, log: Path) -> None:
        self.pid = process.pid
        self.address = f"127.0.0.1:{port}"
        self.peak_mb = 0.0
        """The most anonymous memory that the proxy and its workers had together."""
        self._process, self._cgroup, self._log = process, cgroup, log

    def sample_memory(self) -> None:
        while self._process.returncode is None:
            self.peak_mb = max(anonymous_mb(self.pid), self.peak_mb)
            time.sleep(SAMPLE_SECONDS)

    def metric(self, name: str) -> float:
        """The sum over all labels. A metric that has counted nothing yet is absent, and gives 0."""
        lines = Client(self.address).require_ok("GET", "/_proxy/metrics").body.decode().splitlines()
        values = (line.rpartition("}")[2] if "{" in line else line.partition(" ")[2] for line in lines)
        names = (line.partition("{")[0].partition(" ")[0] for line in lines)
        return sum(float(value.split()[0]) for found, value in zip(names, values) if found == name)

    def spool_bytes(self) -> float:
        require(self.metric("ingest_proxy_spool_limit_bytes") > 0, "the proxy has no metrics of its spool")
        return self.metric("ingest_proxy_spool_used_bytes")

    def require_healthy(self) -> None:
        kills = self._cgroup.oom_kills() if self._cgroup else 0
        require(kills == 0, f"the kernel killed {kills} of the pod's processes for memory")
        if self._process.poll() is not None:
            last_words = self._log.read_text(errors="replace")[-300:].strip()
            raise Failure(f"the proxy ended with status {self._process.returncode}: {last_words}")
        require(self.peak_mb * MB < POD_BYTES, f"the proxy and its workers had {self.peak_mb:.0f} MB")


@contextmanager
def start_proxy(plan: Plan, nodes: list[Node], log: Path) -> Iterator[Proxy]:
    port = free_port()
    settings = {
        "Upstream:Urls": ",".join(f"http://{node.address}" for node in nodes),
        "Upstream:ApiKey": PROXY_KEY,
        "Extraction:Workers": "1",
        **plan.settings,
    }
    command = [plan.program, "serve", f"--urls=http://127.0.0.1:{port}"]
    command += [f"--{name}={value}" for name, value in settings.items()]
    with (
        memory_cgroup(plan.cgroup_parent, POD_BYTES) as cgroup,
        tempfile.TemporaryDirectory(prefix="check-overload-") as spool,
        log.open("wb") as output,
        subprocess.Popen(
            cgroup.inside(command) if cgroup else command,
            env={**os.environ, "DOTNET_GCHeapHardLimit": f"{plan.heap_bytes:x}", "TMPDIR": spool},
            stdout=output,
            stderr=output,
        ) as process,
    ):
        proxy = Proxy(process, port, cgroup, log)
        try:
            await_port(process, port)
            threading.Thread(target=proxy.sample_memory, daemon=True).start()
            yield proxy
        except Failure as failure:
            # A request without an answer is only the symptom if the proxy has died.
            try:
                proxy.require_healthy()
            except Failure as cause:
                raise Failure(f"{cause}; {failure}") from failure
            raise
        else:
            proxy.require_healthy()
        finally:
            stop(process)


def stop(process: subprocess.Popen[bytes]) -> None:
    process.terminate()
    try:
        process.wait(5)
    except subprocess.TimeoutExpired:
        process.kill()
