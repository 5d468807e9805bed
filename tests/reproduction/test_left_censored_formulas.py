"""The printed formulas against the package's, and the tools and proofs of the chapter."""

from functools import partial

import numpy as np
import pytest
from scipy import stats as scipy_stats

from reliab import risk
from reliab.designs import LeftCensoredTest
from reliab.estimators import left_censored as estimators
from reliab.intervals import left_censored as intervals
from reliab.reproduction.left_censored import anderson_darling, as_printed, shape, theory
from reliab.reproduction.left_censored.outcomes import outcomes


@pytest.mark.parametrize("n", [1, 2, 7])
def test_the_packages_estimators_are_the_printed_ones(n):
    limit, t = 0.4, 3.0
    stats = LeftCensoredTest(n, limit, 1.5).draw(np.random.default_rng(1), 500)
    terms = (stats.seen, as_printed.total(stats), limit, t)
    for name in ("unbiased", "minimum", "unbiased_approximation"):
        printed = getattr(as_printed, name)(n, *terms)
        assert getattr(estimators, name)(stats, t) == pytest.approx(printed)
    assert estimators.modified(stats, t, 0.1) == pytest.approx(as_printed.modified(*terms, 0.1))
    printed = as_printed.modified_approximation(*terms)
    assert estimators.modified_approximation(stats, t) == pytest.approx(printed)


@pytest.mark.parametrize(("limit", "t", "scale"), [(0.8, 1.5, 1.3), (2, 7, 0.9)])
def test_the_packages_variances_and_the_chapters_are_the_printed_ones(limit, t, scale):
    r, q = np.exp(-t / scale), np.exp(-limit / scale)
    printed = [
        as_printed.unbiased_variance(r, limit, t),
        as_printed.modified_variance(r, limit, t),
        as_printed.mle_variance(scale, 1, limit, t),
    ]
    package = [
        intervals.unbiased_variance(limit, t, r),
        intervals.modified_variance(limit, t, scale),
        intervals.mle_variance(limit, t, scale),
    ]
    chapter = [
        1 - q + ((t - limit) / scale) ** 2,
        (t / scale) ** 2,
        t**2 / (scale**2 + limit**2 / (1 - q)),
    ]
    np.testing.assert_allclose([package, r**2 / q * np.array(chapter)], [printed, printed])


@pytest.mark.parametrize(("n", "scale"), [(1, 1), (3, 0.3), (30, 1), (12, 20), (400, 2)])
def test_the_fixed_rule_against_the_adaptive_one(n, scale):
    law, design = outcomes(n, 1.0, scale, [0.05, 1.05]), LeftCensoredTest(n, 1.0, scale)
    for estimator in (estimators.unbiased, estimators.modified, estimators.mle):
        expected = risk.exact_risk(design, partial(estimator, t=1.05), 0.0)
        mean, variance = law.moments(estimator(law.stats, 1.05))
        assert (mean, variance + mean**2) == pytest.approx(expected, abs=2e-9)


@pytest.mark.parametrize(("n", "t"), [(2, 1.5), (3, 2.0), (6, 2.5)])
def test_the_covariance_with_the_witness_tends_to_its_part_with_one_measured_life(n, t):
    scale = 0.1
    law, q = outcomes(n, 1.0, scale, [t - 1, 1.0]), np.exp(-1 / scale)
    covariance = law.mean(estimators.unbiased(law.stats, t) * theory.witness(law.stats))
    part = -q * (1 - q) ** (n - 1) * np.exp(-max(t - 1, 1) / scale) / n
    assert covariance == pytest.approx(part, rel=0.05, abs=0)


def test_the_anderson_darling_statistic_and_its_null_law_against_scipy():
    times = np.array([0.2, 0.5, 0.9, 2, 2, 3, 9, 13, 47, 50, 55, 71])
    for refitted in (False, True):
        known = {"loc": 0} if refitted else {"loc": 0, "scale": np.sqrt(times).mean()}
        test = scipy_stats.goodness_of_fit(
            scipy_stats.expon, np.sqrt(times), known_params=known, n_mc_samples=2000, rng=1
        )
        roots = np.sqrt(times) / np.sqrt(times).mean()
        assert anderson_darling.statistic(roots) == pytest.approx(test.statistic)
        found = anderson_darling.p_values(times[:3, None], refitted=refitted).roots[0]
        assert found == pytest.approx(test.pvalue, abs=0.04)


def test_the_shape_study_against_scipys_fit_and_the_printed_table():
    study = shape.shape_study()
    times = scipy_stats.CensoredData([2, 2, 3, 9, 13, 47, 50, 55, 71], left=[1, 1, 1])
    weibull = scipy_stats.weibull_min(*scipy_stats.weibull_min.fit(times, floc=0))
    assert study.shape.estimate == pytest.approx(weibull.args[0], abs=1e-3)
    printed = [0.83, 0.68, 0.55, 0.43, 0.30, 0.22, 0.14, 0.09]
    assert study.gaps("estimate") == pytest.approx(abs(printed - weibull.sf(study.times)), abs=1e-3)
    assert study.gaps("CIE low")[0] == pytest.approx(0.73 - study.estimated.low[0])
