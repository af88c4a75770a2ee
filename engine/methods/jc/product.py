"""What a register takes from a JC case: its frequency now and later, without the case's own factors."""

import math

from ...shared import wall_limit
from ...shared.products import LeakFrequencies, Mechanism
from .calculation import Analysis
from .later import remembered_path

_NO_LEAK = (
    "Its failure is passing a limit, such as the required wall, which is no leak. Attach the wall thickness case in "
    "its place, for its damage factor. Or write a burst formula in it, and say under Correction that a margin below 0 "
    "means a leak."
)


def product(analysis: Analysis) -> LeakFrequencies:
    if not analysis.is_leak:
        return LeakFrequencies(refusal=_NO_LEAK)
    if math.isnan(analysis.yearly_probability):
        return LeakFrequencies(refusal="It gives no probability. Open it and switch the simulation on.")
    mechanism = Mechanism(analysis.cautious_pf, analysis.years, analysis.yearly_probability, None)
    return LeakFrequencies(
        for_any_tag=mechanism,
        path_from=remembered_path(analysis, mechanism),
        may_mislead=bool(analysis.doubts),
        may_be_no_leak=wall_limit.may_be_wall_limit(analysis.inputs.case),
    )
