"""Sections 3, 4 and 7: the unbiased estimators, and what can and cannot be improved."""

from itertools import product
from typing import NamedTuple

import numpy as np
from scipy import special

from reliab.checks import Array
from reliab.reproduction.claims import Claims
from reliab.reproduction.ledger import compare_sides, vanishes
from reliab.reproduction.left_censored import as_printed
from reliab.reproduction.left_censored.outcomes import Outcomes, outcomes
from reliab.sufficient import LeftStats

CLAIMS = Claims()

_LIMIT, _SCALE, _EPS = 0.8, 1.3, 0.01
_SIZES = (1, 2, 5, 30)
_LATE_TIMES = (0.9, 1.5, 4.0)


def _law(n: int, *kinks: float) -> Outcomes:
    return outcomes(n, _LIMIT, _SCALE, kinks)


def _reliability(t: float) -> float:
    return np.exp(-t / _SCALE)


def _share_variance(n: int, t: float) -> float:
    return _reliability(t) * (1 - _reliability(t)) / n


def _unbiased(stats: LeftStats, t: float) -> Array:
    return as_printed.unbiased(stats.n, stats.seen, as_printed.total(stats), stats.limit, t)


def _unbiased_moments(n: int, t: float) -> tuple[float, float]:
    law = _law(n, t - _LIMIT)
    return law.moments(_unbiased(law.stats, t))


@CLAIMS.identity(
    "Theorem 3.1",
    r"$\hat R$ of (3.1) is unbiased for $R(t)$ when $t > T$.",
    r"$n = 1, 2, 5, 30$ at three times, by quadrature",
)
def _is_unbiased() -> list[float]:
    return [_unbiased_moments(n, t)[0] - _reliability(t) for n, t in product(_SIZES, _LATE_TIMES)]


@CLAIMS.computed(
    "Section 3",
    r"For $n \ge 2$ and $t > T$, $\hat R$ has a smaller variance than the share of units that "
    r"outlive $t$.",
)
def _beats_the_share() -> tuple[bool, str]:
    cases = product(_SIZES[1:], _LATE_TIMES)
    ratios = [_unbiased_moments(n, t)[1] / _share_variance(n, t) for n, t in cases]
    return max(ratios) < 1, (
        rf"For $n = 2, 5, 30$ at three times the ratio of variances runs from {min(ratios):.3f} to "
        rf"{max(ratios):.3f}. The paper does not except $n = 1$, where the two are one estimator."
    )


CLAIMS.proved(
    "Section 3, minimum variance",
    r"For $n \ge 2$ and $t > T > 0$, $\hat R$ is not the MVUE.",
    r"The paper's reason is not enough, but $\hat R$ is correlated with a statistic of mean 0.",
    proof="left-not-mvue",
    findings=["left-censored-11"],
)


@CLAIMS.identity(
    "Section 3, T = 0",
    r"Without censoring, $\hat R$ is Pugh's estimator, $(1 - t/S)_+^{n-1}$.",
    r"both against the beta law of one life's share of $S$, for $n = 2, 5, 30$ at three times",
)
def _is_pughs() -> list[Array]:
    return [
        value - special.betaincc(1, n - 1, min(t / (1.5 * n), 1))
        for n, t in product(_SIZES[1:], _LATE_TIMES)
        for value in (
            as_printed.unbiased(n, n, 1.5 * n, 0, t),
            as_printed.uncensored(n, 1.5 * n, t),
        )
    ]


CLAIMS.proved(
    "Section 3, T = 0, minimum variance",
    r"Without censoring, $\hat R$ is the MVUE.",
    r"$S$ is then complete, by the uniqueness of Laplace transforms.",
    proof="left-complete",
)


