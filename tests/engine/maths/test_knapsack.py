import itertools
import math
from dataclasses import replace

import numpy as np
import pytest

from engine.maths import knapsack
from engine.maths.knapsack import Options, choose, choose_urgent_first, frontier


def options_of(risks, item, cost, factor):
    count = len(risks)
    return Options(
        np.append(np.arange(count), item), np.append(np.zeros(count), cost), np.append(risks, risks[item] * factor)
    )


def drawn(kind, seed):
    draw = np.random.default_rng(seed)
    items, actions = draw.integers(1, 8), draw.integers(1, 13)
    item = draw.integers(0, items, actions)
    risks, cost, factor = draw.uniform(1, 100, items), draw.uniform(1, 100, actions), draw.uniform(0, 1.1, actions)
    if kind == "ties":
        risks, cost = draw.integers(0, 4, items) * 4.0, draw.integers(0, 8, actions) * 1.0
        factor = draw.choice([0, 0.25, 0.5, 1], actions)
    elif kind == "wide":
        risks, cost = 10 ** draw.uniform(-9, 12, items), (10 ** draw.uniform(0, 10, actions)).round()
        factor = draw.choice([0, 1e-6, 0.1, 0.5], actions)
    elif kind == "close":
        cost = 1e8 * draw.integers(1, 4, actions) + draw.integers(0, 4, actions)
    elif kind == "correlated":
        cost = (risks[item] * (1 - factor)).clip(0).round() + 10
    budget = max(cost[draw.random(actions) < 0.4].sum() - draw.integers(0, 2), 0)
    return options_of(risks, item, cost, factor), budget


def every_choice(options):
    each = [np.flatnonzero(options.item == item) for item in range(options.item.max() + 1)]
    sets = np.array(list(itertools.product(*each)))
    return options.cost[sets].sum(axis=1), options.risk[sets].sum(axis=1)


KINDS = ["plain", "ties", "wide", "close", "correlated"]


@pytest.mark.parametrize("kind", KINDS)
def test_the_choice_is_the_best_of_all_and_the_cheapest_of_the_best(kind, monkeypatch):
    monkeypatch.setattr(knapsack, "SEARCH_SECONDS", 60)
    monkeypatch.setattr(knapsack, "TIE_SECONDS", 60)
    for seed in range(60):
        options, budget = drawn(kind, seed)
        costs, risks = every_choice(options)
        choice = choose(options, budget)
        cost, risk = options.cost[choice.taken].sum(), options.risk[choice.taken].sum()
        assert options.item[choice.taken].tolist() == list(range(options.item.max() + 1))
        assert cost <= budget * (1 + 1e-13), seed
        assert risk == pytest.approx(risks[costs <= budget * (1 + 1e-14)].min(), rel=1e-9, abs=0), seed
        if kind != "wide":  # where these plain sums cannot tell the choices apart
            assert cost == pytest.approx(costs[risks <= risk * (1 + 1e-14)].min(), rel=1e-12), seed
        assert (choice.gap, choice.is_cheapest) == (0, True)


@pytest.mark.parametrize("kind", KINDS)
def test_every_point_of_the_frontier_is_the_best_for_its_cost(kind):
    for seed in range(60):
        options, _ = drawn(kind, seed)
        (costs, risks), points = every_choice(options), frontier(options)
        best = [risks[costs <= cost * (1 + 1e-13)].min() for cost in points.cost]
        assert points.risk == pytest.approx(best, rel=1e-9, abs=0)
        assert points.risk[-1] == pytest.approx(risks.min(), rel=1e-9, abs=0)


@pytest.mark.parametrize("kind", ["plain", "ties", "correlated"])
def test_the_least_excess_comes_before_the_risk_and_the_cost(kind, monkeypatch):
    monkeypatch.setattr(knapsack, "SEARCH_SECONDS", 60)
    monkeypatch.setattr(knapsack, "TIE_SECONDS", 60)
    for seed in range(50):
        options, budget = drawn(kind, seed)
        # So few values make many selections tie for the least excess.
        excess = np.random.default_rng(seed).choice([0.0, 0, 5, 10], len(options.cost))
        (costs, risks), (_, excesses) = every_choice(options), every_choice(replace(options, risk=excess))
        totals = np.column_stack([excesses, risks.round(9), costs])

        taken = choose_urgent_first(options, excess, budget).taken
        best = min(map(tuple, totals[costs <= budget * (1 + 1e-14)]))
        assert [each[taken].sum() for each in (excess, options.risk, options.cost)] == pytest.approx(best), seed
        points = frontier(options, excess)
        least = [excesses[costs <= cost * (1 + 1e-13)].min() for cost in points.cost]
        assert points.totals(excess) == pytest.approx(least), seed
        assert points.risk[-1] == pytest.approx(min(map(tuple, totals))[1]), seed


def test_a_search_that_is_cut_short_bounds_its_own_error(monkeypatch):
    monkeypatch.setattr(knapsack, "SEARCH_SECONDS", 0)
    missed = 0
    for seed in range(100):
        options, budget = drawn("correlated", seed)
        (costs, risks), choice = every_choice(options), choose(options, budget)
        error = options.risk[choice.taken].sum() - risks[costs <= budget].min()
        assert options.cost[choice.taken].sum() <= budget
        assert error <= choice.gap + 1e-9
        missed += error > 1e-9
    assert missed


def test_three_hundred_actions_agree_with_dynamic_programming(monkeypatch):
    monkeypatch.setattr(knapsack, "SEARCH_SECONDS", 60)
    draw, budget = np.random.default_rng(1), 2_000
    cost = draw.integers(1, 100, 300)
    options = options_of(10 ** draw.uniform(0, 4, 100), np.arange(300) // 3, cost, draw.random(300))
    least = np.zeros(budget + 1)  # by the money allowed
    for item in range(100):
        own = options.item == item
        pairs = zip(options.cost[own].astype(int), options.risk[own], strict=True)
        least = np.min([np.append(np.full(cost, np.inf), least[: budget + 1 - cost] + risk) for cost, risk in pairs], 0)
    assert math.fsum(options.risk[choose(options, budget).taken]) == pytest.approx(least[-1], rel=1e-12)
