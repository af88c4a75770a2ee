import math

import numpy as np
import pytest
from scipy import integrate, optimize, special, stats

from benchmarks.failures import WAYS_TO_WATCH, coverage, wear_out_claims
from engine.maths import rates, weibull
from engine.maths.replacement import AgeReplacement
from engine.maths.weibull import Lives, Weibull


def drawn(seed, late=0.0):
    random = np.random.default_rng(seed)
    ages, ends = 500 * random.weibull(random.uniform(0.6, 4), 40), random.uniform(200, 1200, 40)
    entry = random.uniform(0, 190, 40) * (random.random(40) < late)
    seen = ages > entry
    return Lives(np.minimum(ages, ends)[seen], (ages < ends)[seen], random.integers(1, 3, 40)[seen] * 1.0, entry[seen])


def likelihood(lives, shape, scale):
    life = stats.weibull_min(shape, scale=scale)
    return lives.counts @ (
        np.where(lives.failed, life.logpdf(lives.hours), life.logsf(lives.hours)) - life.logsf(lives.entry)
    )


@pytest.mark.parametrize("seed", range(4))
def test_the_estimate_is_scipy_s(seed):
    lives = drawn(seed)
    hours, failed = (np.repeat(each, lives.counts.astype(int)) for each in (lives.hours, lives.failed))
    shape, _, scale = stats.weibull_min.fit(stats.CensoredData.right_censored(hours, ~failed), floc=0)
    fitted = weibull.fit(lives)
    assert (fitted.shape, fitted.scale) == pytest.approx((shape, scale), rel=1e-4)


@pytest.mark.parametrize("seed", range(3))
def test_with_late_entry_the_likelihood_peaks_at_the_estimate_and_has_fallen_at_the_bounds(seed):
    lives = drawn(seed, late=0.6)
    fitted = weibull.fit(lives)
    found = weibull.bounds(lives, fitted, 0.9)
    peak = optimize.minimize(lambda logs: -likelihood(lives, *np.exp(logs)), [0, 6], method="Nelder-Mead")
    assert [fitted.shape, fitted.scale] == pytest.approx(np.exp(peak.x), rel=1e-3)

    def fall(parameters, near):
        best = optimize.minimize_scalar(
            lambda free: -likelihood(lives, *parameters(free)), bounds=(near / 4, near * 4), method="bounded"
        )
        return 2 * (best.fun - peak.fun)

    falls = [
        fall(lambda scale: (found.shape_lower, scale), fitted.scale),
        fall(lambda scale: (found.shape_upper, scale), fitted.scale),
        fall(lambda shape: (shape, found.b10_lower / (-math.log(0.9)) ** (1 / shape)), fitted.shape),
    ]
    assert falls == pytest.approx([stats.chi2.ppf(0.9, 1)] * 3, abs=1e-3)
    assert found.b10_lower < fitted.b10


@pytest.mark.parametrize("factor", [1e-6, 1 / 24, 1e9])
@pytest.mark.parametrize("late", [0, 1])
def test_scaling_all_times_leaves_the_shape_unchanged(factor, late):
    lives = drawn(7, late)
    scaled = Lives(factor * lives.hours, lives.failed, lives.counts, factor * lives.entry)
    first, second = weibull.fit(lives), weibull.fit(scaled)
    assert (second.shape, second.scale) == pytest.approx((first.shape, factor * first.scale), rel=1e-8)
    before, after = weibull.bounds(lives, first, 0.9), weibull.bounds(scaled, second, 0.9)
    assert (after.shape_lower, after.b10_lower) == pytest.approx((before.shape_lower, factor * before.b10_lower))


def test_the_bounds_cover_about_as_often_as_they_claim():
    held = coverage(100, 200, runs=1_500)  # The tolerance is over three standard errors.
    assert held == pytest.approx({"shape": 0.9, "shape_lower": 0.95, "b10_lower": 0.95, "mtbf": 0.9}, abs=0.025)


def test_with_five_failures_they_fall_as_short_as_the_docs_say():
    assert coverage(5, 10, runs=800)["shape"] == pytest.approx(0.83, abs=0.035)


