"""Starting from a file, before any page is chosen."""

from contextlib import suppress

import streamlit as st

from engine import InputError

from .. import routes
from ..state.library import workspace
from .importing.upload import upload_of
from .open_menu import is_saved_case, open_file


def show_own_file() -> None:
    st.markdown("## Start from your own file", anchors=False)
    if not (file := st.file_uploader("A CSV file, a workbook or a saved case", key="own-file")):
        return
    space = workspace(routes.METHOD_PAGES[0])  # any will do for a saved case, or to say why the file cannot be read
    with suppress(InputError):
        if not is_saved_case(upload_of(space, file), file.name):
            kinds = {routes.PAGES[name].starts_from: name for name in routes.METHOD_PAGES}
            if not (kind := st.selectbox("What does it hold?", list(kinds), None, placeholder="Choose")):
                return
            space = workspace(kinds[kind])
    if method := open_file(space, file):
        routes.go_to(method)
