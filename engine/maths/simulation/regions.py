"""What the search for design points and the samples tell each other about where failure lies."""

from collections.abc import Sequence

import numpy as np

from ..arrays import Array
from ..design_points.search import RELEVANT_BEYOND, Search, search
from ..probability.space import LimitState
from .system import System

_MAX_CENTRES = 64
_UNSETTLED_CENTRES = 16  # of a mechanism that has failing points but no design point
_UNDEFINED_CENTRES = 8
_FURTHEST = 37.0  # beyond it, a probability is too small for a float


def searched_again(system: System, searches: Sequence[Search], failing: Array, *, only_if_nearer: bool) -> list[Search]:
    """Searches each mechanism again from the failing samples, which may lie in a region that the first search missed.

    With `only_if_nearer`, that is done only where a sample is nearer the origin than the known design point.
    """
    renewed = []
    for tape, found in zip(system.tapes, searches, strict=True):
        state = LimitState(system.space, tape)
        distances = np.linalg.norm(failing[:, state.value(failing) < 0], axis=0) if failing.size else np.empty(0)
        has_leads = len(distances) > 0 and not found.origin_fails
        is_known = has_leads and only_if_nearer and distances.min() >= found.beta
        renewed.append(search(state, failing) if has_leads and not is_known else found)
    return renewed


def sampling_centres(searches: Sequence[Search]) -> Array:
    """A point in each known failure region, for importance sampling to draw about."""
    size, centres = len(searches[0].across), []
    for found in searches:
        if found.origin_fails:
            centres.append(np.zeros(size))
        else:
            centres += [point.u for point in found.points] or list(found.across.T[:_UNSETTLED_CENTRES])
        centres += list(found.undefined.T[:_UNDEFINED_CENTRES])
    nearest = sorted(centres, key=np.linalg.norm)[:_MAX_CENTRES]
    reach = min(np.linalg.norm(nearest[0]) + RELEVANT_BEYOND, _FURTHEST) if nearest else 0
    return np.reshape([u for u in nearest if np.linalg.norm(u) <= reach], (-1, size)).T
