from functools import partial

import numpy as np
import pytest

import reliab
from reliab import NotEstimableError, TimeCensored, risk
from reliab.designs import TimeCensoredTest
from reliab.estimators import failure_censored, time_censored
from reliab.reproduction.sengupta import formulas


@pytest.mark.parametrize("estimator", [time_censored.unbiased, time_censored.spacing])
@pytest.mark.parametrize(("n", "power"), [(1, 1), (2, 2), (3, 2), (4, 3)])
def test_two_parameter_estimators_are_unbiased(estimator, n, power):
    design = TimeCensoredTest(n, stop=2.0, loc=0.5, scale=1.5)
    mean = risk.expectation(design, partial(estimator, t=1.4, power=power), breaks=[1.4])
    assert mean == pytest.approx(np.exp(-power * 0.9 / 1.5), abs=1e-8)


@pytest.mark.parametrize(
    ("t", "power"), [(0.4, 1), (1, 1), (1.7, 1), (3, 1), (0.6, 2), (1.3, 2), (0.6, 4)]
)
def test_the_one_parameter_estimator_is_unbiased_up_to_n_stop_times(t, power):
    estimator = partial(time_censored.unbiased_known_loc, t=t, power=power)
    mean = risk.expectation(TimeCensoredTest(3, stop=1.0, scale=2.0), estimator)
    assert mean == pytest.approx(np.exp(-power * t / 2), abs=1e-8)


def test_the_known_scale_estimator_is_unbiased():
    estimator = partial(failure_censored.unbiased_known_scale, t=1.4, scale=1.5)
    mean = risk.expectation(TimeCensoredTest(3, 2.0, 0.5, 1.5), estimator, breaks=[1.4])
    assert mean == pytest.approx(np.exp(-0.9 / 1.5), abs=1e-8)


def test_estimates_stay_unbiased_where_the_printed_sums_fail():
    def errors(stats):
        return {
            "(15)": time_censored.unbiased(stats, 0.5) - np.exp(-0.5),
            "(24)": time_censored.spacing(stats, 0.5, 2) - np.exp(-1),
            "late": time_censored.unbiased_known_loc(stats, 2.5) - np.exp(-2.5),
        }

    for bias in risk.simulate(
        TimeCensoredTest(400, 1.0), errors, replications=3000, rng=1
    ).values():
        assert abs(bias.value) < 4 * bias.error


def test_a_million_failures():
    lives = np.random.default_rng(1).exponential(size=1_600_000)
    fit = reliab.fit(reliab.Complete(lives).stopped_at(1), "exponential2")
    for method in ("unbiased", "spacing"):
        assert fit.reliability(0.5, method=method) == pytest.approx(np.exp(-0.5), abs=0.002)
    assert 0 < fit.variance(0.5) < 0.25 / lives.size


@pytest.mark.parametrize(
    ("times", "t", "share", "spacing"),
    [
        ([], 2, 1, 1),
        ([1], 2, 4 / 5, 4 / 5),
        ([1, 1, 1], 0.5, 1, 1),
        ([1, 1, 1], 2, 2 / 5, 0),
        ([1, 3, 3], 2, 4 / 5, 4 / 5),
        ([1, 3, 3], 3, 2 / 5, 4 / 5),
        ([3, 3], 3, 3 / 5, 1),
    ],
)
def test_ties_give_the_limiting_value(times, t, share, spacing):
    fit = reliab.fit(TimeCensored(times, n=5, stop=3), "exponential2")
    assert fit.reliability(t, method="unbiased") == pytest.approx(share)
    assert fit.reliability(t, method="spacing") == pytest.approx(spacing)


@pytest.mark.parametrize(
    ("n", "ask", "reason"),
    [
        (3, lambda fit: fit.parameters(method="unbiased"), "Theorem 2"),
        (3, lambda fit: fit.mean_life(estimator="unbiased"), "Theorem 2"),
        (3, lambda fit: fit.reliability([1, 3.5], method="unbiased"), "Theorem 3"),
        (3, lambda fit: fit.reliability(3.5, method="spacing"), "Theorem 3"),
        (1, lambda fit: fit.reliability(2, method="unbiased", power=2), "Theorem 4"),
        (1, lambda fit: fit.variance(2), "Theorem 4"),
    ],
)
def test_the_impossibility_theorems_are_refusals(n, ask, reason):
    with pytest.raises(NotEstimableError, match=f"{reason}.*mle"):
        ask(reliab.fit(TimeCensored([1], n=n, stop=3), "exponential2"))


def test_the_one_parameter_estimate_ends_at_n_stop_times():
    fit = reliab.fit(TimeCensored([], n=3, stop=0.1), "weibull", shape=1)
    assert fit.reliability(3 * 0.1, method="unbiased") == pytest.approx(1)
    with pytest.raises(NotEstimableError, match="all 3 units"):
        fit.reliability(0.31, method="unbiased")


def test_the_estimators_are_the_printed_formulas_with_23_and_24_corrected():
    design = TimeCensoredTest(6, stop=1.0, loc=0.2, scale=0.7)
    lives = np.sort(design.lives(np.random.default_rng(1), 300))
    stats, (first, second) = design.statistics(lives), np.where(lives <= 1, lives, np.inf).T[:2]
    for t in (0.3, 0.7, 0.95):
        failed = (lives <= t).sum(axis=1)
        for ours, printed in [
            (time_censored.empirical(6, failed), formulas.share(6, failed)),
            (time_censored.empirical(6, failed, 2), formulas.pair_share(6, failed)),
            (time_censored.unbiased(stats, t), formulas.conditioned_share(stats, t)),
            (time_censored.unbiased(stats, t, 2), formulas.conditioned_pair_share(stats, t)),
            (time_censored.spacing(stats, t, 2), formulas.spacing_square(stats, t, lowered=2)),
            (time_censored.first_gap(6, first, second, t), formulas.first_gap(6, first, second, t)),
            (
                time_censored.first_gap(6, first, second, t, 2),
                formulas.first_gap_square(6, first, second, t, lowered=2),
            ),
        ]:
            assert ours == pytest.approx(printed, abs=1e-9)


def test_theorem_4_is_not_said_to_rule_out_a_known_scale():
    fit = reliab.fit(TimeCensored([1], n=1, stop=3), "exponential2", scale=2)
    with pytest.raises(NotEstimableError, match="uses neither the location nor the scale"):
        fit.reliability(2, method="spacing", power=2)
    with pytest.raises(NotEstimableError, match="Theorem 3"):
        fit.reliability(4, method="unbiased")


def test_a_billion_units_with_three_failures():
    n = 10**9
    stats = TimeCensored([1, 2, 3], n=n, stop=5).statistics()
    # Two values with the sum 3 exceed 1 with the chance 2/3, and are both above c but for 2c/3.
    assert n * (1 - time_censored.unbiased(stats, 2.0)) == pytest.approx(5 / 3, rel=1e-6)
    assert n * (1 - time_censored.spacing(stats, 2.0)) == pytest.approx(5 / 3, rel=1e-6)
    # At t = kT it is the chance that k units all avoid the three failures.
    k = 2 * 10**8
    expected = (n - k) * (n - k - 1) * (n - k - 2) / (n * (n - 1) * (n - 2))
    assert time_censored.unbiased_known_loc(stats, 5.0 * k) == pytest.approx(expected, rel=1e-9)
