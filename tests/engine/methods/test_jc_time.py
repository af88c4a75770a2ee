"""Age, the frequency now, and inspection dates. The wall's margin is normal, so it has a closed form."""

import math

import numpy as np
import pytest
from scipy import integrate, optimize, stats

from engine import evaluate, load_case
from engine.methods.register.declarations import SLOTS
from engine.model.attachments import attach

from ...cases import case, codes, column, evaluated, refusal, rows

WALL = load_case("corroding-wall")
UNSWEPT = WALL.with_settings(sweep_variable=None)


def aged(formula, *variables, t=10, **settings):
    table = rows("name distribution mean std unit", *variables, ("t", "constant", t, 0, "years"))
    return case("jc", settings, variables=table, mechanisms=[{"name": "margin", "formula": formula}])


def swept(ageing, stop, start=0):
    return ageing.with_settings(sweep_variable="t", sweep_start=start, sweep_stop=stop, target_beta=3)


def wall_at(age, unit="years"):
    return UNSWEPT.with_cells("variables", 4, {"mean": age, "unit": unit})


def wall_probability(age):
    return stats.norm.cdf((0.2 * age - 6) / math.sqrt(0.41 + (0.05 * age) ** 2))


def wall_frequency(age):
    now, later = wall_probability(age), wall_probability(age + 1)
    return max(now / max(age, 1), (later - now) / (1 - now))


def warnings(result):
    return {notice.code for notice in result.warnings}


@pytest.mark.parametrize(("simulation", "tolerance"), [("auto", 0.06), ("none", 1e-4)])
@pytest.mark.parametrize("age", [0, 0.5, 10, 20, 40])
def test_the_frequency_now_is_that_of_the_coming_year(age, simulation, tolerance):
    values = evaluate(wall_at(age).with_settings(simulation=simulation, equipment_factor=3)).values
    assert values["frequency_now"] == pytest.approx(3 * wall_frequency(age), rel=tolerance, abs=0)
    assert values["years"] == age


def test_an_older_wall_never_looks_better():
    results = [evaluate(wall_at(age)) for age in (1, 5, 15, 25, 35, 50, 80, 300)]
    assert np.diff([result.values["frequency_now"] for result in results]).min() > 0
    assert "more likely than not failed already" in results[-1].verdict
    assert "probably_failed" in warnings(results[-1])


def test_a_slow_rise_is_not_lost_in_sampling_noise():
    slow = aged("3 - x - 0.01*t", ("x", "normal", 0, 1), t=100)  # the year adds 2.4% to the probability
    expected = (stats.norm.sf(1.99) - stats.norm.sf(2)) / stats.norm.cdf(2)
    for seed in range(4):
        assert evaluate(slow.with_settings(seed=seed)).values["frequency_now"] == pytest.approx(expected, rel=0.12)


@pytest.mark.parametrize(("unit", "per_year"), [("months", 12), ("Days", 365.25), ("h", 8766), ("年", 1)])
def test_an_age_may_be_in_any_unit_of_time(unit, per_year):
    older = wall_at(20 * per_year, unit).with_cells(
        "mechanisms", 1, {"formula": f"wall - rate*t/{per_year} - required"}
    )
    result = evaluate(older.with_settings(simulation="none"))
    assert result.values["frequency_now"] == pytest.approx(wall_frequency(20), rel=1e-4)
    assert result.values["corrected_frequency"] == pytest.approx(wall_probability(20) / 20, rel=1e-4)
    assert "by year 20" in result.verdict


def test_a_typed_period_that_is_not_the_age_is_used_with_a_warning():
    result = evaluate(wall_at(25).with_settings(years=1, simulation="none"))
    assert result.values["frequency_now"] == pytest.approx(wall_probability(25), rel=1e-4)
    assert "period_differs" in warnings(result)
    assert "at year 25" in result.verdict
    assert "period_differs" not in codes(evaluate(wall_at(25).with_settings(years=25, simulation="none")))


