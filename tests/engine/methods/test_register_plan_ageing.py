"""What a plan says of items that go on ageing once its actions are done."""

import random

import pytest

from engine import evaluate

from ...cases import codes, rows
from .test_register_dates import ITEM, WALLS, holding, wall_risk, years
from .test_register_plan import ACTION, message
from .walls import day


def test_an_item_that_the_plan_clears_may_age_over_its_limit_again():
    register = holding(WALLS, as_of=day(16), turnaround=day(20), tolerable_risk=wall_risk(17) / 100, budget=1)
    result = evaluate(register.with_table("actions", rows(ACTION, ("L", "Inhibitor", 1, 0.01))))
    assert (result.values["intolerable"], result.values["intolerable_after_plan"]) == (1, 0)
    assert "L is intolerable again by the turnaround" in result.verdict
    assert years(message(result, "intolerable_again")[-11:-1]) == pytest.approx(17, abs=1 / 365)


def planned_for_ageing(budget, *actions):
    """The wall passes its limit in year 17, between the review and the turnaround."""
    register = holding(WALLS, as_of=day(16), turnaround=day(20), tolerable_risk=wall_risk(17), budget=budget)
    return evaluate(register.with_table("actions", rows(ACTION, *actions)))


UNTIL_18 = ("L", "Inhibitor", 10, wall_risk(17) / wall_risk(18))
UNTIL_21 = ("L", "Sleeve", 500, wall_risk(17) / wall_risk(21))


@pytest.mark.parametrize(("budget", "year"), [(0, 17), (10, 18)])
def test_a_plan_says_what_it_leaves_to_become_intolerable_and_what_would_stop_that(budget, year):
    result = planned_for_ageing(budget, UNTIL_18, UNTIL_21, ("L", "Replace", 900, 0))
    assert ("does not keep L tolerable until the turnaround" if budget else "buys nothing") in result.verdict
    dated, remedy = message(result, "plan_leaves_ageing").partition("L on ")[2].split(". ")
    assert years(dated) == pytest.approx(year, abs=1 / 365)
    assert remedy.startswith("To last that long takes “Sleeve” on L, for 500")
    assert ("in place of" in remedy) == bool(budget)


def test_it_says_so_where_no_listed_action_lasts_until_the_turnaround():
    assert message(planned_for_ageing(10, UNTIL_18), "plan_leaves_ageing").endswith(
        "No listed action keeps L tolerable that long."
    )


@pytest.mark.parametrize("action", [UNTIL_21, ("L", "Replace", 500, 0), ("L", "Bund", 500, 1, 1e-6)])
def test_a_plan_that_lasts_until_the_turnaround_is_not_faulted(action):
    result = planned_for_ageing(500, UNTIL_18, action)
    assert "plan_leaves_ageing" not in codes(result)
    assert "does not keep" not in result.verdict
    assert wall_risk(20) > 2 * wall_risk(16)
    assert "pays back sooner" in message(result, "payback_ignores_ageing")


@pytest.mark.parametrize("seed", range(12))
def test_a_verdict_that_praises_the_plan_names_whatever_is_intolerable_at_the_turnaround(seed):
    draw = random.Random(seed)
    limit, factor, share = wall_risk(draw.uniform(15, 21)), draw.uniform(0.1, 0.9), draw.choice([1, 0.5])
    register = holding(WALLS, as_of=day(16), turnaround=day(20), tolerable_risk=limit, budget=1)
    result = evaluate(register.with_table("actions", rows(ACTION, ("L", "Mend", 1, factor, share))))
    doubts = "leaves 1 intolerable", "L is intolerable again", "does not keep L tolerable"
    assert sum(each in result.verdict for each in doubts) == (wall_risk(20) * factor * share > limit)


def test_so_it_does_where_the_plan_itself_brings_the_day_forward():
    """The action lowers the risk, but raises the frequency, on which the limit is set."""
    limits = [{"consequence_category": letter, "frequency": 2 * wall_risk(19) / 1e6} for letter in "ABCDE"]
    register = holding(WALLS, as_of=day(16), turnaround=day(19.25), budget=1).with_table("limits", limits)
    result = evaluate(register.with_table("actions", rows(ACTION, ("L", "Many small valves", 1, 2, 0.1))))
    assert result.values["intolerable_at_turnaround"] == 0
    assert "does not keep L tolerable" in result.verdict
    assert years(message(result, "plan_leaves_ageing").partition("L on ")[2][:10]) == pytest.approx(19, abs=1 / 365)


def test_an_item_that_lapses_is_named_although_another_stays_intolerable():
    register = holding(WALLS, as_of=day(16), turnaround=day(20), tolerable_risk=wall_risk(17) / 100, budget=1)
    register = register.with_table("equipment", [ITEM, {"tag": "V", "generic_frequency": 1, "consequence": 1e6}])
    verdict = evaluate(register.with_table("actions", rows(ACTION, ("L", "Inhibitor", 1, 0.01)))).verdict
    assert verdict.endswith("no listed action clears V. With the plan done, L is intolerable again by the turnaround.")
