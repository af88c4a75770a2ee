"""From wall readings to an inspection plan."""

from engine.methods.thickness import METHOD
from ui.charts.thickness import CHARTS
from ui.editors.attachments import attach_to
from ui.editors.settings import settings_tab
from ui.editors.table import TableEditor
from ui.method_page import MethodPage
from ui.panels.plan import show_findings, show_plan
from ui.shell import start

PAGE = MethodPage(
    METHOD,
    CHARTS,
    {
        "Readings": TableEditor("readings"),
        "Locations": TableEditor("locations"),
        "Equipment": TableEditor("equipment"),
        "Settings": settings_tab("as_of", "unit", "reading_error", "alert_probability", "horizon_years"),
    },
    ("last_until", "rate_factor"),
    attach_to("register"),
    views={"Plan": show_plan, "Findings": show_findings},
)
render = PAGE.render

if __name__ == "__main__":  # a cold server runs this file, not app.py, for a link to its page
    start()
