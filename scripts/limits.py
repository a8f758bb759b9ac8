"""Measures the CPU time and anonymous memory of a proxy and its workers. Usage: limits.py PROGRAM ENGINE_URL [CASE...]"""

import base64
import http.client
import io
import itertools
import json
import os
import random
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager
from functools import partial
from typing import Any

from measuring import MAX_RATIO, MB, NOISE_MB, anonymous_mb, await_port, cpu_seconds, free_port

MAX_GROWTH_MB = 150
MAX_UPLOAD_GROWTH_MB = 50
MAX_FEED_GROWTH_MB = (
    50  # A longer run meets more of the collector's peaks. Keeping 60 bytes of each record would exceed this.
)
NAME = f"check-limits-{os.getpid()}"
Chunks = Iterable[bytes]


def pdf(pages: int, image_mb: int = 0) -> Iterator[bytes]:
    """Each page has five lines and an image of its own, which is noise."""
    noise = [random.Random(1).randbytes(MB)] * image_mb or [bytes(1000)]
    size = sum(map(len, noise))
    kids = b" ".join(b"%d 0 R" % (4 + 3 * page) for page in range(pages))
    image = b"<</Subtype/Image/Width 1000/Height %d/ColorSpace/DeviceGray/BitsPerComponent 8/Length %d>>stream\n" % (
        size // 1000,
        size,
    )
    objects = [
        [b"<</Type/Catalog/Pages 2 0 R>>"],
        [b"<</Type/Pages/Count %d/Kids[%s]/MediaBox[0 0 612 792]>>" % (pages, kids)],
        [b"<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>"],
    ]
    for page in range(pages):
        text = (
            b"/I Do BT/F 12 Tf 14 TL 72 720 Td"
            + b"(The tide turns at the harbour, entry%d )'" % (page + 1) * 5
            + b" ET"
        )
        resources = b"/Resources<</Font<</F 3 0 R>>/XObject<</I %d 0 R>>>>" % (6 + 3 * page)
        objects.append([b"<</Type/Page/Parent 2 0 R%s/Contents %d 0 R>>" % (resources, 5 + 3 * page)])
        objects.append([b"<</Length %d>>stream\n%s\nendstream" % (len(text), text)])
        objects.append([image, *noise, b"\nendstream"])
    yield (header := b"%PDF-1.4\n")
    offset, table = len(header), [b"xref\n0 %d\n0000000000 65535 f \n" % (len(objects) + 1)]
    for number, parts in enumerate(objects, 1):
        table.append(b"%010d 00000 n \n" % offset)
        for part in (b"%d 0 obj\n" % number, *parts, b"\nendobj\n"):
            offset += len(part)
            yield part
    yield b"".join(table) + b"trailer<</Size %d/Root 1 0 R>>\nstartxref\n%d\n%%%%EOF\n" % (len(table), offset)


def xlsx(rows: int) -> Chunks:
    """Each row has a shared string of its own and a number."""
    schemas = "http://schemas.openxmlformats.org"
    main, kinds = f'xmlns="{schemas}/spreadsheetml/2006/main"', f"{schemas}/officeDocument/2006/relationships"

    def links(**targets: str) -> str:
        each = "".join(
            f'<Relationship Id="{kind}" Type="{kinds}/{kind}" Target="{target}"/>' for kind, target in targets.items()
        )
        return f'<Relationships xmlns="{schemas}/package/2006/relationships">{each}</Relationships>'

    cells = "".join(f'<row><c t="s"><v>{row}</v></c><c><v>{row}.5</v></c></row>' for row in range(rows))
    strings = "".join(f"<si><t>entry{row + 1}</t></si>" for row in range(rows))
    kind = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml"
    override = f'<Override PartName="/xl/workbook.xml" ContentType="{kind}"/>'
    sheet = '<sheet name="Log" sheetId="1" r:id="worksheet"/>'
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(
            "[Content_Types].xml", f'<Types xmlns="{schemas}/package/2006/content-types">{override}</Types>'
        )
        archive.writestr("_rels/.rels", links(officeDocument="xl/workbook.xml"))
        archive.writestr("xl/workbook.xml", f'<workbook {main} xmlns:r="{kinds}"><sheets>{sheet}</sheets></workbook>')
        archive.writestr("xl/_rels/workbook.xml.rels", links(worksheet="sheet.xml", sharedStrings="sharedStrings.xml"))
        archive.writestr("xl/sheet.xml", f"<worksheet {main}><sheetData>{cells}</sheetData></worksheet>")
        archive.writestr("xl/sharedStrings.xml", f"<sst {main}>{strings}</sst>")
    return [file.getvalue()]


