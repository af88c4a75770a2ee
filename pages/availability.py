"""Production availability."""

if __name__ == "__main__":  # A server that has just started runs this file in place of app.py.
    from ui.shell import start

    start()

from functools import partial

from engine.methods.availability import METHOD
from ui.editors.attachments import attached_cases
from ui.editors.settings import settings_tab
from ui.editors.table import TableEditor
from ui.method_page import MethodPage
from ui.methods.availability.charts import CHARTS
from ui.methods.availability.editors import SETTINGS, units
from ui.views import show_page

PAGE = MethodPage(
    METHOD,
    CHARTS,
    {
        "Units": units,
        "Sections": TableEditor("sections"),
        "Options": TableEditor("options"),
        "Attached cases": attached_cases,
        "Settings": settings_tab("currency", "planned_days", "seed"),
    },
    reader_tables=("options", "units"),
    settings_elsewhere={"Units": SETTINGS},
)
render = partial(show_page, PAGE)
