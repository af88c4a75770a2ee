"""Limits, and the plan that deals with intolerable items first."""

import itertools
import random

import pytest

from engine import evaluate
from engine.methods import get_method
from engine.methods.register.levers import levers
from engine.model.changes import changes_between
from engine.model.summary import summarise

from ...cases import case, codes, column, rows, shuffled
from .test_register_plan import ACTION, message

LIMITS = {"C": 1e-3, "D": 1e-4, "E": 1e-5}


def plant(items, actions=(), limits=LIMITS, **settings):
    return case(
        "register",
        {"as_of": "2099-01-01", **settings},
        equipment=rows("tag generic_frequency consequence", *items),
        limits=rows("consequence_category frequency", *limits.items()),
        actions=rows(ACTION, *actions),
    )


def test_the_limit_is_the_stricter_of_the_two_and_may_be_met_exactly():
    items = ("A", 1e-4, 2e6), ("B", 1e-4, 1e7), ("C", 1e-2, 5e4), ("D", 1, None), ("E", 1, 0)
    result = evaluate(plant(items, tolerable_risk=500))
    limits = {tag: limit for tag, limit in column(result, "equipment", "limit", "tag").items() if limit > 0}
    assert limits == pytest.approx({"A": 1e-4, "B": 5e-5, "C": 1e-2})
    assert (result.values["intolerable"], result.values["not_judged"]) == (1, 1)
    assert result.verdict == (
        "As of 2099-01-01, B is intolerable. 1 item could not be judged, for want of a consequence."
    )


def test_what_is_not_judged_is_never_called_tolerable():
    result = evaluate(plant([("A", 1e-6, 5e6), ("B", 1, 5e8), ("C", 1, None)], limits={"D": 1e-4}))
    assert "no item that is judged is intolerable" in result.verdict
    assert "2 items could not be judged" in result.verdict
    assert {"limit_missing", "missing_consequence"} == {each.code for each in result.warnings}
    reasons = column(result, "scope", "reason", "tag")
    assert [tag for tag, reason in reasons.items() if "within its limit" in reason] == ["A"]

    nothing = evaluate(plant([("C", 1, None)]))
    assert "tolerable" not in nothing.verdict
    assert nothing.headlines[0].text == "Not judged"


def test_limits_that_are_kinder_to_a_worse_category_are_doubted():
    assert "limits_out_of_order" in codes(evaluate(plant([("A", 1e-6, 5e6)], limits={"D": 1e-5, "E": 1e-4})))


def excess_of(frequency, consequence):
    letter = "ABCDE"[sum(consequence > top for top in (1e4, 1e5, 1e6, 1e7))]
    return max(frequency - LIMITS.get(letter, 1), 0) * consequence


@pytest.mark.parametrize("seed", range(20))
def test_the_plan_equals_enumeration(seed):
    """The figures are few and round, so that items and plans often tie."""
    draw = random.Random(seed)
    items = [(tag, draw.choice((2e-4, 2e-4, 2e-3)), draw.choice((8e4, 4e6, 4e6, 16e6))) for tag in "ABCDE"]
    factors = (0.125, 1), (0.25, 1), (0.5, 1), (1, 0.125), (0.5, 0.5), (0, 1), (0.25, 4), (0.4, 3), (4, 0.25)
    actions = [(draw.choice("ABCDE"), f"Job {at}", draw.randrange(5), *draw.choice(factors)) for at in range(10)]
    budget = draw.randrange(9)
    ways = [
        [
            (excess_of(frequency * left, cost * share), frequency * left * cost * share, price)
            for price, left, share in [(0, 1, 1), *(each[2:] for each in actions if each[0] == tag)]
        ]
        for tag, frequency, cost in items
    ]
    plans = (each for each in itertools.product(*ways) if sum(way[2] for way in each) <= budget)
    best = min(tuple(round(sum(figures), 6) for figures in zip(*each, strict=True)) for each in plans)
    clearing = (min((way[2] for way in each if not way[0]), default=0) for each in ways)

    result = evaluate(register := plant(items, actions, budget=budget), what_if=True)
    after = result.detail.plan.items
    excess = sum(map(excess_of, after["corrected_frequency"], after["consequence"]))
    assert (excess, result.values["planned_risk"], result.values["plan_cost"]) == pytest.approx(best, abs=1e-5)
    assert result.values["cost_to_tolerate"] == sum(clearing)
    assert result.tables["plan"].equals(evaluate(shuffled(register, seed)).tables["plan"])


SITE = ("Sphere", 3e-4, 5e6), ("Pump", 0.1, 9e4), ("Column", 1e-3, 2e6)
JOBS = ("Sphere", "Reline", 40_000, 0.2), ("Pump", "Seal", 9_000, 0.1), ("Column", "Patch", 90_000, 0.5)


