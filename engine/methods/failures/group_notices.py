"""What the groups' records show, and how far that can be trusted."""

from collections import Counter
from collections.abc import Iterator, Sequence

from ...model.result import Notice
from ...shared.slips import doubtful_sums, similar_names
from ...text.wording import count, listing, number, percent
from .calculation import History
from .groups import ENOUGH_FAILURES, TREND, AssetGroup, LifePattern
from .phrases import named, rough, shape_text

_BY_CHANCE = 40  # One steady record in this many passes the test for a trend.
_UNLIKELY = 1e-3
ASK_FOR_COSTS = "To find the cheapest age of replacement, enter the two costs under Settings."
_SPELLED_OUT = 5  # The advice on replacement is written out for at most this many groups.


def notices(history: History) -> Iterator[Notice]:
    groups = list(history.groups.values())
    yield from _trends(history, groups)
    differing = [group for group in groups if group.spread.is_significant]
    if differing:
        message = (
            f"The tags of {named(differing)} differ by more than chance, so a group's mean time and Weibull fit no one "
            "tag, and their bounds are too narrow. A tag goes to Prediction with its fleet's prior."
        )
        yield Notice("info", "tags_differ", message)
    yield from _lives(history, groups)
    yield from _outlived(history)
    yield from _replacements(groups)
    yield from doubtful_sums(history.inputs, "groups", "planned_cost", "failure_cost")
    yield from doubtful_sums(history.inputs, "events", "cost")
    yield from similar_names((name,) for name in history.groups)


def _trends(history: History, groups: Sequence[AssetGroup]) -> Iterator[Notice]:
    worse = sorted((group for group in groups if group.worsens), key=lambda group: -group.laplace)
    if worse:
        message = (
            f"Failures are getting more frequent in {named(worse)} (trend {'up to ' * (len(worse) > 1)}"
            f"{number(worse[0].laplace, 3)}, above {TREND}). The mean time between failures flatters the present, and "
            "the lives are not alike, so do not rely on the Weibull figures."
        )
        if len(groups) >= _BY_CHANCE / 2:
            message += f" Of {len(groups):,} steady groups, about {len(groups) / _BY_CHANCE:.2g} would show this."
        yield Notice("warning", "trend", message)
    better = [group for group in groups if group.improves]
    if better:
        message = f"Failures are getting rarer in {named(better)}, so the lives are not alike. Try a later start."
        yield Notice("info", "improving", message)
    if len(history.tags) < 2:
        return
    late = history.tags[history.tags["laplace"] > TREND]
    if len(late):
        names = listing(late.sort_values("laplace", ascending=False)["tag"], 5)
        message = f"Failures lean most to the end of the window for {names}. One steady tag in {_BY_CHANCE} does that."
        yield Notice("info", "late_failures", message)