def plain_text(megabytes: int) -> Chunks:
    return itertools.repeat(b"The tide turns, entry1 .\n" * (MB // 25), megabytes)


def source(file: Chunks) -> Iterator[bytes]:
    yield b'{"data":"'
    rest = b""
    for chunk in file:
        rest += chunk
        whole = len(rest) // 3 * 3
        yield base64.b64encode(rest[:whole])
        rest = rest[whole:]
    yield base64.b64encode(rest) + b'"}\n'


class Proxy:
    def __init__(self, pid: int, port: int) -> None:
        self.pid, self.port = pid, port

    def call(self, method: str, path: str, body: Chunks | None = None) -> Any:
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=600)
        connection.request(method, path, body, {"Content-Type": "application/json"})
        response = connection.getresponse()
        answer = response.read()
        connection.close()
        if response.status >= 300:
            sys.exit(f"{method} {path} got {response.status}: {answer[:500]!r}")
        return json.loads(answer)

    def put(self, path: str, value: object) -> None:
        self.call("PUT", path, [json.dumps(value).encode()])

    def measure(self, write: Callable[[], None]) -> tuple[float, float]:
        """Gives the CPU time and the peak of anonymous memory."""
        before, peak = cpu_seconds(self.pid), 0.0
        with ThreadPoolExecutor(1) as pool:
            job = pool.submit(write)
            while wait([job], 0.02).not_done:
                peak = max(peak, anonymous_mb(self.pid))
            job.result()
        return cpu_seconds(self.pid) - before, max(peak, anonymous_mb(self.pid))

    def write(self, body: Chunks, bulk: bool, expected: str) -> None:
        """Document 1 must then hold the expected text, so that work that was left undone does not pass as cheap."""
        answer = self.call("POST", f"/{NAME}/{'_bulk' if bulk else '_doc/1'}?pipeline={NAME}", body)
        if answer.get("errors"):
            sys.exit(f"an item failed: {next(item for item in answer['items'] if 'error' in item['index'])}")
        if expected not in json.dumps(self.call("GET", f"/{NAME}/_source/1")):
            sys.exit(f"the indexed document lacks {expected}")


@contextmanager
def serve(processors: list[object]) -> Iterator[Proxy]:
    """Each case has a new proxy, because memory that an earlier one left would hide its growth."""
    port = free_port()
    command = [
        sys.argv[1],
        "serve",
        "--upstream",
        sys.argv[2],
        "--urls",
        f"http://127.0.0.1:{port}",
        "--Extraction:Workers=2",
    ]
    with subprocess.Popen([*command, "--Logging:LogLevel:Default=Error"]) as process:
        try:
            proxy = Proxy(process.pid, port)
            await_port(process, port)
            proxy.put(f"/_ingest/pipeline/{NAME}", {"processors": processors})
            proxy.put(f"/{NAME}", {"mappings": {"dynamic": False}})
            try:
                yield proxy
            finally:
                proxy.call("DELETE", f"/{NAME}")
                proxy.call("DELETE", f"/_ingest/pipeline/{NAME}")
        finally:
            process.terminate()


def large_file(make: Callable[[int], Chunks], bulk: bool) -> tuple[bool, str]:
    with serve([{"attachment": {"field": "data", "remove_binary": True, "indexed_chars": 200_000}}]) as proxy:
        action = [b'{"index":{"_id":"1"}}\n'] if bulk else []
        proxy.write(itertools.chain(action, source(make(1))), bulk, "entry1")
        proxy.call("DELETE", f"/{NAME}/_doc/1")
        base = anonymous_mb(proxy.pid)
        cpu, peak = proxy.measure(lambda: proxy.write(itertools.chain(action, source(make(500))), bulk, "entry1"))
    return peak - base < MAX_GROWTH_MB, f"CPU {cpu:.2f} s, memory {base:.0f} MB + {peak - base:.0f} MB"


def upload() -> tuple[bool, str]:
    with serve([{"attachment": {"field": "data", "remove_binary": True, "indexed_chars": 200_000}}]) as proxy:

        def send(megabytes: int) -> None:
            proxy.call("PUT", f"/_proxy/upload/{NAME}/1?pipeline={NAME}", pdf(1, megabytes))
            if "entry1" not in json.dumps(proxy.call("GET", f"/{NAME}/_source/1")):
                sys.exit("the indexed document lacks its text")

        send(1)
        proxy.call("DELETE", f"/{NAME}/_doc/1")
        base = anonymous_mb(proxy.pid)
        cpu, peak = proxy.measure(lambda: send(500))
    return peak - base < MAX_UPLOAD_GROWTH_MB, f"CPU {cpu:.2f} s, memory {base:.0f} MB + {peak - base:.0f} MB"


def growth(processors: list[object], make: Callable[[int], Chunks], count: int, bulk: bool = False) -> tuple[bool, str]:
    with serve(processors) as proxy:
        tiny, small, large = (
            partial(proxy.write, [b"".join(make(n))], bulk, f"entry{n}") for n in (4, count, 10 * count)
        )
        tiny()
        base = anonymous_mb(proxy.pid)
        # The first round gives the memory, which is not handed back afterwards, and warms the code for the second.
        memory, memory10 = (proxy.measure(write)[1] - base for write in (small, large))
        cpu, cpu10 = (proxy.measure(write)[0] for write in (small, large))
    met = max(cpu10 / cpu, memory10 / max(memory, NOISE_MB)) < MAX_RATIO
    return met, f"CPU {cpu:.3f} s, {cpu10:.3f} s (x{cpu10 / cpu:.1f}), memory +{memory:.1f} MB, +{memory10:.1f} MB"


def items(count: int) -> Iterator[bytes]:
    for number in range(1, count + 1):
        yield b'{"index":{"_id":"%d"}}\n' % (count + 1 - number)
        yield from source([b"The tide turns at the harbour, entry%d\n" % number * 5])


def siblings(last: str, **options: object) -> tuple[bool, str]:
    """Only the value at the path `last` is kept, which spares the engine."""

    def make(count: int) -> Chunks:
        children = "".join(f'<item id="{n}">entry{n}</item>' for n in range(1, count))
        return [json.dumps({"data": f"<log>{children}<end>entry{count}</end></log>"}).encode()]

    keep = {"rename": {"field": last, "target_field": "last"}}
    return growth(
        [{"xml": {"field": "data", "target_field": "out", **options}}, keep, {"remove": {"field": ["data", "out"]}}],
        make,
        10_000,
    )


def feed() -> tuple[bool, str]:
    """The memory is that of the index command alone: the most that it ever held, as the kernel counts it."""

    def index(proxy: Proxy, megabytes: int) -> tuple[float, float]:
        count = megabytes * 1000
        record = (
            b'<item id="%08d"><name>entry%08d</name>'
            + b"<note>The tide turns at the harbour.</note>" * 22
            + b"</item>\n"
        )
        with tempfile.NamedTemporaryFile(suffix=".xml") as file:
            file.writelines(itertools.chain([b"<feed>\n"], (record % (n, n) for n in range(count)), [b"</feed>\n"]))
            file.flush()
            options = [
                "--records",
                "/feed/item",
                "--id",
                "@id",
                "--url",
                f"http://127.0.0.1:{proxy.port}",
                "--index",
                NAME,
            ]
            quiet = [(os.POSIX_SPAWN_OPEN, 1, os.devnull, os.O_WRONLY, 0)]
            pid = os.posix_spawn(
                sys.argv[1], [sys.argv[1], "index", file.name, *options], os.environ, file_actions=quiet
            )
            _, status, usage = os.wait4(pid, 0)
        if status != 0 or proxy.call("GET", f"/{NAME}/_count")["count"] != count:
            sys.exit(f"the index lacks some of the {count} records")
        return usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024 / MB

    with serve([]) as proxy:
        (cpu, peak), (cpu10, peak10) = index(proxy, 100), index(proxy, 1000)
    return peak10 - peak < MAX_FEED_GROWTH_MB, f"CPU {cpu:.1f} s, {cpu10:.1f} s, memory {peak:.0f} MB, {peak10:.0f} MB"


ALL_TEXT: list[object] = [{"attachment": {"field": "data", "remove_binary": True, "indexed_chars": -1}}]
ALL_STRUCTURE: list[object] = [
    {
        "attachment": {
            "field": "data",
            "remove_binary": True,
            "indexed_chars": -1,
            "properties": ["markdown", "passages"],
        }
    },
]
CASES: dict[str, Callable[[], tuple[bool, str]]] = {
    "pdf-doc": lambda: large_file(partial(pdf, 1), bulk=False),
    "pdf-bulk": lambda: large_file(partial(pdf, 1), bulk=True),
    "pdf-images": lambda: large_file(lambda pages: pdf(pages, 1), bulk=False),
    "text-doc": lambda: large_file(plain_text, bulk=False),
    "text-bulk": lambda: large_file(plain_text, bulk=True),
    "upload": upload,
    "items": lambda: growth(ALL_TEXT, items, 1000, bulk=True),
    "pages": lambda: growth(ALL_TEXT, lambda count: source(pdf(count)), 300),
    "rows": lambda: growth(ALL_TEXT, lambda count: source(xlsx(count)), 20_000),
    "pages-md": lambda: growth(ALL_STRUCTURE, lambda count: source(pdf(count)), 500),
    "rows-md": lambda: growth(ALL_STRUCTURE, lambda count: source(xlsx(count)), 100_000),
    "xml-nested": lambda: siblings("out.log.end", layout="nested"),
    "xml-flat": lambda: siblings("out.log-end#text", layout="flat"),
    "xml-xpath": lambda: siblings(
        "out.end", store_xml=False, xpath={"//item[@id]": "out.items", "/log/*[last()]": "out.end"}
    ),
    "feed": feed,
}


def main() -> int:
    names = sys.argv[3:] or list(CASES)
    if unknown := set(names) - set(CASES):
        sys.exit(f"there is no case {min(unknown)}; the cases are {', '.join(CASES)}")
    status = 0
    for name in names:
        met, figures = CASES[name]()
        print(f"{name:<11} {'met' if met else 'MISSED':<7} {figures}", flush=True)
        status |= not met
    return status


if __name__ == "__main__":
    sys.exit(main())
