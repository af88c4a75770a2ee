"""AHP weights."""

if __name__ == "__main__":  # a cold server runs this file, not app.py; first, so that the browser need not wait
    from ui.shell import start

    start()

from functools import partial

from engine.methods.ahp import METHOD
from ui.charts.ahp import CHARTS
from ui.editors import hierarchy
from ui.editors.folds import with_folds
from ui.editors.settings import settings_tab
from ui.experts.menu import ASK_THE_EXPERTS
from ui.method_page import MethodPage
from ui.views import show_page

PAGE = MethodPage(
    METHOD,
    CHARTS,
    {
        "Comparisons": hierarchy.comparisons,
        "Indicators": hierarchy.indicators,
        "Alternatives": hierarchy.alternatives,
        "Settings": with_folds(settings_tab("weighting", "random_index"), {"Experts": hierarchy.experts}),
    },
    actions=ASK_THE_EXPERTS,
)
render = partial(show_page, PAGE)
