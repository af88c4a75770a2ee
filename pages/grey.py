"""Grey correction of a leak frequency."""

from ui.charts.survey import GREY_CHARTS
from ui.editors.register import ATTACH
from ui.editors.survey import FIRMNESS_SETTINGS, survey_inputs
from ui.method_page import MethodPage
from ui.shell import start

PAGE = MethodPage("grey", GREY_CHARTS, survey_inputs("generic_frequency", "whitening"), FIRMNESS_SETTINGS, ATTACH)
render = PAGE.render

if __name__ == "__main__":  # a cold server runs this file, not app.py, for a link to its page
    start()
