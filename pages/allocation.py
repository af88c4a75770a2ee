"""Reliability allocation."""

if __name__ == "__main__":  # A server that has just started runs this file in place of app.py.
    from ui.shell import start

    start()

from functools import partial

from engine.methods.allocation import METHOD
from ui.editors.attachments import attached_cases
from ui.editors.folds import with_folds
from ui.method_page import MethodPage
from ui.methods.allocation import editors
from ui.methods.allocation.charts import CHARTS
from ui.views import show_page

PAGE = MethodPage(
    METHOD,
    CHARTS,
    {
        "Subsystems": with_folds(editors.subsystems, {"Attached cases": attached_cases}),
        "Ranks": with_folds(editors.ranks, {"Criteria": editors.criteria, "Three-scale matrix": editors.precedences}),
        "Settings": editors.settings,
    },
    first_input=editors.first_tab,
)
render = partial(show_page, PAGE)
