"""Each method's formulas and source. The page, the report and the docs show the same text."""

import re
from pathlib import Path

_FOLDER = Path(__file__).resolve().parents[1] / "docs" / "methods"


def method_notes(name: str) -> str:
    """Markdown without its title, and with each heading one level lower, so that it fits under a section's heading."""
    text = (_FOLDER / f"{name}.md").read_text(encoding="utf-8")
    return re.sub(r"^(#{2,} )", r"#\1", text.partition("\n")[2], flags=re.MULTILINE)
