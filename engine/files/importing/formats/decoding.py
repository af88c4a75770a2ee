"""From bytes to text."""

import codecs
import re
import unicodedata
from dataclasses import dataclass

from ....model.problems import InputError
from ....text.wording import quoted
from .html import is_html

ENCODINGS = {
    "utf-8": "UTF-8",
    "utf-16": "UTF-16",
    "gb18030": "GBK",
    "big5": "Big5",
    "cp932": "Shift JIS",
    "euc_jp": "EUC-JP",
    "cp949": "Korean (Windows-949)",
    "cp1252": "Windows-1252",
    "cp1250": "Central European (Windows-1250)",
    "cp1251": "Cyrillic (Windows-1251)",
    "cp1253": "Greek (Windows-1253)",
    "cp1254": "Turkish (Windows-1254)",
    "cp1255": "Hebrew (Windows-1255)",
    "cp1256": "Arabic (Windows-1256)",
    "cp1257": "Baltic (Windows-1257)",
    "cp1258": "Vietnamese (Windows-1258)",
    "cp874": "Thai (Windows-874)",
    "koi8_r": "KOI8-R",
    "cp850": "DOS (850)",
    "mac_roman": "Mac Roman",
}

_MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE = 200_000
_WESTERN_SIGNS = "Ø®°µ²³±×÷€£§·–—‘’“”…½¼¾\u00a0"
_WESTERN_ALPHABETS = ("äöüßé", "àâçéèêëîïôùûüœ", "áéíóúüñ", "áàâãçéêíóôõú", "àèéìòù", "åäöæøé")
_MOST = 0.8  # the share of a text that must look right
_EVERYDAY_HANZI = range(0xB0, 0xD8)  # first bytes of the first level of GB 2312
_GBK_SIGNS = (0xA1, 0xA2, 0xA3, 0xA6)  # first bytes of its punctuation, numerals and Greek
_PLAIN_HANGUL = re.compile("[ᄀᄂᄃᄅᄆᄇᄉᄋᄌᄎᄏᄐᄑᄒ][ᅡ-ᅵ][ᆨᆫᆯᆷᆸᆼ]?")  # syllables with no doubled consonant


@dataclass(frozen=True)
class Decoded:
    text: str
    encoding: str  # its name for the user
    doubt: str = ""


def decode(data: bytes, chosen: str | None) -> Decoded:
    known = next((name for mark, name in _MARKS if data.startswith(mark)), None) or chosen
    encoding = known or _detect(data)
    name = ENCODINGS.get(encoding.removesuffix("-sig").removesuffix("-le").removesuffix("-be"), encoding)
    try:
        text = data.decode(encoding).lstrip("\ufeff").rstrip("\x1a")
    except LookupError:
        raise InputError(f"There is no encoding {quoted(encoding)}. Use one such as utf-8, gbk or cp1252.") from None
    except ValueError:
        raise InputError(f"The file is not valid {name}. Save it as “CSV UTF-8”, or choose another encoding.") from None
    is_other_markup = re.match(r"\s*<(!doctype|html|\?xml|table)", text, re.IGNORECASE) and not is_html(text)
    if re.search("[\x00-\x08\ud800-\udfff]", text) or is_other_markup:
        raise InputError("This is not a text table. Choose a CSV, TSV, xlsx, xls or ods file.")
    if known or encoding.startswith("utf") or not (word := re.search(r"\w{0,20}[^\x00-\x7f]+\w*", text)):
        return Decoded(text, name)
    doubt = f"The encoding {name} is a guess. If {quoted(word[0])} is not what the file says, choose another."
    return Decoded(text, name, doubt)


def _detect(data: bytes) -> str:
    even, odd = data[:_SAMPLE:2].count(0), data[1:_SAMPLE:2].count(0)
    if max(even, odd) > min(len(data), _SAMPLE) / 20:
        return "utf-16-le" if odd > even else "utf-16-be"
    if _read(data, "utf-8") is not None:
        return "utf-8"
    # General detectors guess wildly from the few non-ASCII bytes of a table, so test the two likely code pages.
    is_chinese = _is_chinese(_read(data, "gb18030")) and not _is_korean(_read(data, "cp949"))
    is_chinese = is_chinese and not _is_cyrillic_capitals(data)
    if is_chinese != _is_western(_read(data, "cp1252")):
        return "gb18030" if is_chinese else "cp1252"
    from charset_normalizer import from_bytes

    guess = None if is_chinese else from_bytes(data[:_SAMPLE]).best()
    doubt = "could be GBK or Windows-1252" if is_chinese else f"may be {guess.encoding}" if guess else "is unknown"
    line = len(re.split(rb"[\x80-\xff]", data, maxsplit=1)[0].splitlines()) or 1
    raise InputError(
        f"Line {line} is not UTF-8, and the file's encoding {doubt}. Choose the encoding, or save it as “CSV UTF-8”."
    )


def _read(data: bytes, encoding: str) -> str | None:
    try:
        return data.decode(encoding)
    except UnicodeError:
        return None


def _foreign(text: str | None) -> list[str]:
    return re.findall(r"[^\x00-\x7f]", text or "")[:_SAMPLE]


def _is_chinese(text: str | None) -> bool:
    """Other scripts read as GBK give rare characters, or lone ones in the middle of a Latin word."""
    codes = [each.encode("gb2312", "ignore") or b"?" for each in _foreign(text)]
    common = sum(code[0] in _EVERYDAY_HANZI or code[0] in _GBK_SIGNS for code in codes)
    inside_words = len(re.findall(r"[A-Za-z][a-z][\u4e00-\u9fff][a-z]", text or ""))
    return common - inside_words > _MOST * len(codes)


def _is_korean(text: str | None) -> bool:
    """Every Korean syllable is an everyday character in GBK, but few of those are everyday syllables."""
    syllables = set(_foreign(text))
    plain = sum(bool(_PLAIN_HANGUL.fullmatch(unicodedata.normalize("NFD", each))) for each in syllables)
    return len(syllables) > 1 and plain >= _MOST * len(syllables)


def _is_cyrillic_capitals(data: bytes) -> bool:
    """They too pair up into everyday characters, but from a third of the bytes that Chinese uses."""
    foreign = {byte for byte in data[:_SAMPLE] if byte > 0x7F}
    return len(foreign) > 3 and all(0xC0 <= byte <= 0xDF for byte in foreign)


def _is_western(text: str | None) -> bool:
    """Other code pages read as Windows-1252 give long runs of accents, odd signs, or letters of no one language."""
    runs = re.findall(r"([A-Za-z]?)([^\x00-\x7f]+)(?=([A-Za-z]?))", text or "")[:_SAMPLE]

    def is_sound(word: tuple[str, str, str], alphabet: str) -> bool:
        before, run, after = word
        if all(each in _WESTERN_SIGNS for each in run):
            return len(run) <= 3 and not (run in "³£±" and after.islower())  # Polish letters in other code pages
        is_in_word = len(run) == 1 or bool(before or after)
        return len(run) <= 3 and is_in_word and run in (run.lower(), run.upper()) and set(run.lower()) <= set(alphabet)

    words = set(runs)
    alphabets = _WESTERN_ALPHABETS if len(words) < 10 else ("".join(_WESTERN_ALPHABETS),)  # a long list may mix them
    return any(sum(is_sound(word, alphabet) for word in words) > _MOST * len(words) for alphabet in alphabets)
