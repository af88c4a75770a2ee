"""Links. A self-contained one holds the case in `?case=`, and a short one names a stored case in `?stored=`.

A publication has a reader's link, `?published=`, and a keeper's link, `?keeper=`.
"""

import zlib
from urllib.parse import parse_qsl, urlsplit

from ..model import limits
from ..model.case import Case
from ..model.made_on import to_edit
from ..model.problems import InputError
from .case_file import compact_json, read_case
from .packing import OverLimitError, decompressed, from_url_text, to_url_text

CASE_PARAMETER = "case"
STORED_PARAMETER = "stored"
PUBLISHED_PARAMETER, REVISION_PARAMETER, KEEPER_PARAMETER = "published", "revision", "keeper"
VIEW_PARAMETER, READ_VIEW = "view", "read"

_VERSION = "1"
_DAMAGED = "This link is cut short or damaged, so its case cannot be opened. Ask for the whole link or the case file."


def encode_case(case: Case) -> str | None:
    """`1.` and the case file in zlib and URL-safe base64, or None for a case that no link could hold."""
    data = compact_json(case)
    if len(data) > limits.UNPACKED_LINK_BYTES:
        return None
    packed = zlib.compress(data, 9 if len(data) < 100_000 else 1)
    return f"{_VERSION}.{to_url_text(packed)}"


def decode_case(token: str) -> Case:
    version, dot, text = token.strip().partition(".")
    if version != _VERSION:
        is_newer = dot and version.isascii() and version.isdigit() and len(version) < 4 and int(version) > 1
        raise InputError(
            "This link was made by a newer plantrisk. Upgrade it to open the link." if is_newer else _DAMAGED
        )
    try:
        data = decompressed(from_url_text(text), limits.UNPACKED_LINK_BYTES)
    except OverLimitError:
        limit = f"{limits.UNPACKED_LINK_BYTES / 1e6:.0f} MB"
        raise InputError(f"This link unpacks to more than the limit of {limit}. Ask for the case file.") from None
    except ValueError:
        raise InputError(_DAMAGED) from None
    return read_case(data)


def self_contained_link(case: Case, base: str) -> str | None:
    """None where the link would be longer than servers and proxies accept."""
    token = encode_case(case)
    link = token and _address(base, case.method, CASE_PARAMETER, token)
    return link if link and len(link) <= limits.LINK_CHARACTERS else None


def short_link(case: Case, base: str, stored_id: str) -> str:
    return _address(base, case.method, STORED_PARAMETER, stored_id)


def published_link(base: str, method: str, publication_id: str) -> str:
    return _address(base, method, PUBLISHED_PARAMETER, publication_id)


def keeper_link(base: str, method: str, secret: str) -> str:
    return _address(base, method, KEEPER_PARAMETER, secret)


def for_reading(link: str) -> str:
    """The parameter stands first, so that a link which is cut short never opens the editor."""
    page, _, query = link.partition("?")
    return f"{page}?{VIEW_PARAMETER}={READ_VIEW}&{query}"


def query_of(link: str) -> dict[str, str]:
    try:
        return dict(parse_qsl(urlsplit(link.strip()).query, keep_blank_values=True))
    except ValueError:
        raise InputError(_DAMAGED) from None


def read_link(link: str) -> Case:
    """Decodes the link itself. Nothing is fetched."""
    query = query_of(link)
    if CASE_PARAMETER in query:
        case = decode_case(query[CASE_PARAMETER])
        return case if query.get(VIEW_PARAMETER) == READ_VIEW else to_edit(case)
    if STORED_PARAMETER in query:
        raise InputError("This is a short link: its case is on the server. Open it there and download the case file.")
    if PUBLISHED_PARAMETER in query or KEEPER_PARAMETER in query:
        raise InputError("This link's case is published on a server. Open it there and download the case file.")
    raise InputError("This link holds no case. Copy the whole link from the Share button.")


def _address(base: str, method: str, parameter: str, value: str) -> str:
    return f"{base.rstrip('/')}/{method}?{parameter}={value}"
