"""What a prediction takes for granted about its spares, and what the origin of its figures says against it."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from ...maths.survival import UnitGroup
from ...model.inputs import Record
from ...model.result import Notice
from ...shared.sent_figures import figures_text, split_source
from ...text.wording import listing, shorten
from .calculation import Prediction

_SOURCES_SHOWN = 8
_ROUNDING = 1e-9


def about_origins(records: Sequence[Record]) -> Iterator[Notice]:
    def marked(column: str) -> str:
        """The names of the rows that have yes in this column."""
        return listing((row["name"] for row in records if row[column]), 4)

    names = marked("wears_out")
    if names:
        message = f"The record behind {names} shows wear-out, but rates are constant here: old units will do worse."
        yield Notice("warning", "wear_out", message)
    names = marked("worsens")
    if names:
        message = f"The record behind {names} is worsening, but rates are constant here: the result is too hopeful."
        yield Notice("warning", "trend", message)
    names = listing((row["name"] for row in records if row["prior_includes_record"] and row["prior_hours"]), 4)
    if names:
        message = (
            f"The record of {names} is counted twice: as itself, and as part of the fleet to which its prior was "
            "fitted. The interval is somewhat too narrow, most of all for a small fleet."
        )
        yield Notice("warning", "counted_twice", message)
    # A `fleet` names the record that a row draws on. "Pumps / P-1" is one tag's part of the record "Pumps".
    fleets = {row["name"]: row["fleet"] for row in records if row["fleet"]}
    for fleet in dict.fromkeys(fleets.values()):
        sharing = [name for name, own in fleets.items() if own == fleet or own.startswith(f"{fleet} / ")]
        if len(sharing) > 1:
            message = (
                f"{listing(sharing, 4)} draw on one record, that of {shorten(fleet, 120)}, so it is counted twice. "
                "They are taken as separate evidence, which makes the interval too narrow."
            )
            yield Notice("warning", "counted_twice", message)
    yield from _about_sources([row for row in records if row["source"]])


def _about_sources(records: Sequence[Record]) -> Iterator[Notice]:
    """Names each row's source, unless its figures have been edited since they were sent from there."""
    edited, statements = [], []
    for row in records:
        source, sent_figures = split_source(row["source"])
        source = shorten(source, 300).rstrip(".")
        if row["case"]:
            statements.append(f"{row['name']} follows {source}.")
        elif not sent_figures:
            statements.append(f"The source given for {row['name']} is {source}.")
        elif sent_figures == figures_text(row):
            statements.append(f"{row['name']} is from {source}.")
        else:
            edited.append(row["name"])
    if edited:
        message = (
            f"The figures of {listing(edited, 4)} have been edited, so they are no longer those that were sent. Send "
            "them again, or say under Source where the new ones come from."
        )
        yield Notice("info", "source_edited", message)
    for statement in statements[:_SOURCES_SHOWN]:
        yield Notice("info", "source", statement)


def about_spares(prediction: Prediction) -> Iterator[Notice]:
    def where(holds: Callable[[UnitGroup], object]) -> str:
        """The names of the rows of which something holds."""
        return listing(
            (unit.name for unit, row in zip(prediction.units, prediction.groups, strict=True) if holds(row)), 4
        )

    def is_helped(row: UnitGroup) -> bool:
        """Whether the row is more reliable with its common cause than it would be without."""
        return row.hazard(prediction.hours) < replace(row, common_cause=0).hazard(prediction.hours) * (1 - _ROUNDING)

    names = where(lambda row: not row.has_spares and (row.standby or row.common_cause or row.start_probability < 1))
    if names:
        message = (
            f"All units of {names} are needed, so standby, the chance to start and common cause do nothing there. For "
            "a spare, enter fewer under Needed than under Installed."
        )
        yield Notice("warning", "sparing_unused", message)
    names = where(lambda row: row.has_spares and not row.standby and row.start_probability < 1)
    if names:
        message = f"The spares of {names} run, so their chance to start is not used. If they wait, set Standby to yes."
        yield Notice("warning", "sparing_unused", message)
    names = where(lambda row: row.common_cause and is_helped(row))
    if names:
        message = (
            f"Common cause raises the reliability of {names}: it counts a loss of several units as one event, "
            "which over so long a mission outweighs its harm. The figure without it is the safer one."
        )
        yield Notice("warning", "common_cause_helps", message)
    names = where(lambda row: row.has_spares and not row.common_cause)
    if names:
        message = (
            f"No common cause is given for {names}, which flatters spares that share a supply, a design or a crew."
        )
        yield Notice("info", "ideal_spares", message)
    names = where(lambda row: row.has_spares)
    if names:
        yield Notice("info", "not_repaired", f"A failed unit of {names} is not repaired during the mission.")
