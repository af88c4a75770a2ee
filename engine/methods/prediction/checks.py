"""Rules across the cells of a prediction."""

from collections.abc import Iterator

from ...model.inputs import Inputs, Record
from ...model.problems import Problem
from ...shared.unit_rows import arrangement_problems
from ...text.wording import number
from .declarations import FUZZY
from .evidence import UnitEvidence

_LEAST_EVIDENCE = 1e-6  # A row needs at least this many hours, run or prior.


def problems(inputs: Inputs) -> Iterator[Problem]:
    for record in inputs.tables["units"]:
        if not record.is_sound:
            continue
        faults = list(arrangement_problems(record))
        faults += (record.problem(*fault) for fault in (*_row_faults(record), *_range_faults(record)))
        yield from faults
        # The evidence of a row that follows a failure history is checked once that has been evaluated.
        if not faults and not record["case"] and inputs.settings["mission_hours"]:
            yield from evidence_problems(record, inputs.settings["mission_hours"])


def evidence_problems(record: Record, mission_hours: float) -> Iterator[Problem]:
    for column, message in _evidence_faults(UnitEvidence(record, mission_hours)):
        yield record.problem(column, message)


def _row_faults(record: Record) -> Iterator[tuple[str, str]]:
    if record["failures"] and not record["hours"]:
        yield "hours", "There are failures but no hours. Enter the hours in which they occurred."
    if record["prior_hours"] is not None and record["prior_reliability"] is not None:
        yield "prior_reliability", "Prior hours are given too. Keep one of the two."
    elif _lacks_strength(record):
        yield "prior_failures", "The prior needs a strength. Enter how many failures it rests on; 1 is a weak prior."


def _lacks_strength(record: Record) -> bool:
    """Whether a prior does not say how many failures it rests on. With prior hours that may be 0."""
    if record["prior_reliability"]:
        return not record["prior_failures"]
    return record["prior_hours"] is not None and record["prior_failures"] is None


def _range_faults(record: Record) -> Iterator[tuple[str, str]]:
    for column in FUZZY:
        low, middle, high = (record[column.name + suffix] for suffix in ("_low", "", "_high"))
        if middle is None and (low is not None or high is not None):
            yield column.name, "It has a range but no likeliest value. Enter one."
        elif low is not None and low > middle:
            yield f"{column.name}_low", f"Found {number(low)}. Enter at most the likeliest value, {number(middle)}."
        elif high is not None and high < middle:
            yield f"{column.name}_high", f"Found {number(high)}. Enter at least the likeliest value, {number(middle)}."


def _evidence_faults(unit: UnitEvidence) -> Iterator[tuple[str, str]]:
    if unit.posterior().exposure < _LEAST_EVIDENCE:
        yield "hours", "There is no evidence to go on. Enter the hours run, or a prior with hours or a reliability."
    elif unit.posterior(0).exposure < _LEAST_EVIDENCE:
        yield "hours_low", "At the low end there are no hours at all. Enter a number above 0."
    elif unit.posterior().shape < 0.01:
        yield "prior_failures", "With no failure seen, enter at least 0.01 here, or leave the whole prior blank."
