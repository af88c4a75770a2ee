"""Compressed data from outside, and its form in an address. What is damaged raises ValueError."""

import base64
import zlib


class OverLimitError(ValueError):
    pass


def decompressed(packed: bytes, limit: int) -> bytes:
    """Never unpacks more than a byte past the limit."""
    unpacker = zlib.decompressobj()
    try:
        data = unpacker.decompress(packed, limit + 1)
    except zlib.error as error:
        raise ValueError(error) from None
    if len(data) > limit:
        raise OverLimitError
    if not unpacker.eof or unpacker.unused_data:  # zlib checks its checksum only at the end of the stream
        raise ValueError("The stream is cut short, or runs on.")
    return data


def to_url_text(data: bytes) -> str:
    return base64.urlsafe_b64encode(data).decode().rstrip("=")


def from_url_text(text: str) -> bytes:
    return base64.b64decode(text + "=" * (-len(text) % 4), altchars=b"-_", validate=True)
