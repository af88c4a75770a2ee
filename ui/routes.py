"""The pages and their addresses, which are public."""

from functools import partial
from importlib import import_module
from typing import NoReturn

import streamlit as st
from streamlit.navigation.page import StreamlitPage

OVERVIEW = "overview"
# A method's one line of registration: its name, its short title and its icon.
PAGES = {
    OVERVIEW: ("Overview", "home"),
    "ahp": ("AHP weights", "account_tree"),
    "grey": ("Grey correction", "fact_check"),
    "fuzzy": ("Fuzzy risk", "science"),
    "thickness": ("Wall thickness", "straighten"),
    "jc": ("JC probability", "speed"),
    "allocation": ("Allocation", "pie_chart"),
    "failures": ("Failure history", "history"),
    "prediction": ("Prediction", "query_stats"),
    "register": ("Plant register", "factory"),
}
METHOD_PAGES = [name for name in PAGES if name != OVERVIEW]


def page(name: str) -> StreamlitPage:
    title, icon = PAGES[name]
    return st.Page(
        partial(_render, name), title=title, icon=f":material/{icon}:", url_path=name, default=name == OVERVIEW
    )


def go_to(name: str) -> NoReturn:
    st.switch_page(page(name))


def base_url() -> str:
    """The dashboard's address as the visitor sees it, behind any proxy."""
    url = (st.context.url or "").rstrip("/")
    return url.rpartition("/")[0] if url.rpartition("/")[2] in PAGES and url.count("/") > 2 else url


def _render(name: str) -> None:
    # By name and on first use, so that a cold server loads only the page that was asked for.
    import_module(f"pages.{name}").render()
