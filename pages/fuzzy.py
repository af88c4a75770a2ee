"""Fuzzy inherent-safety risk of a process."""

from ui.charts.survey import FUZZY_CHARTS
from ui.editors.survey import FIRMNESS_SETTINGS, survey_inputs
from ui.method_page import MethodPage
from ui.shell import start

PAGE = MethodPage("fuzzy", FUZZY_CHARTS, survey_inputs("membership", "operator"), FIRMNESS_SETTINGS)
render = PAGE.render

if __name__ == "__main__":  # a cold server runs this file, not app.py, for a link to its page
    start()
