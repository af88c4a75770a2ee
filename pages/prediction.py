"""Reliability prediction."""

if __name__ == "__main__":  # A server that has just started runs this file in place of app.py.
    from ui.shell import start

    start()

from functools import partial

from engine.methods.prediction import METHOD
from ui.editors.attachments import attach_to, attached_cases
from ui.method_page import MethodPage
from ui.methods.prediction.charts import CHARTS
from ui.methods.prediction.editors import SETTINGS, units
from ui.methods.prediction.sending import ADD_REPAIR
from ui.views import show_page

PAGE = MethodPage(
    METHOD,
    CHARTS,
    {"Units": units, "Attached cases": attached_cases},
    ("target",),
    ADD_REPAIR | attach_to("allocation"),
    settings_elsewhere={"Units": SETTINGS},
)
render = partial(show_page, PAGE)
