"""The what-if is that of any survey."""

from ...shared.survey.what_if import OUTPUTS, what_if

__all__ = ["OUTPUTS", "what_if"]
