"""An allocation in words: the verdict, the headline figures and the notices."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from ...maths import precedence
from ...model.result import Headline, Notice
from ...text.wording import amount, apart, listing, number, quoted, reliability
from .calculation import Design, column


def verdict(design: Design) -> str:
    target, reach = _target_and_reach(design)
    goal = f"the target of {target}"
    short, unknown = design.named(design.is_short), design.named(~design.is_predicted)
    shortfall = f"{listing(short, 4)} {'falls' if len(short) == 1 else 'fall'} short of the allocation"
    if design.misses_target:
        reach = f"at most {reach}" if unknown else reach
        also = f", and {shortfall}" if short else ""
        return f"The design misses {goal}: it is predicted to reach {reach}{also}."
    if not unknown:
        rest = f"although {shortfall}" if short else "and every subsystem meets its allocation"
        doubtful = design.named(design.is_doubtful)
        if doubtful and not short:
            rest += f", though the evidence leaves that in doubt for {listing(doubtful, 4)}"
        return f"The design is predicted to reach {reach}, which meets {goal}, {rest}."
    if design.is_predicted.any():
        known = shortfall if short else "The subsystems with a prediction meet their allocations"
        return f"{known}; whether the design meets {goal} is open until {listing(unknown, 4)} can be predicted."
    allocated = design.allocation.reliabilities
    lowest, highest = reliability(allocated.min()), reliability(allocated.max())
    span = f"of {lowest} each" if lowest == highest else f"from {lowest} to {highest}"
    return f"To reach {goal}, the subsystems need reliabilities {span}; none has a prediction yet."


def _target_and_reach(design: Design) -> tuple[str, str]:
    """The target and the predicted reliability as text. A miss gets enough digits to tell the two apart."""
    if design.misses_target:
        return apart(design.target, design.at_best, reliability, 4)
    return reliability(design.target), reliability(design.at_best)


def headlines(design: Design) -> Iterator[Headline]:
    def figure(label: str, value: float, note: str, meaning: str) -> Headline:
        return Headline(label, value, reliability(value), note, meaning)

    allocation, names = design.allocation, design.names
    whole = "of the whole system"
    allocated = allocation.reliabilities
    target, reach = _target_and_reach(design)
    yield Headline("Target reliability", design.target, target, whole, "The chance of no failure during the mission.")
    if design.is_predicted.all():
        yield Headline(
            "Predicted reliability", design.at_best, reach, whole, "From the subsystems' predictions.", "higher"
        )
    else:
        meaning = (
            "It is never below the target, whatever the weights. Only predictions can show if the design is enough."
        )
        yield figure("Allocations together", allocation.system(allocated), "if each is just achieved", meaning)
    strictest, loosest = allocation.hazards.argmin(), allocation.hazards.argmax()
    whose = "the same for all" if strictest == loosest and len(names) > 1 else names[strictest]
    yield figure("Strictest allocation", allocated[strictest], whose, "The most that is asked of any.")
    if design.is_predicted.any():
        short = design.named(design.is_short)
        text = f"{len(short)} of {design.is_predicted.sum()}"
        meaning = "Subsystems whose predicted reliability is below their allocation."
        yield Headline("Fall short", len(short), text, listing(short, 2) or "of those predicted", meaning, "lower")
    else:
        yield figure("Loosest allocation", allocated[loosest], names[loosest], "The least that is asked of any.")


def _attachment_notices(design: Design) -> Iterator[Notice]:
    settings, attached = design.inputs.settings, design.attached
    yield from attached.notices()
    if not attached.results:
        return
    doubtful = design.named(design.is_doubtful)
    if doubtful:
        message = (
            f"The prediction meets the allocation for {listing(doubtful)}, but its credible interval reaches below."
        )
        yield Notice("info", "may_fall_short", message)
    mission = f"the allocation's {amount(number(settings['mission_hours']), 'hour')}"
    is_attached = ~np.isnan(design.lower)
    own = design.named(is_attached & (design.allocation.hours != settings["mission_hours"]))
    if own:
        message = f"The allocation for {listing(own)} is for its own hours, but its prediction is taken over {mission}."
        yield Notice("warning", "hours_differ", message)
    yield Notice("info", "mission_taken", f"Attached predictions are taken over {mission}, whatever their own mission.")


def _shortfall(design: Design, at: int) -> str:
    predicted, allocated = apart(design.predicted[at], design.allocation.reliabilities[at], reliability, 4)
    return f"{design.names[at]} ({predicted} against {allocated})"


def notices(design: Design) -> Iterator[Notice]:
    inputs, allocation = design.inputs, design.allocation
    if design.is_short.any():
        short = listing(map(partial(_shortfall, design), np.flatnonzero(design.is_short).tolist()), 12)
        yield Notice("warning", "falls_short", f"The predicted reliability is below the allocation for {short}.")
    yield from _attachment_notices(design)
    if inputs.settings["rule"] == "linear" and inputs.settings["scheme"] != "agree" and len(design.names) > 1:
        target, product = apart(design.target, allocation.system(allocation.reliabilities), reliability, 4)
        yield Notice(
            "info",
            "over_allocated",
            f"The linear rule asks more than the target of {target} needs: its allocations multiply to {product}. "
            "That is so for any weights, and does not show that the design is good enough.",
        )
    preferences = allocation.preferences
    if preferences is None:
        return
    for group, matrix in preferences.matrices.items():
        circle = [preferences.items(group)[at] for at in precedence.circular_items(matrix)]
        if circle:
            place = f"Under {quoted(group)}" if group else "Among the criteria"
            message = f"{place}, the preferences between {listing(circle)} go round in a circle. Reverse one of them."
            yield Notice("warning", "circular_preferences", message)
    typed = {row["criterion"] or "the criteria" for row in inputs.tables["precedences"] if row["value"] is not None}
    if typed:
        yield Notice(
            "info", "ranks_unused", f"The typed matrix takes the place of the ranks for {listing(sorted(typed))}."
        )
    if not np.isnan(column(inputs, "weight")).all():
        yield Notice("warning", "weights_unused", "The typed weights are not used, because the criteria come first.")
