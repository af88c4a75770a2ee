"""The zip of XML parts that an xlsx or ods workbook is."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any
from xml.etree.ElementTree import Element, XMLPullParser

from ...model import limits
from ...model.problems import InputError

_MAX_PARTS = 1_000
_CHUNK = 1 << 16
_DOCUMENT_TYPES = tuple("<!DOCTYPE".encode(encoding) for encoding in ("utf-8", "utf-16-le"))


def open_archive(data: bytes) -> zipfile.ZipFile:
    archive = zipfile.ZipFile(io.BytesIO(data))
    parts = archive.infolist()
    if len(parts) > _MAX_PARTS or sum(part.file_size for part in parts) > limits.UNPACKED_WORKBOOK_BYTES:
        limit = f"{limits.UNPACKED_WORKBOOK_BYTES / 1e6:.0f} MB"
        raise InputError(f"The workbook unpacks to more than the limit of {limit}. Save only the sheet you need.")
    return archive


def elements(archive: zipfile.ZipFile, part: str) -> Iterator[Element]:
    """Streams a part. The caller clears each row that it has read, or they would pile up."""
    parser: XMLPullParser[Element] = XMLPullParser(("end",))
    tail, unread = b"", 0
    with archive.open(part) as file:
        while chunk := file.read(_CHUNK):
            # Entities, which can swell a small file without end, can only be declared there.
            if any(mark in tail + chunk for mark in _DOCUMENT_TYPES):
                raise ValueError("A workbook has no document type.")
            tail = chunk[-32:]
            parser.feed(chunk)
            found: list[Any] = list(parser.read_events())
            unread += len(found)
            if unread > 10 * limits.CELLS:
                raise InputError(f"The workbook passes the limit of {limits.CELLS:,} cells. Copy out the table alone.")
            yield from (element for _, element in found)
    parser.close()


@contextmanager
def as_input_error() -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")
            yield
    except InputError:
        raise
    except Exception as error:  # a damaged workbook can fail anywhere in a reader, with any error
        raise InputError(
            "The workbook is damaged, has a password, or is not in xlsx, xls or ods format. Save it again as xlsx "
            "without a password, or as CSV."
        ) from error
