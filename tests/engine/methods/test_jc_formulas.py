"""Formulas that mean something else than their author thinks, and renaming what they use."""

import numpy as np
import pytest
from scipy import stats

from engine import evaluate
from engine.maths.formula.intervals import step_intervals
from engine.maths.formula.parser import parse
from engine.maths.probability.distributions import Normal
from engine.maths.probability.space import LimitState, Space
from engine.maths.simulation.narrow_branches import unmeasured_branch
from engine.methods import get_method
from engine.methods.register.declarations import SLOTS
from engine.model.attachments import attach
from engine.model.edits import KeyHistory, usable_names, with_renames

from ...cases import case, codes, rows
from .test_jc_time import aged, swept

DOUBTS = {"divisor_changes_sign", "margin_at_zero", "margin_is_ratio", "branch_unchecked"}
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
        swept(aged(f"where(w > rate*t, {HOOP}, -1)", *PIPE, simulation="none"), 45).with_settings(sweep_points=7),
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


@pytest.mark.parametrize(
    "unsound", [aged(HOOP, *PIPE, t=80, samples=20_000), aged("(w - rate*t)/(2*P)", *PIPE, simulation="none", t=30)]
)
def test_a_register_does_not_vouch_for_a_ranking_that_rests_on_such_a_formula(unsound):
    plant = case("register", equipment=rows("tag type", ("old", "Pipe"), ("new", "Pipe")))
    verdict = evaluate(attach(SLOTS, plant, "wall", unsound, ["old"])).verdict
    assert verdict.startswith("Do not rely on this ranking until the formula behind old is mended.")


def worn(formula, t=8, **settings):
    """A wall that needs 2P. Its margin w - rate*t - 2*P is normal, with the β of `worn_beta`."""
    variables = (
        *(("w", "normal", 12, 0.5), ("rate", "normal", 0.2, 0.05), ("P", "normal", 3, 0.3)),
        *(("R", "lognormal", 300, 30), ("S", "gumbel", 200, 20), ("A", "normal", 50, 2), ("x", "normal", 0, 1)),
        *(("required", "constant", 6, 0), ("nominal", "constant", 12, 0)),
    )
    return aged(formula, *variables, t=t, **{"simulation": "none", **settings})


def worn_beta(t):
    return (6 - 0.2 * t) / (0.61 + (0.05 * t) ** 2) ** 0.5


@pytest.mark.parametrize("t", [0, 8, 40])
@pytest.mark.parametrize(
    "ratio",
    [
        "(w - rate*t)/(2*P)",
        "((w - rate*t) / 2 / P) ",
        "0.5*(w - rate*t)*P^-1",
        "1/(2*P)*(w - rate*t)",
        "1/(2*P/(w - rate*t))",
        "100*(w - rate*t)/(2*P)",
        "w*(1 - rate*t/w)÷(P + P)",
        "2*P/(w - rate*t)",
        "w/(2*P) - rate*t/(2*P)",
        "0.5*(w/P - t*rate/P)",
    ],
)
def test_a_ratio_is_pointed_out_and_its_first_offer_is_the_true_margin(ratio, t):
    result = evaluate(worn(ratio, t), what_if=True)
    assert result.warnings[0].code == "margin_is_ratio"
    assert result.verdict.startswith("Do not rely")
    mended = evaluate(result.suggestions[0].apply())
    assert "margin_is_ratio" not in codes(mended)
    assert mended.values["beta"] == pytest.approx(worn_beta(t), abs=1e-3)


