"""AHP weights."""

from ui.charts.weights import AHP_CHARTS
from ui.editors import hierarchy
from ui.editors.settings import settings_tab
from ui.method_page import MethodPage
from ui.shell import start

PAGE = MethodPage(
    "ahp",
    AHP_CHARTS,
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
