"""Which texts are a reason to leave a figure out, in a column such as the thickness readings' Ignore.

The importer and the method both ask here, so that a cell means the same whether it was imported, pasted or typed.
"""

import re
import unicodedata

from .schema import fold

# These usually vouch for the figure, but “approved” can also mean that leaving it out was approved.
_UNCLEAR = ("approved", "verified", "measured", "actual")
# Exports fill the column with these where a figure is to be kept. They are spelled as `fold` gives them.
_NO_REASON = frozenset(
    (
        *("no", "n", "false", "f", "off", "nein", "non", "falsch", "faux", "falso", "否", "不", "假"),
        *("na", "notapplicable", "none", "nil", "null", "nan", "blank", "empty", "noreason", "无", "没有", "不适用"),
        *("notavailable", "notset", "undefined", "nat", "nocomment", "noissue", "normal", "active", "validreading"),
        *("ka", "keine", "entfällt", "nichtzutreffend", "sansobjet", "noaplica", "não", "nee", "nej", "нет"),
        *("notignored", "notexcluded", "donotignore", "donotexclude", "不忽略", "不排除"),
        *("ok", "good", "valid", "keep", "use", "used", "include", "included", "accepted", "正常", "有效"),
        *_UNCLEAR,
    )
)
# Zeros, dashes and the like stand for a blank. Other signs, such as a tick or a cross, do mark a figure.
_FILLER = re.compile(r"[\s0.,/\\_?☐□−‐-―-]*")


def is_reason(text: str) -> bool:
    """Whether this text asks to leave a figure out. “N/A”, “no” and a dash do not."""
    return fold(text) not in _NO_REASON and not _FILLER.fullmatch(unicodedata.normalize("NFKC", text))


def may_be_reason(text: str) -> bool:
    """Whether this text is taken as no reason, although its writer may have meant it as one."""
    return bool(text) and fold(text) in _UNCLEAR
