import numpy as np
import pytest
from scipy import stats

import reliab
from reliab import Censored, Complete, NotEstimableError
from reliab.fitting.goodness.anderson_darling import distance


def withdrawn(x, rng):
    ends = rng.exponential(2, x.size)
    return Censored(x[x <= ends], right=ends[x > ends])


def two_limits(x, rng):
    limits = rng.choice([0.2, 0.7], x.size)
    return Censored(x[x >= limits], left=limits[x < limits])


def carried(law):
    return lambda x, rng: Complete(law.isf(np.exp(-np.minimum(x, 30))))


CASES = {
    "type II": (lambda x, rng: Complete(x).stopped_after(20), "exponential", {}),
    "type I": (lambda x, rng: Complete(x).stopped_at(1.5), "exponential", {}),
    "left": (lambda x, rng: Complete(x).detected_from(0.4), "exponential", {}),
    "doubly": (lambda x, rng: Complete(x).stopped_after(30, missed=1), "exponential", {}),
    "withdrawn": (withdrawn, "exponential", {}),
    "two limits": (two_limits, "exponential", {}),
    "weibull": (lambda x, rng: Complete(x**2), "weibull", {"shape": 0.5}),
    "threshold": (lambda x, rng: Complete(3 + x), "exponential2", {}),
    "known scale": (lambda x, rng: Complete(3 + x), "exponential2", {"scale": 1}),
    "gamma": (carried(stats.gamma(2)), "gamma", {"shape": 2}),
    "normal": (carried(stats.norm(50)), "normal", {"scale": 1}),
    "truncated": (carried(stats.truncexpon(3)), "truncated", {}),
}


def rejection_rate(name, shape, size):
    observe, model, known = CASES[name]
    rng = np.random.default_rng(1)
    fits = (reliab.fit(observe(rng.weibull(shape, 30), rng), model, **known) for _ in range(size))
    return np.mean([not fit.check(rng=rng).passed for fit in fits])


@pytest.mark.parametrize("name", CASES)
def test_size_and_power(name):
    size = 60 if name in ("gamma", "truncated") else 300
    assert rejection_rate(name, 1, size) <= 0.05 + 3 * np.sqrt(0.05 * 0.95 / size)
    assert rejection_rate(name, 0.4, 40) > 0.5


def test_the_distance_against_scipy():
    x = np.array([0.3, 0.5, 1.1, 1.4, 2.6])
    known = {"loc": 0, "scale": 1}
    expected = stats.goodness_of_fit(stats.expon, x, known_params=known, n_mc_samples=1).statistic
    assert distance(stats.expon.cdf(x)) == pytest.approx(expected)


@pytest.mark.parametrize("model", ["exponential", "exponential2"])
def test_early_failures_and_then_none_are_noticed(model):
    sample = reliab.TimeCensored(range(1, 11), n=100, stop=10_000)
    for form in (sample, sample.to_censored()):
        assert not reliab.fit(form, model).check().passed


def test_a_threshold_is_noticed_when_early_failures_were_missed():
    sample = reliab.FailureCensored([1000, 1001, 1003, 1006, 1010, 1016], n=7, missed=1)
    assert not reliab.fit(sample).check().passed
    assert reliab.fit(sample, "exponential2").check().passed


def test_too_many_values_below_the_limit_are_noticed():
    above = 1 + stats.expon.ppf((np.arange(40) + 0.5) / 40, scale=10)
    assert reliab.fit(reliab.LeftCensored(above, n=44, limit=1)).check().passed
    assert not reliab.fit(reliab.LeftCensored(above, n=80, limit=1)).check().passed


@pytest.mark.parametrize(
    "sample", [Complete([2]), Complete([0, 0]), Censored(left=[1, 2]), Censored(right=[1])]
)
def test_too_little_data_is_refused(sample):
    with pytest.raises(NotEstimableError, match="cannot be checked"):
        reliab.fit(sample).check()