def test_a_larger_budget_may_give_up_a_bargain_and_says_so():
    short, enough = (evaluate(plant(SITE, JOBS, budget=budget)) for budget in (39_000, 40_000))
    assert [each.values["planned_risk"] for each in (short, enough)] == pytest.approx([4_400, 11_300])
    assert [each.values["intolerable_after_plan"] for each in (short, enough)] == [2, 1]
    assert "at least 6,900 per year more" in message(enough, "bargain_given_up")
    assert (
        "leaves 2 intolerable: clearing Sphere takes 40,000 more, and no listed action clears Column." in short.verdict
    )
    assert "Column" in message(short, "no_sufficient_action")
    assert column(enough, "plan", "payback_years") == pytest.approx({"Reline": 40_000 / 1_200})
    steps = enough.detail.actions.steps[["cost", "risk", "intolerable"]].to_numpy().round().tolist()
    assert steps == [[0, 12_500, 2], [40_000, 11_300, 1], [130_000, 10_300, 1], [139_000, 2_200, 1]]


def test_the_suggested_budget_clears_the_limits_and_never_drops_them_for_a_saving():
    (clearing,) = evaluate(plant(SITE[:2], JOBS[:2], budget=0), what_if=True).suggestions
    assert clearing.text == (
        "A budget of 40,000 clears every intolerable item. The extra 40,000 pays back in 33 years."
    )
    assert evaluate(clearing.apply()).values["intolerable_after_plan"] == 0
    # The seal alone would remove 87% as much risk, for 18% of the cost.
    assert not evaluate(plant(SITE[:2], JOBS[:2], budget=49_000), what_if=True).suggestions[0].name.startswith("Budget")


def test_the_levers_are_the_turnaround_the_budget_and_the_limit():
    register = plant(SITE, JOBS, budget=0, tolerable_risk=20_000)
    found = list(levers(evaluate(register).detail))
    assert [each.label for each in found] == ["Next turnaround", "Budget", "Tolerable leaks a year (E)"]
    eased = found[2].apply(register, 1e-4)
    assert [row["frequency"] for row in eased.rows("limits")] == [1e-2, 1e-3, 1e-4]
    assert (eased.settings["tolerable_risk"], evaluate(eased).values["intolerable"]) == (200_000, 0)
    assert list(levers(evaluate(plant(SITE, limits={})).detail))[1].at == "No limit"


def test_what_changed_tells_what_is_newly_intolerable_and_takes_no_lost_limit_for_good_news():
    def told(before, after):
        return " ".join(
            changes_between(*(summarise(evaluate(each), get_method) for each in (before, after))).sentences()
        )

    site = plant(SITE)
    assert "Newly intolerable: Sphere" in told(site.with_cells("equipment", 1, {"equipment_factor": 0.1}), site)
    assert "No longer intolerable" not in told(site, site.with_table("limits", []))


@pytest.mark.parametrize(
    ("factors", "effect"),
    [((0.25, 4), "stays at 600 per year"), ((0.25, 4.8), "rises to 720 per year"), ((3, 0.4), "rises to 720 per year")],
)
def test_an_action_that_removes_no_risk_is_taken_where_it_clears_a_limit(factors, effect):
    """It leaks 7.5 × 10⁻⁵ times a year in category D, or 9 × 10⁻⁴ in C."""
    register = plant([("A", 3e-4, 2e6)], [("A", "Trade", 100, *factors)], budget=100)
    result = evaluate(register, what_if=True)
    assert (result.values["intolerable_after_plan"], result.values["cost_to_tolerate"]) == (0, 100)
    assert result.verdict.endswith(f"clears what is intolerable now; the plant's risk {effect}.")
    assert result.tables["plan"]["payback_years"].isna().all()
    assert "for the sake of a limit" in message(result, "factor_above_one")
    short = evaluate(register.with_settings(budget=99), what_if=True)
    assert "clearing A takes 100 more" in short.verdict
    assert short.suggestions[0].text == "A budget of 100 clears every intolerable item. The risk in all does not fall."


def test_a_plan_that_only_lowers_an_excess_says_that_it_raises_the_risk():
    """The excess falls from 400 to 120, and the risk rises from 600 to 720."""
    result = evaluate(plant([("A", 3e-4, 2e6)], [("A", "Trade", 1, 0.4, 3)], budget=1))
    assert result.verdict.endswith("no listed action clears A. It raises the plant's risk to 720 per year.")


def test_a_worse_consequence_in_a_category_with_no_limit_clears_nothing():
    result = evaluate(plant([("A", 3e-4, 2e6)], [("A", "Slip", 1, 1, 10)], {"D": 1e-4}, budget=1))
    assert (result.values["intolerable_after_plan"], result.values["plan_cost"]) == (1, 0)


def test_a_consequence_of_zero_is_never_intolerable():
    jobs = ("B", "Drain", 50, 1, 0), ("B", "Reline", 50, 0.01)
    result = evaluate(plant([("A", 1, 0), ("B", 1, 500)], jobs, {"A": 0.1}, budget=50))
    assert [result.values[name] for name in ("intolerable", "not_judged", "intolerable_after_plan")] == [1, 0, 0]
    assert "The consequence of A is 0" in message(result, "zero_consequence")
