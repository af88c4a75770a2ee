"""Formulas that mean something else than their author thinks, and renaming what they use."""

import pytest
from scipy import stats

from engine import evaluate
from engine.methods import get_method
from engine.methods.register.declarations import SLOTS
from engine.model.attachments import attach
from engine.model.edits import KeyHistory, usable_names, with_renames

from ...cases import case, codes, rows
from .test_jc_time import aged, swept

DOUBTS = {"divisor_changes_sign", "margin_at_zero", "branch_unchecked"}
PIPE = (
    *(("sy", "lognormal", 300, 25), ("P", "normal", 2, 0.2)),
    *(("w", "normal", 12, 0.5), ("rate", "normal", 0.3, 0.04)),
)
STANDARD = [(f"x{at}", "normal", 0, 1) for at in range(1, 6)]
HOOP = "sy - P*1000/(2*(w - rate*t))"
DEPTH, LENGTH = "min(rate*t/w, 1)", "(P*100)^2/(610*w)"
FOLIAS = f"where({LENGTH} <= 50, sqrt(1 + 0.6275*{LENGTH} - 0.003375*({LENGTH})^2), 3.3 + 0.032*{LENGTH})"
B31G = f"2*w*(sy + 69)/610*(1 - 0.85*{DEPTH})/(1 - 0.85*{DEPTH}/{FOLIAS}) - 3*P"


def doubts(each):
    return codes(evaluate(each)) & DOUBTS


@pytest.mark.parametrize("simulation", ["auto", "none"])
@pytest.mark.parametrize(
    "unsound",
    [
        aged(HOOP, *PIPE, t=36),
        aged(HOOP, *PIPE, t=200),
        swept(aged(HOOP, *PIPE, t=5), 60),
        aged("sy - P*500*(w - rate*t)^-1", *PIPE, t=50),
        aged("sy + P*500/(rate*t - w)", *PIPE, t=38),
        aged("sy - P*500/(w - rate*50)", *PIPE),
        aged("300 - 1000/(12 - 0.3*t)", t=50),
        aged("sy - 3000*P/(w - rate*t)^2", *PIPE, t=70),
        aged("20 - (P^-0.5 - rate*t/10)^-2", *PIPE, t=25),
    ],
)
def test_a_divisor_that_changes_sign_is_pointed_out(unsound, simulation):
    result = evaluate(unsound.with_settings(simulation=simulation))
    assert codes(result) & DOUBTS == {"divisor_changes_sign"}
    assert result.verdict.startswith("Do not rely")
    assert "Use the simulated figure" not in " ".join(notice.message for notice in result.notices)


@pytest.mark.parametrize("formula", [HOOP, "1 - P*500/(w - rate*t)/sy", "max(sy*(w - rate*t) - P*500, 0)"])
def test_the_suggested_margin_gives_the_true_probability(formula):
    (suggestion,) = evaluate(aged(formula, *PIPE, t=40), what_if=True).suggestions
    mended = evaluate(suggestion.apply())
    # The wall that is left is N(0, 1.68), and it needs about 1000/300 mm, give or take 0.44.
    assert mended.values["pf"] == pytest.approx(stats.norm.cdf(3.356 / (1.676**2 + 0.44**2) ** 0.5), abs=0.004)
    assert not codes(mended) & DOUBTS


@pytest.mark.parametrize(
    "sound",
    [
        aged(HOOP, *PIPE, t=15),
        aged(f"min(w - rate*t, {HOOP})", *PIPE, t=40),
        aged(f"where(w > rate*t, {HOOP}, -1)", *PIPE, t=40),
        swept(aged(B31G, *PIPE, t=22), 60).with_settings(sweep_points=5),
        aged("where(sy < 0, -1, w - rate*t)", *PIPE, t=20),
        aged("where(t > 90, -1, w - rate*t)", *PIPE, t=20),
        aged("sy + P*1000/(-2*w)", *PIPE),
        aged("2 - x1", *STANDARD),
        aged("1 - t/((w - 6)/(rate - 0.22))", *PIPE, t=30),
        aged("w/(rate*(t - 5)) - 1", *PIPE, t=35),
        aged("w - max(rate*(t - 5), 0) - 9", *PIPE),
    ],
)
def test_an_ordinary_formula_raises_no_alarm(sound):
    assert not doubts(sound)


