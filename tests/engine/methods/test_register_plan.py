import itertools
import json
import os
import random
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from scipy.optimize import OptimizeResult

from engine import evaluate, load_case
from engine.files.case_file import write_case
from engine.maths import knapsack

from ...cases import case, codes, column, refusal, rows, shuffled
from ..files.importing import as_csv, read

ACTION = "tag name cost frequency_factor consequence_factor"
REPLACEMENTS = ("A", "Replace", 60, 0.1), ("B", "Replace", 50, 0.1), ("C", "Replace", 50, 0.1)


def plant(budget, *actions, risks=(700, 500, 500)):
    items = ((tag, 1e-3, risk and risk * 1e3) for tag, risk in zip("ABCDEFGHIJ", risks, strict=False))
    equipment = rows("tag generic_frequency consequence", *items)
    return case("register", {"budget": budget, "currency": "EUR"}, equipment=equipment, actions=rows(ACTION, *actions))


def message(result, code):
    return next(notice.message for notice in result.notices if notice.code == code)


@pytest.mark.parametrize("seed", range(25))
def test_the_plan_is_the_best_of_every_set_in_any_order_of_rows(seed):
    draw, factors = random.Random(seed), (0, 0.25, 0.5, 1, 2)
    risks, budget = [draw.choice((0, 100, 200, 400)) for _ in range(4)], draw.randrange(15)
    actions = [(draw.choice("ABCD"), f"Job {at}", draw.randrange(8), *draw.choices(factors, k=2)) for at in range(9)]
    ways = (
        [(risk, 0), *((risk * each[3] * each[4], each[2]) for each in actions if each[0] == tag)]
        for tag, risk in zip("ABCD", risks, strict=True)
    )
    totals = (tuple(map(sum, zip(*each, strict=True))) for each in itertools.product(*ways))
    best = min(total for total in totals if total[1] <= budget)
    result = evaluate(register := plant(budget, *actions, risks=risks), what_if=True)
    assert (result.values["planned_risk"], result.values["plan_cost"]) == pytest.approx(best)
    assert result.tables["plan"]["risk_removed"].sum() == pytest.approx(sum(risks) - best[0])
    assert result.tables["plan"].equals(evaluate(shuffled(register, seed)).tables["plan"])


def test_the_verdict_says_what_the_money_buys_and_what_it_leaves():
    result = evaluate(plant(100, *REPLACEMENTS))
    assert result.verdict.startswith(
        "100 EUR buys 2 actions, and the plant's risk falls by 53%, to 800 EUR per year. The largest risk, A, is left "
        "untreated: the money does as much or more elsewhere."
    )
    assert [each.text for each in result.headlines] == ["A", "1,700", "800", "100"]
    assert result.tables["equipment"]["tag"].tolist() == ["A", "B", "C"]
    assert "intolerable" in message(result, "plan_basis")
    assert not result.warnings
    assert "untreated: that takes at least 60 EUR" in evaluate(plant(55, *REPLACEMENTS)).verdict
    assert "untreated: no listed action lowers it" in evaluate(plant(55, *REPLACEMENTS[1:])).verdict
    assert "untreated" not in evaluate(plant(60, *REPLACEMENTS)).verdict


def test_a_budget_of_nothing_takes_only_what_is_free():
    assert "buys nothing, so the plant's risk stays at 1,700" in evaluate(plant(0, *REPLACEMENTS)).verdict
    result = evaluate(plant(0, *REPLACEMENTS, ("A", "Derate", 0, 0.5)))
    assert (result.values["planned_risk"], result.values["plan_cost"]) == pytest.approx((1_350, 0))
    assert "“Derate” on A" in message(result, "free_action")


def test_there_is_no_plan_without_a_budget_or_without_actions():
    for result in evaluate(plant(None, *REPLACEMENTS)), evaluate(plant(100)):
        assert (result.values["planned_risk"], result.values["plan_cost"], len(result.tables["plan"])) == (
            None,
            None,
            0,
        )
        assert result.verdict.startswith("Deal with A first")
        assert "no_plan" in codes(result)


