"""A failure history in words: the verdict, the headline figures and the notices."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

from ...model.result import Headline, Notice, plain_value
from ...shared.days import to_day
from ...text.wording import MISSING, amount, count, hours_text, number, percent, shorten, stated_percent
from . import group_notices, log_notices
from .calculation import History
from .groups import ENOUGH_FAILURES, LifePattern
from .phrases import rough, shape_bounds, shape_text

_MTBF = "Time between failures"


def verdict(history: History) -> str:
    whole = history.whole
    if not whole["hours"]:
        return "There are no running hours on record, so no failure rate can be given."
    if not whole["failures"]:
        return (
            f"No failure was counted in {hours_text(whole['hours'])} of running, so the mean time between failures is "
            f"not known; it is at least {rough(whole['mtbf_lower'])} hours, with "
            f"{stated_percent((1 + history.confidence) / 2)} confidence."
        )
    return _log_verdict(history) if history.log else _lives_verdict(history)


def _log_verdict(history: History) -> str:
    tags = history.tags
    worst = dict(tags.iloc[0])
    tag, failures = worst["tag"], int(worst["failures"])
    if worst["last"] < to_day(history.inputs.settings["end"]):
        tag += " (since removed)"
    down = f"{hours_text(worst['down_hours'])} down" if worst["down_hours"] else "no recorded downtime"
    toll = f"{count(failures, 'failure')} and {down}"
    if len(tags) == 1:
        few = ", which is too few to say much" if failures < ENOUGH_FAILURES else ""
        return f"{tag} had {toll}{few}: {_mean_time(worst, history.confidence)}."
    if worst["stands_out"]:
        expected = number(worst["expected"], 2 if worst["expected"] < 10 else 3)
        return (
            f"{tag} is the worst tag, with {toll}; at its group's rate it would have had {amount(expected, 'failure')}."
        )
    lead = f"{tag} failed most, with {toll}"
    ties = int((tags["failures"] == failures).sum()) - 1
    if ties:
        lead = f"{tag} had {toll}, and {count(ties, 'other tag')} failed as often"
    others = tags[tags["stands_out"]]
    if len(others):
        other = others.iloc[0]
        return (
            f"{lead}; but for its hours it is {other['tag']} that stands out, with "
            f"{count(other['failures'], 'failure')} where its group's rate gives {number(other['expected'], 2)}."
        )
    if failures < ENOUGH_FAILURES:
        return f"{lead}; that is too few to say that any tag is worse than the rest."
    if not 0 < worst["share"] < 1:
        return f"{lead}; there are no running hours of like tags to compare it with."
    return f"{lead}; for the hours that it ran, chance alone could explain that."


def _lives_verdict(history: History) -> str:
    group = history.leading
    among = f" (of {len(history.groups):,}, the one with the most failures)" if len(history.groups) > 1 else ""
    name = f"the group {group.name}{among}"
    mean_time = _mean_time(dict(history.records.loc[group.name]), history.confidence)
    match group.pattern:
        case LifePattern.TOO_FEW:
            seen = count(int(group.lives.failures), "life", "lives")
            text = f"In {name}, {seen} ended in failure, too few to say whether age matters; {mean_time}"
        case LifePattern.WEAR_OUT if group.replacement:
            age, saving = group.replacement
            advice = f"replacing at {rough(age)} hours saves {percent(saving)} against running to failure"
            if age > group.lives.longest:
                advice += ", though no life on record is that long"
            text = f"{name} shows wear-out ({shape_text(group)}), and {advice}"
        case LifePattern.WEAR_OUT if group.b10_is_beyond_lives:
            unseen = "no unit has yet reached the age by which one in ten would fail"
            text = f"{name} shows wear-out ({shape_text(group)}), but {unseen}"
        case LifePattern.WEAR_OUT if group.life:
            text = f"{name} shows wear-out ({shape_text(group)}), and one in ten fails by {rough(group.life.b10)} hours"
        case LifePattern.EARLY:
            text = f"{name} fails most when new ({shape_text(group)}), so replacing early would add failures"
        case LifePattern.UNCLEAR if group.only_hints_at_wear:
            doubt = f"{count(group.failures, 'failure')} cannot rule out chance"
            text = f"{name} may fail more with age ({shape_text(group)}), but {doubt}; {mean_time}"
        case LifePattern.UNCLEAR:
            text = f"{name} shows no clear effect of age ({shape_text(group)}); {mean_time}"
        case _:
            text = f"No Weibull fits the lives of {name}; {mean_time}"
    costs = f" {group_notices.ASK_FOR_COSTS}" if group.pattern is LifePattern.WEAR_OUT and not group.policy else ""
    return f"{text[0].upper()}{text[1:]}.{costs}"


def _mean_time(record: Mapping[Any, Any], confidence: float) -> str:
    if not record["hours"]:
        return "it has no running hours"
    return f"its mean time between failures is {rough(record['mtbf'])} hours ({_bounds(record, confidence)})"


def _bounds(record: Mapping[Any, Any], confidence: float) -> str:
    return f"{stated_percent(confidence)} bounds: {rough(record['mtbf_lower'])} to {rough(record['mtbf_upper'])}"


def headlines(history: History) -> Iterator[Headline]:
    return _log_headlines(history) if history.log else _lives_headlines(history)


def _log_headlines(history: History) -> Iterator[Headline]:
    whole, tags, worst = history.whole, history.tags, history.worst
    if worst is None:
        yield Headline("Most failures", None, "None", "no failure was counted")
    else:
        note = f"{worst['failures']:,} of {whole['failures']:,}"
        if worst["hours"]:
            note += f", one every {rough(worst['mtbf'])} h"
        if worst["cost"]:
            note += f", costing {number(worst['cost'])}"
        meaning = "With its own mean time between failures. Of tags with equally many, the one that was down longest."
        yield Headline("Most failures", worst["tag"], shorten(worst["tag"], 16), note, meaning)
    note = f"on {(tags['failures'] > 0).sum():,} of {count(len(tags), 'tag')}"
    meaning = "Within the window, after merging."
    yield Headline("Failures", whole["failures"], f"{whole['failures']:,}", note, meaning, "lower", number)
    yield _mtbf_headline(whole, history.confidence, "Running hours of one tag, averaged over all groups.", "per tag; ")
    meaning = "The share of the time watched in which a tag was not down."
    down = whole["watched_hours"] - whole["up_hours"]
    if down:
        longest = tags["tag"].iloc[int((tags["down_hours"] + tags["planned_hours"]).argmax())]
        share = whole["availability"]
        note = f"{hours_text(down)} down; longest: {shorten(longest, 16)}"
        yield Headline("Availability", share, percent(share, 2), note, meaning, "higher", lambda size: percent(size, 2))
    else:
        yield Headline("Availability", None, MISSING, "no downtime is recorded", meaning)


def _lives_headlines(history: History) -> Iterator[Headline]:
    group = history.leading
    units = int(history.lives["count"][history.lives["group"] == group.name].sum())
    note = f"of {count(units, 'unit')} in {group.name}"
    yield Headline(
        "Failures", group.failures, f"{group.failures:,}", note, "The rest are suspensions.", "lower", number
    )
    record = dict(history.records.loc[group.name])
    yield _mtbf_headline(
        record, history.confidence, "The hours watched for each failure. It takes the rate as constant."
    )
    meaning = "Above 1 the failure rate rises with age, and below 1 it falls."
    if group.life is None or group.pattern is LifePattern.TOO_FEW:
        yield Headline("Weibull shape", None, MISSING, group.pattern.value, meaning)
        return
    yield Headline("Weibull shape", group.life.shape, number(group.life.shape, 3), shape_bounds(group), meaning)
    b10, lower = group.life.b10, group.bounds.b10_lower
    meaning = "The age by which one in ten fails."
    if group.b10_is_beyond_lives:
        yield Headline(
            "B10 life", None, MISSING, f"beyond the longest life of {hours_text(group.lives.longest)}", meaning
        )
        return
    note = "when 10% have failed; " + ("no lower bound" if math.isnan(lower) else f"lower bound {rough(lower)}")
    yield Headline("B10 life", b10, f"{rough(b10)} h", note, meaning, "higher", rough)


def _mtbf_headline(record: Mapping[Any, Any], confidence: float, meaning: str, whose: str = "") -> Headline:
    if not record["hours"]:
        return Headline(_MTBF, None, MISSING, "no running hours", meaning)
    if not record["failures"]:
        note = f"with {stated_percent((1 + confidence) / 2)} confidence"
        return Headline(_MTBF, None, f"> {rough(record['mtbf_lower'])} h", note, meaning)
    text = f"{rough(record['mtbf'])} h"
    note = whose + _bounds(record, confidence)
    return Headline(_MTBF, plain_value(record["mtbf"]), text, note, meaning, "higher", rough)


def notices(history: History) -> Iterator[Notice]:
    of_groups = list(group_notices.notices(history))
    yield from (each for each in of_groups if each.code == "trend")  # A reader sees only the first warning unfolded.
    if history.log:
        yield from log_notices.notices(history.inputs, history.log)
    yield from (each for each in of_groups if each.code != "trend")
