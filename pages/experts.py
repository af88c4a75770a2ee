"""Where a round's links lead: the panel's to its questions, and the organiser's on to its method's page."""

if __name__ == "__main__":  # A server that has just started runs this file in place of app.py.
    from ui.shell import start

    start()

import streamlit as st

from engine import InputError
from ui.experts.form import show_form
from ui.experts.route import ASK, ORGANISE
from ui.text import plain


def render() -> None:
    try:
        if ASK not in st.query_params and ORGANISE in st.query_params:
            from ui.experts.menu import follow_own_link  # an expert's phone need not wait for it

            follow_own_link(st.query_params[ORGANISE])
        else:
            show_form(st.query_params.get(ASK, ""))
    except InputError as error:
        st.title("This link cannot be opened", anchor=False)
        st.error(plain(error), icon=":material/error:")