def test_an_item_with_no_consequence_is_not_passed_over_in_silence():
    result = evaluate(plant(1_000, *REPLACEMENTS, risks=(700, None, 500)))
    assert "the known risk" in result.verdict
    assert "The actions for B have no consequence" in message(result, "action_not_valued")
    result = evaluate(plant(1_000, *REPLACEMENTS, risks=(None,) * 3), what_if=True)
    assert result.values["planned_risk"] is None
    assert "action_not_valued" in codes(result)


def test_a_factor_above_one_or_none_at_all_is_warned_of():
    result = evaluate(plant(100, ("A", "Tenfold", 1, 10), ("B", "Trade", 1, 2, 0.1), ("C", "Blank", 0)))
    assert column(result, "plan", "risk_removed") == pytest.approx({"Trade": 400})
    assert "“Tenfold” on A and “Trade” on B" in message(result, "factor_above_one")
    assert "“Blank” on C" in message(result, "action_without_effect")
    assert evaluate(plant(100, ("A", "Tenfold", 1, 10))).verdict.startswith("No listed action removes any risk")


def test_a_budget_is_met_to_the_cent():
    assert evaluate(plant(0.3, ("A", "x", 0.1, 0), ("B", "x", 0.2, 0))).values["planned_risk"] == pytest.approx(500)
    actions = ("A", "x", 5e8 + 0.01, 0), ("B", "x", 5e8, 0), ("C", "x", 5e8 + 0.02, 0)
    assert evaluate(plant(1e9, *actions)).tables["plan"]["tag"].tolist() == ["A"]


@pytest.mark.parametrize(
    ("action", "expected"),
    [
        (("A", "Paint", -1), "table actions, row A / Paint, column cost: Found “-1”"),
        (("A", "Paint"), "row A / Paint, column cost: This is blank"),
        (("Z", "Paint", 1), "row Z / Paint, column tag: “Z” is not in the table “Equipment”"),
        (("A", "Replace", 1), "Rows 1 and 4 are both “A / Replace”"),
        (("A", "Paint", "1.2M"), "column cost: “1.2M” is not a number. Type it in full"),
        (("A", "Paint", "50.000"), "column cost: “50.000” can be read two ways. Type 50000 or 50.00"),
        (("A", "Paint", 1, -0.5), "column frequency_factor: Found “-0.5”"),
    ],
)
def test_a_bad_action_is_refused_by_row(action, expected):
    assert expected in refusal(plant(100, *REPLACEMENTS, action))


@pytest.mark.parametrize("budget", [-1, "1.2M", "€5k", "50.000", "10%"])
def test_a_bad_budget_is_refused(budget):
    assert refusal(plant(budget, *REPLACEMENTS)).startswith("setting budget")


def test_a_search_cut_short_says_how_far_off_it_can_be(monkeypatch):
    monkeypatch.setattr(knapsack, "SEARCH_SECONDS", 0)
    result = evaluate(plant(100, *REPLACEMENTS))
    # It has A alone. The 40 that are left could buy at most four fifths of B's 450.
    assert "at most 360 EUR per year more" in message(result, "plan_not_proven")
    assert [notice.code for notice in result.warnings] == ["plan_not_proven"]


@pytest.mark.parametrize("status", [2, 3, 4])
def test_a_failure_of_the_solver_is_not_called_a_time_out(monkeypatch, status):
    calls = []

    def failing(*problem, **options):
        calls.append(problem)
        return OptimizeResult(status=status, x=None, message="Solve error")

    monkeypatch.setattr(knapsack, "milp", failing)
    result = evaluate(plant(100, *REPLACEMENTS))
    words = message(result, "plan_not_proven")
    assert words.startswith("The solver failed.")
    assert "at most 360 EUR per year more" in words
    assert words.endswith("Solve error")
    assert result.values["plan_cost"] <= 100
    assert len(calls) == 1


