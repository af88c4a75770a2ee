"""What attached thickness cases ask for, whatever the ranking and the budget."""

from collections.abc import Iterator

from ...model.result import Notice
from ...shared.attached import Attached
from ...text.wording import listing


def overdue_walls(attached: Attached) -> Iterator[Notice]:
    for name, result in attached.results.items():
        if result.method != "thickness" or not result.values["overdue"]:
            continue
        as_of, equipment = result.values["as_of"], result.tables["equipment"]
        late = equipment[(equipment["due"] < as_of) & equipment["tag"].isin(attached.served[name])]
        if len(late):
            tags = listing((f"{tag} (since {due})" for tag, due in zip(late["tag"], late["due"], strict=True)), 4)
            message = f"Overdue for inspection as of {as_of}, whatever the ranking or the budget: {tags}."
            yield Notice("warning", "inspection_overdue", message)
