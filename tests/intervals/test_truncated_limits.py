"""The truncated model's exact limits, against routes that share nothing with them."""

import numpy as np
import pytest
from scipy import optimize, stats

import reliab
from reliab import Complete, FailureCensored
from reliab.intervals import truncated
from reliab.numerics import truncated_sums
from reliab.samples import Tally

pytestmark = pytest.mark.filterwarnings("ignore::reliab.NoMaximumWarning")


def limits(found):
    return found.low, found.high


@pytest.mark.parametrize(("n", "seen", "rate"), [(4, 1, 2), (3, 2, 0.01), (9, 5, 3), (40, 25, 1)])
def test_the_law_of_the_time_on_test_against_simulated_lives(n, seen, rate):
    lives = np.sort(stats.truncexpon.rvs(rate, scale=1 / rate, size=(50_000, n), random_state=1))
    totals = np.minimum(lives, lives[:, [seen - 1]]).sum(axis=1)
    shares = np.array([0.02, 0.3, 0.7, 0.98])
    found = truncated.total_distribution(n, seen, np.quantile(totals, shares), rate)
    assert (abs(found - shares) < 4 * np.sqrt(shares * (1 - shares) / totals.size)).all()


def test_two_uniform_lives_of_three_worked_on_paper():
    # X₁ + 2X₂ ≤ 1 is a triangle of area 1/12, on which the density is 6 (1 − X₂), of mean 13/3.
    assert truncated.total_distribution(3, 2, 1.0, 0.0) == pytest.approx(13 / 36, abs=1e-9)


@pytest.mark.parametrize(("n", "upper"), [(8, 1e4), (10**9, 1e13)])
def test_a_distant_known_end_gives_the_chi_square_limits(n, upper):
    fit = reliab.fit(FailureCensored([1, 2, 4, 7, 9], n=n), "truncated", upper=upper)
    expected = 2 * (23 + 9 * (n - 5)) / stats.chi2.ppf([0.975, 0.025], 10)
    assert limits(fit.parameter_interval("scale")) == pytest.approx(expected, rel=1e-6)


def test_a_known_end_too_far_to_square_gives_the_chi_square_limits():
    found = reliab.fit(Complete([1, 2, 9]), "truncated", upper=1e300).mean_life()
    assert limits(found) == pytest.approx(24 / stats.chi2.ppf([0.975, 0.025], 6))


@pytest.mark.parametrize("tail", [0.05, 1e-4, 1e-7])
def test_the_longest_mean_from_one_failure_is_a_plain_exponentials(tail):
    fit = reliab.fit(FailureCensored([1], n=2), "truncated")
    found = fit.mean_life(confidence_level=1 - tail, alternative="less")
    assert found.high == pytest.approx(-2 / np.log1p(-tail), rel=1e-6)


def test_the_greatest_mean_is_found_at_the_higher_of_two_peaks():
    lives = [3.1703 / 7] * 7 + [1]
    cut = optimize.brentq(lambda c: stats.chi2.sf(c, [1, 2]).mean() - 0.3, 0, 50)
    means = np.linspace(0.6, 0.7, 2001)
    u = stats.norm.ppf(stats.expon.cdf(1 / means) ** 8)
    v = stats.norm.ppf(truncated_sums.distribution(3.1703, terms=7, rate=1 / means))
    longest_with_no_end = means[np.minimum(u, 0) ** 2 + v**2 <= cut].max()
    fit = reliab.fit(Complete(lives), "truncated")
    found = fit.mean_life(confidence_level=0.7, alternative="less")
    assert found.high == pytest.approx(longest_with_no_end, abs=1e-4)


@pytest.mark.parametrize("n", [2, 6])
def test_the_regions_of_the_pivots_against_a_grid(n):
    first, last, t = 0.4, 2.0, 1.0
    scale, upper = np.geomspace(0.02, 1e4, 900)[:, None], last * (1 + np.geomspace(1e-7, 1e3, 900))
    law = stats.truncexpon(upper / scale, scale=scale)
    u = stats.norm.ppf(stats.beta.cdf(law.cdf(last), 2, n - 1))
    v = stats.norm.ppf(law.cdf(first) / law.cdf(last))
    cut = optimize.brentq(lambda c: stats.chi2.sf(c, [1, 2]).mean() - 0.05, 0, 50)
    low = law.sf(t)[np.maximum(u, 0) ** 2 + v**2 <= cut].min()
    high = law.sf(t)[np.minimum(u, 0) ** 2 + v**2 <= cut].max()
    fit = reliab.fit(FailureCensored([first, last], n=n), "truncated")
    assert limits(fit.interval(t, confidence_level=0.9)) == pytest.approx((low, high), abs=0.004)


@pytest.mark.parametrize(
    "sample",
    [
        Complete([3, 3, 3]),
        Complete([0, 0, 3]),
        Complete([0.01] * 20 + [9]),
        FailureCensored([8, 9, 9.5], n=9),
        FailureCensored([1, 2, 4, 7, 9], n=10**9),
        Complete(Tally([1, 2, 4, 7], [4 * 10**9, 3 * 10**9, 10**9, 10**9])),
    ],
)
def test_an_awkward_sample_has_limits_around_its_estimate(sample):
    fit = reliab.fit(sample, "truncated")
    for found in (fit.mean_life(), *map(fit.parameter_interval, ("scale", "upper"))):
        assert found.low <= found.estimate * (1 + 1e-9)
        assert found.estimate <= found.high * (1 + 1e-9)
        assert (found.method, found.note) == ("exact", "")
    assert found.low >= sample.tallies().times.values[-1]


def test_a_scale_that_may_be_uniform_has_no_upper_limit():
    fit = reliab.fit(Complete([2, 5, 6, 9]), "truncated")
    for method in ("exact", "likelihood"):
        assert fit.parameter_interval("scale", method=method).high == np.inf


def test_limits_that_need_caution_say_so():
    fit = reliab.fit(FailureCensored([8, 9, 9.5], n=9), "truncated", upper=10)
    found = fit.mean_life()
    assert "too long" in found.note
    assert found.low < found.high == pytest.approx(5)
    assert "can miss" in fit.mean_life(method="likelihood").note
    assert not reliab.fit(FailureCensored([1, 2], n=9), "truncated", upper=10).mean_life().note
