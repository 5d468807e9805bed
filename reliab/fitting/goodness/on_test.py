"""Tests of exponential lives along the total time on test."""

import numpy as np
from scipy import special

from reliab.checks import Array
from reliab.estimators import left_censored, mixed
from reliab.fitting.goodness.anderson_darling import bootstrap, distance
from reliab.fitting.goodness.verdict import Check, combined, require
from reliab.lifetimes import Exponential, Life, Truncated
from reliab.samples import Censored, LeftCensored, Sample

_IMPUTATIONS = 15
_ON_TEST = "Anderson–Darling on the total time on test"


def exponential(sample: Sample, fitted: Life, rng: np.random.Generator) -> Check:
    """Test the one-parameter exponential model, on the clock of the `fitted` life."""
    assert isinstance(fitted, Exponential)
    sample, scale = sample.mapped(fitted.clock.__call__), float(fitted.scale)
    if isinstance(sample, LeftCensored):
        return _left_censored(sample, rng)
    units = sample.to_censored()
    on_test = np.append(units.times, units.right)
    if on_test.size == units.n:
        return _uniformity(_positions(units.times, on_test), rng)
    return _imputed(units, scale, rng)


def threshold(sample: Sample, known_scale: float | None, rng: np.random.Generator) -> Check:
    """Test the exponential model from the first failure on."""
    times, on_test = sample.times, np.append(sample.times, sample.to_censored().right)
    require(times.size, 3)
    first = times.min()
    beyond = np.maximum(on_test - first, 0)
    shape = _uniformity(_positions(np.sort(times)[1:] - first, beyond), rng)
    if known_scale is None:
        return shape
    # Two-sided, and conservative for a test that ended between two failures.
    expected = beyond.sum() / known_scale
    tails = special.gammainc(times.size - 1, expected), special.gammaincc(times.size, expected)
    return combined(shape, min(2 * min(tails), 1), "the known scale")


def _positions(times: Array, on_test: Array) -> Array:
    """Return the total time on test at each failure, as a share of the whole test's.

    A test that ended at a failure has that one at 1 by construction, so it is left out.
    """
    require(times.size, 2, is_flat=not times.any())
    times, on_test = np.sort(times), np.sort(on_test)
    ended = np.searchsorted(on_test, times)
    totals = np.append(0, np.cumsum(on_test))[ended] + (on_test.size - ended) * times
    return (totals if on_test[-1] > times[-1] else totals[:-1]) / on_test.sum()


def _uniformity(positions: Array, rng: np.random.Generator) -> Check:
    return bootstrap(positions, lambda u: u, rng.random, _ON_TEST)


def _left_censored(sample: LeftCensored, rng: np.random.Generator) -> Check:
    """Test the shape above the limit and, independently, the number below it."""
    stats, excesses = sample.statistics(), sample.times - sample.limit
    shape = _uniformity(_positions(excesses, excesses), rng)
    if not sample.limit:
        return shape
    n, _, seen, excess = stats
    apart = special.xlogy(seen, seen / n) + special.xlogy(n - seen, 1 - seen / n)
    apart -= seen * (np.log(excess / seen) + 1)
    together = mixed.log_likelihood(left_censored.as_mixed(stats), left_censored.mle_scale(stats))
    count = special.chdtrc(1, 2 * max(apart - together, 0))
    return combined(shape, count, "the number below the limit")


def _imputed(units: Censored, scale: float, rng: np.random.Generator) -> Check:
    """Fill in hidden failures from the fitted model, and test the median of several fillings."""
    require(units.n - units.right.size, 2, is_flat=not scale)
    start = np.append(np.zeros_like(units.left), units.intervals[:, 0])
    hidden = Truncated(scale, np.append(units.left, units.intervals[:, 1]) - start)

    def filled() -> Array:
        times = np.append(units.times, start + hidden.quantile(rng.random(start.size)))
        return _positions(times, np.append(times, units.right))

    fillings = sorted((filled() for _ in range(_IMPUTATIONS)), key=lambda u: float(distance(u)))
    result = _uniformity(fillings[_IMPUTATIONS // 2], rng)
    return Check(result.statistic, result.pvalue, f"{_ON_TEST}, hidden failures imputed")
