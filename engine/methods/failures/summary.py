"""What is compared between two failure histories: the failures of each tag, and which groups wear out or worsen."""

import math
from collections.abc import Callable

from ...model.result import Result
from ...model.summary import Figure, Finding, Gist, MainTable, rows_of
from ...text.wording import MISSING
from .calculation import History
from .groups import AssetGroup, LifePattern
from .phrases import rough

_NAMES = {
    "Most failures": "worst_tag",
    "Failures": "failures",
    "Time between failures": "mtbf",
    "Availability": "availability",
    "Weibull shape": "shape",
    "B10 life": "b10",
}
_SILENT_ON_AGE = LifePattern.TOO_FEW, LifePattern.NO_FIT, LifePattern.NOT_ALIKE


def gist(result: Result[History]) -> Gist:
    history = result.detail
    tags, log, mtbf = history.tags, history.log, history.whole["mtbf"]

    def groups(is_chosen: Callable[[AssetGroup], bool]) -> tuple[str, ...]:
        return tuple(name for name, group in history.groups.items() if is_chosen(group))

    worn, silent = (
        groups(lambda group: group.pattern is LifePattern.WEAR_OUT),
        groups(lambda group: group.pattern in _SILENT_ON_AGE),
    )
    worse, untested = groups(lambda group: group.worsens), groups(lambda group: not (log and group.hours))
    findings = [
        Finding("worsening", "failing more and more often", worse, untested, tuple(history.groups)),
        Finding("wear_out", "wearing out", worn, silent, tuple(history.groups)),
    ]
    text = rough(mtbf) if math.isfinite(mtbf) else MISSING
    main = Figure("whole_mtbf", "Time between failures", mtbf, text, better="higher", unit="hours")
    if log is None:
        rows = rows_of(history.records.index, history.records["failures"])
        # The headlines are those of the group with the most failures, and another group's are other figures.
        names = {label: f"{name} of {history.leading.name}" for label, name in _NAMES.items()}
        return Gist(main, MainTable("group_failures", "Failures", rows, "lower", adds_up=True), findings, names)
    table = MainTable("failures", "Failures", rows_of(tags["tag"], tags["failures"]), "lower", adds_up=True)
    standing_out, idle = (tuple(tags["tag"][chosen]) for chosen in (tags["stands_out"], tags["hours"] <= 0))
    findings.append(Finding("stands_out", "failing far more than its group", standing_out, idle))
    settings, ends = history.inputs.settings, {"start": "Start of the log", "end": "End of the log"}
    basis = [Figure(name, label, settings[name], settings[name]) for name, label in ends.items() if settings[name]]
    return Gist(main, table, findings, _NAMES, basis=basis)
