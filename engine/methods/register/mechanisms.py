"""The leak frequency of each mechanism: typed, or from an attached case."""

import math
from collections.abc import Hashable, Iterator, Mapping, Sequence

import pandas as pd

from ...model.attachments import within
from ...model.inputs import Inputs, Record
from ...model.problems import Problem, refuse
from ...model.result import Notice, Result
from ...shared import wall_limit
from ...shared.attached import Attached
from ...shared.frames import output_frame
from ...text.wording import listing, quoted
from .declarations import OUTPUTS
from .walls import damage_factors

Factors = Mapping[str, Mapping[Hashable, float]]  # by thickness case, then by tag


def mechanism_table(
    records: Sequence[Record], attached: Mapping[str, Result], generic: Mapping[str, float]
) -> pd.DataFrame:
    """`generic` holds the generic frequency of each tag."""
    factors = {name: damage_factors(result) for name, result in attached.items() if result.method == "thickness"}
    refuse(_problems(records, attached, factors))
    rows = []
    for record in records:
        tag, name = record["tag"], record["case"]
        figures: tuple[object, ...]  # the probability, its years, the frequency and the damage factor
        if name in factors:
            figures = None, None, generic[tag] * factors[name][tag], factors[name][tag]
        elif name:
            values = attached[name].values
            figures = values["pf"] or values["pf_form"] or 0.0, values["years"], values["yearly_probability"], None
        else:
            years = record["years"] or 1.0
            figures = record["probability"], years, record["probability"] / years, None
        rows.append((tag, record["name"], name, *figures))
    return output_frame(OUTPUTS["mechanisms"], rows)


def _problems(records: Sequence[Record], attached: Mapping[str, Result], factors: Factors) -> Iterator[Problem]:
    for name, result in attached.items():
        if result.method == "jc" and result.values["yearly_probability"] is None:
            yield Problem("It gives no probability. Open it and switch the simulation on.", within=within(name))
    for record in records:
        tag, name = record["tag"], record["case"]
        if name not in factors:
            continue
        if tag not in factors[name]:
            message = f"{quoted(name)} has no readings of {quoted(tag)}. Use the same tag in both, or remove this row."
            yield record.problem("case", message)
        elif math.isnan(factors[name][tag]):
            yield record.problem(
                "case",
                f"{quoted(name)} has no damage factor for {quoted(tag)}, which needs a reading and the three "
                "strengths. Open the case and add them, or remove this row.",
            )


def limit_problems(inputs: Inputs, attached: Attached) -> Iterator[Problem]:
    """Refuses each JC case whose failure is passing a limit, since its probability is no leak frequency."""
    for name, result in attached.results.items():
        if result.values.get("failure_means") == "limit" or wall_limit.is_opened_location(inputs.case.cases[name]):
            message = (
                "Its failure is passing a limit, such as the required wall, which is no leak. Detach it, and attach "
                "the wall thickness case for its damage factor. Or open it, write a burst formula, and say under "
                "Correction that a margin below 0 means a leak."
            )
            yield Problem(message, within=within(name))


def possible_limits(inputs: Inputs, attached: Attached) -> Iterator[Notice]:
    for name, tags in attached.served.items():
        if wall_limit.may_be_wall_limit(inputs.case.cases[name]):
            message = (
                f"The attached case {quoted(name)} seems to fail at the required wall. That is no leak, so the "
                f"frequency of {listing(tags, 3)} may be far too high. Write a burst formula in it, or attach wall "
                "readings instead."
            )
            yield Notice("warning", "limit_taken_as_leak", message)
