"""Limits and dates in words: what cannot wait, what will not last until the turnaround, and what is not judged."""

from collections.abc import Iterable, Iterator

import numpy as np

from ...model.result import Headline, Notice
from ...shared.days import YEAR, to_date, to_dates, to_day
from ...text.wording import count, listing, shorten
from .calculation import Ranking
from .declarations import CYCLE_YEARS

_NAMED = 4  # the most tags that one clause names
_TAG_CHARACTERS = 30


def named(tags: Iterable[str], one: str = "", several: str = "") -> str:
    """A few of the tags, and then the form of a verb that agrees with them."""
    names = list(tags)
    shown = [shorten(tag, _TAG_CHARACTERS) for tag in names[:_NAMED]] + names[_NAMED:]
    return f"{listing(shown, _NAMED)} {one if len(names) == 1 else several}".rstrip()


def today_sentence(ranking: Ranking) -> str:
    """Thin walls, intolerable items and inspections that are due. It is blank where none of them can be spoken of."""
    is_thin, is_intolerable, is_judged = map(ranking.column, ("is_thin", "is_intolerable", "is_judged"))
    due, review = ranking.column("due"), ranking.dates.review
    is_due = (due <= review) & ~is_thin & ~is_intolerable
    news = []
    if thin := ranking.tags(is_thin):
        news.append(named(thin, "has a wall that is too thin", "have walls that are too thin"))
    if left_out := ranking.tags(ranking.column("has_thin_left_out") & ~is_thin):
        news.append(named(left_out, "has", "have") + " a thin reading that is left out")
    if intolerable := ranking.tags(is_intolerable):
        news.append(named(intolerable, "is", "are") + " intolerable")
    if others := ranking.tags(is_due, "due"):
        news.append(
            named(others, "is", "are") + f" {'overdue' if (due[is_due] < review).all() else 'due'} for inspection"
        )
    if not intolerable and is_judged.any():
        news.append("no item is intolerable" if is_judged.all() else "no item that is judged is intolerable")
    if not left_out and ranking.column("has_later_reading").any():
        news.append("later readings are left out")
    return f"As of {to_date(review)}, {'; '.join(news)}." if news else ""


def coming_sentence(ranking: Ranking) -> str:
    """What happens before the turnaround, or with none, the next item to pass its limit."""
    dates, due = ranking.dates, ranking.column("due")
    passes = ranking.passes_limit(dates.review, dates.turnaround if dates.has_turnaround else dates.last)
    passing = ranking.tags(passes, "intolerable_from")
    if not dates.has_turnaround:
        if not passing:
            return ""
        first = to_date(ranking.column("intolerable_from")[passes].min())
        return f"{named(passing[:1])} becomes intolerable next, on {first}."
    news = []
    if passing:
        # The turnaround may be years away, and the first of them weeks.
        day = ranking.column("intolerable_from")[passes].min()
        first = f"{', the first' * (len(passing) > 1)} on {to_date(day)}" if day < dates.turnaround else ""
        news.append(f"{named(passing, 'becomes', 'become')} intolerable{first}")
    if others := ranking.tags((due > dates.review) & (due < dates.turnaround) & ~passes, "due"):
        news.append(named(others, "falls", "fall") + " due for inspection")
    when = f"the turnaround on {to_date(dates.turnaround)}"
    if news:
        is_on_the_day = (ranking.column("intolerable_from")[passes] == dates.turnaround).any()
        return f"{'By' if is_on_the_day else 'Before'} {when}, {'; '.join(news)}."
    if ranking.moves_with_time:
        return f"Nothing {'more ' if (due <= dates.review).any() else ''}falls due before {when}."
    return f"Nothing that is listed ages or has a date, so {when} changes no figure."


def unjudged_sentence(ranking: Ranking, names_date: bool) -> str:
    items, dated = ranking.items, f"As of {to_date(ranking.dates.review)}, " if names_date else ""
    if not ranking.limits.are_set:
        return (
            f"The review date is {to_date(ranking.dates.review)}, and no limit is set." if dated else "No limit is set."
        )
    unjudged, costless = int((~items["is_judged"]).sum()), int(items["consequence"].isna().sum())
    if not unjudged:
        return ""
    lack = "a consequence" if costless == unjudged else "a consequence or a limit" if costless else "a limit"
    return f"{dated}{count(unjudged, 'item')} could not be judged, for want of {lack}."


def counted(label: str, amount: int, note: str, meaning: str) -> Headline:
    return Headline(label, amount, f"{amount:,}", note, meaning, "lower", lambda change: f"{change:,.0f}")


