import numpy as np
import pytest
from scipy import optimize, stats

import reliab
from reliab import Censored, Complete, NotEstimableError
from reliab.fitting.goodness.anderson_darling import distance
from reliab.fitting.goodness.likelihood_ratio import weighted_chi_square_tail
from reliab.samples import Tally


def withdrawn(x, rng):
    ends = rng.exponential(2, x.size)
    return Censored(x[x <= ends], right=ends[x > ends])


def two_limits(x, rng):
    limits = rng.choice([0.2, 0.7], x.size)
    return Censored(x[x >= limits], left=limits[x < limits])


def entered_late(x, rng):
    entries = rng.uniform(0, 0.5, x.size)
    return Censored(x[x > entries], entries=entries[x > entries])


def inspected_once(x, rng):
    ages = rng.uniform(0.15, 2, x.size)
    return Censored(left=ages[x <= ages], right=ages[x > ages])


def carried(law):
    return lambda x, rng: Complete(law.isf(np.exp(-np.minimum(x, 30))))


CASES = {
    "type II": (lambda x, rng: Complete(x).stopped_after(20), "exponential", {}),
    "type I": (lambda x, rng: Complete(x).stopped_at(1.5), "exponential", {}),
    "left": (lambda x, rng: Complete(x).detected_from(0.4), "exponential", {}),
    "doubly": (lambda x, rng: Complete(x).stopped_after(30, missed=1), "exponential", {}),
    "withdrawn": (withdrawn, "exponential", {}),
    "late entry": (entered_late, "exponential", {}),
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
    size = 60 if name in ("gamma", "truncated") else 200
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
    ("sample", "model"),
    [
        (Complete([2]), "exponential"),
        (Complete([0, 0]), "exponential"),
        (Censored(left=[1, 2]), "exponential"),
        (Censored(right=[1]), "exponential"),
        (Censored(left=[5] * 30, right=[5] * 70), "exponential"),
        (Censored(left=[1] * 9 + [2] * 30, right=[1] * 40 + [2] * 20), "weibull"),
        (Complete([7] * 20 + [8] * 30), "normal"),
        (Complete([1, 2]), "lognormal"),
    ],
)
def test_where_nothing_can_be_tested_the_check_refuses(sample, model):
    with pytest.raises(NotEstimableError, match="cannot be checked"):
        reliab.fit(sample, model).check()


def test_two_inspections_give_the_binomial_likelihood_ratio():
    ages, failed, working = np.array([1, 3]), np.array([30, 45]), np.array([70, 55])

    def log_likelihood(shares):
        return stats.binom.logpmf(failed, 100, shares).sum()

    best = optimize.minimize_scalar(
        lambda mean: -log_likelihood(stats.expon.cdf(ages, scale=mean)), bounds=(1, 20)
    )
    ratio = 2 * (log_likelihood(failed / 100) + best.fun) / (1 + 2 / 74)
    check = reliab.fit(Censored(left=Tally(ages, failed), right=Tally(ages, working))).check()
    assert check.statistic == pytest.approx(ratio, abs=1e-3)
    assert check.pvalue == pytest.approx(stats.chi2.sf(ratio, 1), rel=1e-3)


def test_the_weighted_chi_square_tail():
    assert weighted_chi_square_tail(3.0, 1) == pytest.approx(np.exp(-1.5))
    by_quadrature = stats.chi2(1).expect(lambda v: stats.chi2.sf(4.5 - v / 2, 1))
    assert weighted_chi_square_tail(4.5, 0.5) == pytest.approx(by_quadrature, rel=1e-5)


def test_units_inspected_once_have_nearly_the_power_of_the_weibull_test():
    rng, ours, theirs = np.random.default_rng(1), 0, 0
    for _ in range(100):
        fit = reliab.fit(inspected_once(rng.weibull(0.5, 200), rng))
        gain = reliab.fit(fit.sample, "weibull").log_likelihood() - fit.log_likelihood()
        ours, theirs = ours + (not fit.check().passed), theirs + (2 * gain > 3.84)
    assert ours > 0.9 * theirs > 50


ROUNDED = {
    "exponential": (stats.expon(scale=6), "exponential", {}),
    "known shape": (stats.weibull_min(0.5, scale=9), "weibull", {"shape": 0.5}),
    "weibull": (stats.weibull_min(6, scale=25), "weibull", {}),
    "lognormal": (stats.lognorm(0.3, scale=12), "lognormal", {}),
    "normal": (stats.norm(50.3, 2), "normal", {}),
    "known deviation": (stats.norm(50.3, 2), "normal", {"scale": 2}),
    "threshold": (stats.expon(20.3, 4), "exponential2", {}),
    "known threshold": (stats.expon(20, 4), "exponential2", {"loc": 20}),
    "known scale": (stats.expon(20.3, 4), "exponential2", {"scale": 4}),
    "gamma": (stats.gamma(2, scale=3), "gamma", {"shape": 2}),
    "truncated": (stats.truncexpon(2.1, scale=7), "truncated", {}),
    "known end": (stats.truncexpon(2, scale=7), "truncated", {"upper": 14}),
}


