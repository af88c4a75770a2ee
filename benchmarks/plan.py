"""How long a plan of 2,000 actions takes through `evaluate`, and how far from the best it can be."""

from functools import partial

import numpy as np

from engine import Case, evaluate
from engine.methods.register.calculation import Ranking
from engine.model.case import Row

from .timing import on_this_machine, seconds

ACTIONS, RISK = 2_000, 200_000
KINDS = ("unrelated", "18 decades", "within 10%", "cost + constant", "proportional", "three kinds")


def register(kind: str, per_item: int) -> Case:
    """The kind says how the risk removed follows the cost. The closer it does, the harder the search."""
    draw, items = np.random.default_rng(1), ACTIONS // per_item
    costs = draw.choice([5e3, 2e4, 7e4], ACTIONS) if kind == "three kinds" else draw.uniform(1e3, 1e5, ACTIONS).round()
    if kind in ("unrelated", "18 decades"):
        risks = 10 ** (draw.uniform(1, 5, items) if kind == "unrelated" else draw.uniform(-6, 12, items))
        factors = draw.random(ACTIONS)
    else:
        removed = {"within 10%": costs * draw.uniform(0.9, 1.1, ACTIONS), "proportional": costs}.get(kind, costs + 1e4)
        risks, factors = np.full(items, float(RISK)), 1 - removed / RISK
    equipment: list[Row] = [
        {"tag": f"V-{at}", "generic_frequency": 1e-3, "consequence": 1e3 * risk}
        for at, risk in enumerate(risks.tolist())
    ]
    actions: list[Row] = [
        {"tag": f"V-{at // per_item}", "name": f"Job {at}", "cost": cost, "frequency_factor": factor}
        for at, (cost, factor) in enumerate(zip(costs.tolist(), factors.tolist(), strict=True))
    ]
    budget = round(0.3 * costs.sum() / per_item) + 0.5  # which no set of actions can use up
    return Case("register", settings={"budget": budget}, tables={"equipment": equipment, "actions": actions})


def main() -> None:
    print(
        "| Risk removed against cost | Actions per item | Seconds | The best plan removes at most |\n|---|---|---|---|"
    )
    for kind in KINDS:
        for per_item in (1, 4):
            case = register(kind, per_item)
            ranking = evaluate(case).detail
            assert isinstance(ranking, Ranking)
            assert ranking.plan
            more = f"{ranking.plan.gap / ranking.plan.removed:.1e} more" if ranking.plan.gap else "the same"
            print(f"| {kind} | {per_item} | {seconds(partial(evaluate, case), 3):.2f} | {more} |")


if __name__ == "__main__":
    with on_this_machine():
        main()
