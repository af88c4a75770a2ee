"""The methods. Each package here is one, and none imports another.

A package's `METHOD` joins its parts, which have the same file names in every method. `model/method.py` lists them.
"""

from importlib import import_module
from pkgutil import iter_modules

from ..model.method import Method
from ..model.problems import InputError
from ..text.wording import did_you_mean, quoted

NAMES = tuple(module.name for module in iter_modules(__path__) if module.ispkg)


def get_method(name: str) -> Method:
    """Imported on first use, so that a page or command loads only the mathematics it needs."""
    if name not in NAMES:
        raise InputError(f"There is no method {quoted(name)}. {did_you_mean(name, NAMES)}")
    method: Method = import_module(f"{__name__}.{name}").METHOD
    return method
