import numpy as np
import pytest
from scipy import stats

import reliab
from reliab import Censored, Complete

LIVES = np.array([3.1, 4.4, 5.2, 6.9, 7.3, 8.8, 10.5, 14.6])


def test_each_row_against_scipy():
    table = reliab.compare(Complete(LIVES), 5).set_index("model")
    assert set(table.index) == set(reliab.fitting.MODELS) - {"gamma"}
    assert table["aicc"].is_monotonic_increasing
    for model, family, fixed, size in [
        ("exponential", stats.expon, {"floc": 0}, 1),
        ("exponential2", stats.expon, {}, 2),
        ("weibull", stats.weibull_min, {"floc": 0}, 2),
        ("lognormal", stats.lognorm, {"floc": 0}, 2),
        ("normal", stats.norm, {}, 2),
    ]:
        values, row = family.fit(LIVES, **fixed), table.loc[model]
        aic = 2 * size - 2 * family.logpdf(LIVES, *values).sum()
        assert row["aicc"] == pytest.approx(aic + 2 * size * (size + 1) / (8 - size - 1))
        assert (row["scale"], row["mle"]) == pytest.approx(
            (values[-1], family.sf(5, *values)), 1e-4
        )


def test_wear_out_fails_the_exponential_and_ranks_it_last():
    table = reliab.compare(Complete(LIVES + 20), 25).set_index("model")
    assert table.loc[["exponential", "weibull"], "passed"].tolist() == [False, True]
    assert table.index[-1] == "exponential"


def test_the_limits_follow_the_options():
    table = reliab.compare(Complete(LIVES), [2, 5], confidence_level=0.9, alternative="greater")
    rows = table[table["model"] == "exponential"]
    lowest_mean = 2 * LIVES.sum() / stats.chi2.ppf(0.9, 16)
    assert rows["low"].tolist() == pytest.approx(np.exp(-rows["t"].to_numpy() / lowest_mean))
    assert rows["high"].tolist() == [1, 1]


def test_what_does_not_exist_is_empty_and_explained():
    (row,) = reliab.compare(Censored(left=[5] * 3, right=[5] * 7), 5).itertuples()
    assert (row.model, row.mle) == ("exponential", pytest.approx(0.7))
    assert np.isnan(row.pvalue)
    assert "cannot be checked" in row.note
    assert reliab.compare(reliab.TimeCensored([], n=5, stop=3), 1)["aicc"].isna().all()


@pytest.mark.parametrize(
    ("sample", "t", "options", "message"),
    [
        ([1, 2], 1, {}, "reliab.Complete"),
        (Complete(LIVES), -1, {}, "-1"),
        (Complete(LIVES), [], {}, "empty"),
        (Complete(LIVES), 1, {"confidence_level": 95}, "95"),
    ],
)
def test_bad_input_is_refused(sample, t, options, message):
    with pytest.raises(ValueError, match=message):
        reliab.compare(sample, t, **options)
