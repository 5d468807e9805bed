"""The paper's formulas, symbol for symbol, so that a misprint in one would fail its row.

They call no formula of the package. The paper's s is the total of the measured lives, S + dT.
"""

from math import comb, factorial

import numpy as np
from scipy import special

from reliab.checks import Array, Numeric
from reliab.sufficient import LeftStats


def total(stats: LeftStats) -> Numeric:
    """Return the paper's s."""
    return stats.excess + stats.seen * stats.limit


def plus(a: Numeric, m: Numeric) -> Array:
    """Return a₊ᵐ, which is 0 for a ≤ 0 even when m = 0."""
    return np.where(a > 0, np.where(a > 0, a, 1.0) ** m, 0.0)


def _over(numerator: Numeric, denominator: Numeric) -> Array:
    # With d = 0 the paper's fractions divide by 0, and a factor d cancels the result.
    return np.divide(numerator, np.where(denominator > 0, denominator, 1.0))


def volume(s: Numeric, d: int, limit: float) -> Array:
    """Return V_d(s, T) of Lemma 2.1."""
    return plus(s - d * limit, d - 1) / factorial(d - 1)


def sum_density(s: Numeric, d: int, limit: float, scale: float) -> Array:
    """Return (2.2)."""
    front = scale**-d * np.exp(-(s - d * limit) / scale) / factorial(d - 1)
    return front * plus(s - d * limit, d - 1)


def window_sum_density(s: Numeric, d: int, a: float, b: float, scale: float) -> Array:
    """Return (2.3)."""
    mass = np.exp(-a / scale) - np.exp(-b / scale)
    terms = ((-1) ** j * comb(d, j) * plus(s - (d - j) * a - j * b, d - 1) for j in range(d + 1))
    return scale**-d * np.exp(-s / scale) / (factorial(d - 1) * mass**d) * sum(terms)


def conditional_density(s: Numeric, d: int, k: int, limit: float, t: float, scale: float) -> Array:
    """Return h(s | d, k) of Lemma 3.1."""
    mass = np.exp(-limit / scale) - np.exp(-t / scale)
    front = scale**-d * np.exp(-(s - k * t) / scale) / (factorial(d - 1) * mass ** (d - k))
    return front * sum(
        (-1) ** j * comb(d - k, j) * plus(s - (d - k - j) * limit - (k + j) * t, d - 1)
        for j in range(d - k + 1)
    )


def unbiased(n: int, d: Numeric, s: Numeric, limit: float, t: float) -> Array:
    """Return (3.1)."""
    return np.where(d > 0, d / n * plus(1 - _over(t - limit, s - d * limit), d - 1), 0.0)


def uncensored(n: int, s: float, t: float) -> Array:
    """Return what Section 3 says that (3.1) becomes at T = 0."""
    return plus(1 - t / s, n - 1)


def mean_share_below(n: int, d: int, limit: float, t: float, scale: float) -> float:
    """Return Section 3's conditional mean of the share that outlives t < T."""
    return 1 - (1 - d / n) * (1 - np.exp(-t / scale)) / (1 - np.exp(-limit / scale))


def modified(d: Numeric, s: Numeric, limit: float, t: float, eps: float) -> Array:
    """Return (3.2)."""
    return d / (d + eps) * plus(1 - _over(t, s - d * limit), d - 1)


def covariances(limit: float, scale: float) -> tuple[float, float, float]:
    """Return σ₁₁, σ₁₂ and σ₂₂ of Section 5."""
    once, twice = np.exp(-limit / scale), np.exp(-2 * limit / scale)
    return (
        once * (1 - once),
        (scale + limit) * (once - twice),
        (limit**2 + 2 * scale * limit + 2 * scale**2) * once - (scale + limit) ** 2 * twice,
    )


def unbiased_approximation(n: int, d: Numeric, s: Numeric, limit: float, t: float) -> Array:
    """Return the right-hand side of (5.1)."""
    return d / n * np.exp(-_over(t - limit, _over(s, d) - limit))


def modified_approximation(d: Numeric, s: Numeric, limit: float, t: float) -> Array:
    """Return the right-hand side of (5.3), and 0 when d = 0."""
    return (d > 0) * np.exp(-_over(t, _over(s, d) - limit))


def unbiased_variance(r: Numeric, limit: float, t: float) -> Numeric:
    """Return Var_a(R) of (5.2)."""
    return r ** (2 - limit / t) * ((1 - r ** (limit / t)) + (1 - limit / t) ** 2 * np.log(r) ** 2)


def modified_variance(r: float, limit: float, t: float) -> float:
    """Return Var_b(R) of (5.4)."""
    return r ** (2 - limit / t) * np.log(r) ** 2


def fixed_point_map(scale: Numeric, n: int, d: int, s: Numeric, limit: float) -> Numeric:
    """Return h(θ) of Section 6."""
    return (s + (n - d) * (scale + limit / (1 - np.exp(limit / scale)))) / n


def mle_variance(scale: float, n: int, limit: float, t: float) -> float:
    """Return Var_ml(θ) of (6.1)."""
    above = t**2 * np.exp(-2 * t / scale) * (np.exp(limit / scale) - 1)
    return above / (n * (limit**2 + scale**2 * (1 - np.exp(-limit / scale))))


def minimum(n: int, d: Numeric, s: Numeric, limit: float, t: float) -> Array:
    """Return δ* of (7.1)."""
    return np.where(d == n, plus(_over(s - t, s - n * limit), n - 1), 0.0)


def variance_excess(n: int, limit: float, scale: float) -> float:
    """Return the limit that follows Theorem 7.1."""
    return (1 - 1 / n) * np.exp(-n * limit / scale) * (1 - np.exp(-n * limit / scale))


def chance_above(r: float, n: int, d: int, limit: float, t: float, scale: float) -> float:
    """Return Section 8's P(R̂ > R | D = d). It has a meaning only for d ≥ 2 and R < d/n."""
    a = (t - limit) / (1 - (n * r / d) ** (1 / (d - 1))) + d * limit
    return special.gammaincc(d, (a - d * limit) / scale)
