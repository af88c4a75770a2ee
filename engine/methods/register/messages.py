"""A ranking in words: the verdict, the headline figures and the notices."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from ...model.result import Headline, Notice
from ...shared.frequencies import frequency_headline
from ...shared.slips import doubtful_sums
from ...text.wording import count, listing, number, once_in, percent
from . import plan_messages
from .calculation import MAIN_SHARE, Ranking
from .consequences import consequence_notices, missing_consequence
from .declarations import STANDING
from .mechanisms import mechanism_notices, misled_tags
from .sections import section_notices

_TOO_THIN = "below_required"


def verdict(ranking: Ranking) -> str:
    if ranking.plan:
        subject, answer = "plan", plan_messages.verdict(ranking, ranking.plan)
    else:
        subject, answer = "ranking", _leader(ranking)
    affected = misled_tags(ranking.attached)
    if affected:
        tags = listing(affected, 4)
        return f"Do not rely on this {subject} until the formula behind {tags} is mended. As it stands: {answer}"
    return answer


def _leader(ranking: Ranking) -> str:
    if not ranking.total_frequency:
        return "No item has a leak frequency above 0, so there is nothing to rank."
    items = ranking.items
    tag, name, share = _first(ranking)
    item = f"{tag} ({name})" if name else tag
    leak = once_in(ranking.total_frequency)
    if len(items) == 1:
        return f"{item} is the only item, and is expected to leak {leak}."
    tied = items["tag"][np.isclose(items["share"], share, rtol=1e-9, atol=0)].tolist()
    lead = f"Deal with {item} first: it" if len(tied) == 1 else f"{listing(tied, 4)} come first together: each"
    whole = "the known risk" if _lacks_consequence(ranking).any() else f"the plant's {_measure(ranking)}"
    return (
        f"{lead} carries {percent(share)} of {whole}, and a leak somewhere among the {len(items):,} items is expected "
        f"{leak}."
    )


def headlines(ranking: Ranking) -> Iterator[Headline]:
    tag, name, _ = _first(ranking)
    risk = ranking.total_risk
    yield Headline("First to deal with", tag, tag, name, f"The item with the highest {_measure(ranking)}.")
    if risk is not None:
        note = f"{ranking.currency or 'expected cost'} per year"
        meaning = "Each frequency times its consequence, summed."
        yield Headline("Risk of the plant", risk, number(risk), note, meaning, "lower")
    if ranking.plan:
        yield from plan_messages.headlines(ranking, ranking.plan)
        return
    yield frequency_headline("Leaks in the plant", ranking.total_frequency, "The sum of the corrected frequencies.")
    yield Headline(
        f"Carry {MAIN_SHARE:.0%} of {'leaks' if risk is None else 'the risk'}",
        ranking.main_items,
        count(ranking.main_items, "item"),
        f"of {len(ranking.items):,}",
        "The fewest items, from the top of the ranking, that carry this much.",
    )


def notices(ranking: Ranking) -> Iterator[Notice]:
    items = ranking.items
    carried = list(ranking.attached.notices())
    yield from (each for each in carried if each.code == _TOO_THIN)  # first, since that cannot wait
    yield from mechanism_notices(ranking.attached)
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
            "The listed mechanisms make {} less likely to leak than the generic figure. That holds only if every way "
            "to leak is listed.",
        ),
        (
            "coefficient_is_lower_bound",
            items["is_lower_bound"],
            "The grey score of {} is so high that its coefficient is only a lower bound.",
        ),
    ):
        if concerned.any():
            yield Notice("warning", code, message.format(listing(items["tag"][concerned].tolist())))
    if _lacks_consequence(ranking).any():
        yield missing_consequence(items[_lacks_consequence(ranking)], ranking.inputs)
    yield from consequence_notices(items)
    yield from section_notices(items, ranking.inputs)
    yield from doubtful_sums(ranking.inputs, "equipment", "consequence")
    yield from (each for each in carried if each.code != _TOO_THIN)
    yield from plan_messages.notices(ranking)
    starters = int(items["is_starter"].sum())
    if starters:
        message = f"The starter generic frequency of its type is used for {count(starters, 'item')}."
        yield Notice("info", "starter_frequency", f"{message} {STANDING}")
    if (has_grey & (items["correction_factor"] != 1)).any():
        message = (
            "Multiplying a mechanism factor by a survey's grey coefficient is this product's own step; neither of its "
            "source papers takes it."
        )
        yield Notice("info", "joined_corrections", message)


def _first(ranking: Ranking) -> tuple[str, str, float]:
    """The tag, name and share of the item at the top."""
    first = ranking.items.iloc[0]
    return first["tag"], "" if pd.isna(first["name"]) else first["name"], first["share"]


def _lacks_consequence(ranking: Ranking) -> "pd.Series[bool]":
    return ranking.items["consequence"].isna() & (ranking.measure == "risk")


def _measure(ranking: Ranking) -> str:
    return "risk" if ranking.measure == "risk" else "leak frequency"
