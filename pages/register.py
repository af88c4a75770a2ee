"""The plant register."""

if __name__ == "__main__":  # A server that has just started runs this file in place of app.py.
    from ui.shell import start

    start()

from functools import partial

from engine.methods.register import METHOD
from ui.editors.attachments import attached_cases
from ui.editors.folds import with_folds
from ui.editors.settings import settings_tab
from ui.editors.table import TableEditor
from ui.method_page import MethodPage
from ui.methods.register import editors
from ui.methods.register.charts import CHARTS
from ui.methods.register.ranking import show_ranking
from ui.methods.register.scope import show_scope
from ui.views import show_page

PAGE = MethodPage(
    METHOD,
    CHARTS,
    {
        "Equipment": editors.equipment,
        "Fluids": editors.fluids,
        editors.LIMITS_TAB: editors.limits,
        "Dates": editors.dates,
        "Mechanisms": TableEditor("mechanisms"),
        "Actions": editors.actions,
        "Attached cases": attached_cases,
        "Settings": with_folds(
            settings_tab("currency", "management_offset", "management_slope"),
            {
                "Types": TableEditor("types"),
                "Other names of types": TableEditor("type_names"),
                "Hole sizes": editors.holes,
                "Categories": TableEditor("categories"),
            },
        ),
    },
    views={"Scope": show_scope, "Ranking": show_ranking},
    reader_tables=("plan", "scope", "equipment"),
    settings_elsewhere={editors.LIMITS_TAB: ("tolerable_risk",), "Dates": editors.DATES, "Actions": ("budget",)},
)
render = partial(show_page, PAGE)
