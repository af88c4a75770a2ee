"""The editor of a prediction's units."""

from engine import Result

from ..state.workspace import Workspace
from .settings import setting_fields
from .table import TableEditor

SETTINGS = ("mission_hours", "confidence")


def units(space: Workspace, result: Result | None) -> None:
    setting_fields(space, SETTINGS)
    TableEditor("units")(space)
