"""From wall readings to an inspection plan."""

if __name__ == "__main__":  # A server that has just started runs this file in place of app.py.
    from ui.shell import start

    start()

from functools import partial

from engine.methods.thickness import METHOD
from ui.editors.attachments import attach_to
from ui.editors.settings import settings_tab
from ui.editors.table import TableEditor
from ui.method_page import MethodPage
from ui.methods.thickness import editors
from ui.methods.thickness.charts import CHARTS
from ui.methods.thickness.inspection_plan import show_findings, show_plan
from ui.views import show_page

PAGE = MethodPage(
    METHOD,
    CHARTS,
    {
        "Readings": editors.readings,
        "Locations": TableEditor("locations"),
        "Equipment": editors.equipment,
        "Settings": settings_tab("as_of", "unit", "reading_error", "alert_probability", "horizon_years"),
    },
    ("last_until", "rate_factor"),
    attach_to("register"),
    views={"Plan": show_plan, "Findings": show_findings},
    reader_tables=("locations",),
)
render = partial(show_page, PAGE)
