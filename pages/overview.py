"""The landing page."""

import pandas as pd
import streamlit as st

from engine.methods import get_method
from ui import routes
from ui.panels.your_cases import show_your_cases
from ui.published import FIGURES
from ui.shell import start
from ui.state.keeping import keep, keep_the_rest
from ui.state.results import result_of

_ACROSS = 4


def render() -> None:
    st.title("plantrisk", anchor=False)
    st.markdown(
        "Process-safety and reliability calculations for chemical plants. Pick the question that you have. Each page "
        "opens on a worked sample: change a number, see the effect at once, and send a link."
    )
    for first in range(0, len(routes.METHOD_PAGES), _ACROSS):
        for card, name in zip(st.columns(_ACROSS), routes.METHOD_PAGES[first : first + _ACROSS], strict=False):
            with card.container(border=True, height="stretch", vertical_alignment="distribute"):
                st.markdown(f"**{get_method(name).question}**")
                st.page_link(routes.page(name), label=get_method(name).title)
    st.caption("These methods support engineering judgement. They are no certified API 581 assessment.")
    with st.container(gap=None, width=900):
        keep()
        show_your_cases()
        keep_the_rest()

    st.header("Published against recomputed figures", anchor=False)
    st.markdown(
        "Three of the four source papers print results that their own equations do not give. plantrisk follows the "
        "equations. The recomputed figures here are calculated now, from the papers' own inputs."
    )
    rows = [(each.paper, each.figure, each.printed, each.recomputed(result_of), each.remark) for each in FIGURES]
    st.table(pd.DataFrame(rows, columns=["Paper", "Figure", "Published", "Recomputed", "Remark"]), hide_index=True)


if __name__ == "__main__":  # a cold server runs this file, not app.py, for a link to its page
    start()
