"""AHP weights."""

from engine.methods.ahp import METHOD
from ui.charts.ahp import CHARTS
from ui.editors import hierarchy
from ui.editors.settings import settings_tab
from ui.method_page import MethodPage
from ui.shell import start

PAGE = MethodPage(
    METHOD,
    CHARTS,
    {
        "Comparisons": hierarchy.comparisons,
        "Indicators": hierarchy.indicators,
        "Experts": hierarchy.experts,
        "Alternatives": hierarchy.alternatives,
        "Settings": settings_tab("weighting", "random_index"),
    },
)
render = PAGE.render

if __name__ == "__main__":  # a cold server runs this file, not app.py, for a link to its page
    start()
