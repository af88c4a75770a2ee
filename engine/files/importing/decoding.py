"""From bytes to text."""

import codecs
import re

from ...model.problems import InputError
from ...text.wording import quoted

ENCODINGS = {"utf-8": "UTF-8", "utf-16": "UTF-16", "gb18030": "GBK", "cp1252": "Windows-1252"}

_MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE = 200_000
_WESTERN_SIGNS = "°µ²³±×÷€£§·–—‘’“”…½¼¾\u00a0"


def decode(data: bytes, encoding: str | None) -> tuple[str, str]:
    """The text, and the name of the encoding in which it was read."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None) or encoding or _detect(data)
    name = ENCODINGS.get(encoding.removesuffix("-sig").removesuffix("-le").removesuffix("-be"), encoding)
    try:
        text = data.decode(encoding)
    except LookupError:
        raise InputError(f"There is no encoding {quoted(encoding)}. Use one such as utf-8, gbk or cp1252.") from None
    except UnicodeError:
        raise InputError(f"The file is not valid {name}. Save it as “CSV UTF-8”, or choose another encoding.") from None
    if re.search("[\x00-\x08\ud800-\udfff]", text):
        raise InputError("This is not a text table. Choose a CSV, TSV or xlsx file.")
    return text.lstrip("\ufeff").rstrip("\x1a"), name


def _detect(data: bytes) -> str:
    even, odd = data[:_SAMPLE:2].count(0), data[1:_SAMPLE:2].count(0)
    if max(even, odd) > min(len(data), _SAMPLE) / 20:
        return "utf-16-le" if odd > even else "utf-16-be"
    if _read(data, "utf-8") is not None:
        return "utf-8"
    # General detectors guess wildly from the few non-ASCII bytes of a table, so test the two likely code pages.
    fitting = [name for name, fits in (("gb18030", _is_chinese), ("cp1252", _is_western)) if fits(_read(data, name))]
    if len(fitting) == 1:
        return fitting[0]
    from charset_normalizer import from_bytes

    guess = None if fitting else from_bytes(data[:_SAMPLE]).best()
    doubt = "could be GBK or Windows-1252" if fitting else f"may be {guess.encoding}" if guess else "is unknown"
    raise InputError(f"The file's encoding {doubt}. Choose the encoding, or save the file as “CSV UTF-8”.")


def _read(data: bytes, encoding: str) -> str | None:
    try:
        return data.decode(encoding)
    except UnicodeError:
        return None


def _is_chinese(text: str | None) -> bool:
    """Western accents read as GBK give rare characters, or lone ones in the middle of a Latin word."""
    foreign = re.findall(r"[^\x00-\x7f]", text or "")[:_SAMPLE]
    common = sum(len(each.encode("gb2312", "ignore")) == 2 for each in foreign)
    inside_words = len(re.findall(r"[A-Za-z][a-z][\u4e00-\u9fff][a-z]", text or ""))
    return text is not None and common - inside_words > 0.8 * len(foreign)


def _is_western(text: str | None) -> bool:
    """Other scripts read as Windows-1252 give long runs of accents and odd signs."""
    runs = re.findall(r"([A-Za-z]?)([^\x00-\x7f]+)(?=([A-Za-z]?))", text or "")[:_SAMPLE]
    sound = sum(
        len(run) <= 3
        and (all(each in _WESTERN_SIGNS for each in run) or (run.isalpha() and (run.islower() or run.isupper())))
        and (len(run) == 1 or bool(before or after) or not any(map(str.isalpha, run)))
        for before, run, after in runs
    )
    return text is not None and sound > 0.8 * len(runs)
