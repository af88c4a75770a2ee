"""The editor of a prediction's units."""

from engine import Result

from ..state.workspace import Workspace
from .settings import setting_fields
from .table import TableEditor


def units(space: Workspace, result: Result | None) -> None:
    setting_fields(space, ("mission_hours", "confidence"))
    TableEditor("units")(space)
