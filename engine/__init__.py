"""The calculations of plantrisk. The names below are the public Python interface; all else is internal.

`files` reads a case, `evaluation.py` checks it and hands it to one of the `methods`, and a result comes back. The
methods are written in the terms of `model`, and draw on `shared`, `maths` and `text`. `cli.py` is the command line,
with its subcommands in `commands`. `experts` turns a case into questions for a panel, and their replies into rows.
`publishing` keeps the revisions behind a reader's link.
"""

from .evaluation import evaluate
from .files.loading import load_case
from .model.case import Case
from .model.problems import InputError
from .model.result import Notice, Result

__all__ = ["Case", "InputError", "Notice", "Result", "evaluate", "load_case"]
