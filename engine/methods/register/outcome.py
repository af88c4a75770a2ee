"""A ranking in tables and words."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from ...inputs import Inputs
from ...method import Context
from ...result import Headline, Notice, Result
from ...wording import count, listing, number, once_in, percent, quoted
from ..drivers import Driver, drivers_output, drivers_table
from ..frames import output_frame
from ..frequencies import frequency_headline
from .attachments import evaluate_attached
from .declarations import OUTPUTS, PRESETS, STANDING
from .ranking import MAIN_SHARE, Ranking, rank

_DRIVING_ITEMS = 10

WHAT_IF_OUTPUTS = {
    "drivers": drivers_output(
        "Total for the plant (per year)",
        "The frequency of each leading item, each area and the items of each attached case is halved and doubled. The "
        "total is the risk, or the leak frequency where no consequence is given.",
    )
}


def compute(inputs: Inputs, context: Context) -> Result:
    ranking = rank(inputs, evaluate_attached(inputs, context))
    items, by_risk = ranking.items, ranking.measure == "risk"
    total_frequency, total_risk = items["corrected_frequency"].sum(), items["risk"].sum() if by_risk else None
    attached = ((name, int(_served(ranking, name).sum()), result.verdict) for name, result in ranking.attached.items())
    tables = {
        "equipment": items[list(OUTPUTS["equipment"].columns)],
        "mechanisms": ranking.mechanisms,
        "attached": output_frame(OUTPUTS["attached"], attached),
        "risk_matrix": ranking.matrix,
    }
    first, what = items.iloc[0], "risk" if by_risk else "leak frequency"
    name = "" if pd.isna(first["name"]) else first["name"]
    verdict = "No item has a leak frequency above 0, so there is nothing to rank."
    if total_frequency:
        item = f"{first['tag']} ({name})" if name else first["tag"]
        verdict = (
            f"Deal with {item} first: it carries {percent(first['share'])} of the plant's {what}, and a leak "
            f"somewhere among the {count(len(items), 'item')} is expected {once_in(total_frequency)}."
        )
    headlines = [
        Headline("First to deal with", first["tag"], first["tag"], name, f"The item with the highest {what}."),
        frequency_headline("Leaks in the plant", total_frequency, "The sum of the corrected frequencies."),
        Headline(
            f"Carry {MAIN_SHARE:.0%} of {'the risk' if by_risk else 'leaks'}",
            ranking.main_items,
            count(ranking.main_items, "item"),
            f"of {len(items):,}",
            "The fewest items, from the top of the ranking, that carry this much.",
        ),
    ]
    if total_risk is not None:
        note, meaning = (
            f"{ranking.currency or 'expected cost'} per year",
            "Each frequency times its consequence, summed.",
        )
        headlines.insert(1, Headline("Risk of the plant", total_risk, number(total_risk), note, meaning, "lower"))
    values = {"total_frequency": total_frequency, "total_risk": total_risk, "main_items": ranking.main_items}
    return Result("register", values, tables, tuple(_notices(ranking, inputs)), verdict, headlines, detail=ranking)


def what_if(inputs: Inputs, result: Result, context: Context) -> Result:
    ranking: Ranking = result.detail
    items, amounts = ranking.items, ranking.items[ranking.measure].fillna(0)
    areas = amounts.groupby(items["area"]).sum().nlargest(_DRIVING_ITEMS)
    parts = [
        *((f"Item {tag}", amount) for tag, amount in zip(items["tag"][:_DRIVING_ITEMS], amounts, strict=False)),
        *((f"Area {area}", amount) for area, amount in areas.items()),
        *((f"Items of {name}", amounts[_served(ranking, name)].sum()) for name in ranking.attached),
    ]
    total = amounts.sum()
    drivers = (Driver(name, "half", "double", total - amount / 2, total + amount) for name, amount in parts)
    return Result("register", {}, {"drivers": drivers_table(total, drivers)})


def _served(ranking: Ranking, name: str) -> "pd.Series[bool]":
    tags = ranking.mechanisms["tag"][ranking.mechanisms["case"] == name]
    return (ranking.items["grey_case"] == name) | ranking.items["tag"].isin(tags)


def _notices(ranking: Ranking, inputs: Inputs) -> Iterator[Notice]:
    items = ranking.items
    has_grey = items["grey_score"].notna() | items["grey_case"].notna()
    for code, concerned, message in (
        (
            "double_counting",
            has_grey & ~np.isclose(items["management_factor"], 1),
            "Both a grey coefficient and a management factor apply to {}. The survey covers management too, so it may "
            "be counted twice.",
        ),
        (
            "credit_claimed",
            items["correction_factor"] < 1 - 1e-9,
            "The mechanisms of {} add up to less than the generic frequency, which claims a credit. That holds only if "
            "every way to leak is listed.",
        ),
        (
            "coefficient_is_lower_bound",
            items["is_lower_bound"],
            "The grey score of {} is so high that its coefficient is only a lower bound.",
        ),
        (
            "missing_consequence",
            items["consequence"].isna() & (ranking.measure == "risk"),
            "No consequence is given for {}. They are ranked last and left out of the risk, however serious they are.",
        ),
    ):
        if concerned.any():
            yield Notice("warning", code, message.format(listing(items["tag"][concerned].tolist())))
    for name, result in ranking.attached.items():
        for notice in (notice for notice in result.notices if notice.level == "warning"):
            tags = listing(items["tag"][_served(ranking, name)].tolist(), 3)
            yield Notice(
                "warning", notice.code, f"In the attached case {quoted(name)}, used by {tags}: {notice.message}"
            )
    if unused := [quoted(name) for name in inputs.case.cases if name not in ranking.attached]:
        yield Notice("info", "unused_case", f"No item uses the attached {listing(unused)}.")
    quoted_figures = [row["generic_frequency"] for row in PRESETS["types"]]
    if starters := int((items["is_starter"] & items["generic_frequency"].isin(quoted_figures)).sum()):
        message = f"The starter generic frequency of its type is used for {count(starters, 'item')}."
        yield Notice("info", "starter_frequency", f"{message} {STANDING}")
    message = "Multiplying the JC and grey corrections together is this product's own step; neither paper takes it."
    yield Notice("info", "joined_corrections", message)
