"""What the register takes from attached thickness cases: damage factors, and inspections that are overdue."""

from collections.abc import Hashable, Iterator

from ...model.result import Notice, Result
from ...shared.attached import Attached
from ...text.wording import listing


def damage_factors(walls: Result) -> dict[Hashable, float]:
    """The factor that the register takes for each tag of a thickness case. NaN where the case gives none."""
    factors = walls.tables["equipment"].set_index("tag")["damage_factor"].to_dict()
    return factors | dict.fromkeys(_denied_credit(walls), 1.0)


def _denied_credit(walls: Result) -> set[str]:
    """The tags whose factor is below 1 although a wall is too thin, or has no rate and so gives only a lower bound."""
    locations, equipment = walls.tables["locations"], walls.tables["equipment"]
    is_unproven = locations["rate"].isna() | (locations["thickness"] <= locations["required"])
    return set(locations["tag"][is_unproven]) & set(equipment["tag"][equipment["damage_factor"] < 1])


def withheld_credits(attached: Attached) -> Iterator[Notice]:
    for name, result in attached.results.items():
        if result.method != "thickness":
            continue
        tags = sorted(_denied_credit(result).intersection(attached.served[name]))
        if tags:
            message = (
                f"The damage factor of {listing(tags)} is taken as 1. A tag earns no credit while one of its walls is "
                "too thin or has no corrosion rate."
            )
            yield Notice("info", "credit_withheld", message)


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
