"""Failure probability by the JC method."""

from ui.charts.jc import JC_CHARTS
from ui.editors import jc
from ui.editors.register import ATTACH
from ui.editors.settings import settings_tab
from ui.editors.table import TableEditor
from ui.method_page import MethodPage
from ui.shell import start

PAGE = MethodPage(
    "jc",
    JC_CHARTS,
    {
        "Limit state": jc.limit_state,
        "Correlations": TableEditor("correlations"),
        "Sweep": jc.sweep,
        "Correction": jc.correction,
        "Settings": settings_tab("simulation", "samples", "seed"),
    },
    ("solve_variable",),
    ATTACH,
)
render = PAGE.render

if __name__ == "__main__":  # a cold server runs this file, not app.py, for a link to its page
    start()
