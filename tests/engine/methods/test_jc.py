import math

import numpy as np
import pytest
from scipy import optimize, stats

from benchmarks.limit_states import PROBLEMS, Problem, alike
from engine import evaluate, load_case
from engine.maths.simulation import system

from ...cases import codes, column, evaluated, refusal

TANK, WALL = PROBLEMS["LPG tank"], load_case("corroding-wall")


def problem(formula, *variables, correlations=(), **settings):
    return Problem("margin", variables, formula, math.nan, correlations=correlations).case(**settings)


@pytest.mark.parametrize("name", PROBLEMS)
def test_reference_problems(name):
    known, result = PROBLEMS[name], evaluate(PROBLEMS[name].case())
    assert result.values["pf"] == pytest.approx(known.pf, rel=0.1, abs=0)
    assert result.values["pf_cov"] <= 0.03
    if known.beta:
        assert result.values["beta"] == pytest.approx(known.beta, abs=2e-3)
    error = abs(result.values["pf_form"] / known.pf - 1)
    assert ("form_inaccurate" in codes(result)) == (error > 0.25) or 0.2 < error < 0.32


@pytest.mark.parametrize(
    ("name", "technique"), [("LPG tank", "auto"), ("RP107", "auto"), ("RP111", "auto"), ("Four branches", "subset")]
)
def test_the_stated_error_is_honest(name, technique):
    known, samples = PROBLEMS[name], 10_000 if technique == "subset" else None
    runs = [evaluate(known.case(seed=seed, simulation=technique, samples=samples)).values for seed in range(20)]
    misses = np.array([(run["pf"] - known.pf) / (run["pf"] * run["pf_cov"]) for run in runs])
    assert np.sum(np.abs(misses) <= 2) >= 17  # fewer happens 1.2% of the time at a true 95.4%
    assert misses.std() > 0.5  # nor is the error overstated


def test_the_paper_s_tank_and_its_correction():
    result = evaluate(
        TANK.case(simulation="none", generic_frequency=1e-4, years=20, equipment_factor=1.5, management_factor=0.8)
    )
    values, pf = result.values, stats.norm.sf(2.2550)
    assert values["beta"] == pytest.approx(2.2550, abs=1e-4)
    assert values["beta_mean_value"] == pytest.approx(5.6 / math.hypot(2.1, 1.3, 0.9))
    assert values["pf_sorm"] == pytest.approx(TANK.pf, rel=0.03)
    assert (values["correction_factor"], values["corrected_frequency"]) == pytest.approx(
        (pf / 20e-4, 1.2 * pf / 20), rel=1e-3
    )
    assert column(result, "design_point", "alpha")["S"] < 0
    # A lognormal's equivalent normal has the standard deviation x·ζ.
    steps = result.tables["iterations"].query("name == 'S'")
    assert steps["equivalent_std"].to_numpy() == pytest.approx(
        steps["value"] * math.sqrt(math.log1p((2.1 / 18.5) ** 2))
    )


def test_the_figures_do_not_depend_on_the_number_of_cores(monkeypatch):
    cases = [PROBLEMS[name].case() for name in ("LPG tank", "RP111")]
    found = []
    for threads in (1, 3):
        monkeypatch.setattr(system, "thread_count", lambda threads=threads: threads)
        found.append([evaluate(each).values for each in cases])
    assert found[0] == found[1]


@pytest.mark.parametrize(
    ("name", "variable", "start", "stop"),
    [
        ("LPG tank", "S", 10, 30),
        ("RP89", "x2", -25, 9),
        ("RP25", "x1", -1, 1),
        ("Correlated trio", "x1", 300, 900),
        ("RP53", "x1", -3, 3),
    ],
)
def test_a_sweep_agrees_with_each_point_alone(name, variable, start, stop):
    alone = PROBLEMS[name].case(simulation="none")
    line = [row["name"] for row in alone.rows("variables")].index(variable) + 1
    sweep = evaluate(
        alone.with_settings(sweep_variable=variable, sweep_start=start, sweep_stop=stop, sweep_points=45)
    ).tables["sweep"]
    for point in sweep[1::3].itertuples():
        assert point.beta == pytest.approx(
            evaluate(alone.with_cells("variables", line, {"mean": point.value})).values["beta"], abs=1e-4
        )


def test_the_inspection_date():
    year = min(np.roots([0.2**2 - 9 * 0.05**2, -2 * 6 * 0.2, 36 - 9 * 0.41]))  # (6 − 0.2 t)² = 9 (0.41 + 0.05² t²)
    result = evaluate(WALL.with_settings(sweep_points=3))
    assert result.values["crossing"] == pytest.approx(year, abs=1e-4)
    assert "β falls to the target of 3 in year 15.1" in result.verdict
    assert "below_target" in codes(evaluate(WALL.with_settings(sweep_start=20)))


