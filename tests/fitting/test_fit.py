import numpy as np
import pytest
from scipy import stats
from support import CASES, DESIGNS, LIVES, case_id, fit_case

import reliab
from reliab import Censored, Complete, LeftCensored, NoMaximumWarning, NotEstimableError

pytestmark = pytest.mark.filterwarnings("ignore::reliab.NoMaximumWarning")
every_case = pytest.mark.parametrize("case", CASES, ids=case_id)


def options_for(method):
    return {"method": method} | ({"rng": 1, "n_resamples": 50} if "bootstrap" in method else {})


@every_case
@pytest.mark.parametrize("unit", [1e-12, 1e12])
def test_a_change_of_unit_changes_no_probability(case, unit):
    def answers(unit):
        fit, t = fit_case(case, unit), np.array([3.1, 4.2]) * unit
        methods = set(fit.methods()["reliability"]) & {"mle", "unbiased", "modified", "spacing"}
        found = [fit.interval(t, **options_for(method)) for method in fit.methods()["interval"]]
        times = [fit.mean_life(), fit.quantile(0.1)]
        return np.hstack(
            [fit.reliability(t, method=method) for method in sorted(methods)]
            + [limit for x in found for limit in (x.low, x.high)]
            + [limit / unit for x in times for limit in (x.low, x.high)]
        )

    assert answers(unit) == pytest.approx(answers(1.0), rel=1e-7, abs=1e-9)


@every_case
def test_limits_are_ordered_probabilities_in_the_shape_of_t(case):
    fit, t = fit_case(case), np.array([[0, 1e-9, 1], [3, 20, 1e6]])
    for method in fit.methods()["interval"]:
        found = fit.interval(t, **options_for(method))
        assert found.method == method
        assert found.low.shape == found.high.shape == found.estimate.shape == t.shape
        assert ((found.low >= 0) & (found.low <= found.high) & (found.high <= 1)).all()
        single = fit.interval(3, **options_for(method))
        assert type(single.low) is type(single.high) is type(single.estimate) is float
        assert (single.low, single.high) == pytest.approx((found.low[1, 0], found.high[1, 0]))
        if case[1] not in ("exponential2", "normal"):
            assert found.estimate[0, 0] == found.low[0, 0] == found.high[0, 0] == 1


@every_case
def test_a_two_sided_interval_is_two_one_sided_bounds(case):
    fit = fit_case(case)
    both = fit.interval(3, confidence_level=0.8)
    lower, upper = (
        fit.interval(3, confidence_level=0.9, alternative=a) for a in ("greater", "less")
    )
    assert (lower.low, lower.high, upper.low, upper.high) == pytest.approx(
        (both.low, 1, 0, both.high)
    )


@every_case
def test_limits_for_a_quantile_and_for_reliability_agree(case):
    fit = fit_case(case)
    life = fit.quantile(0.5, confidence_level=0.8)
    assert fit.reliability(life.estimate) == pytest.approx(0.5)
    assert fit.interval(life.low, confidence_level=0.8).low == pytest.approx(0.5, abs=1e-6)
    assert fit.interval(life.high, confidence_level=0.8).high == pytest.approx(0.5, abs=1e-6)


@pytest.mark.parametrize("design", DESIGNS)
def test_the_mle_agrees_with_scipy(design):
    sample = DESIGNS[design](LIVES)
    expected = stats.expon.fit(sample.to_scipy(), floc=0)[1]
    assert reliab.fit(sample).parameters() == {"scale": pytest.approx(expected, abs=2e-4)}
    fit = reliab.fit(sample, "weibull", shape=1.7)
    scale = stats.weibull_min.fit(sample.to_scipy(), fc=1.7, floc=0)[2]
    assert fit.parameters() == {"scale": pytest.approx(scale, abs=2e-4)}
    assert fit.mean_life().estimate == pytest.approx(
        stats.weibull_min.mean(1.7, scale=scale), abs=2e-4
    )


@pytest.mark.parametrize(
    ("design", "model", "known", "law", "fixed"),
    [
        ("doubly", "exponential2", {}, stats.expon, {}),
        ("doubly", "exponential2", {"scale": 3}, stats.expon, {"fscale": 3}),
        ("field", "exponential2", {"loc": 1}, stats.expon, {"floc": 1}),
        ("type I", "exponential2", {}, stats.expon, {"floc": 1.2}),
        ("complete", "gamma", {"shape": 2}, stats.gamma, {"fa": 2, "floc": 0}),
        ("complete", "normal", {}, stats.norm, {}),
    ],
)
def test_other_models_agree_with_scipy(design, model, known, law, fixed):
    sample = DESIGNS[design](LIVES)
    expected = law(*law.fit(sample.to_scipy(), **fixed)).sf([2, 5])
    assert reliab.fit(sample, model, **known).reliability([2, 5]) == pytest.approx(
        expected, abs=1e-4
    )


def test_a_unit_withdrawn_before_the_threshold_adds_no_time_on_test():
    sample = Censored([3, 6], right=[1, 5])
    assert reliab.fit(sample, "exponential2", loc=2).parameters() == {"loc": 2, "scale": 4}
    assert reliab.fit(sample, "exponential2").parameters() == {"loc": 3, "scale": 2.5}


