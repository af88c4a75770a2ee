"""A plan in words: what the money buys, and what it does not."""

from collections.abc import Iterator

import pandas as pd

from ...model.result import Headline, Notice
from ...shared.money import in_currency
from ...text.wording import count, listing, number, percent, quoted
from .calculation import Ranking
from .plan import ActionPlan

_GAP_THAT_MATTERS = 0.01  # An unproven plan is a warning if the best could remove this share more.


def money(amount: float, currency: str = "") -> str:
    """To the cent where a sum has cents, so that a cost never seems to equal a budget that it exceeds."""
    text = f"{amount:,.2f}".removesuffix(".00") if 1 <= amount < 1e15 else number(amount)
    return in_currency(text, currency)


def yearly(risk: float, currency: str) -> str:
    return f"{in_currency(number(risk), currency)} per year"


def verdict(ranking: Ranking, plan: ActionPlan) -> str:
    currency, useful = ranking.currency, ranking.actions.useful
    before = ranking.items["risk"].sum()
    whole = "the known risk" if ranking.items["risk"].isna().any() else "the plant's risk"
    if plan.taken.empty:
        stays = f"{whole} stays at {yearly(before, currency)}"
        if useful.empty:
            return f"No listed action removes any risk, so {stays}."
        cheapest = f"The cheapest useful action costs {money(useful['cost'].min(), currency)}."
        return f"A budget of {money(plan.budget, currency)} buys nothing, so {stays}. {cheapest}"
    actions = count(len(plan.taken), "action")
    bought = f"{money(plan.cost, currency)} buys {actions}" if plan.cost else f"The plan takes {actions} at no cost"
    effect = f"{whole} falls by {percent(plan.removed / before)}, to {yearly(plan.risk, currency)}"
    return f"{bought}, and {effect}.{_left_untreated(ranking, plan)}"


def _left_untreated(ranking: Ranking, plan: ActionPlan) -> str:
    """A sentence on why the item with the largest risk gets no action, or "" if it gets one."""
    first, useful = plan.items.iloc[0], ranking.actions.useful
    if pd.notna(first["action"]):
        return ""
    costs = useful["cost"][useful["item"] == 0]
    if costs.empty:
        reason = "no listed action lowers it"
    elif costs.min() > plan.budget:
        reason = f"that takes at least {money(costs.min(), ranking.currency)}"
    else:
        reason = "the money does as much or more elsewhere"
    return f" The largest risk, {first['tag']}, is left untreated: {reason}."


def headlines(ranking: Ranking, plan: ActionPlan) -> Iterator[Headline]:
    yield Headline(
        "Risk after the plan",
        plan.risk,
        number(plan.risk),
        f"{ranking.currency or 'expected cost'} per year",
        "The risk that is left once the plan's actions are done.",
        "lower",
    )
    yield Headline(
        "Cost of the plan",
        plan.cost,
        money(plan.cost),
        f"once, of {money(plan.budget, ranking.currency)}",
        "The cheapest set of actions that removes the most risk within the budget.",
    )


def notices(ranking: Ranking) -> Iterator[Notice]:
    table, plan = ranking.actions.table, ranking.plan
    if table.empty:
        if ranking.budget is not None:
            yield Notice(
                "info", "no_plan", "There is a budget, but nothing to spend it on. List actions to get a plan."
            )
        return
    if ranking.budget is None:
        yield Notice(
            "info", "no_plan", "The budget is blank, so no plan is made. Enter one to choose among the actions."
        )
    raises = table[["frequency_factor", "consequence_factor"]].max(axis=1) > 1
    unvalued = table["risk"].isna()
    if unvalued.any():
        tags = listing(table["tag"][unvalued].unique())
        outcome = "The plan never takes them, however much they would help" if plan else "They cannot be planned"
        message = f"The actions for {tags} have no consequence to be valued by. {outcome}. Enter it under Equipment."
        yield Notice("warning", "action_not_valued", message)
    if raises.any():
        message = f"A factor above 1 makes things worse: see {_named(table[raises])}. For a tenfold cut, enter 0.1."
        yield Notice("warning", "factor_above_one", message)
    idle = ~raises & ~unvalued & (table["risk_removed"] <= 0)
    if idle.any():
        message = (
            f"No risk is removed by {_named(table[idle])}. Enter a factor below 1, such as 0.2 to take 80% off, and "
            "check that the item's risk is above 0."
        )
        yield Notice("warning", "action_without_effect", message)
    if plan:
        yield from _plan_notices(ranking, plan)


def _plan_notices(ranking: Ranking, plan: ActionPlan) -> Iterator[Notice]:
    free = plan.taken["cost"] == 0
    if free.any():
        message = f"The plan counts on {_named(plan.taken[free])} at a cost of 0. Enter the cost if there is one."
        yield Notice("info", "free_action", message)
    yield from _second_actions(ranking, plan)
    yield from _unproven(plan, ranking.currency)
    years = (
        f": the risk that this plan removes adds up to its cost in {number(plan.cost / plan.removed, 2)} years"
        if plan.cost
        else ""
    )
    yield Notice(
        "info",
        "plan_basis",
        f"Risk is a cost per year, and an action is paid for once{years}. A budget does not make an intolerable risk "
        "tolerable: judge what is left against your own criteria.",
    )


def _unproven(plan: ActionPlan, currency: str) -> Iterator[Notice]:
    """Says why the search stopped early, and how far from the best the plan can be."""
    cause = "solver failed" if plan.failure else "search reached its time limit"
    if plan.gap:
        share = percent(plan.gap / (plan.risk + plan.removed), 2)
        message = (
            f"The {cause}. The plan is within the budget, and the best one removes at most "
            f"{yearly(plan.gap, currency)} more ({share} of today's risk)."
        )
    elif not plan.is_cheapest:
        message = f"No plan removes more risk, but the {cause} before ruling out a cheaper equal."
    else:
        return
    if plan.failure:
        message += f" A slightly different budget may help. The solver said: {plan.failure}"
    elif plan.gap:
        message += " Another run may choose other actions."
    matters = plan.failure or plan.gap > _GAP_THAT_MATTERS * plan.removed
    yield Notice("warning" if matters else "info", "plan_not_proven", message)


def _second_actions(ranking: Ranking, plan: ActionPlan) -> Iterator[Notice]:
    """Explains why money is left over although it would pay for a second action on an item that has one already."""
    useful, chosen = ranking.actions.useful, plan.items["action"].to_numpy()
    taken = chosen[useful["item"]]
    is_passed = pd.notna(taken) & (taken != useful["name"].to_numpy()) & (useful["cost"] <= plan.budget - plan.cost)
    if is_passed.any():
        message = (
            f"The money that is left would pay for {_named(useful[is_passed])}, but an item takes only one of its "
            "actions. If two can be done together, give the pair a row of its own."
        )
        yield Notice("info", "one_action_each", message)


def _named(actions: pd.DataFrame) -> str:
    return listing((f"{quoted(name)} on {tag}" for tag, name in zip(actions["tag"], actions["name"], strict=True)), 4)
