"""Fuzzy inherent-safety risk of a process."""

if __name__ == "__main__":  # A server that has just started runs this file in place of app.py.
    from ui.shell import start

    start()

from functools import partial

from engine.methods.fuzzy import METHOD
from ui.experts.menu import ASK_THE_EXPERTS
from ui.method_page import MethodPage
from ui.methods.fuzzy.charts import CHARTS
from ui.shared.survey_editors import FIRMNESS_SETTINGS, survey_inputs
from ui.views import show_page

PAGE = MethodPage(METHOD, CHARTS, survey_inputs("membership", "operator"), FIRMNESS_SETTINGS, ASK_THE_EXPERTS)
render = partial(show_page, PAGE)
