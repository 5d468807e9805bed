"""The default limits for field and inspection data."""

import numpy as np
import pytest
from scipy import integrate, optimize, stats

import reliab
from reliab import Censored, NotEstimableError, risk
from reliab.designs import FleetTest, InspectionTest
from reliab.intervals import mixed, threshold
from reliab.samples import Tally

pytestmark = pytest.mark.filterwarnings("ignore::reliab.NoMaximumWarning")


def limits(interval):
    return interval.low, interval.high


@pytest.mark.parametrize(("entries", "hours"), [([], 100_500), ([400, 899, 1100], 98_101)])
def test_a_fleet_gets_the_handbook_limits(entries, hours):
    sample = Censored([500], right=[900] * 50 + [1100] * 50, entries=entries)
    found = reliab.fit(sample).mean_life(confidence_level=0.8)
    assert (found.method, found.estimate) == ("bracketing", hours)
    assert limits(found) == pytest.approx(2 * hours / stats.chi2.ppf([0.9, 0.1], [4, 2]))


@pytest.mark.parametrize(("failed", "n"), [(1, 2), (3, 20), (10**9 - 1, 10**9), (10**8, 10**9)])
@pytest.mark.parametrize("tail", [0.3, 0.025, 1e-7])
def test_one_inspection_gets_clopper_and_pearsons_limits(failed, n, tail):
    sample = Censored(left=Tally([5], [failed]), right=Tally([5], [n - failed]))
    found = reliab.fit(sample, "weibull", shape=2).interval(5, confidence_level=1 - 2 * tail)
    low, high = stats.beta(n - failed, failed + 1), stats.beta(n - failed + 1, failed)
    assert limits(found) == pytest.approx((low.ppf(tail), high.isf(tail)), rel=1e-6, abs=0)


def conditional_limits(times, windows, entries, tail):
    """Integrate the likelihood, written unit by unit, over the log of the mean."""

    def likelihood(log_mean):
        mean = np.exp(log_mean)
        value = np.exp((sum(entries) - sum(times) - sum(a for a, _ in windows)) / mean)
        return value * np.prod([-np.expm1((a - b) / mean) for a, b in windows]) / mean ** len(times)

    def below(end):
        return integrate.quad(likelihood, -4, end, epsabs=0, epsrel=1e-10, limit=200)[0]

    whole = below(40)
    return [
        np.exp(optimize.brentq(lambda x, p=p: below(x) / whole - p, -3, 15))
        for p in (tail, 1 - tail)
    ]


@pytest.mark.parametrize(
    ("times", "windows", "entries"),
    [
        ([], [(0, 1), (0, 9), (2, 2.5), (1, 4), (3, np.inf)], []),
        ([2], [(0, 7), (1, 1.2), (3, 5), (3, 5)], [1, 2.5]),
        ([1, 3], [(0, 0.5), (0, 4)], []),
    ],
)
def test_the_longest_window_gives_what_trying_every_window_does(times, windows, entries):
    tried = [conditional_limits(times, windows, entries, 0.05)]
    for index, window in enumerate(windows):
        rest = windows[:index] + windows[index + 1 :]
        ends = (end for end in window if 0 < end < np.inf)
        tried += [conditional_limits([*times, end], rest, entries, 0.05) for end in ends]
    fit = reliab.fit(Censored(times, intervals=windows, entries=entries))
    found = fit.mean_life(confidence_level=0.9)
    assert limits(found) == pytest.approx((np.min(tried), np.max(tried)), rel=1e-7)


@pytest.mark.parametrize(
    ("schedules", "units"),
    [
        ([(0, 1)], 20),
        ([(0, 0.05), (0, 1), (0, 20)], 4),
        ([(0, 0.1, 1, 10)], 8),
        ([(1, 1.1, 4), (0, 3)], 4),
    ],
)
def test_no_tail_of_an_inspection_exceeds_its_share(schedules, units):
    low, high = mixed.bracketing_scale(InspectionTest(schedules, units).outcomes()[0], 0.05)
    misses = []
    for mean in np.geomspace(0.01, 1000, 80):
        chances = InspectionTest(schedules, units, mean).outcomes()[1]
        misses.append([chances @ (low > mean), chances @ (high < mean)])
    assert np.max(misses, axis=0) == pytest.approx([0.0425, 0.0425], abs=0.0075)


@pytest.mark.parametrize("entered", [0, 0.7])
def test_no_tail_of_a_fleet_exceeds_its_share_by_a_tenth(entered):
    ages, size, rng = np.linspace(0.1, 1, 10), 20_000, np.random.default_rng(1)
    for mean in np.geomspace(0.02, 20, 12):
        drawn = FleetTest(ages, mean, entered * ages).draw(rng, size)
        low, high = mixed.bracketing_scale(drawn, 0.1)
        assert max(np.mean(low > mean), np.mean(high < mean)) < 0.11


@pytest.mark.parametrize(
    "design",
    [
        FleetTest([1, 2, 3], 1.5, entries=[0, 1.5, 1]),
        InspectionTest([(0, 1, 3), (2, 4)], units=2, scale=1.5),
    ],
)
def test_a_design_draws_what_a_fit_sees_in_its_sample(design):
    for seed in range(40):
        found = reliab.fit(design.sample(np.random.default_rng(seed))).mean_life()
        drawn = mixed.bracketing_scale(design.draw(np.random.default_rng(seed), 1), 0.025)
        assert limits(found) == pytest.approx(np.ravel(drawn))


