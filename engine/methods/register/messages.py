"""A ranking in words: the verdict, the headline figures and the notices."""

from collections.abc import Iterator
from itertools import islice

import numpy as np
import pandas as pd

from ...model.result import Headline, Notice
from ...shared.frequencies import frequency_headline
from ...shared.slips import doubtful_sums
from ...text.wording import count, listing, once_in
from . import plan_messages, scope_messages
from .calculation import MAIN_SHARE, Ranking
from .consequences import consequence_notices, missing_consequence
from .declarations import STANDING
from .limits import limit_notices
from .mechanisms import mechanism_notices, misled_tags
from .money_texts import share_text
from .sections import section_notices

_HEADLINES = 4
_TOO_THIN = "below_required"


def verdict(ranking: Ranking) -> str:
    """What cannot wait, what will not last until the turnaround, the plan, and what could not be judged."""
    today, coming = scope_messages.today_sentence(ranking), scope_messages.coming_sentence(ranking)
    if ranking.plan:
        advice = plan_messages.verdict(ranking, ranking.plan)
    else:
        # The largest risk is not the one to deal with first, where something else has a date.
        advice = "" if coming or (ranking.items["scope"] == "now").any() else _leader(ranking)
    answer = " ".join(filter(None, (today, coming, advice, scope_messages.unjudged_sentence(ranking, not today))))
    affected = misled_tags(ranking.attached)
    if affected:
        subject, tags = "plan" if ranking.plan else "ranking", listing(affected, 4)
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
    is_partial = ranking.measure == "risk" and items["risk"].isna().any()
    whole = "the known risk" if is_partial else f"the plant's {_measure(ranking)}"
    return (
        f"{lead} carries {share_text(ranking, share)} of {whole}, and a leak somewhere among the "
        f"{len(items):,} items is expected {leak}."
    )


def headlines(ranking: Ranking) -> list[Headline]:
    return list(islice(_figures(ranking), _HEADLINES))


def compared_figures(ranking: Ranking) -> list[Headline]:
    """Scenarios may differ only in their turnaround or their plan, whose figures do not all fit among the headlines."""
    shown = {each.label for each in headlines(ranking)}
    further = [*scope_messages.turnaround_headlines(ranking), *plan_messages.headlines(ranking)]
    return [each for each in further if each.label not in shown]


def _figures(ranking: Ranking) -> Iterator[Headline]:
    """In the order of the verdict, and then those that fill any places that are left."""
    tag, name, _ = _first(ranking)
    risk, items = ranking.total_risk, ranking.items
    is_due = ranking.column("due") <= ranking.dates.review
    if ranking.limits.are_set:
        yield scope_messages.intolerable_headline(ranking)
    elif is_due.any() and not is_due[0]:
        meaning = "Items with a wall that is too thin, or an inspection that is due, whatever their risk."
        yield scope_messages.counted("Due now", int(is_due.sum()), f"of {count(len(items), 'item')}", meaning)
    else:
        yield Headline("First to deal with", tag, tag, name, f"The item with the highest {_measure(ranking)}.")
    at_turnaround = scope_messages.turnaround_headlines(ranking)
    yield from islice(at_turnaround, 1)
    if risk is not None:
        note = f"{ranking.currency or 'expected cost'} per year"
        meaning = "Each frequency times its consequence, summed."
        yield Headline("Risk of the plant", risk, ranking.card_text(risk), note, meaning, "lower")
    yield from plan_messages.headlines(ranking)
    yield from at_turnaround
    yield frequency_headline("Leaks in the plant", ranking.total_frequency, "The sum of the corrected frequencies.")
    yield Headline(
        f"Carry {MAIN_SHARE:.0%} of {'leaks' if risk is None else 'the risk'}",
        ranking.main_items,
        count(ranking.main_items, "item"),
        f"of {len(ranking.items):,}",
        "The fewest items, from the top of the ranking, that carry this much.",
    )


def notices(ranking: Ranking) -> Iterator[Notice]:
    """The worst first: what cannot wait, then what is not judged, and then doubts about the figures."""
    items = ranking.items
    carried = list(ranking.attached.notices())
    yield from (each for each in carried if each.code == _TOO_THIN)
    yield from scope_messages.notices(ranking)
    if _lacks_consequence(ranking).any():
        yield missing_consequence(items[_lacks_consequence(ranking)], ranking.inputs)
    yield from limit_notices(items, ranking.limits)
    yield from mechanism_notices(ranking.attached, ranking.paths, ranking.dates.review)
    has_grey = items["grey_score"].notna() | items["grey_case"].notna()
    has_credit, mechanisms = items["correction_factor"] < 1 - 1e-9, ranking.mechanisms
    has_only_walls = ~items["tag"].astype(object).isin(mechanisms["tag"][mechanisms["probability"].notna()].tolist())
    for code, concerned, message in (
        (
            "double_counting",
            has_grey & ~np.isclose(items["management_factor"], 1),
            "Both a grey coefficient and a management factor apply to {}. The survey covers management too, so it may "
            "be counted twice.",
        ),
        (
            "credit_claimed",
            has_credit & ~has_only_walls,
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
    yield from consequence_notices(items)
    yield from section_notices(items, ranking.inputs)
    yield from doubtful_sums(ranking.inputs, "equipment", "consequence")
    yield from (each for each in carried if each.code != _TOO_THIN)
    yield from plan_messages.notices(ranking)
    yield from scope_messages.assumptions(ranking)
    # Most sound walls earn a credit, and a warning for each would bury those that matter.
    if sound := items["tag"][has_credit & has_only_walls].tolist():
        message = (
            f"Sound walls make {listing(sound)} less likely to leak than the generic figure. A damage factor covers "
            "thinning alone, so list any other way to leak beside it."
        )
        yield Notice("info", "credit_claimed", message)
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
    tag, name, share = (ranking.items[column].iloc[0] for column in ("tag", "name", "share"))
    return tag, "" if pd.isna(name) else name, share


def _lacks_consequence(ranking: Ranking) -> "pd.Series[bool]":
    """A register that only counts leaks lacks nothing."""
    items = ranking.items
    is_meant = ranking.measure == "risk" or ranking.limits.are_set or bool(items["fluid"].notna().any())
    return items["consequence"].isna() & is_meant


def _measure(ranking: Ranking) -> str:
    return "risk" if ranking.measure == "risk" else "leak frequency"
