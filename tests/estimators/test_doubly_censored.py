from fractions import Fraction
from functools import partial
from math import comb, fsum

import numpy as np
import pytest

import reliab
from reliab import FailureCensored, NotEstimableError, risk
from reliab.designs import FailureCensoredTest
from reliab.estimators import doubly_censored, failure_censored
from reliab.sufficient import FailureStats


@pytest.mark.parametrize(("n", "missed", "seen"), [(3, 1, 2), (10, 2, 6), (7, 4, 3)])
@pytest.mark.parametrize("t", [0.5, 0.6, 2.5])
def test_the_estimate_of_reliability_is_unbiased_from_the_location_on(n, missed, seen, t):
    design = FailureCensoredTest(n, seen, missed, loc=0.5, scale=1.3)
    mean = risk.expectation(design, partial(doubly_censored.unbiased, t=t), breaks=[t])
    assert mean == pytest.approx(np.exp(-(t - 0.5) / 1.3), abs=1e-7)


@pytest.mark.parametrize(("n", "missed"), [(2, 1), (5, 4), (10, 2), (40, 12), (10**9, 3)])
@pytest.mark.parametrize("t", [0.5, 0.5 + 1e-9, 0.6, 2.5])
def test_with_the_scale_known_one_recorded_failure_is_enough(n, missed, t):
    design = FailureCensoredTest(n, 1, missed, loc=0.5, scale=1.3)
    estimator = partial(doubly_censored.unbiased_known_scale, t=t, scale=1.3)
    mean = risk.expectation(design, estimator, breaks=[t])
    assert mean == pytest.approx(np.exp(-(t - 0.5) / 1.3), abs=1e-5 if n > 100 else 1e-8)


def test_before_the_location_the_estimate_of_reliability_is_biased():
    # With n = 2 and r = 1 it is 2 − 3 exp(t − W), and exp(μ − W) has the mean 1/3.
    estimator = partial(doubly_censored.unbiased_known_scale, t=-1.0, scale=1.0)
    mean = risk.expectation(FailureCensoredTest(2, 1, 1), estimator)
    assert mean == pytest.approx(2 - np.exp(-1))


def test_with_none_missed_the_estimates_are_sathe_and_vardes():
    stats, t = FailureStats(6, 0, 4, 2.0, 9.0), np.array([-np.inf, 0, 1.9, 2.1, 8, 12, np.inf])
    assert doubly_censored.unbiased(stats, t) == pytest.approx(failure_censored.unbiased(stats, t))
    assert doubly_censored.unbiased_known_scale(stats, t, 3.0) == pytest.approx(
        failure_censored.unbiased_known_scale(stats, t, 3.0)
    )


@pytest.mark.parametrize("n", [12, 30, 1000, 10**9])
def test_the_alternating_sum_is_accurate_or_refused(n):
    def exact(r):
        terms = (
            (-1) ** k * comb(r + 1, k + 1) * comb(n + k, r + 1) * (1 - Fraction(k, 64)) ** 2
            for k in range(r + 1)
        )
        return sum(terms) / comb(n, r + 1)

    served = []
    for r in range(min(n - 3, 60)):
        try:
            estimate = doubly_censored.unbiased(FailureStats(n, r, 4, 2.0, 64.0), 1.0)
        except NotEstimableError:
            continue
        served.append(r)
        assert estimate == pytest.approx(float(exact(r)), abs=1e-8)
    assert served[:9] == list(range(9))


@pytest.mark.parametrize(
    ("stats", "reason"),
    [
        (FailureStats(5, 2, 1, 1.0, 0.0), "at least 2 recorded"),
        (FailureStats(10**9, 10**8, 3, 1.0, 5.0), "rounding"),
    ],
)
def test_the_estimate_of_reliability_refuses_what_it_cannot_compute(stats, reason):
    with pytest.raises(NotEstimableError, match=reason):
        doubly_censored.unbiased(stats, 0.5)


@pytest.mark.parametrize("known", [{}, {"scale": 2}])
def test_fit_says_why_it_offers_no_unbiased_estimate(known):
    fit = reliab.fit(FailureCensored([1, 2, 3], n=6, missed=1), "exponential2", **known)
    with pytest.raises(NotEstimableError, match=r"unbiased at every location.*outside \[0, 1\]"):
        fit.reliability(1.5, method="unbiased")


@pytest.mark.parametrize(
    ("n", "missed"), [(5, 2), (1001, 1000), (1500, 999), (50_000, 49_999), (10**9, 20_000)]
)
def test_the_first_failures_moments_against_their_sums(n, missed):
    running = range(n - missed, n + 1)
    expected = fsum(1 / j for j in running), fsum(1 / j**2 for j in running)
    assert doubly_censored.first_moments(n, missed) == pytest.approx(expected, rel=1e-13, abs=0)


@pytest.mark.parametrize("missed", [0, 2, 5 * 10**8])
def test_a_billion_units_with_failures_at_their_means(missed):
    n = 10**9
    start = -np.log1p(-(missed + 1) / (n + 0.5))
    waits = np.cumsum([0, *(1 / (n - missed - j) for j in (1, 2, 3))])
    times = 1e9 * (start + waits)
    for linear in (doubly_censored.blue, doubly_censored.sle):
        loc, scale = linear(times, n, missed)
        assert (loc / times[0], scale / 1e9) == pytest.approx((0, 1), abs=1e-6)
    assert doubly_censored.mre(times, n, missed) == pytest.approx(times[0] / 2, rel=1e-6)
    # Four equally spaced means give a slope with the spacing weights 0.3, 0.4 and 0.3.
    assert doubly_censored.sle_variances(n, missed, 4).scale == pytest.approx(0.34)


@pytest.mark.parametrize(
    "formula", [doubly_censored.blue, doubly_censored.sle, doubly_censored.amle]
)
@pytest.mark.parametrize("counts", [[1, 3, 2], [2, 1, 1], [3]])
def test_counts_stand_for_repeated_times(formula, counts):
    times = np.array([1.0, 2.5, 4])[: len(counts)]
    spelt_out = formula(np.repeat(times, counts), 10, 2)
    assert formula(times, 10, 2, counts=np.array(counts)) == pytest.approx(spelt_out)


def test_huge_counts_are_not_spelt_out():
    times, counts, n = np.array([1.0, 2, 4]), np.full(3, 10**11), 3 * 10**11
    for formula in (doubly_censored.blue, doubly_censored.amle):
        assert formula(times, n, 0, counts=counts) == pytest.approx((1, 4 / 3))
    with pytest.raises(NotEstimableError, match="method='blue'"):
        doubly_censored.sle(times, n, 0, counts=counts)
