"""Formulas that mean something else than their author thinks, and how to write them."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ...maths.formula.ratios import RatioFinder, SafetyFactor, as_margins
from ...maths.formula.structure import floored, multiplied_through, split_number
from ...maths.formula.tape import Tape
from ...maths.probability.space import LimitState
from ...maths.simulation.narrow_branches import NarrowBranch, unmeasured_branch
from ...maths.simulation.pitfalls import Probe, SignChange, rests_at_zero, sign_change
from ...maths.simulation.system import Estimate, System
from ...model.inputs import Record
from ...model.result import Notice
from ...text.wording import number, quoted, shorten
from .age import is_rate
from .model import Model

_LONGEST_QUOTED = 160
_LENGTH_UNIT = re.compile(r"(sq\.? ?)?([cm]?m|in|inch|inches|ft|mils?)\^?[23²³]?", re.IGNORECASE)
_AREA_NAME = re.compile(r"A(\d|_\w+)?|\w*[Aa]rea\w*|\w*面积")


@dataclass(frozen=True)
class Rewriting:
    """A formula that means what the author most likely meant."""

    formula: str
    name: str = "rewritten"  # follows the mechanism's name in the name of a scenario
    condition: str = ""  # when it is the right one, as in "it is strength over load"


@dataclass(frozen=True)
class Doubt:
    mechanism: Record
    notice: Notice
    rewritings: Sequence[Rewriting] = ()  # the likeliest first


def find_doubts(
    mechanisms: Sequence[Record], model: Model, probes: Sequence[Probe], when_new: System, answer: Estimate | None
) -> Iterator[Doubt]:
    """The first probe is the case as it stands. The others are a year on, and along the sweep.

    `answer` is the simulated probability of the case as it stands, if there is one.
    """
    for at, (mechanism, tape) in enumerate(zip(mechanisms, model.tapes, strict=True)):
        if typed := split_number(tape):
            yield _comma_doubt(mechanism, typed)
        if ratios := _ratios(model, tape, [when_new, *(probe.system for probe in probes)]):
            yield _ratio_doubt(mechanism, tape, ratios)
        if change := sign_change(probes, when_new, at):
            yield _divisor_doubt(mechanism, tape, change)
        if floored(tape) is not None or any(rests_at_zero(probe, at) for probe in probes):
            yield _zero_doubt(mechanism, tape)
        if doubt := _branch_doubt(mechanism, tape, probes, answer):
            yield doubt


def _comma_doubt(mechanism: Record, typed: str) -> Doubt:
    message = (
        f"In {quoted(mechanism['name'])}, {quoted(typed)} is read as two numbers, since a comma separates the "
        "arguments of min and max. If it is one number, write its decimal mark as a point, and leave out any comma "
        "between thousands. If it is two, put a space after the comma."
    )
    return Doubt(mechanism, Notice("warning", "comma_in_number", message))


def _ratios(model: Model, tape: Tape, systems: Sequence[System]) -> list[SafetyFactor]:
    last = tape.steps[-1]
    if last.operation == "-" and not all(_may_divide(tape.part(side)) for side in last.arguments):
        return []  # by far the most common, and never a ratio
    medians = [tape.run(system.space.inputs(np.zeros(system.space.size))) for system in systems]
    variables = (*model.random, *model.constants)
    used = {at: variables[at] for at in tape.inputs_used()}
    rates = {at for at, variable in used.items() if is_rate(variable)}
    return RatioFinder(tape, medians, len(model.random), rates, _dimensions(used)).ratios()


def _may_divide(tape: Tape) -> bool:
    return any(step.operation in ("/", "^") for step in tape.steps)


def _dimensions(variables: Mapping[int, Record]) -> set[int]:
    """The inputs that are a length, an area or a volume.

    Units tell only where every variable has one, since a wall with a blank unit would pass for a force.
    """
    if all(variable["unit"] for variable in variables.values()):
        return {at for at, variable in variables.items() if _LENGTH_UNIT.fullmatch(variable["unit"])}
    return {at for at, variable in variables.items() if _AREA_NAME.fullmatch(variable["name"])}


def _ratio_doubt(mechanism: Record, tape: Tape, ratios: Sequence[SafetyFactor]) -> Doubt:
    limit = ratios[0].limit
    less_limit = as_margins(tape, ratios, is_load_over_strength=False)
    rewritings = [Rewriting(less_limit, f"less {limit}", "the ratio is strength over load")]
    remedy = f"If it is strength over load, subtract {limit}."
    if all(ratio.starts_below_limit for ratio in ratios):
        from_limit = as_margins(tape, ratios, is_load_over_strength=True)
        rewritings.insert(0, Rewriting(from_limit, f"taken from {limit}", "the ratio is load over strength"))
        remedy = f"If it is load over strength, take it from {limit}. {remedy}"
    message = (
        f"In {quoted(mechanism['name'])}, {quoted(tape.source(ratios[0].step))} looks like a ratio, which fails at "
        f"{limit}, but only a margin below 0 counts as failure. The probability can be far too low. {remedy} If it "
        "does fail at 0, leave out the division."
    )
    return Doubt(mechanism, Notice("warning", "margin_is_ratio", message), rewritings)


def _branch_doubt(mechanism: Record, tape: Tape, probes: Sequence[Probe], answer: Estimate | None) -> Doubt | None:
    present = probes[0]
    for probe in probes:
        # Early in a sweep, the probability can be so small that a branch of no consequence would matter beside it.
        least = max(probe.least_that_matters, present.least_that_matters)
        if branch := unmeasured_branch(LimitState(probe.system.space, tape), least, answer):
            message = _branch_message(mechanism, tape, branch, "" if probe is present else " at another age or value")
            return Doubt(mechanism, Notice("warning", "branch_unchecked", message))
    return None


def _branch_message(mechanism: Record, tape: Tape, branch: NarrowBranch, when: str) -> str:
    at, position = branch.path[-1]
    arguments = tape.steps[at].arguments
    if branch.probability is None:
        finding = f"could hold failure{when}, but no sample or search has reached it"
    else:
        size = number(float(f"{branch.probability:.0e}"), 1)
        finding = f"fails with a probability of very roughly {size}{when}, but is too narrow for samples to measure"
    return (
        f"In {quoted(mechanism['name'])}, the branch {quoted(tape.source(arguments[position]))} of the condition "
        f"{quoted(tape.source(arguments[0]))} {finding}. The probability shown may be far too low. Assess that "
        "situation as a case of its own, and multiply by the chance that it arises."
    )


def _divisor_doubt(mechanism: Record, tape: Tape, change: SignChange) -> Doubt:
    divisor, rewritten = tape.source(change.divisor), multiplied_through(tape, change.divisor)
    if change.counts_as_safe:
        effect = "that counts as safe: a wall that is gone would pass. The probability can be far too low"
        rewritten = rewritten or f"min({divisor}, {tape.text.strip()})"
        remedy = f"Add a mechanism with the formula {shorten(divisor, _LONGEST_QUOTED)}, which fails there."
    else:
        effect = "that alone turns the margin negative. The probability can be far too high"
        remedy = "Multiply the margin through by it, or choose a distribution that is never negative."
    if 0 < len(rewritten) <= _LONGEST_QUOTED:
        remedy = f"Write the margin as {rewritten} instead."
    message = (
        f"In {quoted(mechanism['name'])}, the divisor {quoted(divisor)} can fall below 0, now or later, and {effect}."
    )
    rewritings = [Rewriting(rewritten)] if rewritten else []
    return Doubt(mechanism, Notice("warning", "divisor_changes_sign", f"{message} {remedy}"), rewritings)


def _zero_doubt(mechanism: Record, tape: Tape) -> Doubt:
    rewritten = "" if (inner := floored(tape)) is None else tape.source(inner)
    remedy = "Let it go below 0: write wall - loss, not max(wall - loss, 0), and give a failed branch of where -1."
    if 0 < len(rewritten) <= _LONGEST_QUOTED:
        remedy = f"Write the margin as {rewritten} so that it can go below 0."
    message = (
        f"The margin of {quoted(mechanism['name'])} can come to rest at or just above 0, now or later, and only below "
        f"0 counts as failure. The probability can be far too low. {remedy}"
    )
    return Doubt(mechanism, Notice("warning", "margin_at_zero", message), [Rewriting(rewritten)] if rewritten else [])
