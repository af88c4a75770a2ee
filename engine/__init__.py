"""The calculations of plantrisk. The names below are the public Python interface; all else is internal."""

from .evaluation import evaluate
from .files.loading import load_case
from .model.case import Case
from .model.problems import InputError
from .model.result import Notice, Result

__all__ = ["Case", "InputError", "Notice", "Result", "evaluate", "load_case"]
