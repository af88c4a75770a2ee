"""Formulas that mean something else than their author thinks, and how to write them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ...maths.formula.structure import without_divisor
from ...maths.formula.tape import Tape
from ...maths.simulation.pitfalls import Probe, rests_at_zero, sign_changing_divisor, unchecked_branch
from ...model.inputs import Record
from ...model.result import Notice
from ...text.wording import quoted, shorten

_LONGEST_QUOTED = 160


@dataclass(frozen=True)
class Doubt:
    mechanism: Record
    notice: Notice
    rewritten: str = ""  # a formula that means what the author most likely meant


def find_doubts(mechanisms: Sequence[Record], probes: Sequence[Probe]) -> Iterator[Doubt]:
    """The first probe is the case as it stands. The others are other ages, and points of the sweep."""
    for at, (mechanism, tape) in enumerate(zip(mechanisms, probes[0].system.tapes, strict=True)):
        if (divisor := sign_changing_divisor(probes, at)) is not None:
            yield _divisor_doubt(mechanism, tape, divisor)
        if any(rests_at_zero(probe, at) for probe in probes):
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


def _divisor_doubt(mechanism: Record, tape: Tape, divisor: int) -> Doubt:
    rewritten = without_divisor(tape, divisor)
    remedy = f"Write the margin as {rewritten}"
    if len(rewritten) > _LONGEST_QUOTED:
        remedy = f"Add a mechanism with the formula {shorten(tape.source(divisor), _LONGEST_QUOTED)}"
    message = (
        f"In {quoted(mechanism['name'])}, the divisor {quoted(tape.source(divisor))} can fall below 0, now or later, "
        f"and that counts as safe: a wall that is gone would pass. The probability can be far too low. {remedy}"
    )
    return Doubt(mechanism, Notice("warning", "divisor_changes_sign", f"{message} so that it fails there."), rewritten)


def _zero_doubt(mechanism: Record, tape: Tape) -> Doubt:
    last, rewritten = tape.steps[-1], ""
    if last.operation == "max" and len(last.arguments) == 2:
        kept = [tape.source(at) for at in last.arguments if tape.steps[at][:3] != ("number", (), 0)]
        rewritten = kept[0] if len(kept) == 1 else ""
    remedy = "Let it go below 0: write wall - loss, not max(wall - loss, 0), and give a failed branch of where -1."
    if 0 < len(rewritten) <= _LONGEST_QUOTED:
        remedy = f"Write the margin as {rewritten} so that it can go below 0."
    message = (
        f"The margin of {quoted(mechanism['name'])} can be exactly 0, now or later, and only below 0 counts as "
        f"failure. The probability can be far too low. {remedy}"
    )
    return Doubt(mechanism, Notice("warning", "margin_at_zero", message), rewritten)
