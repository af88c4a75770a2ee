"""Rules across the cells of an allocation."""

from collections.abc import Iterator

from ...model.attachments import used_names
from ...model.case import cell_text
from ...model.inputs import Inputs, setting_problem
from ...model.problems import Problem
from .declarations import SCHEME, SCHEME_COLUMNS, SLOTS
from .preferences import read_preferences


def problems(inputs: Inputs) -> Iterator[Problem]:
    yield from scheme_problems(inputs, inputs.settings["scheme"] or "equal")
    if used_names(SLOTS, inputs) and not cell_text(inputs.case.settings.get("mission_hours")):
        yield setting_problem("mission_hours", "This is blank. Enter the hours over which to take the predictions.")


def scheme_problems(inputs: Inputs, scheme: str) -> Iterator[Problem]:
    """What the case lacks for a scheme."""
    if scheme == "ifahp" and inputs.tables["criteria"]:
        if all(record["name"] for table in ("criteria", "subsystems") for record in inputs.tables[table]):
            yield from inputs.once(read_preferences)[1]
        return
    remedy = "or list criteria and rank the subsystems under them" if scheme == "ifahp" else "or choose another scheme"
    for needed in SCHEME_COLUMNS[scheme]:
        for record in inputs.tables["subsystems"]:
            if record[needed.name] is None and record.is_sound:
                message = f"The scheme “{SCHEME.choices[scheme]}” needs this. Enter {needed.allowed}, {remedy}."
                yield record.problem(needed.name, message)