def test_of_two_times_the_user_chooses_the_age():
    delayed = aged(
        "12 - rate*(t - delay) - 6", ("rate", "normal", 0.2, 0.05), ("delay", "constant", 2, 0, "years"), t=22
    )
    unsure = evaluate(delayed.with_settings(simulation="none"))
    assert unsure.values["frequency_now"] is None
    assert "period_assumed" in warnings(unsure)
    now, later = stats.norm.sf((6 / np.array([20, 21]) - 0.2) / 0.05)
    chosen = evaluate(delayed.with_settings(simulation="none", time_variable="t"))
    assert chosen.values["frequency_now"] == pytest.approx((later - now) / (1 - now), rel=1e-4)
    assert "is uncertain" in refusal(delayed.with_settings(time_variable="rate"))
    assert "Give it in years" in refusal(wall_at(5, "cycles").with_settings(time_variable="t"))


@pytest.mark.parametrize(
    ("cap", "is_doubted"),
    [
        *((cap, True) for cap in ("min(R, 9,5)", "min(R, 1,000)", "max(0, 0,9*R)", "min(2*R, R + 0,5)")),
        *((cap, False) for cap in ("min(R,9,12)", "min(R, 9, 12)", "min(R, 9.5,12)", "min(R, 9e+0,12)", "abs(R)")),
        ("min(R, 12, max(8,9))", False),
    ],
)
def test_a_decimal_comma_does_not_pass_for_a_further_argument(cap, is_doubted):
    result = evaluate(aged(f"{cap} - 0.7*t", ("R", "normal", 10, 1, "mm"), simulation="none"))
    assert ("comma_in_number" in codes(result)) == is_doubted


def test_a_register_warns_of_the_credit_for_a_margin_that_cannot_fail():
    safe = aged("R - 0.1*t", ("R", "uniform", 10, 0.5, "mm"), simulation="monte_carlo", samples=1000)
    plant = case("register", equipment=rows("tag generic_frequency", ("V-1", 3e-5)))
    result = evaluate(attach(SLOTS, plant, "safe", safe, ["V-1"]))
    assert list(result.tables["mechanisms"]["probability"]) == [0]
    assert "credit_claimed" in codes(result)


def test_a_register_takes_the_frequency_now_without_the_case_s_factors():
    equipment = rows("tag generic_frequency", ("old", 3e-5), ("steady", 3e-5))
    plant = case("register", equipment=equipment, mechanisms=rows("tag name probability", ("steady", "overload", 1e-3)))
    result = evaluate(attach(SLOTS, plant, "wall", wall_at(17).with_settings(equipment_factor=9), ["old"]))
    assert column(result, "equipment", "corrected_frequency", "tag")["old"] == pytest.approx(
        wall_frequency(17), rel=0.05
    )
    assert result.verdict.startswith("Deal with old first")


@pytest.mark.parametrize("ends", [(0, 30), (30, 0)])
def test_a_date_that_has_passed_is_overdue(ends):
    result = evaluate(swept(wall_at(20), ends[1], ends[0]))
    assert "in year 15.1 (± 0.1), so an inspection is overdue" in result.verdict
    assert warnings(result) == {"past_crossing"}


def test_a_slow_decline_is_dated_by_simulation_within_its_stated_error():
    variables = ("S", "lognormal", 20.7, 2.1), ("E", "normal", 11, 1.3), ("C", "gumbel", 1.9, 0.9)
    slow = swept(aged("S*(1 - 0.0005*t) - E - C", *variables, t=5), 60)
    scale, spread = 0.9 * math.sqrt(6) / math.pi, math.sqrt(math.log1p((2.1 / 20.7) ** 2))
    z, c = np.linspace(-8, 8, 401)[:, None], np.linspace(-2, 22, 1201)
    density = stats.norm.pdf(z) * stats.gumbel_r(1.9 - np.euler_gamma * scale, scale).pdf(c)

    def surplus(t):
        fails = stats.norm.sf((20.7 * np.exp(spread * z - spread**2 / 2) * (1 - 0.0005 * t) - c - 11) / 1.3)
        return integrate.simpson(integrate.simpson(fails * density, x=c), x=z[:, 0]) - stats.norm.sf(3)

    year, results = optimize.brentq(surplus, 0, 60), [evaluate(slow.with_settings(seed=seed)) for seed in range(4)]
    for result in results:
        assert abs(result.values["crossing_simulated"] - year) < 1.5 * result.values["crossing_error"] < 5
        assert "crossing_inaccurate" in warnings(result)
    (suggestion,) = evaluate(slow.with_settings(solve_variable="t"), what_if=True).suggestions
    assert suggestion.apply().rows("variables")[3]["mean"] == pytest.approx(year, abs=4)


