"""Each method's formulas and source. The page, the report and the docs show the same text."""

from pathlib import Path

_FOLDER = Path(__file__).resolve().parents[1] / "docs" / "methods"


def method_notes(name: str) -> str:
    """Markdown without its title, and with its headings one level below a section's."""
    text = (_FOLDER / f"{name}.md").read_text(encoding="utf-8")
    return text.partition("\n")[2].replace("\n## ", "\n### ")