@CLAIMS.identity(
    "Section 3, t < T",
    r"Given $(d, S)$, the share of units that outlive $t < T$ has the printed mean, which depends "
    r"on $\theta$.",
    r"$n = 1, 3, 8$ and every $d$, by enumeration",
)
def _share_below_the_limit() -> list[float]:
    def enumerated(n: int, d: int, t: float) -> float:
        # The n − d censored lives are independent of S, so d alone matters.
        cells = -np.diff([1, _reliability(t), _reliability(_LIMIT), 0])
        early = np.arange(n - d + 1)
        counts = np.column_stack([early, n - d - early, np.full_like(early, d)])
        return np.average(
            1 - early / n, weights=np.prod(cells**counts / special.factorial(counts), axis=1)
        )

    return [
        as_printed.mean_share_below(n, d, _LIMIT, t, _SCALE) - enumerated(n, d, t)
        for n, t in product((1, 3, 8), (0.2, 0.7))
        for d in range(n + 1)
    ]


def _modified_moments(n: int, t: float) -> tuple[float, float]:
    law = _law(n, t)
    seen, total = law.stats.seen, as_printed.total(law.stats)
    return law.moments(as_printed.modified(seen, total, _LIMIT, t, _EPS))


def _crude_moments(n: int, t: float) -> tuple[float, float]:
    """Return the mean and variance of (the number that outlive T + t)/(d + ε)."""
    d, r, q = np.arange(n + 1), _reliability(t), _reliability(_LIMIT)
    chances = special.binom(n, d) * q**d * (1 - q) ** (n - d)
    mean = r * chances @ (d / (d + _EPS))
    return mean, chances @ ((d * r * (1 - r) + (d * r) ** 2) / (d + _EPS) ** 2) - mean**2


@CLAIMS.computed(
    "Lemma 3.2",
    r"$\tilde R$ of (3.2) has the mean $R(t) \, E[d/(d + \varepsilon)]$, so its bias vanishes as "
    r"$n$ grows.",
)
def _is_unbiased_in_the_limit() -> tuple[bool, str]:
    t = 0.4
    means = {n: _modified_moments(n, t)[0] for n in (5, 50, 500)}
    gaps = [mean - _crude_moments(n, t)[0] for n, mean in means.items()]
    holds, evidence = compare_sides(gaps, r"$n = 5, 50, 500$, by quadrature")
    biases = ", ".join(f"${mean - _reliability(t):.5f}$" for mean in means.values())
    return holds, f"{evidence} The biases are {biases}."


@CLAIMS.computed(
    "Lemma 3.2, variance",
    r"$\tilde R$ varies less than the count of lives beyond $T + t$ divided by $d + \varepsilon$.",
)
def _beats_the_crude_ratio() -> tuple[bool, str]:
    cases = product(_SIZES[1:], (0.4, 1.5))
    ratios = [_modified_moments(n, t)[1] / _crude_moments(n, t)[1] for n, t in cases]
    return max(ratios) < 1, (
        rf"For $n = 2, 5, 30$ at two times the ratio of variances runs from {min(ratios):.3f} to "
        rf"{max(ratios):.3f}. At $n = 1$ the two are one estimator."
    )


CLAIMS.proved(
    "Example 1, no proof given",
    r"No unbiased estimator of $R(t)$ exists for $0 < t < T$.",
    r"As $\theta$ falls to 0, an estimator's mean cannot fall as slowly as $R(t)$ does.",
    proof="left-none-below",
    findings=["left-censored-9"],
)


def witness(stats: LeftStats) -> Array:
    """Return φ of Theorem 4.1: the difference of two unbiased estimates of R(2T)."""
    n, limit, seen, _ = stats
    return seen * (seen - 1) / (n * (n - 1)) - _unbiased(stats, 2 * limit)


