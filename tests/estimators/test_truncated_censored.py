"""The unbiased estimator for a truncated life with survivors."""

from fractions import Fraction

import numpy as np
import pytest
from scipy import stats

from reliab import NotEstimableError
from reliab.estimators import truncated
from reliab.lifetimes import Truncated
from reliab.numerics.simplex_atoms import atoms
from reliab.reproduction.omer.censored import ended_law
from reliab.sufficient import TruncatedStats


@pytest.mark.parametrize(
    ("n", "seen"), [(3, 2), (4, 2), (4, 3), (6, 3), (7, 6), (9, 6), (20, 18), (20, 16)]
)
@pytest.mark.parametrize(("scale", "upper", "t"), [(1, 2, 1), (0.3, 1, 0.4), (40, 3, 3)])
def test_the_correction_has_the_mean_of_the_uncounted_failures(n, seen, scale, upper, t):
    law = ended_law(n, seen, Truncated(scale, upper), t, nodes=20)
    count = stats.binom(n, stats.truncexpon.cdf(t, upper / scale, scale=scale))
    uncounted = count.expect(lambda k: np.maximum(k - seen + 1, 0))
    assert law.part_of_mean(lambda r: n * (1 - r) - (seen - 1)) == pytest.approx(
        uncounted, abs=1e-8
    )
    assert law.chances.sum() == pytest.approx(count.sf(seen - 1), abs=1e-10)
    assert law.chances[law.values < 0].sum() > 0


@pytest.mark.parametrize(("n", "seen"), [(3, 2), (8, 7), (10, 8)])
def test_simulated_samples_have_the_true_mean_and_the_computed_spread(n, seen):
    life, t = stats.truncexpon(2), 1.2
    times = np.sort(life.rvs((100_000, n), random_state=1))[:, :seen]
    estimates = truncated.unbiased_censored(times, n, t)
    squares = estimates**2 * (times[:, -1] <= t)
    exact = ended_law(n, seen, Truncated(1.0, 2.0), t).part_of_mean(np.square)
    assert abs(estimates.mean() - life.sf(t)) < 4 * stats.sem(estimates)
    assert abs(squares.mean() - exact) < 4 * stats.sem(squares)


def test_with_no_survivor_it_is_the_mvue():
    times, t = np.array([0.5, 1.4, 0.2, 0.6]), np.array([0, 0.55, 1.4, 3])
    mvue = truncated.unbiased(TruncatedStats(4, 4, 1.4, 1.3), t)
    assert truncated.unbiased_censored(times, 4, t) == pytest.approx(mvue)


def test_large_heights_cancel_without_rounding():
    # Tied last failures lie in every simplex.
    steps, found = atoms(2, 8)
    heights = [Fraction(atom.weight * steps, atom.y - atom.u) for atom in found]
    assert max(heights) > 1e10
    estimate = truncated.unbiased_censored(np.array([1.0, 1.0]), 10, 2.0)
    assert estimate == pytest.approx(float(1 - (1 + sum(heights)) / 10), rel=1e-14)


def test_a_billion_units_are_served_or_refused_at_once():
    times, n = np.array([1.0, 2, 5]), 10**9
    # Two values with the sum 3 are each below 1 with the chance 1/3.
    assert n * (1 - truncated.unbiased_censored(times, n, 1.0)) == pytest.approx(2 / 3, rel=1e-6)
    with pytest.raises(NotEstimableError, match=r"999999997 survivors.*too many"):
        truncated.unbiased_censored(times, n, 6.0)


def test_one_failure_is_refused():
    with pytest.raises(NotEstimableError, match="at least 2 failures"):
        truncated.unbiased_censored(np.array([1.0]), 3, 2.0)
