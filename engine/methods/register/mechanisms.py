"""The leak frequency of each mechanism, typed or from an attached case, and what those cases have to say of it."""

from collections.abc import Iterator, Mapping, Sequence

import pandas as pd

from ...model.inputs import Record
from ...model.result import Notice
from ...shared.attached import Attached
from ...shared.frames import output_frame
from ...shared.products import LeakFrequencies, Mechanism
from ...text.wording import listing, quoted
from .declarations import OUTPUTS


def mechanism_table(records: Sequence[Record], attached: Attached, generic: Mapping[str, float]) -> pd.DataFrame:
    """`generic` holds the generic frequency of each tag, per year."""
    leaks = attached.products(LeakFrequencies)
    rows = []
    for record in records:
        tag, name = record["tag"], record["case"]
        if name:
            mechanism = leaks[name].of(tag, generic[tag])
        else:
            years = record["years"] or 1.0
            mechanism = Mechanism(record["probability"], years, record["probability"] / years, None)
        rows.append((tag, record["name"], name, *mechanism))
    return output_frame(OUTPUTS["mechanisms"], rows)


def misled_tags(attached: Attached) -> list[str]:
    """The tags whose frequency rests on a formula that is in doubt."""
    doubted = (name for name, leaks in attached.products(LeakFrequencies).items() if leaks.may_mislead)
    return list(dict.fromkeys(tag for name in doubted for tag in attached.served[name]))


def mechanism_notices(attached: Attached) -> Iterator[Notice]:
    for name, leaks in attached.products(LeakFrequencies).items():
        tags = attached.served[name]
        served = set(tags)
        late = [f"{tag} (since {due})" for tag, due in leaks.overdue.items() if tag in served]
        if late:
            message = (
                f"Overdue for inspection as of {leaks.as_of}, whatever the ranking or the budget: {listing(late, 4)}."
            )
            yield Notice("warning", "inspection_overdue", message)
        if leaks.may_be_no_leak:
            message = (
                f"The attached case {quoted(name)} seems to fail at the required wall. That is no leak, so the "
                f"frequency of {listing(tags, 3)} may be far too high. Write a burst formula in it, or attach wall "
                "readings instead."
            )
            yield Notice("warning", "limit_taken_as_leak", message)
        without_credit = sorted(served.intersection(leaks.without_credit))
        if without_credit:
            message = (
                f"The damage factor of {listing(without_credit)} is taken as 1. A tag earns no credit while one of "
                "its walls was last read as too thin, or has no corrosion rate."
            )
            yield Notice("info", "credit_withheld", message)
