"""Text files as people save them: UTF-8, UTF-16 or UTF-32, marked or not, with any line ends."""

from __future__ import annotations

import codecs
import re
from collections.abc import Iterator
from io import BufferedIOBase

from ..errors import ParseError

# Stands for bytes that the encoding does not allow.
UNDECODABLE = "\ufffd"
_CHUNK = 65_536


def _encoding(start: bytes) -> str:
    if start.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if start[:1] == b"\0":
        return "utf-16-be"
    return "utf-16-le" if start[1:2] == b"\0" else "utf-8-sig"


def read_lines(stream: BufferedIOBase, longest: int) -> Iterator[str]:
    """Each line as soon as it has come. One of over `longest` characters is cut just past that."""
    chunk = stream.read1(_CHUNK)
    while 0 < len(chunk) < 4 and b"\n" not in chunk and (more := stream.read1(_CHUNK)):
        chunk += more
    decoder = codecs.getincrementaldecoder(_encoding(chunk))("replace")
    pending, after_return = "", False
    while chunk:
        text = decoder.decode(chunk)
        if text:
            text, after_return = text.removeprefix("\n" * after_return), text.endswith("\r")
        *lines, pending = re.split(r"\r\n?|\n", pending + text)
        yield from (line[: longest + 1] for line in lines)
        pending = pending[: longest + 1]
        chunk = stream.read1(_CHUNK)
    if pending := pending + decoder.decode(b"", final=True):
        yield pending


def read_text(path: str) -> str:
    with open(path, "rb") as stream:
        text = "\n".join(read_lines(stream, 2**24))
    if any(UNDECODABLE in line.partition("#")[0] for line in text.splitlines()):
        raise ParseError("the file is not Unicode text; save it as UTF-8")
    return text
