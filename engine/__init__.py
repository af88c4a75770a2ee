"""The calculations of plantrisk. The names below are the public Python interface; all else is internal."""

from .case import Case
from .evaluation import evaluate
from .files.loading import load_case
from .problems import InputError
from .result import Notice, Result

__all__ = ["Case", "InputError", "Notice", "Result", "evaluate", "load_case"]
