"""The ledger judges the printed formulas. The package's own forms must equal them."""

import numpy as np
import pytest

import reliab
from reliab import Complete, FailureCensored, NotEstimableError
from reliab.reproduction.sathe_varde import as_printed, censored

LIVES = np.array([0.9, 1.4, 2.2, 3.7])
TIMES = [0.2, 0.7, 1.0, 2.0, 3.3, 9.0]


@pytest.mark.parametrize("t", TIMES)
@pytest.mark.parametrize(
    ("model", "known", "printed"),
    [
        ("normal", {"scale": 1}, lambda t: as_printed.normal_known_variance(t, 4, LIVES.mean())),
        ("normal", {}, lambda t: as_printed.normal(t, 4, LIVES.mean(), LIVES.std())),
        ("gamma", {"shape": 2.5}, lambda t: as_printed.gamma(t, 4, LIVES.sum(), 2.5)),
        ("exponential", {}, lambda t: as_printed.exponential(t, 4, LIVES.sum())),
        ("weibull", {"shape": 1.7}, lambda t: as_printed.weibull(t, list(LIVES), 1.7)),
    ],
)
def test_fit_gives_table_1(model, known, printed, t):
    fit = reliab.fit(Complete(LIVES), model, **known)
    assert fit.reliability(t, method="unbiased") == pytest.approx(printed(t))


@pytest.mark.parametrize("t", TIMES)
@pytest.mark.parametrize("k", [1, 3, 6])
def test_fit_gives_table_2(k, t):
    def estimate(**known):
        fit = reliab.fit(FailureCensored(LIVES, n=6), "exponential2", **known)
        return fit.reliability(t, method="unbiased", power=k)

    total = as_printed.time_on_test(LIVES, 6)
    assert estimate(loc=0.5) == pytest.approx(as_printed.known_location(t, 6, 4, k, total, 0.5))
    assert estimate(scale=2) == pytest.approx(as_printed.known_scale(3, t, 6, k, LIVES[0], 2))
    assert estimate() == pytest.approx(as_printed.neither_known(3, t, 6, 4, k, LIVES[0], total))


@pytest.mark.parametrize("known", [{}, {"scale": 2}])
def test_a_power_above_n_is_refused_for_the_true_reason(known):
    case = censored.Case(n=2, d=2, k=3, t=0.9)
    bias = censored.known_scale_bias if known else censored.neither_known_bias
    assert bias(case) == pytest.approx(0, abs=1e-10)
    with pytest.raises(NotEstimableError, match="sometimes negative"):
        reliab.fit(Complete([1, 2]), "exponential2", **known).reliability(
            1.1, method="unbiased", power=3
        )