def test_a_large_shape_does_not_overflow():
    fit = reliab.fit(Complete([1e12, 1e12]), "weibull", shape=60)
    assert fit.reliability([1e12, 1e300]) == pytest.approx([np.exp(-1), 0])


@pytest.mark.parametrize(
    ("ask", "message"),
    [
        (lambda fit: fit.reliability(-1.5), "-1.5"),
        (lambda fit: fit.reliability([1, np.nan]), "nan"),
        (lambda fit: fit.reliability("3"), "'3'"),
        (lambda fit: fit.reliability(1, power=1.5), "1.5"),
        (lambda fit: fit.reliability(1, method="best"), "'best'"),
        (lambda fit: fit.reliability(1, eps=0.1), "eps is for"),
        (lambda fit: fit.interval(1, confidence_level=95), "95"),
        (lambda fit: fit.interval(1, confidence_level=1 - 1e-13), "too near"),
        (lambda fit: fit.interval(1, alternative="lower"), "'lower'"),
        (lambda fit: fit.interval(1, rng=1), "for the bootstrap"),
        (lambda fit: fit.quantile(10), "B10 is 0.1"),
        (lambda fit: reliab.fit([1, 2]), "reliab.Complete"),
        (lambda fit: reliab.fit(fit.sample, "gumbel"), "'gumbel'"),
        (lambda fit: reliab.fit(fit.sample, "gamma"), "known shape"),
        (lambda fit: reliab.fit(fit.sample, "weibull", shape=-1), "-1"),
        (lambda fit: reliab.fit(fit.sample, shape=2), "shape=2"),
        (lambda fit: reliab.fit(fit.sample, "exponential2", loc=2), "before loc"),
        (lambda fit: reliab.fit(fit.sample, "exponential2", loc=0, scale=1), "nothing to fit"),
        (lambda fit: reliab.fit(fit.sample, "truncated", upper=5), "beyond upper"),
    ],
)
def test_bad_input_is_named_and_is_not_a_refusal(ask, message):
    with pytest.raises(ValueError, match=message) as caught:
        ask(reliab.fit(Complete(LIVES)))
    assert not isinstance(caught.value, NotEstimableError)


@pytest.mark.parametrize(
    ("design", "ask"),
    [
        ("complete", lambda fit: fit.reliability(1, method="spacing")),
        ("complete", lambda fit: fit.variance(1, method="mle")),
        ("complete", lambda fit: fit.parameters(method="amle")),
        ("complete", lambda fit: fit.mean_life(method="binomial")),
        ("type I", lambda fit: fit.interval(1, estimator="unbiased")),
        ("left", lambda fit: fit.parameters(method="unbiased")),
        ("mixed", lambda fit: fit.interval(1, method="exact")),
        ("mixed", lambda fit: fit.reliability(1, method="unbiased")),
    ],
)
def test_nothing_falls_back_to_another_method(design, ask):
    with pytest.raises(NotEstimableError, match="ask for"):
        ask(reliab.fit(DESIGNS[design](LIVES)))


@pytest.mark.parametrize("method", ["wald", "bootstrap-basic"])
def test_approximate_intervals_need_a_finite_maximum(method):
    with pytest.raises(NotEstimableError, match="finite maximum"):
        reliab.fit(LeftCensored([], n=3, limit=1)).interval(2, method=method)


@pytest.mark.parametrize(
    ("sample", "scale"),
    [(Censored(right=[1, 2]), np.inf), (Censored(left=[1, 2]), 0), (Complete([0, 0]), 0)],
)
def test_a_likelihood_with_no_maximum_is_reported(sample, scale):
    with pytest.warns(NoMaximumWarning):
        assert reliab.fit(sample).parameters() == {"scale": scale}
    assert "no finite maximum" in repr(reliab.fit(sample))


def test_summary_leaves_a_missing_value_empty_with_a_note():
    table = reliab.fit(LeftCensored([2, 3, 7], n=4, limit=1)).summary([0.5, 4])
    assert table["unbiased"].tolist() == pytest.approx([np.nan, 1 / 3], nan_ok=True)
    assert ["below the limit" in note for note in table["note"]] == [True, False]
    lone = reliab.fit(Complete([2]), "normal").summary(1).iloc[0]
    assert np.isnan([lone["unbiased"], lone["low"], lone["high"]]).all()
    assert "do not vary" in lone["note"]


def test_summary_says_why_an_estimate_is_outside_its_limits_only_where_it_is():
    table = reliab.fit(Complete([10, 11, 13, 17, 25]), "exponential2").summary([10, 15])
    assert (table["mle"] > table["high"]).tolist() == [True, False]
    assert ["above its limits" in note for note in table["note"]] == [True, False]
    lone = reliab.fit(Censored([3], right=[2, 5, 8]), "weibull").summary(4)
    assert "only one failure" in lone["note"][0]


def test_a_fit_prints_its_model_sample_and_estimate():
    fit = reliab.fit(Complete([1, 9]), "weibull", shape=0.5)
    for text in (repr(fit), fit._repr_html_()):
        assert all(part in text for part in ("weibull, shape 0.5 known", "2 units", "scale 4"))
