"""Other budgets that are worth a look, or else the changes to single items that matter most."""

from collections.abc import Iterator
from functools import partial

from ...model.case import Case
from ...model.inputs import Inputs
from ...model.result import Suggestion
from ...shared.money import in_currency
from ...text.wording import apart, listing, number, percent
from .calculation import MAIN_SHARE, Ranking
from .money_texts import money, payback_text, risk_text, share_text

_USEFUL_STEP = 0.1  # Another budget is worth a look if it takes this share off the risk that is left, or off the cost.


def suggestions(inputs: Inputs, ranking: Ranking) -> list[Suggestion]:
    budgets = list(_budgets(inputs.case, ranking)) if len(ranking.actions.useful) else []
    if budgets:
        return budgets
    largest_first = sorted(_changes(inputs, ranking), key=lambda pair: -pair[0])
    return [suggestion for _, suggestion in largest_first]


def _budgets(case: Case, ranking: Ranking) -> Iterator[Suggestion]:
    """Only points of the frontier are offered, since their risk is known without a search.

    While any risk is above a limit that money could remove, the one budget that is offered removes it.
    """
    steps, plan, currency = ranking.actions.steps, ranking.plan, ranking.currency
    today = ranking.items["risk"].sum()
    costs = [float(f"{cost:.15g}") for cost in steps["cost"]]  # without the noise that adding up leaves
    risks, intolerable = steps["risk"].tolist(), steps["intolerable"].tolist()
    settled = int(steps["excess"].argmin())  # From this point on, money does nothing more for the limits.

    def offer(at: int, text: str) -> Suggestion:
        return Suggestion(f"Budget of {money(costs[at])}", text, partial(case.with_settings, budget=costs[at]))

    def first_at(risk: float) -> int:
        """The first of those later points that leaves no more than this risk, or else the last."""
        return next((at for at in range(settled, len(risks)) if risks[at] <= risk), len(risks) - 1)

    def budget(at: int) -> str:
        return f"A budget of {money(costs[at], currency)}"

    def payback(at: int) -> str:
        """Of the money that it spends beyond the present plan."""
        cost, removed = costs[at] - (plan.cost if plan else 0), (plan.risk if plan else today) - risks[at]
        if risks[at] >= today * (1 - 1e-12):
            return " The risk in all does not fall."
        if removed <= 0:
            return " It gives up better buys, so the risk in all does not fall."
        subject = f"The extra {money(cost, currency)}" if plan else "It"
        return f" {subject} pays back in {payback_text(ranking, cost, removed)}." if cost > 0 else ""

    if costs[settled] > (plan.budget if plan else 0):
        effect = "clears every intolerable item"
        if intolerable[settled]:
            effect = (
                f"does all that the listed actions can for the limits, and leaves {intolerable[settled]:,} intolerable"
            )
        yield offer(settled, f"{budget(settled)} {effect}.{payback(settled)}")
        return
    if plan is None:
        at = first_at(today - MAIN_SHARE * (today - risks[-1]))
        if risks[at] >= today:
            yield offer(at, f"{budget(at)} does all that the listed actions can for the limits.{payback(at)}")
            return
        cut, most = (share_text(ranking, 1 - risk / today) for risk in (risks[at], risks[-1]))
        yield offer(at, f"{budget(at)} cuts the risk by {cut}, and no budget by more than {most}.{payback(at)}")
        return
    more = first_at((1 - _USEFUL_STEP) * plan.risk)
    if costs[more] > plan.budget:
        before, after = apart(plan.risk, risks[more], number, 4)
        effect = (
            f"the risk that is left from {in_currency(before, currency)} to {in_currency(after, currency)} per year"
        )
        if ranking.is_rough:
            effect = f"{risk_text(ranking, plan.risk - risks[more])} off the risk that is left"
        yield offer(more, f"{budget(more)} takes {effect}.{payback(more)}")
    less = first_at(today - MAIN_SHARE * plan.removed)
    if plan.cost and plan.removed > 0 and costs[less] <= plan.cost * (1 - _USEFUL_STEP):
        share, price = share_text(ranking, (today - risks[less]) / plan.removed), percent(costs[less] / plan.cost)
        yield offer(less, f"{budget(less)} removes {share} as much risk as this plan, for {price} of its cost.")


def _changes(inputs: Inputs, ranking: Ranking) -> Iterator[tuple[float, Suggestion]]:
    """Changes to single items, each with the amount that it takes off today's total."""
    items, case = ranking.items, inputs.case
    amounts = items[ranking.measure].fillna(0)
    total = amounts.sum()
    if not total:
        return

    def effect(at: int, saved: float) -> str:
        whole = "today's risk" if ranking.measure == "risk" else "the plant's leak frequency"
        leader = int(amounts.mask(amounts.index == at, amounts[at] - saved).argmax())
        new_leader = f", and puts {items['tag'][leader]} first" if leader != 0 else ""
        return f"takes {share_text(ranking, saved / total)} off {whole}{new_leader}."

    tag, saved = items["tag"][0], amounts[0] / 2
    record = next(record for record in inputs.tables["equipment"] if record["tag"] == tag)
    halved = partial(case.with_cells, "equipment", record.line, {"equipment_factor": record["equipment_factor"] / 2})
    yield saved, Suggestion(f"{tag} halved", f"Halving the leak frequency of {tag} {effect(0, saved)}", halved)

    # What each item's mechanisms add beyond the generic frequency.
    excess = amounts * (1 - 1 / items["correction_factor"].clip(lower=1))
    at = int(excess.argmax())
    if excess[at] > 1e-9 * total:
        tag = items["tag"][at]
        own = {record.line: record["name"] for record in inputs.tables["mechanisms"] if record["tag"] == tag}
        others = [row for line, row in enumerate(case.rows("mechanisms"), 1) if line not in own]
        text = f"Mending the damage on {tag} ({listing(own.values(), 3)}) {effect(at, excess[at])}"
        yield excess[at], Suggestion(f"{tag} mended", text, partial(case.with_table, "mechanisms", others))
