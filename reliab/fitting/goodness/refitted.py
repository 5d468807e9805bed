"""Tests of a complete sample of exact lives, with the model refitted on every resample."""

from collections.abc import Callable

import numpy as np
from scipy import special

from reliab.checks import Array
from reliab.estimators.truncated import fitted_rate
from reliab.fitting.goodness.anderson_darling import simulated
from reliab.fitting.goodness.verdict import Check, require
from reliab.lifetimes import Truncated


def gamma(times: Array, shape: float, rng: np.random.Generator) -> Check:
    """Test the gamma model of known shape."""
    require(times.size, 2, is_flat=not times.any())

    def uniforms(x: Array) -> Array:
        return special.gammainc(shape, shape * x / x.mean(axis=-1, keepdims=True))

    return _bootstrap(times, uniforms, lambda size: rng.gamma(shape, size=size))


def normal(scores: Array, is_scale_known: bool, rng: np.random.Generator) -> Check:
    """Test that values are normal, with a deviation of 1 if the scale is known."""
    require(scores.size, 2 if is_scale_known else 3)

    def uniforms(x: Array) -> Array:
        scale = 1 if is_scale_known else x.std(axis=-1, keepdims=True)
        return special.ndtr((x - x.mean(axis=-1, keepdims=True)) / scale)

    return _bootstrap(scores, uniforms, rng.standard_normal)


def truncated(shares: Array, rng: np.random.Generator) -> Check:
    """Test that values in (0, 1) are truncated exponential."""
    require(shares.size + 1, 3)

    def fitted(x: Array) -> Truncated:
        return Truncated(1 / np.maximum(fitted_rate(x.mean(axis=-1, keepdims=True)), 1e-100), 1.0)

    def draw(size: tuple[int, int]) -> Array:
        return np.asarray(fitted(shares).quantile(rng.random(size)))

    return _bootstrap(shares, lambda x: 1 - np.asarray(fitted(x).survival(x)), draw)


def _bootstrap(
    values: Array, uniforms: Callable[[Array], Array], draw: Callable[[tuple[int, int]], Array]
) -> Check:
    return simulated(
        uniforms(values), lambda size: uniforms(draw(size)), "with a parametric bootstrap"
    )
