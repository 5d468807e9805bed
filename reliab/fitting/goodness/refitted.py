"""Tests of a complete sample, with the model refitted on every resample."""

import numpy as np
from scipy import special

from reliab.checks import Array
from reliab.estimators.truncated import fitted_rate
from reliab.fitting.goodness.anderson_darling import bootstrap
from reliab.fitting.goodness.verdict import Check, require
from reliab.lifetimes import Life, Truncated
from reliab.samples import Sample


def gamma(sample: Sample, shape: float, rng: np.random.Generator) -> Check:
    """Test the gamma model of known shape."""
    times = sample.times
    require(times.size, 2, is_flat=not times.any())

    def uniforms(x: Array) -> Array:
        return special.gammainc(shape, shape * x / x.mean(axis=-1, keepdims=True))

    return bootstrap(times, uniforms, lambda size: rng.gamma(shape, size=size))


def location_scale(
    sample: Sample, fitted: Life, known_scale: float | None, rng: np.random.Generator
) -> Check:
    """Test the normal model."""
    times = sample.times
    require(times.size, 2 if known_scale else 3, is_flat=not (known_scale or np.ptp(times)))

    def uniforms(x: Array) -> Array:
        scale = known_scale or x.std(axis=-1, keepdims=True)
        return special.ndtr((x - x.mean(axis=-1, keepdims=True)) / scale)

    return bootstrap(times, uniforms, lambda size: rng.normal(0, known_scale or 1, size))


def truncated(sample: Sample, known_upper: float | None, rng: np.random.Generator) -> Check:
    """Test the truncated exponential model, on the lives as shares of their upper end."""
    times = np.sort(sample.times)
    has_end = known_upper is not None and times.size == sample.n
    shares = times / known_upper if has_end else times[:-1] / times[-1]
    require(shares.size + 1, 3)

    def fitted(x: Array) -> Truncated:
        return Truncated(1 / np.maximum(fitted_rate(x.mean(axis=-1, keepdims=True)), 1e-100), 1.0)

    def draw(size: tuple[int, int]) -> Array:
        return np.asarray(fitted(shares).quantile(rng.random(size)))

    return bootstrap(shares, lambda x: 1 - np.asarray(fitted(x).survival(x)), draw)
