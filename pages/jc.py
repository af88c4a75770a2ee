"""Failure probability by the JC method."""

if __name__ == "__main__":  # A server that has just started runs this file in place of app.py.
    from ui.shell import start

    start()

from functools import partial

from engine.methods.jc import METHOD
from ui.editors.attachments import attach_to
from ui.editors.folds import with_folds
from ui.editors.settings import settings_tab
from ui.editors.table import TableEditor
from ui.method_page import MethodPage
from ui.methods.jc import editors
from ui.methods.jc.charts import CHARTS
from ui.views import show_page

PAGE = MethodPage(
    METHOD,
    CHARTS,
    {
        "Limit state": with_folds(editors.limit_state, {"Correlations": TableEditor("correlations")}),
        "Sweep": editors.sweep,
        "Correction": editors.correction,
        "Settings": settings_tab("simulation", "samples", "seed"),
    },
    ("solve_variable",),
    attach_to("register"),
    settings_elsewhere={"Sweep": editors.SWEEP_SETTINGS, "Correction": editors.CORRECTION_SETTINGS},
)
render = partial(show_page, PAGE)
