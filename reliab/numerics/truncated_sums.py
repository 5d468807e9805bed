"""The law of a sum of exponentials truncated to (0, 1)."""

import numpy as np
from scipy import special

from reliab.checks import Array, Numeric
from reliab.numerics.laws import truncated_mean, truncated_variance

# Up to here the alternating sum loses at most five digits; beyond, the Fourier series is short.
_DIRECT_TERMS = 10
_CHUNK = 4096
_DIGITS = 40
_NEVER_REACHED = 50.0


def distribution(x: Numeric, *, terms: Numeric, rate: Numeric) -> Array:
    """Return P(sum ≤ x) with an absolute error below 1e-10, for any number of terms.

    Examples
    --------
    At a rate near zero the terms are uniform, and their sum is symmetric:

    >>> distribution(np.array([1.5, 500]), terms=np.array([3, 1000]), rate=1e-12).round(9)
    array([0.5, 0.5])
    """
    x, terms, rate = np.broadcast_arrays(x, terms, np.maximum(rate, 1e-20))
    mean, deviation = terms * truncated_mean(rate), np.sqrt(terms * truncated_variance(rate))
    start = np.maximum(mean - 8.5 * deviation, 0)
    # The right tail is exponential, not normal, when the truncation hardly bites.
    end = np.minimum(mean + 8.5 * deviation + 25 / np.maximum(rate, 1), terms)
    result = np.array(x >= end, dtype=float)
    inside = (x > start) & (x < end)
    few = inside & (terms <= _DIRECT_TERMS)
    if few.any():
        result[few] = _by_inclusion_exclusion(x[few], terms[few], rate[few])
    many = np.flatnonzero(inside & ~few)
    for first in range(0, many.size, _CHUNK):
        part = many[first : first + _CHUNK]
        result.flat[part] = _by_series(*(v.flat[part] for v in (x, terms, rate, start, end)))
    return np.clip(result, 0, 1)


def draw(rng: np.random.Generator, *, terms: Array, rate: Array) -> Array:
    """Draw sums at a cost that does not depend on the number of terms.

    The density exp(−rate·x) is a product over the binary digits of x, so the digits are
    independent, and the number of terms that have each digit set is binomial.
    """
    # No term reaches 50 means, so the digits start there when that comes first.
    place = _NEVER_REACHED / np.maximum(rate, _NEVER_REACHED)
    total = np.zeros(terms.shape)
    for _ in range(_DIGITS):
        place = place / 2
        total += place * rng.binomial(terms, special.expit(-rate * place))
    return total + terms * place / 2


def _by_inclusion_exclusion(x: Array, terms: Array, rate: Array) -> Array:
    j = np.arange(int(x.max()) + 1)
    x, terms, rate = x[:, None], terms[:, None], rate[:, None]
    weights = (
        (-1.0) ** j * special.binom(terms, j) * np.exp(-rate * j) / (-np.expm1(-rate)) ** terms
    )
    return (weights * special.gammainc(terms, rate * np.maximum(x - j, 0))).sum(axis=1)


def _by_series(x: Array, terms: Array, rate: Array, start: Array, end: Array) -> Array:
    """Integrate the density's Fourier series on [start, end] term by term."""
    k = np.arange(1, 97 if terms.min() < 30 else 49)
    share = (x - start) / (end - start)
    frequency = 2 * np.pi * k / (end - start)[:, None]
    z = 1j * frequency - rate[:, None]
    one_term = special.expm1(z) / z / special.exprel(-rate)[:, None]
    waves = np.exp(terms[:, None] * np.log(one_term) - 1j * frequency * start[:, None])
    return share + (waves * (1 - np.exp(-2j * np.pi * k * share[:, None]))).imag @ (1 / (np.pi * k))