def test_a_divisor_whose_sign_alone_fails_the_margin_is_pointed_out():
    life = aged("(w - 6)/rate - t", ("w", "normal", 12, 0.5), ("rate", "normal", 0.1, 0.05))
    result = evaluate(life, what_if=True)
    assert "far too high" in result.warnings[0].message
    mended = evaluate(result.suggestions[0].apply())
    assert mended.values["beta"] == pytest.approx(5 / 0.5**0.5)


def test_a_second_mechanism_guards_a_divisor():
    pipe = aged(HOOP, *PIPE, t=40)
    assert not doubts(
        pipe.with_table("mechanisms", [*pipe.rows("mechanisms"), {"name": "leak", "formula": "w - rate*t"}])
    )


@pytest.mark.parametrize(
    "formula", ["max(w - rate*t, 0)", "max(w - rate*t, 0.001)", "where(w > rate*t, 1, 0)", "w - min(rate*t, w)"]
)
@pytest.mark.parametrize("age", [15, 35])
def test_a_margin_that_rests_at_zero_is_pointed_out(formula, age):
    result = evaluate(swept(aged(formula, *PIPE, t=age), age).with_settings(sweep_points=3))
    assert codes(result) & DOUBTS == {"margin_at_zero"}
    assert {"Not known"} == {headline.text for headline in result.headlines if headline.label == "Inspect by"}


def test_a_rare_branch_is_searched_from_its_own_conditions():
    nested = "6 - x5 - where(x1 > 2, where(x2 > 2, where(x3 < -2, where(x4 > 2, 20, 0), 0), 0), 0)"
    result = evaluate(aged(nested, *STANDARD))
    assert result.values["pf"] == pytest.approx(stats.norm.sf(2) ** 4 + stats.norm.sf(6), rel=0.1)
    assert result.values["beta"] == pytest.approx(4, abs=1e-3)
    assert not codes(result) & DOUBTS


def test_a_branch_too_narrow_to_sample_is_pointed_out():
    narrow = "6 - x4 - where(abs(x1 - 1) < 0.02, where(abs(x2 + 1) < 0.02, where(abs(x3 - 1) < 0.02, 20, 0), 0), 0)"
    assert doubts(aged(narrow, *STANDARD)) == {"branch_unchecked"}


@pytest.mark.parametrize(
    ("formula", "old", "new", "expected"),
    [
        ("w - w2*w - sqrt(w)", "w", "wall", "wall - w2*wall - sqrt(wall)"),
        ("wall loss−2×wall", "wall loss", "损失", "损失−2×wall"),
        ("exp(exp) - 1e3*e", "exp", "x", "exp(x) - 1e3*e"),
        ("P*pi", "P", "pi", "pi*π"),
        ("w - 1 $ w", "w", "v", "v - 1 $ w"),
    ],
)
def test_renaming_a_variable_rewrites_the_formulas(formula, old, new, expected):
    renamed = aged(formula, (new, "normal", 1, 1), ("wall", "normal", 1, 1))
    assert with_renames(get_method("jc"), renamed, "variables", {old: new}).rows("mechanisms")[0]["formula"] == expected


def test_a_name_that_no_formula_can_hold_is_not_written_into_one():
    table = get_method("jc").table("variables")
    first, second, third = (usable_names(table, [{"name": name}]) for name in ("w", "wall-t", "wall_t"))
    history, renames = KeyHistory(first, first).followed(second)
    assert (renames, history.followed(third)[1]) == ({}, {"w": "wall_t"})


def test_a_register_does_not_vouch_for_a_ranking_that_rests_on_such_a_formula():
    plant = case("register", equipment=rows("tag type", ("old", "Pipe"), ("new", "Pipe")))
    verdict = evaluate(attach(SLOTS, plant, "wall", aged(HOOP, *PIPE, t=80), ["old"])).verdict
    assert verdict.startswith("Do not rely on this ranking until the formula behind old is mended.")
