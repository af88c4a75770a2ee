"""A plan in words: what the money buys, and what it does not."""

import math
from collections.abc import Iterator

import pandas as pd

from ...model.result import Headline, Notice
from ...text.wording import count, listing, percent, quoted
from . import plan_ageing
from .calculation import Ranking
from .money_texts import money, payback_text, risk_text, share_text, yearly
from .plan import ActionPlan
from .scope_messages import counted, named

_GAP_THAT_MATTERS = 0.01  # An unproven plan is a warning if the best could remove this share more.


def verdict(ranking: Ranking, plan: ActionPlan) -> str:
    later = plan_ageing.verdict_sentences(ranking, plan) if len(plan.taken) else []
    return " ".join([_what_it_buys(ranking, plan), *later])


def _what_it_buys(ranking: Ranking, plan: ActionPlan) -> str:
    currency, useful = ranking.currency, ranking.actions.useful
    before = ranking.items["risk"].sum()
    whole = "the known risk" if ranking.items["risk"].isna().any() else "the plant's risk"
    is_urgent = ranking.items["is_intolerable"].any() or plan.intolerable
    if plan.taken.empty:
        stays = f"{whole} stays at {risk_text(ranking, before)}"
        if useful.empty:
            return f"No listed action removes any risk, so {stays}."
        nothing = f"A budget of {money(plan.budget, currency)} buys nothing"
        if is_urgent:
            return f"{nothing}: {_what_would_clear(ranking, plan)}."
        return f"{nothing}, so {stays}. The cheapest useful action costs {money(useful['cost'].min(), currency)}."
    actions = count(len(plan.taken), "action")
    bought = f"{money(plan.cost, currency)} buys {actions}" if plan.cost else f"The plan takes {actions} at no cost"
    if plan.intolerable:
        rise = f" It raises {whole} to {risk_text(ranking, plan.risk)}." if plan.removed < 0 else ""
        return f"{bought} and leaves {plan.intolerable:,} intolerable: {_what_would_clear(ranking, plan)}.{rise}"
    effect = f"{whole} stays at {risk_text(ranking, before)}"
    if plan.removed > 0:
        effect = f"{whole} falls by {share_text(ranking, plan.removed / before)}, to {risk_text(ranking, plan.risk)}"
    elif plan.removed < 0:
        effect = f"{whole} rises to {risk_text(ranking, plan.risk)}"
    if not is_urgent:
        return f"{bought}, and {effect}.{_left_untreated(ranking, plan)}"
    return f"{bought} and clears what is intolerable now; {effect}."


def _what_would_clear(ranking: Ranking, plan: ActionPlan) -> str:
    """For the items that the plan leaves intolerable. What it spends on one already counts towards clearing it."""
    left, clearing = plan.items["tag"][plan.items["is_intolerable"]], ranking.actions.clearing
    can_be_cleared = left.index.isin(clearing.index)
    clauses = []
    if can_be_cleared.any():
        places = left.index[can_be_cleared]
        more = math.fsum([*clearing["cost"][places], *-plan.taken["cost"][plan.taken["item"].isin(places)]])
        clauses.append(f"clearing {named(left[can_be_cleared])} takes {money(more, ranking.currency)} more")
    if not can_be_cleared.all():
        clauses.append(f"no listed action clears {named(left[~can_be_cleared])}")
    return ", and ".join(clauses)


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


def headlines(ranking: Ranking) -> Iterator[Headline]:
    plan = ranking.plan
    if plan is None:
        return
    if plan.intolerable or ranking.items["is_intolerable"].any():
        note = f"of the {int(ranking.column('is_intolerable').sum()):,} intolerable now"
        yield counted(
            "Left by the plan",
            plan.intolerable,
            note,
            "Items that its actions leave above their limit on the review date. Others may pass theirs later.",
        )
    yield Headline(
        "Risk after the plan",
        plan.risk,
        ranking.card_text(plan.risk),
        f"{ranking.currency or 'expected cost'} per year",
        "The risk that is left once the plan's actions are done.",
        "lower",
    )
    yield Headline(
        "Cost of the plan",
        plan.cost,
        money(plan.cost),
        f"once, of {money(plan.budget, ranking.currency)}",
        "The cheapest set of actions within the budget that does most for the limits, and then for the risk.",
    )


def notices(ranking: Ranking) -> Iterator[Notice]:
    table, plan = ranking.actions.table, ranking.plan
    lacking = ranking.items["tag"][
        ranking.items["is_intolerable"] & ~ranking.items.index.isin(ranking.actions.clearing.index)
    ]
    if len(lacking):
        message = (
            f"No listed action brings {listing(lacking.tolist())} within the limit, whatever the budget. List a "
            "stronger one, or a combination in a row of its own."
        )
        if table.empty:
            message = f"No action is listed for {listing(lacking.tolist())}. List some under Actions to get a plan."
        # With a plan, the verdict says as much.
        yield Notice("info" if plan or table.empty else "warning", "no_sufficient_action", message)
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
        if plan and len(trades := plan.taken[plan.taken["risk_removed"] <= 0]):
            message += f" The plan takes {_named(trades)} for the sake of a limit, although that removes no risk."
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
    yield from plan_ageing.notices(ranking, plan)
    yield from _bargain_given_up(ranking, plan)
    years = (
        f": the risk that this plan removes adds up to its cost in {payback_text(ranking, plan.cost, plan.removed)}"
        if plan.cost and plan.removed > 0
        else ""
    )
    judge = "" if ranking.limits.are_set else ": judge what is left against your own criteria"
    yield Notice(
        "info",
        "plan_basis",
        f"Risk is a cost per year, and an action is paid for once{years}. A budget does not make an intolerable risk "
        f"tolerable{judge}.",
    )


def _bargain_given_up(ranking: Ranking, plan: ActionPlan) -> Iterator[Notice]:
    """What it costs to put the limits first."""
    if not ranking.actions.excess.any():
        return
    steps = ranking.actions.steps_by_risk
    least = steps["risk"][steps["cost"] <= plan.budget].min()
    if least < plan.risk * (1 - _GAP_THAT_MATTERS):
        message = (
            "The plan deals with intolerable items first. Spent on risk alone, the budget would remove at least "
            f"{risk_text(ranking, plan.risk - least)} more, and leave more risk above the limits."
        )
        yield Notice("info", "bargain_given_up", message)


def _unproven(plan: ActionPlan, currency: str) -> Iterator[Notice]:
    """Says why the search stopped early, and how far from the best the plan can be."""
    cause = "solver failed" if plan.failure else "search reached its time limit"
    if plan.excess_gap:
        message = (
            f"The {cause}. The plan is within the budget, and the best one removes at most "
            f"{yearly(plan.excess_gap, currency)} more of the risk that is above the limits."
        )
    elif plan.gap:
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
    elif plan.gap or plan.excess_gap:
        message += " Another run may choose other actions."
    matters = plan.failure or max(plan.gap, plan.excess_gap) > _GAP_THAT_MATTERS * plan.removed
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
