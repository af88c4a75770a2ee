"""Fuzzy inherent-safety risk of a process."""

from engine.methods.fuzzy import METHOD
from ui.charts.fuzzy import CHARTS
from ui.editors.survey import FIRMNESS_SETTINGS, survey_inputs
from ui.method_page import MethodPage
from ui.shell import start

PAGE = MethodPage(METHOD, CHARTS, survey_inputs("membership", "operator"), FIRMNESS_SETTINGS)
render = PAGE.render

if __name__ == "__main__":  # a cold server runs this file, not app.py, for a link to its page
    start()
