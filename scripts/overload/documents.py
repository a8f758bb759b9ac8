"""The inputs. The text of each ends in LAST_WORD, which its pipeline copies to the field `proof`."""

import base64
import io
import zipfile
import zlib
from collections.abc import Iterable
from functools import cache

LAST_WORD = "anchored"
TEXT_CHARS = 99_900  # Just within the default of indexed_chars, so that the last word is extracted.
SENTENCE = "The tide turns at the harbour. "


def text(chars: int) -> str:
    return SENTENCE * (chars // len(SENTENCE)) + LAST_WORD


def zipped(members: dict[str, str]) -> str:
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return base64.b64encode(file.getvalue()).decode()


@cache
def small_zip() -> str:
    return zipped({"log.txt": text(TEXT_CHARS)})


@cache
def docx(chars: int = TEXT_CHARS) -> str:
    schemas = "http://schemas.openxmlformats.org"
    kind = "application/vnd.openxmlformats-officedocument.wordprocessingml.document.main+xml"
    override = f'<Override PartName="/word/document.xml" ContentType="{kind}"/>'
    relation = f"{schemas}/officeDocument/2006/relationships/officeDocument"
    link = f'<Relationship Id="main" Type="{relation}" Target="word/document.xml"/>'
    body = f"<body><p><r><t>{text(chars)}</t></r></p></body>"
    return zipped(
        {
            "[Content_Types].xml": f'<Types xmlns="{schemas}/package/2006/content-types">{override}</Types>',
            "_rels/.rels": f'<Relationships xmlns="{schemas}/package/2006/relationships">{link}</Relationships>',
            "word/document.xml": f'<document xmlns="{schemas}/wordprocessingml/2006/main">{body}</document>',
        }
    )


def base64_in_lines(size: int) -> str:
    """A text file of this many bytes, encoded as in a mail."""
    return base64.encodebytes(LAST_WORD.encode().ljust(size)).decode()


def xml(content: str = "<a>1</a>", declarations: str = "") -> str:
    doctype = f"<!DOCTYPE log [{declarations}]>" if declarations else ""
    return f"{doctype}<log>{content}<end>{LAST_WORD}</end></log>"


def xml_with_default_attributes(elements: int) -> str:
    attributes = " ".join(f'd{number} CDATA "1"' for number in range(1000))
    return xml("<a/>" * elements, f"<!ATTLIST a {attributes}>")


def xml_with_content_model(names: int) -> str:
    return xml(declarations=f"<!ELEMENT log ({','.join('a' * names)})>")


def xml_with_deep_text(chars: int) -> str:
    return xml("<a>" * 200 + text(chars) + "</a>" * 200)


def xml_with_elements(chars: int) -> str:
    element = "<a id='1'>tide</a>"
    return xml(element * (chars // len(element)))


def xml_with_references() -> str:
    """300 kB in which no reference matches, so that a join compares every pair."""
    return xml("".join(f"<a id='a{number:05}'/><ref>r{number:05}</ref>" for number in range(9000)))


def nested_foreach(depth: int) -> bytes:
    """Written as text, since Python's JSON encoder does not go as deep."""
    step = '{"foreach":{"field":"files","processor":' * depth + '{"attachment":{"field":"data"}}' + "}}" * depth
    return f'{{"processors":[{step}]}}'.encode()


def gzipped(parts: Iterable[bytes], complete: bool = True) -> bytes:
    packer = zlib.compressobj(wbits=31)
    return b"".join(map(packer.compress, parts)) + packer.flush(zlib.Z_FINISH if complete else zlib.Z_SYNC_FLUSH)


@cache
def unfinished_gzip(megabytes: int) -> bytes:
    """The start of a bulk, a thousand times smaller than it unpacks."""
    return gzipped([b'{"index":{}}\n{"data":"', *[b"A" * 1_000_000] * megabytes], complete=False)


@cache
def gzipped_simulation(thousands: int) -> bytes:
    start = b'{"pipeline":{"processors":[{"attachment":{"field":"data"}}]},"docs":['
    return gzipped([start, *[b'{"_source":{}},' * 1000] * thousands, b'{"_source":{}}]}'])
