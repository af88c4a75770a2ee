"""Reliability prediction."""

from engine.methods.prediction import METHOD
from ui.charts.prediction import CHARTS
from ui.editors.attachments import attach_to
from ui.editors.prediction import units
from ui.editors.settings import settings_tab
from ui.method_page import MethodPage
from ui.shell import start

PAGE = MethodPage(METHOD, CHARTS, {"Units": units, "Settings": settings_tab()}, ("target",), attach_to("allocation"))
render = PAGE.render

if __name__ == "__main__":  # a cold server runs this file, not app.py, for a link to its page
    start()
