"""Reliability prediction."""

from functools import partial

from engine.methods.prediction import METHOD
from ui.charts.prediction import CHARTS
from ui.editors.attachments import attach_to
from ui.editors.prediction import units
from ui.method_page import MethodPage
from ui.shell import start
from ui.views import show_page

PAGE = MethodPage(METHOD, CHARTS, {"Units": units}, ("target",), attach_to("allocation"))
render = partial(show_page, PAGE)

if __name__ == "__main__":  # a cold server runs this file, not app.py, for a link to its page
    start()
