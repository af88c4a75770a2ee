"""The zip of XML parts that an xlsx or ods workbook is."""

import io
import logging
import warnings
import zipfile
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from xml.etree.ElementTree import Element, TreeBuilder, XMLParser

from ....model import limits
from ....model.problems import InputError

_MAX_PARTS = 1_000
_CHUNK, _LARGEST_ELEMENT = 1 << 14, 10_000_000  # bytes
_DOCUMENT_TYPES = tuple("<!DOCTYPE".encode(encoding) for encoding in ("utf-8", "utf-16-le"))


def open_archive(data: bytes) -> zipfile.ZipFile:
    archive = zipfile.ZipFile(io.BytesIO(data))
    parts = archive.infolist()
    if len(parts) > _MAX_PARTS or sum(part.file_size for part in parts) > limits.UNPACKED_WORKBOOK_BYTES:
        limit = f"{limits.UNPACKED_WORKBOOK_BYTES / 1e6:.0f} MB"
        raise InputError(f"The workbook unpacks to more than the limit of {limit}. Save only the sheet you need.")
    return archive


def elements(archive: zipfile.ZipFile, part: str, whole: Collection[str] = ()) -> Iterator[Element]:
    """Streams each element of a part once it has ended. Those with a tag in `whole` come with all that they hold."""
    builder = TreeBuilder()
    parser, top = XMLParser(target=builder), builder.start("top", {})
    tail, waiting = b"", 0
    with archive.open(part) as file:
        while chunk := file.read(_CHUNK):
            # Entities, which can swell a small file without end, can only be declared in a document type.
            if any(mark in tail + chunk for mark in _DOCUMENT_TYPES) or waiting > _LARGEST_ELEMENT:
                raise ValueError("No spreadsheet writes this.")
            parser.feed(chunk)
            tail, waiting, growing = chunk[-32:], waiting + len(chunk), top
            while len(growing) and growing.tag not in whole:  # only a last child can be unfinished
                waiting = waiting if len(growing) == 1 else 0
                yield from _in_order(growing[:-1], whole)
                del growing[:-1]
                growing = growing[0]
    parser.close()
    yield from _in_order(top, whole)


def _in_order(siblings: Iterable[Element], whole: Collection[str]) -> Iterator[Element]:
    for element in siblings:
        if element.tag not in whole:
            yield from _in_order(element, whole)
        yield element


@contextmanager
def as_input_error() -> Iterator[None]:
    """Reports any failure of a reader as a damaged workbook, and logs its cause.

    The readers use private attributes of openpyxl and xlrd. A release that changes one fails with an AttributeError,
    which is logged as an error, since the workbook may then be sound.
    """
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")
            yield
    except InputError:
        raise
    except Exception as error:  # a damaged workbook can fail anywhere in a reader, with any error
        is_library_change = isinstance(error, AttributeError | ImportError)
        level = logging.ERROR if is_library_change else logging.INFO
        logging.getLogger(__name__).log(level, "A workbook could not be read: %r", error)
        raise InputError(
            "The workbook is damaged, has a password, or is not in xlsx, xls or ods format. Save it again as xlsx "
            "without a password, or as CSV."
        ) from error
