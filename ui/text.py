"""Keeps users' text as text. Streamlit reads labels, captions and messages as Markdown, whose images fetch URLs."""

import re

_WORD_JOINER = "\u2060"
# Automatic links, emoji codes and arrows are found after backslashes are gone, so they need an invisible break.
_AUTOMATIC = re.compile(r"(:(?=\S)|www(?=\.)|@|-(?=[->])|<(?=[-=])|[>~](?==))", re.IGNORECASE)
_DATE = re.compile(r"(?<![\w-])\d{4}\\-\d\d\\-\d\d(?!\w|\\-)")  # as `plain` writes it
# Markdown has no way to keep words together, and a joiner would be copied with a date. So a date is marked by a
# background that cannot be seen, and every page carries this rule for that mark.
DATE_STYLE = "<style>span[style*='rgba(1, 2, 3, 0)'] { white-space: nowrap; padding: 0 !important }</style>"
_PUNCTUATION = re.compile(r"([!-/:-@\[-`{-~])")


def plain(text: object) -> str:
    """Markdown that shows the text as it is, on one line."""
    unbroken = _AUTOMATIC.sub(rf"\1{_WORD_JOINER}", " ".join(str(text).split()))
    return _PUNCTUATION.sub(r"\\\1", unbroken)


def with_whole_figures(text: str) -> str:
    """`plain`, with no line break inside a figure such as 1.05 × 10⁻⁴, or inside a date."""
    marked = _DATE.sub(r':color[\g<0>]{background="rgba(1,2,3,0)"}', plain(text))
    return marked.replace(" × 10", "\u00a0×\u00a010")


def paragraphs(text: str) -> str:
    """The same, with its line breaks."""
    return "\n\n".join(plain(line) for line in text.splitlines() if line.strip())
