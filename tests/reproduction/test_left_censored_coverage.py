"""The chapter's noise-free misses, against the intervals themselves."""

from functools import partial

import numpy as np
import pytest

import reliab
from reliab import risk
from reliab.designs import LeftCensoredTest
from reliab.intervals import left_censored as intervals
from reliab.reproduction.left_censored import coverage


@pytest.mark.parametrize("truth", [0.26, 0.95])
def test_the_bootstraps_misses_against_real_bootstraps(truth):
    n, t, size = 10, 1.33, 1000
    rng = np.random.default_rng(1)
    lives = rng.exponential(-t / np.log(truth), size=(size, n))
    fits = [reliab.fit(reliab.Complete(x).detected_from(1)) for x in lives if x.max() > 1]
    for kind in ("basic", "percentile"):
        options = {"method": f"bootstrap-{kind}", "estimator": "unbiased", "n_resamples": 1999}
        found = [fit.interval(t, rng=rng, **options) for fit in fits]
        right = np.array([sum(x.low <= truth for x in found), sum(x.high >= truth for x in found)])
        expected = np.array(coverage.tails(f"Bootstrap, {kind}", n, t, [truth]).worst)
        error = np.sqrt(expected * (1 - expected) / size) + 1 / size
        assert (np.abs(1 - right / size - expected) < 4 * error).all()


@pytest.mark.parametrize(
    ("name", "interval", "is_for_scale"),
    [
        ("Exact, by the MLE", intervals.exact_scale, True),
        ("Exact, by (3.1)", partial(intervals.paper_exact_scale, t=1.33), True),
        ("Wald (5.2)", partial(intervals.wald_unbiased, t=1.33), False),
        ("Wald (5.4)", partial(intervals.wald_modified, t=1.33), False),
        ("Wald (6.1)", partial(intervals.wald_mle, t=1.33), False),
    ],
)
@pytest.mark.parametrize("n", [3, 10])
def test_each_tail_against_the_general_quadrature(name, interval, is_for_scale, n):
    truths = np.array([0.05, 0.26, 0.9])
    found = coverage.tails(name, n, 1.33, truths)
    for truth, scale, tails in zip(truths, -1.33 / np.log(truths), found.tails, strict=True):
        design, limits = LeftCensoredTest(n, 1.0, scale), partial(interval, tail=0.025)
        expected = risk.exact_tails(design, limits, scale if is_for_scale else truth)
        assert tails == pytest.approx(expected, abs=1e-5)


def test_a_sample_with_no_interval_is_one_miss_of_coverage():
    design, limits = LeftCensoredTest(3, 1.0), partial(intervals.wald_mle, t=1.33, tail=0.025)
    expected = risk.exact_coverage(design, limits, np.exp(-1.33))
    assert coverage.coverages(3, 1.33)["Wald (6.1)"] == pytest.approx(expected, abs=1e-5)