def test_the_law_of_an_inspection_is_that_of_its_units():
    design = InspectionTest([(0, 1, 3), (2, 4)], units=3, scale=2)
    expected = 3 * stats.expon.cdf([3, 2], scale=2).sum()
    assert risk.expectation(design, lambda s: s.weights.sum(axis=-1)) == pytest.approx(expected)
    drawn = design.draw(np.random.default_rng(1), 10_000).weights.sum(axis=-1)
    assert drawn.mean() == pytest.approx(expected, abs=4 * stats.sem(drawn))


def test_late_entry_is_counted_on_the_models_clock():
    sample = Censored([3, 5], right=[4], entries=[2, 0.5])
    on_test = 9 + 25 + 16 - 4 - 0.25
    assert reliab.fit(sample, "weibull", shape=2).parameters()["scale"] ** 2 == pytest.approx(
        on_test / 2
    )
    assert reliab.fit(sample, "exponential2", loc=1).parameters()["scale"] == (1 + 4 + 3) / 2


def test_late_entrants_that_were_all_found_failed_have_the_exact_bound():
    found = reliab.fit(Censored(intervals=[(0.1, 1.1), (0.7, 2.7)], entries=[0.1, 0.7])).mean_life()
    assert (found.method, found.low) == ("exact", 0)
    assert stats.expon.cdf([1, 2], scale=found.high).prod() == pytest.approx(0.025)


@pytest.mark.parametrize(
    ("model", "known"),
    [
        ("exponential2", {}),
        ("exponential2", {"scale": 1}),
        ("truncated", {}),
        ("gamma", {"shape": 2}),
    ],
)
def test_a_model_that_cannot_take_late_entry_refuses_by_name(model, known):
    with pytest.raises(NotEstimableError, match=f"the {model} model.*entered late"):
        reliab.fit(Censored([3, 5], entries=[2]), model, **known)


def test_limits_for_a_threshold_and_its_scale_worked_on_paper():
    # Five units, the first failure at 3, then 10 on test. n(first − loc)/(10/2) is F(2, 4).
    planned = reliab.fit(reliab.FailureCensored([3, 4, 6], n=5), "exponential2")
    locs = 3 - stats.f.ppf([0.975, 0.025], 2, 4)
    assert limits(planned.parameter_interval("loc")) == pytest.approx(locs)
    scales = 20 / stats.chi2.ppf([0.975, 0.025], 4)
    assert limits(planned.parameter_interval("scale")) == pytest.approx(scales)

    # With no plan a fourth failure may have been near, and 15 more units may have been at risk.
    field = reliab.fit(Censored([3, 4, 6], right=[6, 6] + [2.9] * 15), "exponential2")
    latest = 3 - 10 / 3 / 20 * stats.f.ppf(0.025, 2, 6)
    assert limits(field.parameter_interval("loc")) == pytest.approx((locs[0], latest))
    least = 20 / stats.chi2.ppf(0.975, 6)
    assert limits(field.parameter_interval("scale")) == pytest.approx((least, scales[1]))
    assert field.parameter_interval("loc", method="likelihood").high == 3


def test_a_test_with_no_failure_bounds_a_quantile_but_not_the_threshold():
    fit = reliab.fit(Censored(right=Tally([1, 2, 3], [50, 20, 10])), "exponential2")
    assert limits(fit.parameter_interval("loc")) == (-np.inf, np.inf)
    assert limits(fit.parameter_interval("scale")) == (0, np.inf)
    # 0.5⁵, 0.9²⁹ and 0.95⁵⁹ are the first powers below 0.05, and 0.99⁸⁰ is above it.
    found = fit.quantile([0.5, 0.1, 0.05, 0.01], alternative="greater")
    assert found.low.tolist() == [3, 2, 1, -np.inf]
    assert fit.interval(2, alternative="greater").low == pytest.approx(0.05 ** (1 / 30))


def test_time_on_test_before_the_first_failure_counts_each_withdrawal():
    on_test = Tally([1, 3, 4, 9], [5, 2, 1, 1])
    # Two units from 4 back to 3, four back to 1, and then all nine.
    found = threshold.loc_at_exposure(on_test, 4.0, np.array([1, 2 + 4, 2 + 8 + 9]))
    assert found.tolist() == [3.5, 2, 0]


@pytest.mark.parametrize("method", ["wald", "bootstrap-basic"])
def test_a_known_threshold_is_no_floor_for_the_scale(method):
    lives = np.array([1.0, 2, 4, 7, 9, 12])
    options = {"method": method} | ({"rng": 1} if "bootstrap" in method else {})
    plain = reliab.fit(reliab.Complete(lives)).mean_life(**options)
    shifted = reliab.fit(reliab.Complete(lives + 100), "exponential2", loc=100)
    assert limits(shifted.parameter_interval("scale", **options)) == pytest.approx(limits(plain))


def test_an_mle_above_its_own_limits_is_explained():
    fit = reliab.fit(reliab.FailureCensored([3, 4, 6], n=5), "exponential2")
    near, far = fit.interval(3), fit.interval(6)
    assert near.high < near.estimate == 1
    assert "threshold at the first failure" in near.note
    assert (far.estimate < far.high, far.note) == (True, "")
    assert not fit.interval(3, alternative="greater").note