def test_a_date_that_jc_puts_too_late_is_found_by_simulation():
    ageing = problem("4 - x1 - 0.012*t*(x2^2 + x3^2) - 0.05*t", *alike(3), ("t", "constant", 1, 0))
    ageing = ageing.with_cells("variables", 4, {"unit": "years"}).with_settings(
        sweep_variable="t", sweep_start=0, target_beta=3
    )

    def surplus(t):
        return stats.chi2(2).expect(lambda q: stats.norm.sf(4 - 0.012 * t * q - 0.05 * t)) - stats.norm.sf(3)

    for stop in (40, 17):  # JC crosses in year 17.9
        result = evaluate(ageing.with_settings(sweep_stop=stop, solve_variable="t"), what_if=True)
        assert result.values["crossing_simulated"] == pytest.approx(optimize.brentq(surplus, 1, 17), abs=0.15)
        assert "β falls to the target of 3 in year 11" in result.verdict
        assert "crossing_inaccurate" in codes(result)
        suggested = result.suggestions[0].apply().rows("variables")[3]["mean"]
        assert 0 <= optimize.brentq(surplus, 1, 17) - suggested < 0.3


def test_subset_simulation_is_not_led_astray_by_units():
    result = evaluate(problem("min(5.5 - x1, 1000*(4.8 - x2))", *alike(2), simulation="subset", samples=40_000, seed=3))
    assert result.values["pf"] == pytest.approx(stats.norm.sf(5.5) + stats.norm.sf(4.8), rel=0.25)


def test_mechanisms_are_summed_by_jc_and_overlap_in_the_simulation():
    twice = problem("2 - x1", *alike(1)).with_table(
        "mechanisms", [{"name": "a", "formula": "2 - x1"}, {"name": "b", "formula": "2e6 - 1e6*x1"}]
    )
    values = evaluate(twice).values
    assert (values["pf_form"], values["pf"]) == pytest.approx((2 * stats.norm.sf(2), stats.norm.sf(2)), rel=0.04)


def test_an_unused_variable_changes_nothing():
    result = evaluate(problem(TANK.formula, ("A", "weibull", 3, 1), *TANK.variables, correlations=[("A", "S", 0.4)]))
    assert result.values == evaluate(TANK.case()).values
    assert "unused_variable" in codes(result)


def test_a_failing_origin_gives_a_negative_beta():
    values = evaluate(problem("x1 - 1", *alike(1))).values
    assert (values["beta"], values["pf"]) == pytest.approx((-1, stats.norm.cdf(1)), rel=0.01)


def test_no_failure_gives_a_bound_and_no_design_point():
    result = evaluate(problem("x1 + 2", *alike(1, "uniform")))
    assert (result.values["pf"], result.values["beta"]) == (0, None)
    assert result.values["pf_upper_bound"] > 0
    assert "no_failure_found" in codes(result)


def test_undefined_samples_count_as_failures():
    result = evaluate(problem("sqrt(x1 + 2) + 1", *alike(1)))
    assert result.values["pf"] == pytest.approx(stats.norm.sf(2), rel=0.04)
    assert {"undefined_samples", "form_failed"} <= codes(result)


def test_a_far_design_point_is_not_reported_when_failure_starts_at_a_pole():
    result = evaluate(problem("5/x1 - 1", ("x1", "normal", 1, 1), simulation="none"))
    assert (result.values["beta"], result.values["pf"]) == (None, None)
    assert "form_failed" in codes(result)


@pytest.mark.parametrize("name", ["lpg-tank", "corroding-wall", "two-mechanism-vessel"])
def test_each_suggestion_meets_the_target_and_one_step_less_does_not(name):
    sample = load_case(name).with_settings(simulation="none", sweep_variable=None)
    result = evaluate(sample, what_if=True)
    assert len(result.suggestions) == 2
    for suggestion, key, row in zip(
        result.suggestions, ("mean", "std"), result.tables["targets"].itertuples(), strict=True
    ):
        assert 3 <= evaluate(suggestion.apply()).values["beta"] < 3.01
        line = [each["name"] for each in sample.rows("variables")].index(row.name) + 1
        step = 10.0 ** (math.floor(math.log10(row.needed)) - 3)
        nearby = (sample.with_cells("variables", line, {key: row.needed + by}) for by in (step, -step))
        assert min(evaluate(each).values["beta"] for each in nearby) < 3


@pytest.mark.xdist_group("corroding-wall")
def test_drivers_agree_with_the_closed_form():
    high = column(evaluated(WALL, what_if=True), "drivers", "high", "input")
    assert high["Value of t"] == pytest.approx((6 - 2.2) / math.sqrt(0.41 + 0.55**2))


@pytest.mark.parametrize(
    ("bad", "words"),
    [
        (problem("x1", ("x1", "lognormal", -1, 1)), "mean above 0"),
        (problem("x1", ("x1", "constant", 1, 1)), "for a constant"),
        (problem("x1", ("x1", "normal", 1, None)), "column std"),
        (problem("x1", ("x1", "normal", 300, "10%")), "same unit as the mean"),
        (problem("sqrt(x1)", ("x1", "constant", -1, 0)), "no value"),
        (
            problem("x1", *alike(3), correlations=[("x1", "x2", 0.9), ("x2", "x3", 0.9), ("x1", "x3", -0.9)]),
            "No joint distribution",
        ),
        (problem("x1 - x2", *alike(2, "lognormal", 1, 1), correlations=[("x1", "x2", -0.8)]), "from -0.5"),
        (problem("x1", *alike(251)), "limit is 250"),
        (TANK.case(samples=10**10), "1,000,000,000"),
        (TANK.case(sweep_variable="S", sweep_start=-1, sweep_stop=9), "sweep_start"),
    ],
)
def test_refusals(bad, words):
    assert words in refusal(bad)
