"""What a register takes from a JC case: its frequency now, without the case's own factors."""

from ...shared import wall_limit
from ...shared.products import LeakFrequencies, Mechanism
from .calculation import Analysis

_NO_LEAK = (
    "Its failure is passing a limit, such as the required wall, which is no leak. Attach the wall thickness case in "
    "its place, for its damage factor. Or write a burst formula in it, and say under Correction that a margin below 0 "
    "means a leak."
)


def product(analysis: Analysis) -> LeakFrequencies:
    if not analysis.is_leak:
        return LeakFrequencies(refusal=_NO_LEAK)
    if analysis.yearly_probability is None:
        return LeakFrequencies(refusal="It gives no probability. Open it and switch the simulation on.")
    probability = analysis.pf or analysis.pf_form or 0.0
    return LeakFrequencies(
        for_any_tag=Mechanism(probability, analysis.years, analysis.yearly_probability, None),
        may_mislead=bool(analysis.doubts),
        may_be_no_leak=wall_limit.may_be_wall_limit(analysis.inputs.case),
    )