def _lives(history: History, groups: Sequence[AssetGroup]) -> Iterator[Notice]:
    def showing(pattern: LifePattern) -> list[AssetGroup]:
        return [group for group in groups if group.pattern is pattern]

    def with_shape(chosen: Sequence[AssetGroup]) -> str:
        return named(chosen) + (f" ({shape_text(chosen[0])})" if len(chosen) == 1 else "")

    worn = showing(LifePattern.WEAR_OUT)
    if worn:
        message = f"There is wear-out in {with_shape(worn)}: an old unit fails sooner than the mean time suggests."
        yield Notice(
            "info", "wear_out", message if all(group.policy for group in worn) else f"{message} {ASK_FOR_COSTS}"
        )
    hinting = [group for group in groups if group.only_hints_at_wear]
    if hinting:
        message = (
            f"The shape's bounds lie above 1 in {with_shape(hinting)}, but on such a record a constant rate gives that "
            "too often. Age may matter there; it takes more failures to tell."
        )
        yield Notice("info", "age_unproven", message)
    beyond = [group for group in groups if group.b10_is_beyond_lives]
    if beyond:
        message = (
            f"The B10 life of {named(beyond)} lies beyond the longest life on record. It comes from extending the "
            "fitted curve to ages that no unit has reached, so do not rely on it."
        )
        yield Notice("warning", "b10_beyond_lives", message)
    early = showing(LifePattern.EARLY)
    if early:
        message = f"Failures come soon after a start or repair in {with_shape(early)}, or its units are unlike."
        yield Notice("info", "early_failures", message)
    unfit = [group for group in groups if group.life is None]
    if unfit:
        message = (
            f"No Weibull fits the lives of {named(unfit)}: that takes a failure at a known age, and a longer life "
            "beside it. The mean time between failures does not need one."
        )
        yield Notice("info", "no_life_fit", message)
    few = [group for group in showing(LifePattern.TOO_FEW) if group.life]
    if few:
        message = (
            f"Fewer than {ENOUGH_FAILURES} lives ended in failure in {named(few)}: too few to say whether age matters, "
            "whatever the Weibull shape."
        )
        yield Notice("info", "few_lives", message)
    # In a log, a suspension within the merging time is left out too, but it is no life of 0 hours.
    empty = history.lives[history.lives["hours"] <= (0 if history.log else history.lives["entry"])]
    if len(empty):
        lives = int(empty["count"].sum())
        failed = int(empty["count"][empty["failed"]].sum())
        message = f"The Weibull fit leaves out {count(lives, 'life', 'lives')} of 0 hours."
        if failed:
            message += f" The mean time still counts the {count(failed, 'failure')} among them."
        yield Notice("warning" if failed else "info", "zero_lives", message)


def _outlived(history: History) -> Iterator[Notice]:
    """Warns where wear-out is claimed, but a tag ran far longer before its first stop than the fit allows.

    That run is in no life, since the tag's age was unknown, so the fit never saw the evidence against it.
    """
    worn = {name: group for name, group in history.groups.items() if group.pattern is LifePattern.WEAR_OUT}
    if not (history.log and worn):
        return
    tags, found = history.tags, []
    sizes = Counter(tags["group"].tolist())
    for tag, name, hours in tags[["tag", "group", "unaged_hours"]].to_numpy().tolist():
        group = worn.get(name)
        if group is None or group.life is None or hours <= group.lives.longest:
            continue
        if sizes[name] * group.life.chance_of_run(hours) < _UNLIKELY:
            found.append((tag, name))
    if found:
        message = (
            f"The Weibull fit of {named(worn[name] for name in dict.fromkeys(name for _, name in found))} leaves out "
            f"the long run of {listing((tag for tag, _ in found), 4)}, whose age is not known. No unit would last so "
            "long by that fit, so its B10 life and replacement age hold only for the tags that fail. Group them apart."
        )
        yield Notice("warning", "fit_outlived", message)


def _replacements(groups: Sequence[AssetGroup]) -> Iterator[Notice]:
    unproven = [group for group in groups if group.replacement and group.pattern is not LifePattern.WEAR_OUT]
    if unproven:
        message = (
            f"Do not act on the cheapest replacement age of {named(unproven)}: the record does not establish that "
            "failures come with age."
        )
        yield Notice("warning", "replacement_unproven", message)
    costed = [group for group in groups if group.policy]
    if costed:
        advice = list(filter(None, map(replacement_text, costed)))[:_SPELLED_OUT]
        scope = "A replacement age weighs cost alone: it does not apply to hidden failures, or those that harm people."
        yield Notice("info", "replacement", " ".join([*advice, scope]))
    halves = [group for group in groups if (group.planned_cost is None) != (group.failure_cost is None)]
    if halves:
        yield Notice("info", "cost_missing", f"A replacement age for {named(halves)} needs both costs.")


def replacement_text(group: AssetGroup) -> str:
    """The advice on replacing a group's units early. It is empty where the record is too weak for any."""
    if group.pattern not in (LifePattern.WEAR_OUT, LifePattern.EARLY):
        return ""
    if group.replacement is None:
        return f"For {group.name}, running to failure is cheapest."
    age, saving = group.replacement
    beyond = ", though no life on record is that long" if age > group.lives.longest else ""
    return f"For {group.name}, replacing at {rough(age)} running hours saves {percent(saving)}{beyond}."
