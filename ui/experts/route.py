"""The address of a round's links, which is public. Its page stands outside the navigation."""

from importlib import import_module

import streamlit as st

from .. import routes

ASK, ORGANISE = "ask", "organise"  # in the panel's link, and in the organiser's


def link(parameter: str, token: str) -> str:
    return f"{routes.base_url()}/{routes.EXPERTS}?{parameter}={token}"


def is_round_link() -> bool:
    return ASK in st.query_params or ORGANISE in st.query_params


def run_round_page() -> None:
    st.set_page_config(page_title="Ask the experts · plantrisk", layout="centered")
    page = st.Page(import_module(f"pages.{routes.EXPERTS}").render, title="Ask the experts", url_path=routes.EXPERTS)
    st.navigation([page, *map(routes.page, routes.PAGES)], position="hidden").run()
