"""The levers are those of any survey."""

from ...shared.survey.levers import levers

__all__ = ["levers"]