def test_a_jump_that_jc_cannot_follow_is_dated_on_its_safe_side():
    result = evaluate(swept(aged("where(t < 17.3, 5, 2) - x", ("x", "normal", 0, 1)), 30))
    assert "β falls to the target of 3 in year 17.2" in result.verdict


def test_failure_that_jc_cannot_see_breaks_the_target_too():
    root = swept(aged("9 - sqrt(a + 0.1*t)", ("a", "normal", 2.5, 1), t=1), 40)  # no value for 0.6% at t = 0
    result = evaluate(root)
    assert "below the target of 3 already in year 0" in result.verdict
    assert "below_target" in warnings(result)


@pytest.mark.parametrize("formula", ["5 - k*t^n", "wall - 3 - k*t^n", "wall - 3 - sqrt(k*t)*n*2", "5 - (k*t)^n"])
def test_a_new_wall_is_no_gap_in_the_curve(formula):
    variables = ("wall", "normal", 8, 0.3), ("k", "lognormal", 0.6, 0.2), ("n", "normal", 0.6, 0.1)
    result = evaluate(swept(aged(formula, *variables, simulation="none"), 40))
    assert result.tables["sweep"]["pf_form"][0] < 1e-30
    assert "sweep_incomplete" not in codes(result)
    assert result.values["crossing"] > 1


def test_a_suggestion_never_lowers_a_load_to_lose_the_target():
    skewed = aged("wall - 4 - rate*t", ("wall", "normal", 10, 0.3), ("rate", "lognormal", 0.1, 0.06))
    result = evaluate(skewed, what_if=True)
    assert [suggestion.text.split(" from ")[0][-8:] for suggestion in result.suggestions] == ["may rise"] * 2
    assert "mean_acts_backwards" in codes(result)


@pytest.mark.xdist_group("lpg-tank")
def test_a_suggestion_meets_its_target_by_simulation_too():
    for suggestion in evaluated(load_case("lpg-tank"), what_if=True).suggestions:
        plain = suggestion.apply().with_settings(sweep_variable=None, simulation="monte_carlo", samples=4 * 10**6)
        assert evaluate(plain).values["pf"] == pytest.approx(stats.norm.sf(3), rel=0.06)


@pytest.mark.xdist_group("lpg-tank")
def test_the_verdict_sets_no_beta_beside_a_simulated_probability():
    assert "β" not in evaluated(load_case("lpg-tank")).verdict


def test_a_sweep_that_ends_in_the_past_promises_nothing():
    assert evaluate(swept(wall_at(12), 10)).verdict.endswith("reaches no later age, so it gives no date.")
    assert evaluate(swept(wall_at(20), 10)).verdict.endswith("at the present age, so an inspection is overdue.")


def test_a_bad_first_year_does_not_make_sound_equipment_overdue():
    bathtub = aged("S*(1 - 0.2*exp(-t)) - 0.02*t^2 - L", ("S", "normal", 100, 8), ("L", "normal", 60, 8))
    result = evaluate(swept(bathtub, 40))
    assert result.values["crossing_simulated"] == pytest.approx(math.sqrt((40 - 24 * math.sqrt(2)) / 0.02), abs=0.2)
    assert warnings(result) == {"below_target"}
    assert "overdue" not in result.verdict


@pytest.mark.parametrize(("age", "unit"), [(2, "hours"), (2026, "year"), (2026, None)])
def test_an_unlikely_age_is_warned_of_though_it_was_chosen(age, unit):
    assert "age_taken" in warnings(evaluate(wall_at(age, unit).with_settings(time_variable="t", simulation="none")))


@pytest.mark.parametrize(
    ("age", "unit", "code"),
    [
        (16, None, "period_assumed"),
        (16, "years in service", "period_assumed"),
        (2, "hours", "age_taken"),
        (2026, "year", "age_taken"),
    ],
)
def test_a_doubtful_age_is_a_warning(age, unit, code):
    assert code in warnings(evaluate(wall_at(age, unit).with_settings(simulation="none")))


