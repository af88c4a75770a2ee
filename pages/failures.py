"""Failure history."""

from engine.methods.failures import METHOD
from ui.charts.failures import CHARTS
from ui.editors import failures
from ui.editors.sending import SEND
from ui.editors.settings import settings_tab
from ui.editors.table import TableEditor
from ui.method_page import MethodPage
from ui.panels.row_uses import show_row_uses
from ui.shell import start

PAGE = MethodPage(
    METHOD,
    CHARTS,
    {
        "Record": failures.record,
        "Order types": failures.kinds,
        "Rows used": show_row_uses,
        "Assets": TableEditor("assets"),
        "Costs": failures.costs,
        "Settings": settings_tab("confidence"),
    },
    actions=SEND,
)
render = PAGE.render

if __name__ == "__main__":  # a cold server runs this file, not app.py, for a link to its page
    start()
