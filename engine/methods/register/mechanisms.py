"""The leak frequency of each mechanism, typed or from an attached case, and what those cases have to say of it."""

import math
from collections.abc import Iterator, Mapping, Sequence

import pandas as pd

from ...model.inputs import Record
from ...model.method import Context
from ...model.result import Notice
from ...shared.attached import Attached
from ...shared.days import YEAR, to_date
from ...shared.frames import output_frame
from ...shared.products import AgePath, LeakFrequencies, Mechanism, TagWalls
from ...text.wording import amount, listing, number, quoted
from .declarations import OUTPUTS


def age_paths(attached: Attached, review: float, context: Context) -> dict[str, AgePath]:
    """By name, the path from the review date of each attached case that has an age."""
    leaks = attached.products(LeakFrequencies)
    return {name: each.path_from(review, context) for name, each in leaks.items() if each.path_from}


def mechanism_table(
    records: Sequence[Record], attached: Attached, paths: Mapping[str, AgePath], generic: Mapping[str, float]
) -> pd.DataFrame:
    """On the review date. `generic` holds the generic frequency of each tag, per year."""
    leaks = attached.products(LeakFrequencies)
    rows = []
    for record in records:
        tag, name = record["tag"], record["case"]
        if not name:
            years = record["years"] or 1.0
            mechanism = Mechanism(record["probability"], years, record["probability"] / years, None)
        elif name in paths:
            mechanism = paths[name].start
        else:
            mechanism = leaks[name].for_any_tag or _thinning(leaks[name].walls[tag].damage_factor, generic[tag])
        rows.append((tag, record["name"], name, *mechanism))
    return output_frame(OUTPUTS["mechanisms"], rows)


def _thinning(factor: float, generic: float) -> Mechanism:
    """A tag with no damage factor keeps its generic frequency."""
    return (
        Mechanism(None, None, generic, None) if math.isnan(factor) else Mechanism(None, None, generic * factor, factor)
    )


def known_walls(attached: Attached) -> Iterator[tuple[str, TagWalls]]:
    """Each tag that has readings, with what they say. A tag may be in several cases.

    A wall that is too thin or due is so even if its case has not been attached to that tag yet.
    """
    for name, leaks in attached.products(LeakFrequencies).items():
        if leaks.walls:
            yield from ((tag, leaks.walls[tag]) for tag in (*attached.served[name], *attached.overlooked[name]))


def misled_tags(attached: Attached) -> list[str]:
    """The tags whose frequency rests on a formula that is in doubt."""
    doubted = (name for name, leaks in attached.products(LeakFrequencies).items() if leaks.may_mislead)
    return list(dict.fromkeys(tag for name in doubted for tag in attached.served[name]))


def mechanism_notices(attached: Attached, paths: Mapping[str, AgePath], review: float) -> Iterator[Notice]:
    if unrated := dict.fromkeys(tag for tag, walls in known_walls(attached) if math.isnan(walls.damage_factor)):
        message = (
            f"The readings of {listing(unrated)} give no damage factor, which needs a reading, and the allowable "
            "stress, yield strength and tensile strength under the attached case's Equipment. They set a due date, but "
            "the frequency stays the generic one, however thin the wall."
        )
        yield Notice("warning", "no_damage_factor", message)
    for name, leaks in attached.products(LeakFrequencies).items():
        tags = attached.served[name]
        if leaks.may_be_no_leak:
            message = (
                f"The attached case {quoted(name)} seems to fail at the required wall. That is no leak, so the "
                f"frequency of {listing(tags, 3)} may be far too high. Write a burst formula in it, or attach wall "
                "readings instead."
            )
            yield Notice("warning", "limit_taken_as_leak", message)
        without_credit = sorted(set(tags).intersection(leaks.without_credit))
        if without_credit:
            message = (
                f"The damage factor of {listing(without_credit)} is taken as 1. A tag earns no credit while one of "
                "its walls was last read as too thin, or has no corrosion rate."
            )
            yield Notice("info", "credit_withheld", message)
        path = paths.get(name)
        if path and path.start != leaks.for_any_tag:
            message = (
                f"On the review date, {listing(tags, 3)} is taken to be {amount(number(path.age, 3), 'year')} old. "
                f"The verdict and the warnings of {quoted(name)} are for the age that it states."
            )
            yield Notice("info", "age_moved", message)
        if path and math.isfinite(path.known_years):
            message = (
                f"JC finds no answer for {quoted(name)} after {to_date(review + path.known_years * YEAR)}, so the "
                f"frequency of {listing(tags, 3)} is held from then, and may be far too low. Open the case and switch "
                "the simulation on."
            )
            yield Notice("warning", "path_cut_short", message)
