"""Finds the attached cases, at any depth, that may not be what the user takes them for."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from engine import Case
from engine.methods import get_method
from engine.model.made_on import as_sent
from engine.model.scenarios import have_same_inputs
from engine.text.wording import quoted

from .workspace import Workspace


@dataclass(frozen=True)
class JoinDoubt:
    holder: Workspace  # It is the page's case, or one that this uses.
    name: str  # of the attached case in that holder
    text: str  # one sentence, which a reader of the link can follow too


def join_doubts(space: Workspace, within: str = "") -> Iterator[JoinDoubt]:
    followed = space.followed()
    for name, held in space.case.cases.items():
        subject = f"{quoted(name)}{within}"
        if name in followed:
            source = followed[name]
            if scenario := _tried_scenario(source.case):
                baseline = quoted(source.case.baseline)
                text = (
                    f"These figures use {subject} in its scenario {quoted(scenario)}, and not its baseline {baseline}."
                )
                yield JoinDoubt(space, name, text)
            yield from join_doubts(source, f" (in {quoted(name)})")
        elif name in space.now.joins:
            yield JoinDoubt(space, name, f"These figures use a copy of {subject}, {_why_a_copy(space, name, held)}.")


def case_as_sent(space: Workspace) -> Case:
    """The case for a reader's link or a report: with its day, and with the doubts that the page shows."""
    cautions = tuple(doubt.text for doubt in join_doubts(space))
    case = as_sent(space.case, get_method)
    return replace(case, cautions=cautions) if cautions else case


def _tried_scenario(case: Case) -> str:
    """The scenario that the case is showing, unless that is its baseline."""
    shown = [name for name, scenario in case.scenarios.items() if have_same_inputs(scenario, case)]
    return shown[0] if shown and case.baseline not in shown else ""


def _why_a_copy(space: Workspace, name: str, held: Case) -> str:
    source = space.source(name)
    if source and have_same_inputs(held, source.case):
        return "which will not follow later changes"
    if source:
        return "which differs from that case as it is now"
    if not space.now.joins[name].id:
        return "which an earlier plantrisk made, and which may be out of date"
    return "because that case was deleted" if held.tables else "which is empty, because that case cannot be opened"
