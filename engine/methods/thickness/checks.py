"""Rules across the tables of a thickness case."""

from collections.abc import Iterator

from ...model.case import cell_text
from ...model.inputs import Inputs, Record
from ...model.problems import Problem
from ...text.wording import count, listing, quoted
from .declarations import MAX_LOCATIONS, THINNEST
from .records import is_ignored, location_keys


def problems(inputs: Inputs) -> Iterator[Problem]:
    for record in inputs.tables["readings"]:
        wall = record["thickness"]
        is_missing = record.is_sound if wall is None else wall < THINNEST
        if is_missing and not is_ignored(record):
            found = "This is blank" if wall is None else f"Found {quoted(cell_text(wall))}"
            no_reason = f" {quoted(record['ignore'])} is no reason." if record["ignore"] else ""
            yield record.problem(
                "thickness",
                f"{found}. Enter the wall that was measured, or give a reason "
                f"under Ignore if there was no reading.{no_reason}",
            )
    locations = len(inputs.once(location_keys))
    if locations > MAX_LOCATIONS:
        yield Problem(f"It has {locations:,} locations; the limit is {MAX_LOCATIONS:,}. Split the case.", "readings")
    yield from _missing_required(inputs)
    for record in inputs.tables["equipment"]:
        yield from _strength_problems(record)


def _missing_required(inputs: Inputs) -> Iterator[Problem]:
    def is_given(record: Record) -> bool:
        # A row with a cell that could not be parsed has its own problem already, and is not blamed twice.
        return record["required"] is not None or not record.is_sound

    tags = {record["tag"] for record in inputs.tables["equipment"] if is_given(record)}
    own = {(record["tag"], record["cml"]) for record in inputs.tables["locations"] if is_given(record)}
    lacking: dict[str, list[str]] = {}
    for tag, cml in inputs.once(location_keys):
        if tag not in tags and (tag, cml) not in own:
            lacking.setdefault(tag, []).append(cml)
    for tag, cmls in lacking.items():
        message = (
            f"There is no required wall for {count(len(cmls), 'location')} of this tag: {listing(map(quoted, cmls))}. "
            "Enter one for the tag under Equipment, or for each under Locations."
        )
        yield Problem(message, "equipment", tag, "required")


def _strength_problems(record: Record) -> Iterator[Problem]:
    for name in ("allowable", "yield_strength"):
        if record[name] and record["tensile_strength"] and record[name] > record["tensile_strength"]:
            yield record.problem(name, "It is above the tensile strength. Give all three strengths in one unit.")
