"""The frame around every page."""

import gc
import threading
from importlib import import_module

import streamlit as st

from . import routes
from .experts.route import is_round_link, run_round_page
from .text import DATE_STYLE

# Inline, since Streamlit would fetch a Material icon for the browser's tab from a third party.
_ICON = (
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24">'
    '<path fill="#1F7DBF" d="M12 1 3 5v7c0 5 4 9.5 9 11 5-1.5 9-6 9-11V5z"/></svg>'
)
_BLANK_CHART = {"data": [{"type": "bar"}], "layout": {"xaxis": {"visible": False}, "yaxis": {"visible": False}}}
_loading = threading.Lock()  # Without it, Plotly could use a pandas that another thread has only half imported.

# A calculation makes many objects that last. By default, the collector would go through them again and again.
gc.set_threshold(10_000, 5, 5)


def start() -> None:
    with _loading:
        st.set_page_config(page_icon=_ICON, layout="wide")
        _load_page()
    if is_round_link():
        run_round_page()
        return
    from .state import address, bindings  # Imported late, since they load the engine, which is slow.

    bindings.apply_pending()
    menus = {job: [routes.page(name) for name in names] for job, names in routes.by_job().items()}
    current = st.navigation(menus, position="hidden" if address.is_for_reading() else "top")
    st.set_page_config(page_title=f"{current.title} · plantrisk")
    st.html(DATE_STYLE)
    current.run()


def _load_page() -> None:
    """Imports the page that the address names.

    A blank chart is shown meanwhile. It makes the browser load Plotly, which takes about as long as the imports.
    """
    stand_in, name = st.empty(), routes.name_in_address()
    if name in routes.METHOD_PAGES and not routes.is_loaded(name):
        stand_in.plotly_chart(_BLANK_CHART, height=10, config={"staticPlot": True})
        routes.load(name)
        stand_in.empty()
    import_module("engine")
