"""Small cases with published or closed-form answers, and the kinds that they stand for."""

import numpy as np
import pytest
from scipy import optimize, stats
from support import DESIGNS, LIVES

import reliab
from reliab import Censored, Complete, FailureCensored, LeftCensored, NoMaximumWarning, TimeCensored


def limits(interval):
    return interval.low, interval.high


def test_one_failure_and_three_survivors():
    fit = reliab.fit(TimeCensored([1], n=4, stop=3))
    assert fit.mean_life().estimate == 10
    assert limits(fit.interval(1)) == pytest.approx((0.62306, 0.99391), abs=5e-6)


def test_zeros_count():
    mean = reliab.fit(Complete([0, 0, 0, 0, 2, 2, 2, 2])).mean_life()
    assert (mean.estimate, *limits(mean)) == pytest.approx((1, 0.554682, 2.31627), abs=5e-6)


@pytest.mark.parametrize(
    ("sample", "mean"),
    [
        (TimeCensored([1, 2, 3, 4, 5], n=105, stop=6), 123),
        (LeftCensored([2, 3, 4], n=4, limit=1), 2.366222),
        (TimeCensored([0, 0, 2], n=4, stop=4), 2),
        (FailureCensored([0, 3], n=3), 3),
    ],
)
def test_means_worked_on_paper_whatever_the_class(sample, mean):
    for form in (sample, sample.to_censored()):
        assert reliab.fit(form).mean_life().estimate == pytest.approx(mean, abs=5e-7)


@pytest.mark.parametrize("sample", [TimeCensored([], n=5, stop=100), Censored(right=[100] * 5)])
def test_no_failures_give_a_lower_bound(sample):
    with pytest.warns(NoMaximumWarning, match="no unit failed"):
        mean = reliab.fit(sample).mean_life(alternative="greater")
    assert (mean.estimate, mean.high, mean.method) == (np.inf, np.inf, "exact")
    assert mean.low == pytest.approx(166.90, abs=0.005)


@pytest.mark.parametrize("sample", [LeftCensored([], n=4, limit=2), Censored(left=[2] * 4)])
def test_everything_below_the_limit_gives_an_upper_bound(sample):
    with pytest.warns(NoMaximumWarning):
        found = reliab.fit(sample).interval(2, alternative="less")
    assert limits(found) == pytest.approx((0, 1 - 0.05 ** (1 / 4)))


def test_no_failures_with_an_unknown_threshold_bound_only_the_test_itself():
    fit = reliab.fit(TimeCensored([], n=5, stop=100), "exponential2")
    with pytest.warns(NoMaximumWarning):
        assert fit.interval([50, 101], alternative="greater").low == pytest.approx([0.05**0.2, 0])
    with pytest.warns(NoMaximumWarning):
        assert fit.quantile([0.01, 0.9], alternative="greater").low.tolist() == [-np.inf, 100]


def test_no_failures_with_a_known_scale_put_the_threshold_at_infinity():
    with pytest.warns(NoMaximumWarning):
        assert (
            reliab.fit(TimeCensored([], n=5, stop=100), "exponential2", scale=10).reliability(150)
            == 1
        )


def test_an_empty_exact_interval_is_refused():
    fit = reliab.fit(Complete([6, 7, 8, 9, 9.5]), "truncated", upper=10)
    with pytest.warns(NoMaximumWarning), pytest.raises(reliab.NotEstimableError, match="empty"):
        fit.interval(5)


def test_at_the_limit_the_papers_exact_interval_is_clopper_pearson():
    fit = reliab.fit(LeftCensored([2, 3, 7], n=8, limit=1))
    expected = pytest.approx(tuple(stats.binomtest(3, 8).proportion_ci()))
    assert limits(fit.interval(1, estimator="unbiased")) == expected
    assert limits(fit.interval(1, method="binomial")) == expected


def test_binomial_limits_take_the_worse_case_where_censoring_hides_a_unit():
    found = reliab.fit(Censored([1, 5], right=[2, 6])).interval(3, method="binomial")
    low, high = (
        stats.binomtest(2, 4).proportion_ci().low,
        stats.binomtest(3, 4).proportion_ci().high,
    )
    assert limits(found) == pytest.approx((low, high))


@pytest.mark.parametrize(
    "sample", [LeftCensored(LIVES, n=8, limit=1e-9), TimeCensored(LIVES, n=8, stop=1e4)]
)
def test_censoring_that_never_bites_gives_the_chi_square_limits(sample):
    expected = 2 * LIVES.sum() / stats.chi2.ppf([0.975, 0.025], 16)
    assert limits(reliab.fit(sample).mean_life()) == pytest.approx(expected, rel=1e-7)


@pytest.mark.parametrize("design", ["type I", "left", "doubly"])
def test_exact_limits_meet_the_likelihood_limits_in_a_large_sample(design):
    lives = np.random.default_rng(1).exponential(4, 200_000)
    sample = (
        Complete(lives).stopped_after(150_000, missed=30_000)
        if design == "doubly"
        else DESIGNS[design](lives)
    )
    exact, approximate = (reliab.fit(sample).mean_life(method=m) for m in ("exact", "likelihood"))
    assert limits(exact) == pytest.approx(limits(approximate), abs=0.003 * (exact.high - exact.low))