@pytest.mark.parametrize(
    ("ratio", "margin"),
    [
        ("R/S", "R/S - 1"),
        ("R/250", "R/250 - 1"),
        ("R/(S + 10*P)", "R/(S + 10*P) - 1"),
        ("sqrt(R/S)", "sqrt(R/S) - 1"),
        ("abs(R/S)", "abs(R/S) - 1"),
        ("R*exp(-0.01*t)/S", "R*exp(-0.01*t)/S - 1"),
        ("R*log(1 + w/600)/P", "R*log(1 + w/600)/P - 1"),
        ("(w - rate*t)/required", "(w - rate*t)/required - 1"),
        ("(w - rate*t)/6", "(w - rate*t)/6 - 1"),
        ("(w - required)/(rate*t)", "(w - required)/(rate*t) - 1"),
        ("max(w - rate*t, 0)/(2*P)", "max(w - rate*t, 0)/(2*P) - 1"),
        ("0.9*min(R/S, w/P)", "0.9*min(R/S, w/P) - 1"),
        ("min(R/S, w - rate*t, w/P)", "min(R/S - 1, w - rate*t, w/P - 1)"),
        ("where(w > rate*t, R/S, -1)", "where(w > rate*t, R/S - 1, -1)"),
        (B31G.replace(" - 3*P", "/(3*P)").replace("sy", "R"), B31G.replace(" - 3*P", "/(3*P) - 1").replace("sy", "R")),
        ("S/R", "1 - S/R"),
        ("rate*t/(w - required)", "1 - rate*t/(w - required)"),
        ("S/R + P/w", "1 - (S/R + P/w)"),
        ("max(S/R, P/w)", "1 - max(S/R, P/w)"),
    ],
)
def test_a_ratio_is_known_however_it_is_written(ratio, margin):
    offer = evaluate(worn(ratio), what_if=True).suggestions[0].apply()
    assert offer.rows("mechanisms")[0]["formula"] == margin
    assert "margin_is_ratio" not in doubts(offer)


def test_a_ratio_below_one_may_also_be_of_equipment_that_has_failed():
    offers = evaluate(worn("0.5*R/S"), what_if=True).suggestions
    assert [offer.apply().rows("mechanisms")[0]["formula"] for offer in offers] == ["1 - 0.5*R/S", "0.5*R/S - 1"]


@pytest.mark.parametrize(
    "sound",
    [
        *("(R - S)/S", "(R - S)/R", "(R - S)/(R + S)", "(R - S)/A", "(R - S)/1000", "(R - S)/20", "100*(R - S)/S"),
        *("log(R/S)", "log(R/S)/0.14", "-1 + R/S", "R/S + -1", "-(S/R - 1)", "(R/S - 1)*100", "R/A - S/A"),
        *("(w - rate*t)/w", "(w - rate*t)/nominal", "(w - rate*t)/12", "(w - rate*t)/rate", "(w - 11)/rate"),
        *("(w - rate*t - 2*P)/(2*P)", "(w - rate*t - 2*P)/2", "(w - rate*t - 2*P)/required", "(3 - x)/sqrt(2)"),
        *("(3 + x)/2", "min(R/S - 1, 1 - P/w)", "min(R/S, w/P) - 1", "where(x > 0, w/2, w - 10)", "w + x/2"),
    ],
)
def test_a_margin_with_a_division_is_not_taken_for_a_ratio(sound):
    assert "margin_is_ratio" not in doubts(swept(worn(sound), 45).with_settings(sweep_points=3))


@pytest.mark.parametrize(
    ("formula", "units", "is_ratio"),
    [
        ("(R - S)/A", (None, None, None), False),
        ("R/A - S/A", (None, None, None), False),
        ("(R - S)/Z", ("kNm", "kNm", "cm³"), False),
        ("(R - S)/Z", ("MPa", "MPa", "MPa"), True),
        ("(R - S)/A", ("mm2", "mm2", "mm2"), True),
        ("R/Z - S/Z", (None, None, "mm"), True),
        ("R/A - S/Z", (None, None, None), False),
    ],
)
def test_a_force_over_an_area_is_told_from_a_ratio_by_its_units_or_names(formula, units, is_ratio):
    figures = {"R": (300, 30, units[0]), "S": (100, 20, units[1]), "A": (50, 2, units[2]), "Z": (50, 2, units[2])}
    variables = [(name, "normal", *cells) for name, cells in figures.items()]
    assert ("margin_is_ratio" in doubts(aged(formula, *variables, simulation="none"))) == is_ratio


def band(centre, half_width, spread=1.0):
    return stats.norm.cdf((centre + half_width) / spread) - stats.norm.cdf((centre - half_width) / spread)


