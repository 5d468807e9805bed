"""Goodness-of-fit tests that allow for censoring and for fitted parameters.

All use the Anderson–Darling distance from the uniform law, with a simulated p-value.

Exponential failures, counted along the total time on test, form a Poisson process under any
right censoring. Their positions on that axis are then uniform whatever the scale, so the fitted
scale never enters. The other models have complete samples, and are refitted on every resample.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special

from reliab.checks import Array
from reliab.errors import NotEstimableError
from reliab.estimators import left_censored, mixed
from reliab.estimators.truncated import fitted_rate
from reliab.lifetimes import Exponential, Life, Truncated
from reliab.samples import Censored, LeftCensored, Sample

LEVEL = 0.05
"""The p-value at or below which a check fails."""

_RESAMPLES = 1999
# The null law of the distance has settled by this size, so larger samples borrow it.
_LARGEST_SIMULATED = 200
_IMPUTATIONS = 15
_ON_TEST = "Anderson–Darling on the total time on test"
_REFITTED = "Anderson–Darling with a parametric bootstrap"


@dataclass(frozen=True)
class Check:
    """The result of a goodness-of-fit test. The smallest possible `pvalue` is about 0.0005."""

    statistic: float
    pvalue: float
    method: str

    @property
    def passed(self) -> bool:
        """Whether the model survives at the 5% level. A small sample passes almost any model."""
        return self.pvalue > LEVEL


def distance(uniforms: Array) -> Array:
    """Return the Anderson–Darling statistic along the last axis."""
    size = uniforms.shape[-1]
    # Rounded data put values on 0 or 1, where one tie would make the distance infinite.
    u = np.clip(np.sort(uniforms), 0.1 / (size + 1), 1 - 0.1 / (size + 1))
    return -size - (np.log(u) + np.log1p(-u[..., ::-1])) @ (np.arange(1, 2 * size, 2) / size)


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
    _require(times.size, 3)
    first = times.min()
    beyond = np.maximum(on_test - first, 0)
    shape = _uniformity(_positions(np.sort(times)[1:] - first, beyond), rng)
    if known_scale is None:
        return shape
    # Two-sided, and conservative for a test that ended between two failures.
    expected = beyond.sum() / known_scale
    tails = special.gammainc(times.size - 1, expected), special.gammaincc(times.size, expected)
    return _combined(shape, min(2 * min(tails), 1), "the known scale")


def gamma(sample: Sample, shape: float, rng: np.random.Generator) -> Check:
    """Test the gamma model of known shape."""
    times = sample.times
    _require(times.size, 2, is_flat=not times.any())

    def uniforms(x: Array) -> Array:
        return special.gammainc(shape, shape * x / x.mean(axis=-1, keepdims=True))

    return _bootstrap(times, uniforms, lambda size: rng.gamma(shape, size=size))


def location_scale(
    sample: Sample, fitted: Life, known_scale: float | None, rng: np.random.Generator
) -> Check:
    """Test the normal model."""
    times = sample.times
    _require(times.size, 2 if known_scale else 3, is_flat=not (known_scale or np.ptp(times)))

    def uniforms(x: Array) -> Array:
        scale = known_scale or x.std(axis=-1, keepdims=True)
        return special.ndtr((x - x.mean(axis=-1, keepdims=True)) / scale)

    return _bootstrap(times, uniforms, lambda size: rng.normal(0, known_scale or 1, size))


def truncated(sample: Sample, known_upper: float | None, rng: np.random.Generator) -> Check:
    """Test the truncated exponential model, on the lives as shares of their upper end."""
    times = np.sort(sample.times)
    has_end = known_upper is not None and times.size == sample.n
    shares = times / known_upper if has_end else times[:-1] / times[-1]
    _require(shares.size + 1, 3)

    def fitted(x: Array) -> Truncated:
        return Truncated(1 / np.maximum(fitted_rate(x.mean(axis=-1, keepdims=True)), 1e-100), 1.0)

    def draw(size: tuple[int, int]) -> Array:
        return np.asarray(fitted(shares).quantile(rng.random(size)))

    return _bootstrap(shares, lambda x: 1 - np.asarray(fitted(x).survival(x)), draw)


def _positions(times: Array, on_test: Array) -> Array:
    """Return the total time on test at each failure, as a share of the whole test's.

    A test that ended at a failure has that one at 1 by construction, so it is left out.
    """
    _require(times.size, 2, is_flat=not times.any())
    times, on_test = np.sort(times), np.sort(on_test)
    ended = np.searchsorted(on_test, times)
    totals = np.append(0, np.cumsum(on_test))[ended] + (on_test.size - ended) * times
    return (totals if on_test[-1] > times[-1] else totals[:-1]) / on_test.sum()


def _uniformity(positions: Array, rng: np.random.Generator) -> Check:
    return _bootstrap(positions, lambda u: u, rng.random, _ON_TEST)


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
    return _combined(shape, count, "the number below the limit")


def _imputed(units: Censored, scale: float, rng: np.random.Generator) -> Check:
    """Fill in hidden failures from the fitted model, and test the median of several fillings."""
    _require(units.n - units.right.size, 2, is_flat=not scale)
    start = np.append(np.zeros_like(units.left), units.intervals[:, 0])
    hidden = Truncated(scale, np.append(units.left, units.intervals[:, 1]) - start)

    def filled() -> Array:
        times = np.append(units.times, start + hidden.quantile(rng.random(start.size)))
        return _positions(times, np.append(times, units.right))

    fillings = sorted((filled() for _ in range(_IMPUTATIONS)), key=lambda u: float(distance(u)))
    result = _uniformity(fillings[_IMPUTATIONS // 2], rng)
    return Check(result.statistic, result.pvalue, f"{_ON_TEST}, hidden failures imputed")


def _bootstrap(
    values: Array,
    uniforms: Callable[[Array], Array],
    draw: Callable[[tuple[int, int]], Array],
    method: str = _REFITTED,
) -> Check:
    observed = float(distance(uniforms(values)))
    null = distance(uniforms(draw((_RESAMPLES, min(values.size, _LARGEST_SIMULATED)))))
    return Check(observed, float(1 + (null >= observed).sum()) / (_RESAMPLES + 1), method)


def _combined(shape: Check, other: float, subject: str) -> Check:
    """Join two independent p-values by Fisher's rule."""
    pvalue = special.chdtrc(4, -2 * np.log(shape.pvalue * max(other, 1e-300)))
    floored = max(float(pvalue), 1 / (_RESAMPLES + 1))
    return Check(shape.statistic, floored, f"{shape.method}, with a test of {subject}")


def _require(failures: int, smallest: int, is_flat: bool = False) -> None:
    if failures < smallest or is_flat:
        raise NotEstimableError(
            f"the model cannot be checked without at least {smallest} failures at different "
            "times; interval(method='binomial') does not rely on the model"
        )
