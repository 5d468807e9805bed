"""Tests of exact exponential lives, along the total time on test.

On that axis the failures form a Poisson process under any right censoring and late entry. Their
positions are then uniform whatever the scale, so the fitted scale never enters.
"""

from collections.abc import Callable

import numpy as np
from scipy import special

from reliab.checks import Array
from reliab.estimators import left_censored, mixed
from reliab.fitting.goodness.anderson_darling import simulated
from reliab.fitting.goodness.verdict import Check, combined, require
from reliab.samples import LeftCensored, Tallies, Tally


def right_censored(
    units: Tallies, clock: Callable[[Array], Array], rng: np.random.Generator
) -> Check:
    """Test that lives are exponential on this clock."""
    return _uniformity(np.repeat(*units.times), units, clock, rng)[0]


def from_first_failure(
    units: Tallies, known_scale: float | None, rng: np.random.Generator
) -> Check:
    """Test that lives are exponential beyond a threshold, which the first failure stands for."""
    require(units.times.total, 3)
    first, later = np.split(np.repeat(*units.times), [1])
    shape, exposure = _uniformity(later, units, lambda t: np.maximum(t - first, 0), rng)
    if known_scale is None:
        return shape
    # Two-sided, and conservative for a test that ended between two failures.
    expected = exposure / known_scale
    tails = special.gammainc(later.size, expected), special.gammaincc(later.size + 1, expected)
    return combined(shape, min(2 * min(tails), 1), "the known scale")


def above_a_limit(sample: LeftCensored, rng: np.random.Generator) -> Check:
    """Test the shape above the limit and, independently, the number below it."""
    shape = right_censored(sample.tallies(), lambda t: t - sample.limit, rng)
    if not sample.limit:
        return shape
    n, _, seen, excess = stats = sample.statistics()
    apart = special.xlogy(seen, seen / n) + special.xlog1py(n - seen, -seen / n)
    apart -= seen * (np.log(excess / seen) + 1)
    together = mixed.log_likelihood(left_censored.as_mixed(stats), left_censored.mle_scale(stats))
    count = special.chdtrc(1, 2 * max(apart - together, 0))
    return combined(shape, count, "the number below the limit")


def _uniformity(
    failures: Array, units: Tallies, clock: Callable[[Array], Array], rng: np.random.Generator
) -> tuple[Check, float]:
    """Test the failures' positions in the total time on test, and return that total too."""
    require(failures.size, 2)
    end = max(failures[-1], units.right.values.max(initial=0))
    # A test that ended at a failure has that one at the total by construction.
    at = clock(np.append(failures, end) if end > failures[-1] else failures)
    exits, survivals, entries = (
        _time_lived(Tally(clock(kind.values), kind.counts), at)
        for kind in (units.times, units.right, units.entries)
    )
    totals = exits + survivals - entries
    require(failures.size, 2, is_flat=totals[-1] <= 0)
    check = simulated(totals[:-1] / totals[-1], rng.random, "on the total time on test")
    return check, float(totals[-1])


def _time_lived(ages: Tally, at: Array) -> Array:
    """Return the sum over units of the lesser of the unit's age and each time."""
    ended = np.searchsorted(ages.values, at)
    lived, counted = (np.append(0, np.cumsum(x)) for x in (ages.values * ages.counts, ages.counts))
    return lived[ended] + (counted[-1] - counted[ended]) * at