def intolerable_headline(ranking: Ranking) -> Headline:
    items, meaning = ranking.items, "Items whose leak frequency is above their limit on the review date."
    judged = int(items["is_judged"].sum())
    if not judged:
        return Headline("Intolerable now", None, "Not judged", "no item has a limit", meaning)
    note = f"of {count(judged, 'item')}" if judged == len(items) else f"and {len(items) - judged:,} not judged"
    return counted("Intolerable now", int(items["is_intolerable"].sum()), note, meaning)


def turnaround_headlines(ranking: Ranking) -> Iterator[Headline]:
    """The weightiest first."""
    then, items = ranking.at_turnaround, ranking.items
    if then is None:
        return
    note = f"on {to_date(ranking.dates.turnaround)}"
    if items["is_judged"].any():
        meaning = "Items that are above their limit at the turnaround, if nothing is done before it."
        yield counted("At the turnaround", int(then["is_intolerable"].sum()), f"intolerable {note}", meaning)
    meaning = "Items that are due now or before the turnaround, by their limit, their walls or their interval."
    yield counted("Cannot wait", int(items["scope"].isin(("now", "before")).sum()), "for the turnaround", meaning)
    if risk := then["risk"].sum():
        note = f"{ranking.currency or 'expected cost'} per year"
        meaning = "The plant's risk on the day of the turnaround, if nothing is done before it."
        yield Headline("Risk at the turnaround", risk, ranking.card_text(risk), note, meaning, "lower")


def notices(ranking: Ranking) -> Iterator[Notice]:
    dates = ranking.dates
    review = to_date(dates.review)
    if later := ranking.tags(ranking.column("has_later_reading")):
        thin = ranking.tags(ranking.column("has_later_reading") & ranking.column("has_thin_left_out"))
        too_thin = f" A reading that is left out is too thin at {listing(thin)}." if thin else ""
        message = (
            f"Readings of {listing(later)} are later than the review date, {review}, and are left out.{too_thin} Enter "
            "a later review date, or correct their dates."
        )
        yield Notice("warning", "after_as_of", message)
    due, inspected = np.fmin(ranking.column("walls_due"), ranking.column("interval_due")), ranking.column("inspected")
    late = np.argsort(due, kind="stable")[: (due < dates.review).sum()]
    if len(late):
        since = (
            f"{tag} (since {day})" for tag, day in zip(ranking.column("tag")[late], to_dates(due[late]), strict=True)
        )
        message = f"Overdue for inspection as of {review}, whatever the ranking or the budget: {listing(since, 4)}."
        yield Notice("warning", "inspection_overdue", message)
    if to_day(None) - dates.review > np.ceil(YEAR):
        origin = f", {dates.origin}," if dates.origin else ""
        message = (
            f"The review date{origin} is {review}, over a year ago. Every figure is for that date, and more may be "
            "intolerable or overdue by now. Enter a later review date."
        )
        yield Notice("warning", "review_old", message)
    if ahead := ranking.tags(inspected > dates.review):
        message = (
            f"The last inspection of {listing(ahead)} is after the review date, {review}. The "
            "interval is counted from it all the same: check that it is no planned date."
        )
        yield Notice("warning", "inspected_after_review", message)
    if undated := ranking.tags(~np.isnan(ranking.column("interval_years")) & np.isnan(inspected)):
        message = (
            f"There is an interval for {listing(undated)}, but no last inspection to count "
            "it from, so it sets no date and may have run out."
        )
        yield Notice("warning", "interval_without_date", message)


def assumptions(ranking: Ranking) -> Iterator[Notice]:
    items, dates = ranking.items, ranking.dates
    if dates.following_is_assumed:
        message = (
            f"The following turnaround is taken as {to_date(dates.following)}, {CYCLE_YEARS} years after the next."
        )
        yield Notice("info", "following_turnaround", message)
    elif ranking.inputs.settings["following_turnaround"] and not dates.has_turnaround:
        yield Notice("info", "following_turnaround", "The following turnaround counts only once the next one is given.")
    constant = int((~items["ages"]).sum())
    if constant and (constant < len(items) or dates.has_turnaround or ranking.limits.are_set):
        message = (
            f"For {constant:,} of {count(len(items), 'item')} nothing that is listed ages, so the frequency is "
            "taken as constant. Only attached walls, and JC cases with an age, grow with time."
        )
        yield Notice("info", "nothing_ages", message)
