"""Spares the tests from searching and sampling the same system again and again.

Many tests change a title, a factor or a target of one sample, which leaves its design points and its samples as they
were. The functions below depend on their arguments alone, so each is run once for the same arguments in a test process.
All that is built on their results is still worked out every time.
"""

import hashlib
import io
import pickle
from dataclasses import fields, is_dataclass

from engine.maths.design_points import batch, search
from engine.maths.simulation import planning
from engine.maths.simulation.system import Runner
from engine.methods.jc import age

# Each module, and the functions that it calls.
_REMEMBERED = {
    age: ["new_share"],
    batch: ["search_each"],
    search: ["search_each"],
    planning: ["monte_carlo", "subset_runs", "fit_mixture", "importance"],
}
_results = {}


class _ByValue(pickle.Pickler):
    """Writes equal arguments as equal bytes. It leaves out cached properties, and a runner's progress bar."""

    def reducer_override(self, value):
        if isinstance(value, Runner):
            return tuple, ((value.seed, value.stage),)
        if is_dataclass(type(value)):
            return tuple, ((type(value), *(getattr(value, each.name) for each in fields(value))),)
        return NotImplemented


def _remembering(function):
    def remembered(*arguments, **options):
        pickler = _ByValue(written := io.BytesIO())
        pickler.fast = True  # Otherwise the bytes would tell one object used twice from two equal ones.
        pickler.dump((arguments, options))
        key = function, hashlib.sha256(written.getvalue()).digest()
        if key not in _results:
            _results[key] = function(*arguments, **options)
        return _results[key]

    return remembered


def remember_searches_and_samples(patch):
    for module, names in _REMEMBERED.items():
        for name in names:
            patch.setattr(module, name, _remembering(getattr(module, name)))