def test_an_age_that_no_formula_uses_is_refused():
    spare = UNSWEPT.with_table(
        "variables", [*WALL.rows("variables"), {"name": "age", "distribution": "constant", "mean": 9}]
    )
    assert "No formula uses “age”" in refusal(spare.with_settings(time_variable="age"))


@pytest.mark.parametrize(
    "example", [WALL, wall_at(60), load_case("lpg-tank")], ids=["corroding-wall", "old wall", "lpg-tank"]
)
def test_passing_a_limit_gives_a_probability_and_no_leak_frequency(example):
    leak = evaluated(example)
    limit = evaluate(example.with_settings(failure_means="limit"), what_if=True)
    assert (leak.values["failure_means"], limit.values["failure_means"]) == ("leak", "limit")
    assert (limit.values["pf"], limit.values["crossing"]) == (leak.values["pf"], leak.values["crossing"])
    for name in ("yearly_probability", "frequency_now", "correction_factor", "corrected_frequency"):
        assert limit.values[name] is None
    shown = [limit.verdict, *(f"{each.label} {each.note}" for each in limit.headlines)]
    shown += [each.message for each in limit.notices if each.code != "limit_is_no_leak"]
    shown += [each.text for each in limit.suggestions]
    assert not any(word in " ".join(shown).lower() for word in ("frequenc", "per year", "leak"))
    assert "probability of passing the limit" in limit.verdict


def cards(result):
    return {headline.label: headline.text for headline in result.headlines}


@pytest.mark.parametrize("typed", [1e-4, 0.9999])
def test_a_probability_typed_as_the_target_gives_no_date_and_its_beta_is_offered(typed):
    result = evaluate(WALL.with_settings(target_beta=typed), what_if=True)
    assert warnings(result) == {"target_is_probability"}
    assert cards(result)["Inspect by"] == "Not known"
    assert "looks like a probability" in result.verdict
    (offer,) = result.suggestions
    mended = evaluate(offer.apply())
    assert not warnings(mended)
    year = optimize.brentq(lambda age: wall_probability(age) - 1e-4, 1, 30)
    assert mended.values["crossing"] == pytest.approx(year, abs=0.01)


@pytest.mark.parametrize(
    ("target", "is_doubted"), [(-1, False), (0, False), (1e-320, True), (0.1, True), (0.5, False), (1, False)]
)
def test_only_a_target_that_looks_like_a_probability_is_doubted(target, is_doubted):
    result = evaluate(UNSWEPT.with_settings(target_beta=target, simulation="none"), what_if=True)
    assert ("target_is_probability" in warnings(result)) == is_doubted
    assert (evaluate(result.suggestions[0].apply()).values["beta"] == result.values["beta"]) == is_doubted


def test_a_doubted_target_does_not_hide_that_even_it_is_missed():
    assert "overdue" in evaluate(swept(wall_at(35), 40).with_settings(target_beta=1e-4, simulation="none")).verdict


@pytest.mark.parametrize("strength", [2, 5])
def test_a_sweep_of_an_unused_variable_is_a_warning_and_gives_no_date(strength):
    result = evaluate(swept(aged(f"{strength} - x", ("x", "normal", 0, 1)), 40))
    assert warnings(result) == {"sweep_unused"}
    assert result.values["crossing"] is result.values["crossing_simulated"] is None
    assert cards(result)["Inspect by"] == "Not known"
    assert "gives no date" in result.verdict
    assert ("below the target" in result.verdict) == (strength < 3)


@pytest.mark.parametrize(
    "settings",
    [{"seed": 1}, {"seed": 2}, {"simulation": "none"}, {"simulation": "monte_carlo", "samples": 20_000}],
    ids=str,
)
def test_a_suggestion_says_what_it_holds_and_clears_the_verdict(settings):
    overdue = evaluate(swept(wall_at(20), 40).with_settings(sweep_points=5, **settings), what_if=True)
    assert "overdue" in overdue.verdict
    assert "with its standard deviation held at 0.05" in overdue.suggestions[0].text
    for suggestion in overdue.suggestions:
        cleared = evaluate(suggestion.apply())
        assert "overdue" not in cleared.verdict
        assert not warnings(cleared) & {"past_crossing", "below_target"}
        assert 3 <= cleared.values["beta"] < 3.25
