"""Makes a row of a prediction from a failure history.

A group's row names the history and follows it. A tag's row holds the figures as they are now, with a prior from its
group, where they came from, and what speaks against them.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ...model.attachments import with_attached
from ...model.case import Case, Cell, Row, cell_text
from ...model.problems import InputError
from ...model.scenarios import unused_name
from ...shared.sent_figures import source_with_figures
from ...shared.unit_rows import ARRANGEMENT, JEFFREYS_FAILURES
from ...text.wording import count, hours_text, number, quoted, shorten
from .calculation import History
from .groups import TREND, AssetGroup
from .product import log_basis

_MISSION_HOURS = 720


@dataclass(frozen=True)
class Sent:
    """A record that is ready to become a row of a prediction, with a `summary` to show before it is sent."""

    name: str
    cells: Row
    summary: str
    attached: Mapping[str, Case] = field(default_factory=dict)  # the history that the row follows, by its name


def _sent(name: str, cells: Row, summary: str) -> Sent:
    return Sent(name, {**cells, "source": source_with_figures(str(cells["source"]), cells)}, summary)


def group_record(history: History, title: str, name: str) -> Sent:
    """A row that follows the group `name`. The history is attached under the name `title`."""
    group = history.groups[name]
    _refuse_no_hours(f"group {name}", group.hours)
    summary = f"{count(group.failures, 'failure')} in {hours_text(group.hours)}."
    if group.spread.is_significant:
        summary += " Its tags differ, so this is their average. For one tag, send that tag."
    return Sent(name, {"case": title, "group": name}, summary, {title: history.inputs.case})


def tag_record(history: History, title: str, name: str) -> Sent:
    """The record of the tag `name`, with a prior from its group where the group can give one."""
    tag = history.tags[history.tags["tag"] == name].iloc[0]
    group = history.groups[tag["group"]]
    failures, hours = int(tag["failures"]), float(tag["hours"])
    cells = _record(history, title, group, f"tag {name} of the group {group.name}", failures, hours)
    if tag["laplace"] > TREND:
        cells["worsens"] = "yes"
    summary = f"{count(failures, 'failure')} in {hours_text(hours)}"
    if group.spread.prior:
        prior, basis = group.spread.prior, "the spread of its group's tags, its own among them"
        cells["prior_includes_record"] = "yes"
    elif group.spread.is_tested and not group.spread.is_significant and not tag["stands_out"]:
        prior = group.failures - failures + JEFFREYS_FAILURES, group.hours - hours
        basis = "the rest of its group, whose tags do not differ beyond chance"
    else:
        cells["fleet"] = f"{_fleet(title, group)} / {name}"
        return _sent(name, cells, f"{summary}, with no prior: its group is too small, or too unlike it, to give one.")
    cells |= {"prior_failures": _rounded(prior[0]), "prior_hours": _rounded(prior[1]), "fleet": _fleet(title, group)}
    cells["source"] = f"{cells['source']}; the prior is from {basis}"
    return _sent(name, cells, f"{summary}. Its prior, {number(prior[0])} in {hours_text(prior[1])}, is from {basis}.")


def new_prediction(sent: Sent) -> Case:
    units = [{"name": sent.name, "count": 1, **sent.cells}]
    title = f"Prediction for {shorten(sent.name)}"
    return Case(
        "prediction", title, settings={"mission_hours": _MISSION_HOURS}, tables={"units": units}, cases=sent.attached
    )


def with_new_row(prediction: Case, sent: Sent) -> Case:
    rows = prediction.rows("units")
    name = unused_name(sent.name, dict.fromkeys(cell_text(row.get("name")) for row in rows))
    return _with_history(prediction, sent).with_table("units", [*rows, {"name": name, "count": 1, **sent.cells}])


def with_row_updated(prediction: Case, sent: Sent, name: str) -> Case:
    def updated(row: Row) -> Row:
        """The row keeps its arrangement, such as how many are installed, and none of its earlier evidence."""
        return {key: row[key] for key in ARRANGEMENT if key in row} | dict(sent.cells)

    rows = prediction.rows("units")
    return _with_history(prediction, sent).with_table(
        "units", (updated(row) if cell_text(row.get("name")) == name else row for row in rows)
    )


def _with_history(prediction: Case, sent: Sent) -> Case:
    for name, history in sent.attached.items():
        prediction = with_attached(prediction, name, history)
    return prediction


def _refuse_no_hours(part: str, hours: float) -> None:
    if not hours:
        raise InputError(f"The {part} has no running hours, so it gives no rate. Choose another.")


def _record(history: History, title: str, group: AssetGroup, part: str, failures: int, hours: float) -> dict[str, Cell]:
    _refuse_no_hours(part, hours)
    source = f"the failure history {quoted(title)}, {part}{log_basis(history)}"
    doubts = {"wears_out": group.rises_with_age, "worsens": group.worsens}
    cells: dict[str, Cell] = {"failures": failures, "hours": _rounded(hours), "source": source}
    return cells | {doubt: "yes" for doubt, holds in doubts.items() if holds}


def _fleet(title: str, group: AssetGroup) -> str:
    return f"{group.name} in {quoted(title)}"


def _rounded(value: float) -> float:
    """The value to seven digits, which are few enough to read in a cell."""
    return float(f"{value:.7g}")