def test_the_matrix_after_the_plan_moves_the_treated_items():
    after = evaluate(plant(100, ("A", "Reline", 1, 0.1), ("B", "Bund", 1, 1, 0.1))).detail.plan.items
    assert after[["probability_category", "consequence_category"]].to_numpy().tolist() == [[2, "C"], [3, "B"], [3, "C"]]


def test_suggested_budgets_buy_what_they_promise():
    more = evaluate(plant(100, *REPLACEMENTS), what_if=True).suggestions[0]
    assert more.text == (
        "A budget of 110 EUR takes the risk that is left from 800 EUR to 620 EUR per year. The extra 10 EUR pays back "
        "in under a year."
    )
    assert evaluate(more.apply()).values["planned_risk"] == pytest.approx(620)
    (less,) = evaluate(plant(999, ("A", "x", 10, 0), ("B", "x", 90, 0.9)), what_if=True).suggestions
    assert less.text == "A budget of 10 EUR removes 93% as much risk as this plan, for 10% of its cost."
    (first,) = evaluate(plant(None, *REPLACEMENTS), what_if=True).suggestions
    assert first.apply().settings["budget"] == 160


def test_without_actions_the_changes_that_matter_most_are_suggested():
    register = plant(None, risks=(700, 100)).with_table("mechanisms", rows("tag name probability", ("B", "Pits", 6e-3)))
    mended, halved = evaluate(register, what_if=True).suggestions
    assert mended.text == "Mending the damage on B (Pits) takes 38% off today's risk."
    assert halved.text == "Halving the leak frequency of A takes 27% off today's risk, and puts B first."
    assert [evaluate(each.apply()).values["total_risk"] for each in (mended, halved)] == pytest.approx([800, 950])


def test_actions_are_imported_under_their_usual_headers():
    lines = [["Tag No", "Mitigation", "Estimated cost (kEUR)", "Likelihood factor"], ["T-101", "Reline", "12", "0.5"]]
    imported = read(as_csv(lines), load_case("pvc-site"), "actions")
    assert list(imported.rows) == rows(ACTION, ("T-101", "Reline", 12_000, 0.5))


def test_the_solver_cannot_spoil_the_json(tmp_path):
    def register(seed):
        """Nearly equal value for money, on which the solver prints now and then."""
        draw = np.random.default_rng(seed)
        costs = draw.integers(1_000, 100_000, 40).tolist()
        factors = 1 - costs * draw.uniform(0.9, 1.1, 40) / 2e5
        actions = (("ABCDEFGHIJ"[at // 4], f"Job {at}", costs[at], factors[at].item()) for at in range(40))
        return plant(150_000, *actions, risks=[2e5] * 10)

    (tmp_path / "case.json").write_bytes(write_case(register(20)))
    command = [Path(sys.executable).with_name("plantrisk"), "run", tmp_path / "case.json", "--json"]
    printed = subprocess.check_output(command, env=os.environ | {"PYTHONUNBUFFERED": ""})
    assert json.loads(printed)["values"]["plan_cost"] <= 150_000


@pytest.mark.parametrize("tolerable_risk", [None, 7])
@pytest.mark.parametrize("costs", [(10, 20), (20, 10)])
def test_a_rounding_error_does_not_buy_the_dearer_of_two_equal_actions(costs, tolerable_risk):
    actions = rows(
        "tag name cost frequency_factor consequence_factor",
        ("V", "a", costs[0], 0.01, 1),
        ("V", "b", costs[1], 0.1, 0.1),
    )
    equipment = rows("tag generic_frequency consequence", ("V", 5e-3, 1e6))
    settings = {"budget": 50, "tolerable_risk": tolerable_risk}
    assert evaluate(case("register", settings, equipment=equipment, actions=actions)).values["plan_cost"] == 10
