"""Reliability allocation."""

if __name__ == "__main__":  # a cold server runs this file, not app.py; first, so that the browser need not wait
    from ui.shell import start

    start()

from functools import partial

from engine.methods.allocation import METHOD
from ui.charts.allocation import CHARTS
from ui.editors import allocation
from ui.editors.attachments import attached_cases
from ui.editors.folds import with_folds
from ui.method_page import MethodPage
from ui.views import show_page

PAGE = MethodPage(
    METHOD,
    CHARTS,
    {
        "Subsystems": with_folds(allocation.subsystems, {"Attached cases": attached_cases}),
        "Ranks": with_folds(
            allocation.ranks, {"Criteria": allocation.criteria, "Three-scale matrix": allocation.precedences}
        ),
        "Settings": allocation.settings,
    },
    first_input=allocation.first_tab,
)
render = partial(show_page, PAGE)
