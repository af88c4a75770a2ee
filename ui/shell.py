"""The frame around every page."""

import streamlit as st

from . import routes
from .state import bindings


def start() -> None:
    st.set_page_config(page_icon=":material/health_and_safety:", layout="wide")
    bindings.apply_pending()
    current = st.navigation([routes.page(name) for name in routes.PAGES], position="top")
    st.set_page_config(page_title=f"{current.title} · plantrisk")
    current.run()
