"""The frame around every page."""

import streamlit as st

from . import routes
from .experts.route import is_round_link, run_round_page
from .state import address, bindings

# Inline, since Streamlit would fetch a Material icon for the browser's tab from a third party.
_ICON = (
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24">'
    '<path fill="#1F7DBF" d="M12 1 3 5v7c0 5 4 9.5 9 11 5-1.5 9-6 9-11V5z"/></svg>'
)


def start() -> None:
    st.set_page_config(page_icon=_ICON, layout="wide")
    bindings.apply_pending()
    if is_round_link():
        run_round_page()
        return
    menus = {job: [routes.page(name) for name in names] for job, names in routes.by_job().items()}
    current = st.navigation(menus, position="hidden" if address.is_for_reading() else "top")
    st.set_page_config(page_title=f"{current.title} · plantrisk")
    current.run()
