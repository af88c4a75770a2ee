"""Rules across the cells of a fuzzy evaluation."""

from collections.abc import Iterator

from ...model.inputs import Inputs
from ...model.problems import Problem
from ...shared.survey.checks import survey_problems


def problems(inputs: Inputs) -> Iterator[Problem]:
    yield from survey_problems(inputs)
    floors = set()
    for record in (record for record in inputs.tables["bands"] if record.is_sound):
        if record["above"] in floors:
            yield record.problem("above", "Another level starts at the same score. Give each its own.")
        floors.add(record["above"])
