"""Keeps users' text as text. Streamlit reads labels, captions and messages as Markdown, whose images fetch URLs."""

import re

_WORD_JOINER = "\u2060"
# Automatic links, emoji codes and arrows are found after backslashes are gone, so they need an invisible break.
_AUTOMATIC = re.compile(r"(:(?=\S)|www(?=\.)|@|-(?=[->])|<(?=[-=])|[>~](?==))", re.IGNORECASE)
_PUNCTUATION = re.compile(r"([!-/:-@\[-`{-~])")


def plain(text: object) -> str:
    """Markdown that shows the text as it is, on one line."""
    unbroken = _AUTOMATIC.sub(rf"\1{_WORD_JOINER}", " ".join(str(text).split()))
    return _PUNCTUATION.sub(r"\\\1", unbroken)


def with_whole_figures(text: str) -> str:
    """`plain`, with no line break inside a figure such as 1.05 × 10⁻⁴."""
    return plain(text).replace(" × 10", "\u00a0×\u00a010")


def paragraphs(text: str) -> str:
    """The same, with its line breaks."""
    return "\n\n".join(plain(line) for line in text.splitlines() if line.strip())
