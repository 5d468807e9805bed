"""A default with no guarantee misses at most 1.1 times its share, in each tail."""

import numpy as np
import pytest

import reliab
from reliab import risk
from reliab.designs import TruncatedTest
from reliab.intervals import truncated

TAIL = 0.1
pytestmark = pytest.mark.filterwarnings("ignore::reliab.NoMaximumWarning")


@pytest.mark.parametrize("n", [2, 10])
@pytest.mark.parametrize("stop", [1.2, 2.0, 4.0])
def test_a_threshold_under_time_censoring(n, stop):
    size, t, options = 300, np.array([0.9, 1.1, 3.0]), {"confidence_level": 1 - 2 * TAIL}
    truths, wrong = np.append(np.exp(-np.maximum(t - 1, 0)), 2), []
    for lives in 1 + np.random.default_rng(1).exponential(size=(size, n)):
        fit = reliab.fit(reliab.Complete(lives).stopped_at(stop), "exponential2")
        found, mean = fit.interval(t, **options), fit.mean_life(**options)
        low, high = np.append(found.low, mean.low), np.append(found.high, mean.high)
        wrong.append([low > truths, high < truths])
    assert found.method == "bracketing"
    assert np.mean(wrong, axis=0).max() <= 1.1 * TAIL + 3 * np.sqrt(TAIL * (1 - TAIL) / size)


@pytest.mark.parametrize("scale", [0.05, 0.6, 3.0])
def test_a_threshold_in_a_fleet_with_units_too_young_to_reach_it(scale):
    size, ages, shares = 300, np.arange(1, 13) / 12, np.array([0.01, 0.5, 0.95])
    truths, wrong = 0.3 - scale * np.log1p(-shares), []
    for lives in 0.3 + np.random.default_rng(1).exponential(scale, (size, ages.size)):
        if lives[-1] < ages[-1] and (ages[:-1] <= np.minimum(lives[:-1], lives[-1])).all():
            continue  # Nothing is on test after the first failure, which is refused.
        sample = reliab.Censored(lives[lives <= ages], right=ages[lives > ages])
        found = reliab.fit(sample, "exponential2").quantile(shares, confidence_level=1 - 2 * TAIL)
        wrong.append([found.low > truths, found.high < truths])
    assert found.method == "bracketing"
    assert np.mean(wrong, axis=0).max() <= 1.1 * TAIL + 3 * np.sqrt(TAIL * (1 - TAIL) / size)


def test_likelihood_for_a_threshold_carries_a_warning():
    fit = reliab.fit(reliab.Complete([10, 11, 13, 17, 25]), "exponential2")
    assert "can miss" in fit.mean_life(method="likelihood").note
    assert not fit.mean_life().note


def test_likelihood_for_a_truncated_life_earns_its_warning():
    def tails_at(upper):
        design = TruncatedTest(5, 5, upper)
        return risk.simulated_coverage(
            design,
            lambda stats: truncated.likelihood(stats, lambda life: life.quantile(0.99), TAIL),
            design.life.quantile(0.99),
            replications=1000,
            rng=1,
        ).tails

    low, high = risk.tails_over([0.1, 2, 8], tails_at).worst
    assert low.value < TAIL
    assert high.value > 2 * TAIL
