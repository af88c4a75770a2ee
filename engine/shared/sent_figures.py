"""Tells whether a row of a prediction still has the figures that a failure history sent to it.

The sender writes the figures at the end of the row's `source`. They travel with it through every file and link, so an
edit is noticed however it was made. A user who types another source drops them, and that source is then taken as given.
"""

from collections.abc import Mapping
from typing import Any

_MARK = "; as sent: "
_FIGURES = ("failures", "hours", "prior_failures", "prior_hours", "prior_reliability")


def source_with_figures(source: str, row: Mapping[str, Any]) -> str:
    """The text for the `source` of a row that is being sent."""
    return source + _MARK + figures_text(row)


def split_source(cell: str) -> tuple[str, str]:
    """The source itself, and the `figures_text` of the row as it was sent. The second is empty if none was noted."""
    source, mark, figures = cell.rpartition(_MARK)
    return (source, figures) if mark else (cell, "")


def figures_text(row: Mapping[str, Any]) -> str:
    """Such as "failures 2, hours 47900". Saved cases hold this text, so its form must not change."""
    return ", ".join(f"{name.replace('_', ' ')} {row[name]:.10g}" for name in _FIGURES if row.get(name) is not None)
