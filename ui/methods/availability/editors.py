"""The editor of a train's units."""

from engine import Result

from ...editors.settings import setting_fields
from ...editors.table import TableEditor
from ...state.workspace import Workspace

SETTINGS = ("rate", "margin")


def units(space: Workspace, result: Result | None) -> None:
    setting_fields(space, SETTINGS)
    TableEditor("units")(space)
