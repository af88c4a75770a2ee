"""Reliability allocation."""

from engine.methods.allocation import METHOD
from ui.charts.allocation import CHARTS
from ui.editors import allocation
from ui.editors.attachments import attached_cases
from ui.method_page import MethodPage
from ui.shell import start

PAGE = MethodPage(
    METHOD,
    CHARTS,
    {
        "Subsystems": allocation.subsystems,
        "Attached cases": attached_cases,
        "Criteria": allocation.criteria,
        "Ranks": allocation.ranks,
        "Three-scale matrix": allocation.precedences,
        "Settings": allocation.settings,
    },
)
render = PAGE.render

if __name__ == "__main__":  # a cold server runs this file, not app.py, for a link to its page
    start()
