"""Failure probability by the JC method."""

from engine.methods.jc import METHOD
from ui.charts.jc import CHARTS
from ui.editors import jc
from ui.editors.attachments import attach_to
from ui.editors.settings import settings_tab
from ui.editors.table import TableEditor
from ui.method_page import MethodPage
from ui.shell import start

PAGE = MethodPage(
    METHOD,
    CHARTS,
    {
        "Limit state": jc.limit_state,
        "Correlations": TableEditor("correlations"),
        "Sweep": jc.sweep,
        "Correction": jc.correction,
        "Settings": settings_tab("simulation", "samples", "seed"),
    },
    ("solve_variable",),
    attach_to("register"),
)
render = PAGE.render

if __name__ == "__main__":  # a cold server runs this file, not app.py, for a link to its page
    start()