@pytest.mark.parametrize("failures", [5, 10, 40])
@pytest.mark.parametrize("way", WAYS_TO_WATCH)
def test_a_constant_rate_is_called_wear_out_in_about_5_percent_of_runs(way, failures):
    assert wear_out_claims(way, failures, runs=600) == pytest.approx(0.05, abs=0.028)


@pytest.mark.parametrize("failures", [5, 8, 30])
@pytest.mark.parametrize(("chance", "is_claimed"), [(0.045, True), (0.055, False)])
@pytest.mark.parametrize("ends_at_a_failure", [True, False])
def test_where_few_of_many_fail_the_claim_is_that_of_the_exact_test(failures, chance, is_claimed, ends_at_a_failure):
    """At a constant rate the ages of those that fail before the end are uniform, so −Σ ln(age/end) is Gamma."""
    earlier = failures - ends_at_a_failure
    age = math.exp(-stats.gamma.ppf(chance, earlier) / earlier)
    counts = np.array([earlier, 1, 1e6])
    lives = Lives(np.array([age, 1, 1]), np.array([True, ends_at_a_failure, False]), counts, np.zeros(3))
    assert weibull.shows_wear_out(lives, 0.05) == is_claimed


def test_real_wear_out_is_still_found():
    assert wear_out_claims("until all fail", 20, shape=2, runs=100) > 0.9


def test_the_plotted_points_allow_for_suspensions_and_late_entry():
    lives = Lives(
        np.array([10.0, 20, 30, 40]), np.array([True, False, True, False]), np.ones(4), np.array([0, 0, 0, 15.0])
    )
    ages, shares = lives.shares_failed()
    # One of three fails at 10, and one of two at 30: 2/3 survive the first, and 1/3 both.
    assert (ages.tolist(), shares.tolist()) == ([10, 30], pytest.approx([1 / 6, 1 / 2]))
    assert lives.shares_failed(at_first_entry=0.4)[1] == pytest.approx([0.4 + 0.6 / 6, 0.4 + 0.6 / 2])


@pytest.mark.parametrize(("shape", "failure_cost"), [(1.3, 20), (2, 2), (3.2, 5), (40, 1000)])
def test_the_cheapest_age_agrees_with_a_search_over_integrals(shape, failure_cost):
    life = stats.weibull_min(shape, scale=100)

    def cost(age):
        return (1 + (failure_cost - 1) * life.cdf(age)) / integrate.quad(life.sf, 0, age)[0]

    best = optimize.minimize_scalar(cost, bounds=(1, 130), method="bounded")
    expected = best.x, 1 - best.fun * life.mean() / failure_cost
    assert AgeReplacement(Weibull(shape, 100), 1, failure_cost).best() == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize(("shape", "failure_cost"), [(0.8, 9), (1, 9), (1.01, 2), (3, 1), (3, 0.5)])
def test_where_nothing_is_saved_there_is_no_age(shape, failure_cost):
    assert AgeReplacement(Weibull(shape, 100), 1, failure_cost).best() is None


@pytest.mark.parametrize("seed", range(6))
def test_the_fleet_s_prior_maximises_its_likelihood(seed):
    random = np.random.default_rng(seed)
    hours = 10 ** random.uniform(2, 5, 25)
    failures = random.poisson(hours * random.gamma(0.3 + seed, 1e-3 / (0.3 + seed), 25)) * 1.0

    def loss(logs):
        a, b = np.exp(logs)
        return -np.sum(
            special.gammaln(a + failures) - special.gammaln(a) + a * np.log(b) - (a + failures) * np.log(b + hours)
        )

    best = optimize.minimize(loss, [0, 7], method="Nelder-Mead", options={"xatol": 1e-7, "fatol": 1e-10})
    assert rates.gamma_of_rates(failures, hours) == pytest.approx(np.exp(best.x), rel=1e-4)


def test_alike_units_give_no_prior():
    assert rates.gamma_of_rates(np.full(6, 3.0), np.full(6, 1e4)) is None
