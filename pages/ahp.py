"""AHP weights."""

if __name__ == "__main__":  # A server that has just started runs this file in place of app.py.
    from ui.shell import start

    start()

from functools import partial

from engine.methods.ahp import METHOD
from ui.editors.folds import with_folds
from ui.editors.settings import settings_tab
from ui.experts.menu import ASK_THE_EXPERTS
from ui.method_page import MethodPage
from ui.methods.ahp.charts import CHARTS
from ui.shared import hierarchy_editors
from ui.views import show_page

PAGE = MethodPage(
    METHOD,
    CHARTS,
    {
        "Comparisons": hierarchy_editors.comparisons,
        "Indicators": hierarchy_editors.indicators,
        "Alternatives": hierarchy_editors.alternatives,
        "Settings": with_folds(settings_tab("weighting", "random_index"), {"Experts": hierarchy_editors.experts}),
    },
    actions=ASK_THE_EXPERTS,
)
render = partial(show_page, PAGE)
