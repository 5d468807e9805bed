import numpy as np
import pytest
from scipy import optimize

from reliab import Censored, nonparametric
from reliab.samples import Tally


@pytest.mark.parametrize(
    ("sample", "times", "survival"),
    [
        (Censored([1, 2, 2, 4], right=[2]), [1, 2, 4], [4 / 5, 2 / 5, 0]),
        (Censored([2, 3], left=[1, 1]), [1, 2, 3], [1 / 2, 1 / 4, 0]),
        (Censored([1, 3], left=[2]), [1, 3], [1 / 3, 0]),
        (Censored(right=[2], intervals=[(0, 1), (1, 2), (1, 2)]), [1, 2], [3 / 4, 1 / 4]),
        (Censored([1.5, 2.5, 2.5], intervals=[(1, 3)]), [1.5, 2.5], [2 / 3, 0]),
        # A unit that enters at 2 is not at risk for the failure at 2.
        (Censored([2, 4], right=[3, 5], entries=[2]), [2, 4], [2 / 3, 1 / 3]),
        # One of the two new units fails by 1, and one of the three then on watch by 2.
        (
            Censored(left=[1], right=[2, 2], intervals=[(1, 2)], entries=[1, 1]),
            [1, 2],
            [1 / 2, 1 / 3],
        ),
        (Censored(Tally([1, 2], [3e7, 1e7]), right=Tally([2], [1e7])), [1, 2], [2 / 5, 1 / 5]),
    ],
)
def test_nonparametric_estimates_worked_on_paper(sample, times, survival):
    steps = nonparametric.estimate(sample)
    assert steps.times.tolist() == times
    assert steps.survival == pytest.approx(survival, abs=1e-6)


def test_the_curve_starts_again_after_every_unit_on_watch_has_failed():
    steps = nonparametric.estimate(Censored([2, 5, 6], right=[7, 7], entries=[1, 3, 4, 4, 4]))
    assert (steps.start, steps.times.tolist()) == (3, [5, 6])
    assert steps.survival == pytest.approx([3 / 4, 1 / 2])


def test_thirty_thousand_intervals_reach_the_maximum():
    rng = np.random.default_rng(0)
    lives = rng.exponential(size=30_000)
    start, end = lives * rng.random(lives.size), lives + rng.exponential(size=lives.size)
    steps = nonparametric.estimate(Censored(intervals=np.column_stack([start, end])))
    levels = np.append(1, steps.survival)
    at_start, at_end = (levels[np.searchsorted(steps.times, t, "right")] for t in (start, end))
    # At the maximum, moving mass to any one time cannot raise the likelihood.
    shares = 1 / (at_start - at_end) / lives.size
    order = np.argsort(np.append(start, end))
    assert np.cumsum(np.append(shares, -shares)[order]).max() == pytest.approx(1, abs=1e-6)


@pytest.mark.parametrize("seed", range(8))
def test_late_entry_with_inspections_against_a_general_optimiser(seed):
    rng = np.random.default_rng(seed)
    entry = np.append(rng.integers(0, 4, 14), 0)
    start = entry + rng.integers(0, 3, 15)
    end = np.where(rng.random(15) < 0.7, start + rng.integers(1, 4, 15), np.inf)
    start[-1], end[-1] = 9, np.inf

    def log_likelihood(survival):
        at = np.append(survival, 0)
        chances = at[start] - at[np.minimum(end, 10).astype(int)]
        return np.log(chances / at[entry]).sum()

    best = optimize.minimize(
        lambda hazards: -log_likelihood(np.exp(-np.cumsum(np.append(0, hazards)))),
        np.full(9, 0.2),
        bounds=[(1e-9, 3)] * 9,
        tol=1e-12,
    )
    steps = nonparametric.estimate(Censored(intervals=np.column_stack([start, end]), entries=entry))
    found = np.append(1, steps.survival)[np.searchsorted(steps.times, np.arange(10), "right")]
    assert log_likelihood(found) == pytest.approx(-best.fun, abs=1e-5)
