"""Failure history."""

if __name__ == "__main__":  # A server that has just started runs this file in place of app.py.
    from ui.shell import start

    start()

from functools import partial

from engine.methods.failures import METHOD
from ui.editors.folds import with_folds
from ui.editors.settings import settings_tab
from ui.editors.table import TableEditor
from ui.method_page import MethodPage
from ui.methods.failures import editors
from ui.methods.failures.charts import CHARTS
from ui.methods.failures.row_uses import show_row_uses
from ui.methods.failures.sending import SEND
from ui.views import show_page

PAGE = MethodPage(
    METHOD,
    CHARTS,
    {
        "Record": editors.record,
        "Order types": with_folds(editors.kinds, {"Rows used": show_row_uses}),
        "Assets": TableEditor("assets"),
        "Settings": with_folds(settings_tab("confidence"), {"Costs": editors.costs}),
    },
    actions=SEND,
    settings_elsewhere={"Record": editors.LOG_SETTINGS},
)
render = partial(show_page, PAGE)
