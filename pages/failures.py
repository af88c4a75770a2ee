"""Failure history."""

if __name__ == "__main__":  # a cold server runs this file, not app.py; first, so that the browser need not wait
    from ui.shell import start

    start()

from functools import partial

from engine.methods.failures import METHOD
from ui.charts.failures import CHARTS
from ui.editors import failures
from ui.editors.folds import with_folds
from ui.editors.sending import SEND
from ui.editors.settings import settings_tab
from ui.editors.table import TableEditor
from ui.method_page import MethodPage
from ui.panels.row_uses import show_row_uses
from ui.views import show_page

PAGE = MethodPage(
    METHOD,
    CHARTS,
    {
        "Record": failures.record,
        "Order types": with_folds(failures.kinds, {"Rows used": show_row_uses}),
        "Assets": TableEditor("assets"),
        "Settings": with_folds(settings_tab("confidence"), {"Costs": failures.costs}),
    },
    actions=SEND,
    settings_elsewhere={"Record": failures.LOG_SETTINGS},
)
render = partial(show_page, PAGE)
