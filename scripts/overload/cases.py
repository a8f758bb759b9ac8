"""The cases that can run alone, in the mix, and at any size."""

from collections.abc import Callable

from . import caller_cases, content_cases, waiting_cases
from .stack import Stack

Case = Callable[[Stack, float], None]
"""Takes the factor for its input's size, and raises Failure."""

CASES: dict[str, Case] = {
    "docx-bulks": content_cases.docx_bulks,
    "zip-bulk": content_cases.zip_bulk,
    "xml-defaults": content_cases.xml_defaults,
    "xml-content-model": content_cases.xml_content_model,
    "xml-deep-text": content_cases.xml_deep_text,
    "xml-long": content_cases.xml_long,
    "gsub-file": content_cases.gsub_file,
    "xpath-join": content_cases.xpath_join,
    "open-gzip": caller_cases.open_gzip,
    "huge-simulation": caller_cases.huge_simulation,
    "many-indices": caller_cases.many_indices,
    "deep-pipeline": caller_cases.deep_pipeline,
    "unprivileged": caller_cases.unprivileged,
    "idle-upload": waiting_cases.idle_upload,
    "stopped-node": waiting_cases.stopped_node,
}

SHORT_FACTORS = {
    "docx-bulks": 0.5,
    "xml-defaults": 3,
    "xml-content-model": 10,
    "xml-deep-text": 3,
    "gsub-file": 3,
    "xpath-join": 0.5,
}
"""Multiply the short form's scale, for cases that would be too slow at it, or too cheap to need a bound."""


def run_case(name: str, stack: Stack) -> None:
    factor = SHORT_FACTORS.get(name, 1) if stack.plan.short else 1
    CASES[name](stack, factor * stack.plan.scale)