@CLAIMS.computed(
    "Theorem 4.1",
    r"For $n \ge 2$ and $T > 0$, $(d, S)$ is not complete: the difference $\varphi$ of two "
    r"unbiased estimates of $R(2T)$ has mean 0, but is 1 when $d = n$ and $S < T$.",
)
def _is_incomplete() -> tuple[bool, str]:
    laws = [outcomes(n, _LIMIT, scale, [_LIMIT]) for n, scale in product((2, 3, 10), (0.6, 1.3, 5))]
    means, variances = zip(*(law.moments(witness(law.stats)) for law in laws), strict=True)
    is_one = vanishes(*(witness(LeftStats(n, _LIMIT, n, 0.9 * _LIMIT)) - 1 for n in (2, 3, 10)))
    is_centred = vanishes(*means)
    return is_centred and is_one, (
        rf"For $n = 2, 3, 10$ and three values of $\theta$, its mean is "
        rf"{'' if is_centred else 'not '}0 to 10⁻⁸, and its variance runs from "
        f"{min(variances):.3f} to {max(variances):.3f}."
    )


CLAIMS.proved(
    "Theorem 4.1, n = 1, and Corollary 4.1",
    r"For $n = 1$, $(d, S)$ is complete, and so $\hat R$ is the MVUE.",
    "The pair is a function of the one life, which is complete. We read the paper's first "
    "integral as it was meant.",
    proof="left-complete",
    findings=["left-censored-10"],
)


class Improvement(NamedTuple):
    """The multiple of φ that is best taken from (3.1), and the share of variance that it saves."""

    multiple: float
    saving: float


def improvement(n: int, t: float, scale: float) -> Improvement:
    """Regress (3.1) on φ, at T = 1."""
    law = outcomes(n, 1.0, scale, [t - 1, 1.0])
    estimate, zero = _unbiased(law.stats, t), witness(law.stats)
    covariance = law.mean(estimate * zero)
    multiple = covariance / law.mean(zero**2)
    return Improvement(multiple, multiple * covariance / law.moments(estimate)[1])


def evidence() -> dict[str, str]:
    """Give the figures behind the findings on the theory."""
    at_limit, later, short = (improvement(12, *case) for case in [(1, 1), (1.33, 1), (1.33, 0.5)])
    return {
        "left-censored-9": "The chapter has the proof, which covers unbounded estimators too.",
        "left-censored-10": (
            "Found by inspection. The rows for Section 2, Corollary 4.1 and Theorem 7.1 rest on "
            "the forms that were meant."
        ),
        "left-censored-11": (
            rf"At $n = 12$ and $\theta = T = t = 1$, $\hat R - {at_limit.multiple:.3f} \varphi$ "
            rf"has {at_limit.saving:.0%} less variance than $\hat R$. At $t = 1.33$ the best "
            rf"multiple is {later.multiple:.3f}, which saves {later.saving:.0%}, but with "
            rf"$\theta = 0.5$ it is ${short.multiple:.3f}$."
        ),
    }


MINIMUM_CLAIMS = Claims()
"""Section 7, which follows the large-sample theory in the paper."""


def _minimum_moments(n: int, t: float) -> tuple[float, float]:
    law = _law(n, t - n * _LIMIT)
    return law.moments(
        as_printed.minimum(n, law.stats.seen, as_printed.total(law.stats), _LIMIT, t)
    )


@MINIMUM_CLAIMS.identity(
    "Theorem 7.1",
    r"$\delta^*$ of (7.1) is unbiased for $R(t)$ when $t > nT$.",
    r"$n = 1, 2, 5$ at two times, by quadrature",
    findings=["left-censored-10"],
)
def _minimum_is_unbiased() -> list[float]:
    cases = [(n, n * _LIMIT + beyond) for n, beyond in product((1, 2, 5), (0.1, 2))]
    return [_minimum_moments(n, t)[0] - _reliability(t) for n, t in cases]


@MINIMUM_CLAIMS.identity(
    "Section 7",
    r"As $t$ falls to $nT$, the variance of $\delta^*$ exceeds that of the share surviving by "
    r"$(1 - 1/n) R(t) (1 - R(t))$.",
    r"$n = 2, 3, 5$, by quadrature",
)
def _minimum_is_noisier() -> list[float]:
    return [
        _minimum_moments(n, n * _LIMIT + 1e-11)[1]
        - _share_variance(n, n * _LIMIT)
        - as_printed.variance_excess(n, _LIMIT, _SCALE)
        for n in (2, 3, 5)
    ]
