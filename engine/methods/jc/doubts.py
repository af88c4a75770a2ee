"""Formulas that mean something else than their author thinks, and how to write them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ...maths.formula.structure import floored, multiplied_through
from ...maths.formula.tape import Tape
from ...maths.simulation.pitfalls import Probe, SignChange, rests_at_zero, sign_change, unchecked_branch
from ...maths.simulation.system import System
from ...model.inputs import Record
from ...model.result import Notice
from ...text.wording import quoted, shorten

_LONGEST_QUOTED = 160


@dataclass(frozen=True)
class Doubt:
    mechanism: Record
    notice: Notice
    rewritten: str = ""  # a formula that means what the author most likely meant


def find_doubts(mechanisms: Sequence[Record], probes: Sequence[Probe], when_new: System) -> Iterator[Doubt]:
    """The first probe is the case as it stands. The others are a year on, and along the sweep."""
    for at, (mechanism, tape) in enumerate(zip(mechanisms, probes[0].system.tapes, strict=True)):
        if change := sign_change(probes, when_new, at):
            yield _divisor_doubt(mechanism, tape, change)
        if floored(tape) is not None or any(rests_at_zero(probe, at) for probe in probes):
            yield _zero_doubt(mechanism, tape)
        if path := unchecked_branch(probes[0], at):
            step = tape.steps[path[-1][0]]
            message = (
                f"In {quoted(mechanism['name'])}, the branch {quoted(tape.source(step.arguments[path[-1][1]]))} of the "
                f"condition {quoted(tape.source(step.arguments[0]))} could hold failure, but is too hard to reach for "
                "it to be measured. The probability may be far too low. Assess that situation as a case of its own, "
                "and multiply by the chance that it arises."
            )
            yield Doubt(mechanism, Notice("warning", "branch_unchecked", message))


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
    return Doubt(mechanism, Notice("warning", "divisor_changes_sign", f"{message} {remedy}"), rewritten)


def _zero_doubt(mechanism: Record, tape: Tape) -> Doubt:
    rewritten = "" if (inner := floored(tape)) is None else tape.source(inner)
    remedy = "Let it go below 0: write wall - loss, not max(wall - loss, 0), and give a failed branch of where -1."
    if 0 < len(rewritten) <= _LONGEST_QUOTED:
        remedy = f"Write the margin as {rewritten} so that it can go below 0."
    message = (
        f"The margin of {quoted(mechanism['name'])} can come to rest at or just above 0, now or later, and only below "
        f"0 counts as failure. The probability can be far too low. {remedy}"
    )
    return Doubt(mechanism, Notice("warning", "margin_at_zero", message), rewritten)
