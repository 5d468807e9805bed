from functools import partial

import numpy as np
import pytest

import reliab
from reliab import LeftCensored, NoMaximumWarning, NotEstimableError, risk
from reliab.designs import LeftCensoredTest
from reliab.estimators import left_censored
from reliab.intervals.left_censored import estimator_survival


def estimate(times, n, limit, t, method="unbiased", **options):
    return reliab.fit(LeftCensored(times, n=n, limit=limit)).reliability(
        t, method=method, **options
    )


@pytest.mark.parametrize(
    ("times", "n", "limit", "t", "expected"),
    [
        ([], 4, 1, 2, 0),
        ([3], 4, 1, 2.9, 1 / 4),
        ([3], 4, 1, 3, 0),
        ([2, 3, 7], 4, 1, 1, 3 / 4),
        ([2, 3, 7], 4, 1, 4, 3 / 4 * (2 / 3) ** 2),
        ([2, 3, 7], 3, 1, 4, (2 / 3) ** 2),
        ([2, 3, 7], 4, 1, 10, 0),
        ([2, 3, 5], 3, 0, 2, 0.8**2),
        ([1, 1], 4, 1, 1, 2 / 4),
        ([1, 1], 4, 1, 1.5, 0),
        ([2, 3, 7], 4, 1, 0, 1),
    ],
)
def test_unbiased_at_its_edges_worked_on_paper(times, n, limit, t, expected):
    assert estimate(times, n, limit, t) == pytest.approx(expected)


def test_modified_and_minimum_worked_on_paper():
    assert estimate([2, 3, 7], 4, 1, 3, "modified", eps=1) == pytest.approx(3 / 4 * (2 / 3) ** 2)
    assert estimate([], 4, 1, 0.5, "modified") == 0
    assert estimate([2, 3, 7], 3, 1, 6, "minimum") == pytest.approx((6 / 9) ** 2)
    assert estimate([2, 3, 7], 4, 1, 6, "minimum") == 0
    assert estimate([2, 3, 7], 3, 1, 3, "minimum", power=2) == pytest.approx((6 / 9) ** 2)


def test_refusals_name_an_alternative():
    with pytest.raises(NotEstimableError, match=r"below the limit.*'modified'"):
        estimate([2, 3], 4, 1, [0.5, 2])
    with pytest.raises(NotEstimableError, match="'unbiased'"):
        estimate([2, 3], 4, 1, 3.9, "minimum")
    with pytest.raises(NotEstimableError, match="hides"):
        estimate([2, 3], 4, 1, 0.5, "empirical")


def test_the_share_surviving_counts_a_value_at_the_limit_as_detected():
    assert estimate([1, 3], 4, 1, [1, 2], "empirical").tolist() == [0.5, 0.25]


def test_the_mle_with_nothing_seen_is_a_limit_with_a_warning():
    with pytest.warns(NoMaximumWarning) as caught:
        assert estimate([], 4, 1, [0, 0.5], "mle").tolist() == [1, 0]
    assert caught[0].filename == __file__


@pytest.mark.parametrize(("n", "power"), [(1, 2), (2, 2), (2, 5), (6, 3)])
def test_powers_are_unbiased(n, power):
    estimator = partial(left_censored.unbiased, t=0.9, power=power)
    mean = risk.expectation(LeftCensoredTest(n, 0.7, 2.0), estimator)
    assert mean == pytest.approx(np.exp(-power * 0.9 / 2), abs=1e-9)


@pytest.mark.parametrize("n", [1, 2, 9])
def test_the_variance_estimate_is_unbiased(n):
    design, estimator = LeftCensoredTest(n, 1.0), partial(left_censored.unbiased, t=1.4)
    mean = risk.expectation(design, lambda s: estimator(s) ** 2 - estimator(s, power=2))
    assert mean == pytest.approx(risk.exact_risk(design, estimator, np.exp(-1.4)).mse, abs=1e-9)


@pytest.mark.parametrize(("n", "value"), [(10**9, 1.0), (2, 1e12), (5, 3.0)])
def test_the_mle_solves_the_papers_equation(n, value):
    scale = reliab.fit(LeftCensored([value], n=n, limit=1)).parameters()["scale"]
    assert scale + (n - 1) / np.expm1(1 / scale) == pytest.approx(value, rel=1e-9)


@pytest.mark.parametrize("nudge", [-2e-16, 0, 2e-16])
def test_a_tie_with_one_measured_life_does_not_turn_on_rounding(nudge):
    # With n = 1, (3.1) is 1 if the life passes t, and otherwise 0.
    beyond = partial(estimator_survival, 1, 1.0, 2.0, 1 + nudge, 1.0)
    assert (beyond(or_equal=True), beyond()) == pytest.approx((np.exp(-2), 0))
