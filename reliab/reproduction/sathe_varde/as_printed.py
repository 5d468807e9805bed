"""Sathe and Varde's formulas, case by case as their tables have them.

The paper's r is the number of failures, θ₁ is `loc` and θ₂ is `scale`. `total` is its S′, the
time on test from 0. Where the text we worked from has a slip, its finding is named.
"""

import numpy as np
from scipy import special

from reliab.checks import Array, Numeric


def beta_density(x: Numeric, p: float, m: int) -> Numeric:
    """Return (3.1)."""
    return x ** (p - 1) * (1 - x) ** (m * p - 1) / special.beta(p, m * p)


def _incomplete_beta(w: Numeric, a: float, b: float) -> Array:
    """Return I, with its cases as sathe-varde-2 reads them."""
    return special.betainc(a, b, np.clip(w, 0, 1))


def residual_density(x: Numeric, n: int) -> Numeric:
    """Return the density of V for a normal life of variance 1."""
    variance = (n - 1) / n
    return np.exp(-(x**2) / (2 * variance)) / np.sqrt(2 * np.pi * variance)


def studentised_density(x: Numeric, n: int) -> Numeric:
    """Return the density of V for a normal life, as sathe-varde-2 reads it."""
    return (1 - x**2 / (n - 1)) ** ((n - 4) / 2) / (np.sqrt(n - 1) * special.beta(0.5, (n - 2) / 2))


def normal_known_variance(t: float, n: int, mean: Numeric) -> Array:
    """Return Table 1's first estimator, which is for the variance 1."""
    return special.erfc(np.sqrt(n / (n - 1)) * (t - mean) / np.sqrt(2)) / 2


def normal(t: float, n: int, mean: Numeric, s: Numeric) -> Array:
    """Return Table 1's second estimator."""
    tau = (t - mean) / (s * np.sqrt(n - 1))
    inner = _incomplete_beta(tau**2, 0.5, (n - 2) / 2)
    return np.where(tau <= 0, 1 + inner, 1 - inner) / 2


def gamma(t: float, n: int, total: Numeric, p: float) -> Array:
    """Return Table 1's third estimator."""
    return 1 - _incomplete_beta(t / total, p, (n - 1) * p)


def exponential(t: float, n: int, total: Numeric) -> Numeric:
    """Return Table 1's fourth estimator."""
    return (1 - t / total) ** (n - 1) * (total - t >= 0)


def weibull(t: float, lives: list[Array], p: float) -> Numeric:
    """Return Table 1's fifth estimator."""
    powers = sum(life**p for life in lives)
    return (1 - t**p / powers) ** (len(lives) - 1) * (powers - t**p >= 0)


def time_on_test(x: Array, n: int) -> float:
    """Return S′ from the failures in order."""
    return x.sum() + (n - x.size) * x[-1]


def spacings(x: Array, n: int) -> Array:
    """Return the Y of the failures in order."""
    return (n - np.arange(1, x.size + 1) + 1) * np.diff(x, prepend=0)


def spacing_density(y: Numeric, i: int, n: int, loc: float, scale: float) -> Numeric:
    """Return the density of the i-th Y."""
    start = n * loc if i == 1 else 0
    return np.exp(-(y - start) / scale) / scale * (y >= start)


def crude(line: int, y1: Numeric, y2: Numeric, n: int, k: int, loc: float) -> tuple[float, Numeric]:
    """Return Table 2's λ and Z: for a known location (line 0), and else for lines 1 and 2."""
    return [(1, (y1 - (n - k) * loc) / k), (1 - k / n, y2 / k + y1 / n), (k / n, y1 / n)][line]


def ancillaries(x: Array, n: int, k: int, loc: float) -> Array:
    """Return Table 2's three V, with the first failure where sathe-varde-1 puts it."""
    (y1, y2, *_), total = spacings(x, n), time_on_test(x, n)
    known, z = (crude(line, y1, y2, n, k, loc)[1] for line in (0, 1))
    return np.array(
        [k * (known - loc) / (total - n * loc), k * (z - x[0]), k * (z - x[0]) / (total - n * x[0])]
    )


def known_location(t: float, n: int, r: int, k: int, total: Numeric, loc: float) -> Array:
    """Return Table 2's first estimator, with its cases as sathe-varde-3 reads them."""
    middle = (1 - k * (t - loc) / (total - n * loc)) ** (r - 1)
    return np.where(t < loc, 1, np.where(t <= (total - (n - k) * loc) / k, middle, 0))


def known_scale(line: int, t: float, n: int, k: int, first: Numeric, scale: float) -> Array:
    """Return line 1 or 3 for a known scale, as sathe-varde-1 and sathe-varde-4 read them."""
    before = {1: 1 - k / n, 3: 1}[line]
    return np.where(t <= first, before, (1 - k / n) * np.exp(-k * (t - first) / scale))


def before_first(t: float, n: int, k: int, first: Numeric) -> Array:
    """Return line 2, which is the same whether or not the scale is known."""
    return np.where(t <= first, k / n, 0)


def neither_known(
    line: int, t: float, n: int, r: int, k: int, first: Numeric, total: Numeric
) -> Array:
    """Return line 1 or 3 with neither parameter known, as sathe-varde-1 reads them."""
    before = {1: 1 - k / n, 3: 1}[line]
    with np.errstate(divide="ignore", invalid="ignore"):
        middle = (1 - k / n) * (1 - k * (t - first) / (total - n * first)) ** (r - 2)
    return np.where(t < first, before, np.where(t <= (total - (n - k) * first) / k, middle, 0))
