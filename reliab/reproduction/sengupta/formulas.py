"""Sengupta's formulas as printed, but for the slips, in the book's names.

They are for small cases. The package's own forms are in `reliab.estimators.time_censored`.
"""

from collections.abc import Callable
from itertools import product
from math import comb, factorial

import numpy as np

from reliab.checks import Array, Numeric
from reliab.reproduction import textbook
from reliab.sufficient import TimeStats


def volume(d: int, total: Numeric, width: Numeric) -> Numeric:
    """Return (8)."""
    return textbook.alternating_sum(total, width, d - 1)


def joint_density(sample: TimeStats, loc: float, scale: float) -> Numeric:
    """Return (3), with the sum of the failures taken from the statistic (4)."""
    n, stop, d, first, excess = sample
    p, d = np.exp(-(stop - loc) / scale), int(d)
    decay = np.exp(-(excess + d * first - d * loc) / scale)
    return factorial(d) * comb(n, d) * p ** (n - d) / scale**d * decay


def count_chance(n: int, d: int, stop: float, loc: float, scale: float) -> float:
    """Return the binomial factor of (5)."""
    p = np.exp(-(stop - loc) / scale)
    return comb(n, d) * p ** (n - d) * (1 - p) ** d


def first_density(x: Array, d: int, stop: float, loc: float, scale: float) -> Array:
    """Return (6)."""
    p, alive = np.exp(-(stop - loc) / scale), np.exp(-(x - loc) / scale)
    return d / (scale * (1 - p) ** d) * alive * (alive - p) ** (d - 1)


def sum_density(total: Numeric, d: int, width: float, scale: float) -> Numeric:
    """Return (7). `width` is the stop time less the first failure."""
    mass = factorial(d - 2) * scale ** (d - 1) * (1 - np.exp(-width / scale)) ** (d - 1)
    return np.exp(-total / scale) * volume(d, total, width) / mass


def share(n: int, failed: Numeric) -> Numeric:
    """Return (11)."""
    return 1 - failed / n


def lone_solution(sample: TimeStats, t: float, scale: float) -> Array:
    """Return the solution of (13)."""
    return np.where(sample.first >= t, 1, -np.exp(-2 * (t - sample.first) / scale))


def pair_share(n: int, failed: Numeric) -> Numeric:
    """Return (14)."""
    return (1 - failed / n) * (1 - failed / (n - 1))


def count_given_statistic(k: int, d: int, sample: TimeStats, t: float) -> Numeric:
    """Return the chance of k failures by t, given a statistic whose first failure is before t.

    The paper cites this law. Here it is by inclusion and exclusion, as in the chapter.
    """
    if d == 1:
        return float(k == 1)
    early, late = k - 1, d - k
    cut, width = t - sample.first, sample.stop - sample.first
    inside = sum(
        (-1) ** (i + j)
        * comb(late, i)
        * comb(early, j)
        * textbook.alternating_sum(sample.excess - (late - i + j) * cut - i * width, 0, 0, d - 2)
        for i, j in product(range(late + 1), range(early + 1))
    )
    return comb(d - 1, late) * _ratio(inside, volume(d, sample.excess, width))


def conditioned_share(sample: TimeStats, t: float) -> Array:
    """Return (15)."""

    def given(d: int) -> Numeric:
        counted = sum(k * count_given_statistic(k, d, sample, t) for k in range(1, d + 1))
        return 1 - counted / sample.n

    return _by_count(sample, t, given)


def first_gap(n: int, first: Numeric, second: Numeric, t: float) -> Array:
    """Return (16)."""
    return np.where(first >= t, 1, (n - 1) / n * (second - first > (t - first) / (n - 1)))


def gap_density(y: Array, d: int, width: float, scale: float, lowered: int = 2) -> Array:
    """Return (17), with the exponent d − `lowered` in its numerator. It is printed as d − 1."""
    alive, beyond = np.exp(-y / scale), np.exp(-width / scale)
    return (d - 1) * alive * (alive - beyond) ** (d - lowered) / (scale * (1 - beyond) ** (d - 1))


def gap_tail(cut: float, d: int, width: float, scale: float) -> float:
    """Return (18). `cut` is the paper's t*."""
    beyond = np.exp(-width / scale)
    return (np.exp(-cut / scale) - beyond) ** (d - 1) / (1 - beyond) ** (d - 1)


def spacing_by_printed_sums(sample: TimeStats, t: Numeric) -> Numeric:
    """Return the third case of (19) for one sample: exactly, if given fractions."""
    n, stop, seen, first, excess = sample
    d, cut = int(seen), (t - first) / (n - 1)
    above = volume(d, excess - (d - 1) * cut, stop - first - cut)
    return _ratio((n - 1) * above, n * volume(d, excess, stop - first))


def spacing(sample: TimeStats, t: float) -> Array:
    """Return (19)."""

    def given(d: int) -> Numeric:
        if d == 1:
            return (sample.n - 1) / sample.n
        return spacing_by_printed_sums(sample._replace(seen=d), t)

    return _by_count(sample, t, given)


def long_gap_chance(total: float, d: int, cut: float, width: float, scale: float) -> Numeric:
    """Return (20)."""
    joint = sum_density_given_gap(total, d, cut, width, scale) * gap_tail(cut, d, width, scale)
    return joint / sum_density(total, d, width, scale)


def sum_density_given_gap(
    total: Numeric, d: int, cut: float, width: float, scale: float
) -> Numeric:
    """Return (21)."""
    mass = factorial(d - 2) * scale ** (d - 1) * (1 - np.exp(-(width - cut) / scale)) ** (d - 1)
    above = volume(d, total - (d - 1) * cut, width - cut)
    return np.exp((d - 1) * cut / scale) / mass * np.exp(-total / scale) * above


def conditioned_pair_share(sample: TimeStats, t: float) -> Array:
    """Return (22)."""
    n = sample.n

    def given(d: int) -> Numeric:
        return sum(
            (1 - k / n) * (1 - k / (n - 1)) * count_given_statistic(k, d, sample, t)
            for k in range(1, d + 1)
        )

    return _by_count(sample, t, given)


def first_gap_square(n: int, first: Numeric, second: Numeric, t: float, lowered: int = 1) -> Array:
    """Return (23), with the factor (n − `lowered`)/n. It is printed as (n − 1)/n."""
    is_long = second - first > 2 * (t - first) / (n - 1)
    return np.where(first >= t, 1, (n - lowered) / n * is_long)


def spacing_square(sample: TimeStats, t: float, lowered: int = 1) -> Array:
    """Return (24), with (n − `lowered`)/n for one failure. It is printed as (n − 1)/n."""
    n, stop, _, first, excess = sample
    cut = 2 * (t - first) / (n - 1)

    def given(d: int) -> Numeric:
        if d == 1:
            return (n - lowered) / n
        above = volume(d, excess - (d - 1) * cut, stop - first - cut)
        return (n - 2) / n * _ratio(above, volume(d, excess, stop - first))

    return _by_count(sample, t, given)


def _by_count(sample: TimeStats, t: float, given: Callable[[int], Numeric]) -> Array:
    """Return 1 if nothing failed before t, and otherwise ``given(d)`` for d failures."""
    estimate = np.ones(np.broadcast(*sample).shape)
    for d in np.unique(sample.seen).tolist():
        if d:
            estimate = np.where((sample.seen == d) & (sample.first < t), given(d), estimate)
    return estimate


def _ratio(part: Numeric, whole: Numeric) -> Numeric:
    # At the ends of its range, which have no weight, (8) can round to 0.
    return part / (whole + (whole == 0))