@pytest.mark.parametrize(
    ("formula", "probability"),
    [
        ("where(abs(x1 - 2.5) < 0.0001, -1, 5.4 - x2)", band(2.5, 1e-4)),
        ("where(abs(x1 - 2) < 0.00001, -1, 5.4 - x2)", band(2, 1e-5)),  # a point of the scan lies in it
        ("where(abs(x1) < 0.000001, -1, 5.4 - x2)", band(0, 1e-6)),  # and here a whole ray does
        ("where((x1 - 2.5)^2 >= 1e-8, 5.4 - x2, -1)", band(2.5, 1e-4)),
        ("where(x1 > 2.4999, where(x1 < 2.5001, -1, 5.4 - x2), 5.4 - x2)", band(2.5, 1e-4)),
        ("where(abs(x1 + x3 - 3) < 0.0001, -1, 5.4 - x2)", band(3, 1e-4, 2**0.5)),
        ("where((x1 - 1)^2 + (x3 - 2)^2 < 0.0001, -1, 5.4 - x2)", stats.ncx2.cdf(1e-4, 2, 5)),
        ("where(abs(x1 - 1) < 0.001, 3, 5.4) - x2", band(1, 1e-3) * stats.norm.sf(3)),
        ("where(abs(x1 - 2.5) < 0.0001, sqrt(x1 - 9), 5.4 - x2)", band(2.5, 1e-4)),
        ("6 - x2 - 20*where(abs(x1 - 1) < 0.001, 1, 0)*where(abs(x3 - 1) < 0.001, 1, 0)", band(1, 1e-3) ** 2),
    ],
)
def test_a_narrow_branch_is_found_from_its_conditions_with_its_rough_probability(formula, probability):
    tape = parse(formula, [name for name, *_ in STANDARD])
    with np.errstate(all="ignore"):
        found = unmeasured_branch(LimitState(Space([Normal(0, 1)] * 5, [0] * 5), tape), 1e-9, answer=None)
    assert probability / 3 < found.probability < probability * 3


def test_a_narrow_branch_is_never_called_checked():
    result = evaluate(aged("where(abs(x1 - 2.5) < 0.0001, -1, 5.4 - x2)", *STANDARD))
    assert result.verdict.startswith("Do not rely")
    assert "checked by simulation" not in result.verdict


def test_a_condition_that_gives_no_lead_is_said_to_be_unreached():
    spike = aged("where(exp(-((x1 - 2.5)/1e-6)^2) > 0.5, -1, 5.4 - x2)", *STANDARD, simulation="none")
    assert "no sample or search has reached it" in evaluate(spike).warnings[0].message


def test_a_narrow_branch_that_opens_later_in_the_sweep_gives_no_date():
    later = aged("where(t > 20, where(abs(x1 - 2.5) < 0.0001, -1, 5.4 - x2), 5.4 - x2)", *STANDARD, simulation="none")
    assert not doubts(later)
    assert doubts(swept(later, 40).with_settings(sweep_points=3)) == {"branch_unchecked"}


@pytest.mark.parametrize(
    ("formula", "probability"),
    [
        ("where(abs(x1 - 2.5) < 0.0001, -1, 2 - x2)", stats.norm.sf(2)),  # it is too small to matter
        ("where(abs(x1) < 0.002, -1, 5.4 - x2)", band(0, 0.002)),  # samples count it, and the next
        ("where(abs(x1 - 3) < 0.005, 3, 5.4) - x2", band(3, 0.005) * stats.norm.sf(3) + stats.norm.sf(5.4)),
        ("where(abs(x1 - 2.5) < 0.0001, 1, 4 - x2)", stats.norm.sf(4)),  # it is safe
        ("where(x1 > 2, where(x1 < 1, -1, 4 - x2), 4 - x2)", stats.norm.sf(4)),  # it cannot be taken
        ("where(max(x1*(t - 10), 0) > 1, -1, 4 - x2)", stats.norm.sf(4)),  # nor can this one, at t = 10
    ],
)
def test_a_narrow_branch_that_is_harmless_or_counted_raises_no_alarm(formula, probability):
    result = evaluate(aged(formula, *STANDARD))
    assert not codes(result) & DOUBTS
    assert result.values["pf"] == pytest.approx(probability, rel=0.06)


@pytest.mark.parametrize(
    "formula",
    ["a*b - a/b", "(a - 1)^2 + b^3", "a^b", "sqrt(a)*log(b)", "abs(a)^-1", "where(a <= b, sin(a), -exp(b))", "tan(a)"],
)
def test_intervals_hold_every_value_that_their_inputs_give(formula):
    random, tape = np.random.default_rng(1), parse(formula, "ab")
    with np.errstate(all="ignore"):
        for ends in np.sort(random.uniform(-2, 4, (40, 2, 2))):
            low, high = step_intervals(tape, [tuple(each) for each in ends])[-1]
            values = tape.value([random.uniform(*each, 200) for each in ends])
            assert ((low <= values) & (values <= high)).all() or (low, high) == (-np.inf, np.inf)
