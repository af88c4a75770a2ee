"""The methods. Each is a module or package of this name with a `METHOD`."""

from importlib import import_module

from ..method import Method
from ..problems import InputError
from ..wording import did_you_mean, quoted

NAMES = ("ahp", "grey", "fuzzy", "jc", "allocation", "prediction", "register")


def get_method(name: str) -> Method:
    """Imported on first use, so that a page or command loads only the mathematics it needs."""
    if name not in NAMES:
        raise InputError(f"There is no method {quoted(name)}. {did_you_mean(name, NAMES)}")
    method: Method = import_module(f"{__name__}.{name}").METHOD
    return method
