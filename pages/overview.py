"""The landing page."""

if __name__ == "__main__":  # A server that has just started runs this file in place of app.py.
    from ui.shell import start

    start()

import pandas as pd
import streamlit as st

from engine.methods import get_method
from ui import routes
from ui.panels.own_file import show_own_file
from ui.panels.tabs import lazy_fold
from ui.panels.your_cases import show_your_cases
from ui.published import FIGURES
from ui.state.browser_sync import send_large_tables, sync_with_browser
from ui.state.results import result_of


def render() -> None:
    st.title("plantrisk", anchor=False)
    st.markdown(
        "Process-safety and reliability calculations for chemical plants. Bring a file or pick a question, move a "
        "slider to see the effect at once, and send your manager a link."
    )
    yours, own = st.columns(2, border=True)
    with yours, st.container(gap=None):
        sync_with_browser()
        show_your_cases()
        send_large_tables()
    with own:
        show_own_file()
    st.header("Or pick your question", anchor=False)
    jobs = routes.by_job()
    for place, (job, names) in zip(st.columns(len(jobs)), jobs.items(), strict=True):
        with place:
            st.caption(job or "The whole plant")
            for name in (name for name in names if name != routes.OVERVIEW):
                with st.container(border=True, gap="xxsmall"):
                    st.markdown(get_method(name).question)
                    st.page_link(routes.page(name), label=f"**{get_method(name).title}**")
    st.caption("These methods support engineering judgement. They are no certified API 581 assessment.")
    lazy_fold("published", "Published against recomputed figures", _published)


def _published() -> None:
    st.markdown(
        "Three of the four source papers print results that their own equations do not give. plantrisk follows the "
        "equations. The recomputed figures here are calculated now, from the papers' own inputs."
    )
    rows = [(each.paper, each.figure, each.printed, each.recomputed(result_of), each.remark) for each in FIGURES]
    st.table(pd.DataFrame(rows, columns=["Paper", "Figure", "Published", "Recomputed", "Remark"]), hide_index=True)
