"""The address of a round's links, which is public. Its page stands outside the navigation."""

from importlib import import_module

import streamlit as st

from .. import routes

PAGE = "experts"
ASK, ORGANISE = "ask", "organise"  # in the panel's link, and in the organiser's
_ARRIVED_AT = "round-page-url"


def link(parameter: str, token: str) -> str:
    url = (st.context.url or "").rstrip("/")
    # After the organiser's link has led on to a method, Streamlit still gives this page's address.
    page = url if url == st.session_state.get(_ARRIVED_AT) else f"{routes.base_url()}/{PAGE}"
    return f"{page}?{parameter}={token}"


def is_round_link() -> bool:
    return ASK in st.query_params or ORGANISE in st.query_params


def run_round_page() -> None:
    st.set_page_config(page_title="Ask the experts · plantrisk", layout="centered")
    page = st.Page(import_module(f"pages.{PAGE}").render, title="Ask the experts", url_path=PAGE)
    current = st.navigation([page, *map(routes.page, routes.PAGES)], position="hidden")
    if current.url_path == PAGE:
        st.session_state.setdefault(_ARRIVED_AT, (st.context.url or "").rstrip("/"))
    current.run()
