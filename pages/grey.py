"""Grey correction of a leak frequency."""

if __name__ == "__main__":  # A server that has just started runs this file in place of app.py.
    from ui.shell import start

    start()

from functools import partial

from engine.methods.grey import METHOD
from ui.editors.attachments import attach_to
from ui.experts.menu import ASK_THE_EXPERTS
from ui.method_page import MethodPage
from ui.methods.grey.charts import CHARTS
from ui.shared.survey_editors import FIRMNESS_SETTINGS, survey_inputs
from ui.views import show_page

PAGE = MethodPage(
    METHOD,
    CHARTS,
    survey_inputs("generic_frequency", "whitening"),
    FIRMNESS_SETTINGS,
    ASK_THE_EXPERTS | attach_to("register"),
)
render = partial(show_page, PAGE)