def test_normal_limits_against_the_t_laws():
    fit, n = reliab.fit(Complete(LIVES), "normal"), LIVES.size
    error = LIVES.std(ddof=1) / np.sqrt(n)
    assert limits(fit.mean_life()) == pytest.approx(
        stats.t.interval(0.95, n - 1, LIVES.mean(), error)
    )
    shifts = np.sqrt(n) * stats.norm.ppf(limits(fit.interval(2)))
    assert stats.nct.cdf((LIVES.mean() - 2) / error, n - 1, shifts) == pytest.approx([0.975, 0.025])


def mixed_log_likelihood(sample, scale, loc=0.0):
    law, (start, end) = stats.expon(loc, scale), sample.intervals.T
    parts = law.logpdf(sample.times), law.logcdf(sample.left), law.logsf(sample.right)
    return sum(map(np.sum, parts)) + np.log(law.cdf(end) - law.cdf(start)).sum()


def test_likelihood_and_wald_limits_against_scipys_likelihood():
    sample = DESIGNS["mixed"](LIVES)
    fit = reliab.fit(sample)
    mean = fit.mean_life(method="likelihood")
    peak, *ends = (mixed_log_likelihood(sample, scale) for scale in (mean.estimate, *limits(mean)))
    assert 2 * (peak - np.array(ends)) == pytest.approx(stats.chi2.ppf(0.95, 1))
    sides = sum(mixed_log_likelihood(sample, mean.estimate + step) for step in (-1e-3, 1e-3))
    error = ((2 * peak - sides) / 1e-6) ** -0.5
    assert fit.mean_life(method="wald").high == pytest.approx(
        mean.estimate + 1.959964 * error, rel=1e-5
    )


def test_threshold_likelihood_limits_against_a_numerical_profile():
    sample = DESIGNS["field"](LIVES)
    fit = reliab.fit(sample, "exponential2")
    peak = mixed_log_likelihood(sample, **fit.parameters())
    for mean in limits(fit.mean_life(method="likelihood")):
        best = optimize.minimize_scalar(
            lambda loc, mean=mean: -mixed_log_likelihood(sample, mean - loc, loc),
            bounds=(-5, sample.times.min()),
            options={"xatol": 1e-9},
        )
        assert 2 * (peak + best.fun) == pytest.approx(stats.chi2.ppf(0.95, 1), abs=1e-5)


@pytest.mark.filterwarnings("ignore::reliab.NoMaximumWarning")
@pytest.mark.parametrize("failures", [6, 8])
def test_truncated_likelihood_limits_against_a_grid(failures):
    sample = Complete(LIVES).stopped_after(failures)
    last = sample.times.max()
    scale, upper = np.geomspace(0.5, 1e4, 700)[:, None], last * (1 + np.geomspace(1e-8, 1e3, 900))
    law = stats.truncexpon(upper / scale, scale=scale)
    heights = sum(map(law.logpdf, sample.times)) + (
        8 - failures and (8 - failures) * law.logsf(last)
    )
    inside = law.sf(3)[heights >= heights.max() + np.log(0.025)]
    assert limits(
        reliab.fit(sample, "truncated").interval(3, method="likelihood")
    ) == pytest.approx((inside.min(), inside.max()), abs=0.004)


def test_the_bootstrap_of_a_complete_sample_has_gamma_quantiles():
    fit, options = reliab.fit(Complete(LIVES)), {"n_resamples": 200_000, "rng": 1}
    quantiles = LIVES.mean() * stats.gamma.ppf([0.1, 0.9], 8) / 8
    percentile = fit.mean_life(confidence_level=0.8, method="bootstrap-percentile", **options)
    basic = fit.mean_life(confidence_level=0.8, method="bootstrap-basic", **options)
    assert limits(percentile) == pytest.approx(quantiles, abs=0.03)
    assert limits(basic) == pytest.approx(2 * LIVES.mean() - quantiles[::-1], abs=0.03)


def test_the_fit_gives_the_papers_table_2():
    fit = reliab.fit(reliab.datasets.insulating_fluid_45kv(), "weibull", shape=0.5)
    found = fit.interval([2, 70], estimator="unbiased")
    assert np.ravel([found.estimate, *limits(found)]) == pytest.approx(
        [0.68, 0.09, 0.44, 0.02, 0.86, 0.30], abs=0.005
    )


def test_each_left_censored_estimator_gets_its_own_wald_interval():
    fit = reliab.fit(LeftCensored([2, 3, 7], n=4, limit=1))
    scale = fit.parameters()["scale"]
    a, b = 3 / 4 * np.exp(-1), np.exp(-4 / 3)
    information = 1 + scale**2 * (1 - np.exp(-1 / scale))
    # The centres and variances of (5.2), (5.4) and (6.1) as printed, at t = 4.
    printed = {
        "unbiased": (a, a**1.75 * (1 - a**0.25 + (0.75 * np.log(a)) ** 2)),
        "modified": (b, b**1.75 * np.log(b) ** 2),
        "mle": (np.exp(-4 / scale), 16 * np.exp(-8 / scale) * np.expm1(1 / scale) / information),
    }
    for estimator, (centre, variance) in printed.items():
        found = fit.interval(4, confidence_level=0.5, method="wald", estimator=estimator)
        assert limits(found) == pytest.approx(
            stats.norm.interval(0.5, centre, np.sqrt(variance / 4))
        )
