"""The pages and their addresses, which are public."""

import gc
import sys
from functools import partial
from importlib import import_module
from ipaddress import ip_address
from itertools import groupby
from types import ModuleType
from typing import NamedTuple, NoReturn
from urllib.parse import urlsplit

import streamlit as st
from streamlit.navigation.page import StreamlitPage

OVERVIEW = "overview"
EXPERTS = "experts"  # outside the navigation
_WALLS, _RELIABILITY, _PANELS = "Walls and inspection", "Reliability", "Experts' judgement"


class Route(NamedTuple):
    title: str
    icon: str
    job: str = ""  # its menu in the navigation
    starts_from: str = ""  # the file that a plant would bring to it


# A method's one line of registration.
PAGES = {
    OVERVIEW: Route("Overview", "home"),
    "register": Route("Plant register", "factory", "", "An equipment list"),
    "availability": Route("Availability", "conveyor_belt", "", "Units with their MTBF and repair time"),
    "thickness": Route("Wall thickness", "straighten", _WALLS, "Wall thickness readings"),
    "jc": Route("JC probability", "speed", _WALLS, "Means and spreads of strengths and loads"),
    "failures": Route("Failure history", "history", _RELIABILITY, "Work orders, or lives of units"),
    "prediction": Route("Prediction", "query_stats", _RELIABILITY, "Failures and hours of each unit"),
    "allocation": Route("Allocation", "pie_chart", _RELIABILITY, "A list of subsystems"),
    "ahp": Route("AHP weights", "account_tree", _PANELS, "Pairwise comparisons"),
    "grey": Route("Grey correction", "fact_check", _PANELS, "Experts' scores of a site, from 1 to 5"),
    "fuzzy": Route("Fuzzy risk", "science", _PANELS, "Experts' scores of a process, from 0 to 10"),
}
METHOD_PAGES = [name for name in PAGES if name != OVERVIEW]


def by_job() -> dict[str, list[str]]:
    return {job: list(names) for job, names in groupby(PAGES, lambda name: PAGES[name].job)}


def page(name: str) -> StreamlitPage:
    title, icon = PAGES[name].title, PAGES[name].icon
    return st.Page(
        partial(_render, name), title=title, icon=f":material/{icon}:", url_path=name, default=name == OVERVIEW
    )


def go_to(name: str) -> NoReturn:
    st.switch_page(page(name))


def base_url() -> str:
    """The dashboard's address as the visitor sees it, behind any proxy."""
    url = _url()
    return url.rpartition("/")[0] if name_in_address() in (*PAGES, EXPERTS) and url.count("/") > 2 else url


def name_in_address() -> str:
    """The last part of the address. After one page has led on to another, Streamlit still gives the first page's."""
    return _url().rpartition("/")[2]


def is_loopback() -> bool:
    """Whether the address leads to the visitor's own computer, wherever it is opened."""
    host = urlsplit(base_url()).hostname or ""
    try:
        address = ip_address(host)
    except ValueError:
        return host.rpartition(".")[2] == "localhost"
    return address.is_loopback or address.is_unspecified


def _url() -> str:
    return (st.context.url or "").rstrip("/")


def is_loaded(name: str) -> bool:
    return f"pages.{name}" in sys.modules


def load(name: str) -> ModuleType:
    """A page is imported on first use, so that a new server loads only the one that was asked for.

    Modules are never freed, so they are hidden from the garbage collector. Each search through them would stop all
    visitors for a tenth of a second.
    """
    if is_loaded(name):
        return import_module(f"pages.{name}")  # This waits, where another thread is still importing it.
    gc.disable()
    try:
        return import_module(f"pages.{name}")
    finally:
        gc.freeze()
        gc.enable()


def _render(name: str) -> None:
    load(name).render()
