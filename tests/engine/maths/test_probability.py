import math

import numpy as np
import pytest
from scipy import stats

from engine.maths.probability.distributions import DISTRIBUTIONS, Lognormal, Uniform
from engine.maths.probability.nataf import correlation_root

IN_SCIPY = {
    "normal": stats.norm,
    "lognormal": lambda mu, sigma: stats.lognorm(sigma, scale=math.exp(mu)),
    "gumbel": stats.gumbel_r,
    "gumbel_min": stats.gumbel_l,
    "weibull": lambda shape, scale: stats.weibull_min(shape, scale=scale),
    "uniform": lambda low, high: stats.uniform(low, high - low),
    "exponential": stats.expon,
    "gamma": lambda shape, scale: stats.gamma(shape, scale=scale),
}


@pytest.mark.parametrize("std", [0.05, 2, 25])
@pytest.mark.parametrize("name", DISTRIBUTIONS)
def test_each_distribution_agrees_with_scipy(name, std):
    fitted = DISTRIBUTIONS[name].fit(10.0, std)
    peer, z = IN_SCIPY[name](fitted.first, fitted.second), np.linspace(-4, 5, 301)
    assert (peer.mean(), peer.std()) == pytest.approx((10, std), rel=1e-7)
    x, slope = fitted.with_slope(z)
    assert x == pytest.approx(peer.isf(stats.norm.sf(z)), rel=1e-8)
    assert slope == pytest.approx(stats.norm.pdf(z) / peer.pdf(x), rel=1e-6)
    assert fitted.from_normal(z) == pytest.approx(x, rel=2e-5)
    assert fitted.to_normal(x) == pytest.approx(z, abs=1e-6)
    assert stats.kstest(fitted.draw(np.random.default_rng(1), 5_000), peer.cdf).pvalue > 1e-3


@pytest.mark.parametrize("rho", [-0.4, 0.3, 0.9])
def test_nataf_agrees_with_the_closed_forms(rho):
    for marginal, expected in (
        (Lognormal.fit(1, 1), math.log1p(rho) / math.log(2)),
        (Uniform.fit(0, 1), 2 * math.sin(math.pi * rho / 6)),
    ):
        root = correlation_root([marginal, marginal], {(0, 1): rho})
        assert (root @ root)[0, 1] == pytest.approx(expected, abs=1e-8)
