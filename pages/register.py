"""The plant register."""

if __name__ == "__main__":  # A server that has just started runs this file in place of app.py.
    from ui.shell import start

    start()

from functools import partial

from engine import Result
from engine.methods.register import METHOD
from ui.editors.attachments import attached_cases
from ui.editors.folds import with_folds
from ui.editors.settings import setting_fields, settings_tab
from ui.editors.table import TableEditor
from ui.method_page import MethodPage
from ui.methods.register.charts import CHARTS
from ui.methods.register.ranking import show_ranking
from ui.state.workspace import Workspace
from ui.views import show_page


def _actions(space: Workspace, result: Result | None) -> None:
    setting_fields(space, ("budget",))
    TableEditor("actions")(space, result)


PAGE = MethodPage(
    METHOD,
    CHARTS,
    {
        "Equipment": TableEditor("equipment"),
        "Mechanisms": TableEditor("mechanisms"),
        "Actions": _actions,
        "Attached cases": attached_cases,
        "Settings": with_folds(
            settings_tab("currency", "management_offset", "management_slope"),
            {"Types": TableEditor("types"), "Categories": TableEditor("categories")},
        ),
    },
    views={"Ranking": show_ranking},
    reader_tables=("plan", "equipment"),
    settings_elsewhere={"Actions": ("budget",)},
)
render = partial(show_page, PAGE)
