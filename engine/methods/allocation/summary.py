"""What is compared between two allocations: each subsystem's margin, or its allocation where none is predicted."""

from ...model.result import Result
from ...model.summary import Figure, Finding, Gist, MainTable, rows_of
from ...text.wording import hours_text, reliability
from .calculation import Design

_NAMES = {
    "Target reliability": "target",
    "Predicted reliability": "predicted_reliability",
    "Allocations together": "reliability",
    "Strictest allocation": "strictest",
    "Loosest allocation": "loosest",
    "Fall short": "short",
}
_WHOLE = ("the whole system",)


def gist(result: Result[Design]) -> Gist:
    design = result.detail
    allocated, is_whole = design.allocation.reliabilities, design.is_predicted.all()
    if design.is_predicted.any():
        table = MainTable(
            "margin", "Predicted minus allocated reliability", rows_of(design.names, design.margins), "higher"
        )
    else:
        table = MainTable("allocated", "Allocated reliability", rows_of(design.names, allocated), style="reliability")
    label, value = ("Predicted reliability", design.at_best) if is_whole else ("Strictest allocation", allocated.max())
    short, unpredicted = (tuple(design.named(chosen)) for chosen in (design.is_short, ~design.is_predicted))
    hours = design.inputs.settings["mission_hours"]
    test = f"{design.target} for {hours}"
    return Gist(
        Figure(_NAMES[label], label, value, reliability(value), better="higher" if is_whole else None),
        table,
        (
            Finding(
                "below_target",
                "short of its target",
                _WHOLE * design.misses_target,
                _WHOLE * bool(unpredicted),
                _WHOLE,
                test,
            ),
            Finding("falls_short", "short of its allocation", short, unpredicted, test=test),
        ),
        _NAMES,
        basis=[Figure("mission_hours", "Mission time", hours, hours_text(hours))] if hours else [],
    )
