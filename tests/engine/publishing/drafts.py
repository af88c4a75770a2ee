"""Small cases to publish, whose figures can be worked out by hand."""

import random
from dataclasses import replace

from engine import evaluate
from engine.methods import get_method
from engine.model.summary import summarise
from engine.publishing.keeping import Draft

from ...cases import case, rows


def site(cost=1_000_000):
    """The vessel's risk is its cost times the starter frequency, 3.06e-5 a year."""
    return replace(case("register", equipment=rows("tag type consequence", ("V-1", "Vessel", cost))), title="Site")


def with_walls(holder, readings, seed=1):
    """Random thicknesses do not compress, so that the size of the store shows what is shared."""
    draw = random.Random(seed)
    lines = [("V-1", f"p{at}", "2020-01-01", 10 + draw.random()) for at in range(readings)]
    return replace(holder, cases={"Walls": case("thickness", readings=rows("tag cml date thickness", *lines))})


def draft(published, name="A. Keeper", note="", summary_of=None):
    return Draft(published, summarise(evaluate(summary_of or published), get_method), name, note)
