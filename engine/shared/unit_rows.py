"""What the rows of a prediction and of a train have alike: like units, of which some may be spares."""

from collections.abc import Iterator
from typing import Any

from ..model.inputs import Record
from ..model.problems import Problem
from ..model.schema import Column
from . import headers

MAX_COUNT = 1_000
JEFFREYS_FAILURES = 0.5  # With no prior given, Jeffreys' prior adds half a failure and no hours.

NAME = Column(
    "name",
    "Name",
    required=True,
    aliases=("unit name", "component", "单元", "部件", "设备名称", "设备", *headers.TAG, "unit", *headers.NAME),
)
COUNT = Column(
    "count",
    "Installed",
    "integer",
    "Blank is 1.",
    default=1,
    at_least=1,
    at_most=MAX_COUNT,
    aliases=("quantity", "qty", "number installed", "number of units", "数量", "台数"),
)
REQUIRED = Column(
    "required",
    "Needed",
    "integer",
    "How many must work. Blank is all.",
    at_least=1,
    at_most=MAX_COUNT,
    aliases=("number needed", "number required", "所需数量"),
)
SPARING = (
    Column("standby", "Standby", "flag", "Yes if the spares wait, and do not age. Blank is no: they run."),
    Column(
        "start_probability",
        "Chance to start",
        "number",
        "That a standby spare starts when it is needed. Blank is 1.",
        default=1.0,
        at_least=0,
        at_most=1,
    ),
    Column(
        "common_cause",
        "Common cause",
        "number",
        "The share of failures that take the spares too, such as 10%. Blank is 0.",
        at_least=0,
        at_most=1,
    ),
)
ARRANGEMENT = tuple(column.name for column in (NAME, COUNT, REQUIRED, *SPARING))  # All but the row's evidence.
GROUP = Column(
    "group", "Its group", help="The history's group. Blank is its only one, or the one named as this row is."
)


def arrangement(record: Record) -> dict[str, Any]:
    """How many units a row has and needs, and how its spares behave, with the meaning of each blank filled in."""
    return {
        "count": record["count"],
        "required": record["required"] or record["count"],
        "standby": bool(record["standby"]),
        "start_probability": record["start_probability"],
        "common_cause": record["common_cause"] or 0.0,
    }


def arrangement_problems(record: Record) -> Iterator[Problem]:
    if (record["required"] or 0) > record["count"]:
        message = f"Found {record['required']}, but only {record['count']} are installed. Enter no more than that."
        yield record.problem("required", message)
    if record["group"] and not record["case"]:
        yield record.problem("group", "No failure history is attached to this row. Attach one, or clear the group.")