def ideal_lives(law, size=20_000):
    return law.ppf((np.arange(size) + 0.5) / size)


@pytest.mark.parametrize("rounding", [np.ceil, np.floor, np.round])
@pytest.mark.parametrize("name", ROUNDED)
def test_a_large_rounded_sample_passes_only_if_the_model_is_true(name, rounding):
    law, model, known = ROUNDED[name]
    lives = ideal_lives(law)
    assert reliab.fit(Complete(rounding(lives)), model, **known).check().pvalue > 0.5
    # The same range of lives, with too many in the middle.
    heaped = np.append(lives, lives[7000:13_000])
    assert not reliab.fit(Complete(rounding(heaped)), model, **known).check().passed


@pytest.mark.parametrize("rounding", [np.ceil, np.floor, np.round])
@pytest.mark.parametrize("unit", [1, 0.1, 1 / 24])
def test_rounding_beside_censoring(rounding, unit):
    lives = ideal_lives(stats.expon(scale=9))
    rounded, ages = rounding(lives), np.random.default_rng(0).uniform(0, 20, lives.size)
    samples = [
        reliab.TimeCensored(rounded[lives <= 6], n=lives.size, stop=6),
        Complete(rounded).stopped_at(6),
        Complete(rounded).stopped_after(9000, missed=3000),
        Complete(rounded).detected_from(3),
        Censored(rounded[lives <= ages], right=rounding(ages[lives > ages])),
    ]
    for sample in samples:
        assert reliab.fit(sample.mapped(lambda t: np.round(t * unit, 4))).check().passed


def test_uneven_readouts_are_their_own_grid():
    readouts = np.array([24, 48, 168, 500, 1000])
    for shape in (1, 0.6):
        lives = ideal_lives(stats.weibull_min(shape, scale=900), 500)
        found = readouts[np.searchsorted(readouts, lives[lives <= 1000])]
        assert reliab.fit(reliab.TimeCensored(found, n=500, stop=1000)).check().passed == (
            shape == 1
        )


SHAPED = {
    "complete": lambda x, rng: Complete(x),
    "doubly": lambda x, rng: Complete(x).stopped_after(x.size * 3 // 4, missed=x.size // 8),
    "type I": lambda x, rng: Complete(x).stopped_at(1.2),
    "left": lambda x, rng: Complete(x).detected_from(0.6),
    "withdrawn": withdrawn,
    "late entry": entered_late,
}


@pytest.mark.parametrize("design", SHAPED)
@pytest.mark.parametrize("model", ["weibull", "lognormal"])
def test_the_weibull_and_the_lognormal_are_told_apart(model, design):
    laws = {"weibull": stats.weibull_min(2), "lognormal": stats.lognorm(0.6, scale=0.8)}
    rng = np.random.default_rng(1)

    def pvalue(lives):
        return reliab.fit(SHAPED[design](lives, rng), model).check(rng=rng).pvalue

    pvalues = np.array([pvalue(laws[model].rvs(16, random_state=rng)) for _ in range(100)])
    assert (pvalues <= 0.05).sum() <= 11
    assert 0.4 < pvalues.mean() < 0.7
    assert pvalue(ideal_lives(laws.pop(model), 3000)) > 0.05
    assert pvalue(ideal_lives(laws.popitem()[1], 3000)) < 0.01


def test_ignoring_late_entry_would_reject_the_model():
    lives = 5 + ideal_lives(stats.expon(), 40)
    assert reliab.fit(Censored(lives, entries=[5] * 40)).check().pvalue > 0.9
    assert not reliab.fit(Censored(lives)).check().passed


@pytest.mark.parametrize("model", ["exponential", "exponential2", "weibull", "lognormal", "normal"])
def test_a_billion_units_cost_no_more_than_their_rows(model):
    assert reliab.fit(reliab.FailureCensored([1, 2, 4, 7, 9], n=10**9), model).check().passed
    # Half of those left fail in each week.
    halving = Tally([1, 2, 3, 4], [2**29, 2**28, 2**27, 2**26])
    fit = reliab.fit(reliab.TimeCensored(halving, n=2**30, stop=4), model)
    assert fit.check().passed == (model in ("exponential", "exponential2", "weibull"))


def test_pooling_many_rows_barely_moves_the_statistic(monkeypatch):
    rng = np.random.default_rng(2)
    fit = reliab.fit(withdrawn(rng.gamma(1.3, size=25_000), rng), "weibull")
    pooled = fit.check().statistic
    monkeypatch.setattr("reliab.fitting.goodness.likelihood_ratio._MOST_ROWS", np.inf)
    assert pooled == pytest.approx(fit.check().statistic, rel=0.01)
