"""Legal writes whose documents cost far more than their size."""

import threading
from functools import partial

from measuring import MB, cpu_seconds, own_cpu_seconds

from . import documents
from .failure import require
from .stack import Stack
from .writes import Item, at_once, write

MAX_FILE_BYTES = 750 * MB  # Its base64 just fits Requests:MaxBodyBytes.


def scaled(size: int, scale: float) -> int:
    return max(1, round(size * scale))


def docx_bulks(stack: Stack, scale: float) -> None:
    at_once([partial(write, stack, "files", [Item(documents.docx())] * scaled(500, scale))] * 16)


def zip_bulk(stack: Stack, scale: float) -> None:
    write(stack, "files", [Item(documents.small_zip())] * scaled(10_000, scale))


def between_good_xml(stack: Stack, pipeline: str, *costly: str) -> None:
    good = Item(documents.xml())
    write(stack, pipeline, [good, *(Item(data, costly=True) for data in costly), good])


def xml_defaults(stack: Stack, scale: float) -> None:
    between_good_xml(stack, "flat", documents.xml_with_default_attributes(scaled(5000, scale)))


def xml_content_model(stack: Stack, scale: float) -> None:
    between_good_xml(stack, "flat", documents.xml_with_content_model(scaled(100_000, scale)))


def xml_deep_text(stack: Stack, scale: float) -> None:
    between_good_xml(stack, "descendants", documents.xml_with_deep_text(scaled(2 * MB, scale)))


def xml_long(stack: Stack, scale: float) -> None:
    chars = scaled(45 * MB, scale)
    between_good_xml(stack, "nested", documents.xml_with_elements(chars))
    between_good_xml(stack, "flat", documents.xml(documents.text(chars)))


def gsub_file(stack: Stack, scale: float) -> None:
    good = Item(documents.base64_in_lines(100))
    costly = Item(documents.base64_in_lines(min(scaled(100 * MB, scale), MAX_FILE_BYTES)), costly=True)
    write(stack, "gsub", [good, costly, good])


def xpath_join(stack: Stack, scale: float) -> None:
    pid, document = stack.proxy.pid, documents.xml_with_references()
    between_good_xml(stack, "join", document)  # Compiling the proxy's code must not count as the joins' work.
    own_before, all_before = own_cpu_seconds(pid), cpu_seconds(pid)
    between_good_xml(stack, "join", *[document] * scaled(40, scale))
    if stack.alone:
        own = own_cpu_seconds(pid) - own_before
        workers = cpu_seconds(pid) - all_before - own
        require(own < workers, f"joins took {own:.1f} s of CPU in the proxy itself, and {workers:.1f} s in workers")


def full_heap_and_worker(stack: Stack) -> None:
    """Bulks fill the proxy's memory while costly XML takes the worker to its limit. The pod must hold both."""
    bulks_ended = threading.Event()

    def bulks() -> None:
        try:
            docx_bulks(stack, stack.plan.scale)
        finally:
            bulks_ended.set()

    def costly_xml() -> None:
        while not bulks_ended.wait(5):
            xml_content_model(stack, 1)

    at_once([bulks, costly_xml])
