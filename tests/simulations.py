"""Runs each JC simulation whose technique is "auto", the default, only once in a test process.

A simulation takes up to a second, and depends only on its system, its seed and its ceiling on samples. Many tests
change something else in a case, such as a factor or a label, and would only repeat it.
"""

import numpy as np
from cachetools import LRUCache, cached

from engine.maths.simulation import planning, system


def _key(simulated, searches, ceiling, runner):
    space = simulated.space
    parameters = [value for each in space.marginals for value in (each.first, each.second)]
    return (
        tuple(type(each) for each in space.marginals),
        np.array([*parameters, *space.constants], float).tobytes(),
        None if space.root is None else space.root.tobytes(),
        tuple(tape.steps for tape in simulated.tapes),
        np.array([found.beta for found in searches]).tobytes(),
        (ceiling, runner.seed),
        system.thread_count(),  # A test shows that this changes nothing, and so must really run with each number.
    )


def share_simulations(monkeypatch):
    monkeypatch.setattr(planning, "_automatically", cached(LRUCache(300), _key)(planning._automatically))
