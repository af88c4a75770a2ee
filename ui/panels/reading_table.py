"""A result table for a reader. On a narrow screen each row becomes a card, so no figure is cut and names wrap.

Streamlit's grid scrolls sideways and cuts a figure at its edge, where 118,484 reads as 118,48. So this is HTML.
"""

import re
from html import escape

import pandas as pd
import streamlit as st

from engine.model.method import Output

from ..formatting import numeric_headings, readable, telling

_COLUMN_WIDTH = 100  # px that a column needs before the rows can stand as a table
_LONG_TEXT = 30  # characters from which a text takes a line of its own in a card
_DATE = re.compile(r"(?<= )\d{4}-\d\d-\d\d\b")  # within a sentence
_STYLE = """
.reading { container-type: inline-size; font-size: 0.875rem; line-height: 1.3 }
.reading table { border-collapse: collapse; width: 100% }
.reading tr { border-bottom: 1px solid rgba(135, 148, 161, 0.35) }
.reading :is(th, td) { padding: 0.4rem 0.5rem; text-align: left; vertical-align: top; overflow-wrap: anywhere }
.reading th { font-weight: 400; opacity: 0.7; vertical-align: bottom; overflow-wrap: normal }
.reading td:first-child { font-weight: 600 }
.reading .figure { text-align: right }
.reading :is(td.short, time) { white-space: nowrap }
"""
_CARDS = """
@container (max-width: WIDTHpx) {
  .columns-COUNT thead, .columns-COUNT td:empty { display: none }
  .columns-COUNT tr { display: flex; flex-wrap: wrap; gap: 0.3rem 1rem; padding: 0.5rem 0 }
  .reading .columns-COUNT td { padding: 0; text-align: left }
  .columns-COUNT :is(td:first-child, td.long) { flex-basis: 100% }
  .columns-COUNT td + td::before {
    content: attr(data-label); display: block; font-size: 0.75rem; opacity: 0.7; white-space: normal
  }
}
"""


def show_reading_table(output: Output, table: pd.DataFrame) -> None:
    names = output.for_readers or dict.fromkeys([*output.first, *table.columns])
    table = telling(table[[name for name in names if name in table]])
    texts, figures = readable(output, table), set(numeric_headings(output, table))
    head = "".join(f'<th class="{"figure" * (name in figures)}">{escape(name)}</th>' for name in texts.columns)
    rows = (
        "".join(_cell(name, text, name in figures) for name, text in zip(texts.columns, row, strict=True))
        for row in texts.itertuples(index=False)
    )
    body = "".join(f"<tr>{cells}</tr>" for cells in rows)
    count = len(texts.columns)
    cards = _CARDS.replace("WIDTH", str(_COLUMN_WIDTH * count)).replace("COUNT", str(count))
    st.html(
        f'<div class="reading"><style>{_STYLE}{cards}</style><table class="columns-{count}" '
        f'aria-label="{escape(output.label)}"><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table></div>'
    )


def _cell(heading: str, text: str, is_figure: bool) -> str:
    is_short = is_figure or len(text) <= len("2026-12-24")
    classes = ["figure"] * is_figure + ["short"] * is_short + ["long"] * (len(text) > _LONG_TEXT)
    html = _DATE.sub(r"<time>\g<0></time>", escape(text))
    return f'<td class="{" ".join(classes)}" data-label="{escape(heading)}">{html}</td>'
