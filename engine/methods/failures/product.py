"""What other cases take from a failure history: the failures, hours and repair time of each group."""

from ...shared.products import FailureRecord, FailureRecords
from .calculation import History
from .groups import AssetGroup
from .log_notices import groups_warned_of

# These warnings are about ages, costs or single groups. A row that follows a group has that group's own doubts.
_BESIDE_THE_POINT = frozenset(
    {
        *("trend", "late_failures", "tags_differ", "wear_out", "early_failures", "age_unproven", "no_life_fit"),
        *("few_lives", "zero_lives", "b10_beyond_lives", "fit_outlived"),
        *("replacement_unproven", "cost_missing", "money_doubtful"),
    }
)


def product(history: History) -> FailureRecords:
    groups = {name: _record(history, group) for name, group in history.groups.items()}
    warned = groups_warned_of(history.inputs, history.log) if history.log else {}
    return FailureRecords(groups=groups, groups_warned_of=warned, beside_the_point=_BESIDE_THE_POINT)


def log_basis(history: History) -> str:
    """The dates of the log and what it lacks, as the end of a sentence that names a record."""
    if not history.log:
        return ""
    settings = history.inputs.settings
    lack = "" if history.inputs.tables["assets"] else ", without the tags that never failed"
    return f", {settings['start']} to {settings['end']}{lack}"


def _record(history: History, group: AssetGroup) -> FailureRecord:
    basis = log_basis(history)
    if group.spread.is_significant:
        basis += "; its tags differ, so any one may lie well outside the interval"
    mttr = float(history.records["mttr"][group.name])
    known_mttr = mttr if mttr > 0 else None
    return FailureRecord(group.failures, group.hours, known_mttr, group.rises_with_age, group.worsens, basis)
