"""Runs each JC search, and each simulation whose technique is "auto", only once in a test process.

Both are slow, and depend on nothing but their arguments. Many tests change something else in a case, such as a factor
or a label, and would only repeat them.
"""

import numpy as np
from cachetools import LRUCache, cached

from engine.maths.design_points import batch, search
from engine.maths.simulation import planning, system


def _exactly(*figures):
    """Numbers, arrays and None, in a form that can be a key."""
    return tuple(None if each is None else (np.shape(each), np.asarray(each, float).tobytes()) for each in figures)


def _space_key(space):
    marginals = tuple((type(each), _exactly(each.first, each.second)) for each in space.marginals)
    return marginals, _exactly(*space.means), _exactly(*space.constants), _exactly(space.root)


def _search_key(state, count, hints=None, *, only_beta=False):
    return _space_key(state.space), state.tape, count, _exactly(hints), only_beta


def _simulation_key(simulated, searches, ceiling, runner):
    betas = _exactly(*(found.beta for found in searches))
    # A test shows that the number of threads changes nothing, and so must really run with each.
    return _space_key(simulated.space), tuple(simulated.tapes), betas, ceiling, runner.seed, system.thread_count()


def cache_jc(monkeypatch):
    search_each = cached(LRUCache(1_000), _search_key)(search.search_each)
    for module in (search, batch):
        monkeypatch.setattr(module, "search_each", lambda *given, **options: list(search_each(*given, **options)))
    monkeypatch.setattr(planning, "_automatically", cached(LRUCache(300), _simulation_key)(planning._automatically))
