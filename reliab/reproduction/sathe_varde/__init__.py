"""Sathe and Varde's paper. It prints no numbers, so each row of its tables is tested as a claim."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import product

import numpy as np
from scipy import special, stats

from reliab import risk
from reliab.checks import Array, Numeric
from reliab.designs import FailureCensoredTest, GammaTest, NormalTest, TotalTimeTest
from reliab.estimators import complete, failure_censored
from reliab.numerics.laws import OrderStatistic, gamma_density
from reliab.numerics.quadrature import integrate_one
from reliab.reproduction.ledger import Claim, Ledger, assemble, identity
from reliab.sufficient import FailureStats, GammaStats

_LOC, _SCALE = 0.5, 1.3
_TIMES = (0.3, 0.7, 1.5, 4.0)
_CENSORED = ((1, 1), (2, 1), (2, 2), (3, 2), (5, 3), (10, 6), (10, 10))


def reproduce() -> Ledger:
    """Recompute the paper."""
    claims = [*_recipe(), *_table_1(), *_table_2()]
    return assemble("sathe-varde", [], claims, {"sathe-varde-1": _literal_reading()})


def _recipe() -> Iterator[Claim]:
    def joint(v: float, s: float, p: float, m: int) -> float:
        """P(X/(X + Y) ≤ v and X + Y ≤ s) for independent gammas X and Y."""

        def integrand(x: Array) -> Array:
            between = special.gammainc(m * p, s - x) - special.gammainc(m * p, x * (1 - v) / v)
            return gamma_density(x, p) * between

        return integrate_one(integrand, np.linspace(0, v * s, 20))

    grid = list(product((0.2, 0.6), (1.0, 2.5), (1, 4)))
    yield identity(
        "Lemma 1",
        "One gamma life's share of a sum of m + 1 is beta(p, mp).",
        [joint(v, 100, p, m) - special.betainc(p, m * p, v) for v, p, m in grid],
        "two shapes and m = 1, 4, by quadrature",
    )
    yield identity(
        "Theorem 2",
        "A statistic whose law is free of θ is independent of the complete sufficient statistic.",
        [
            joint(v, s, p, m) - joint(v, 100, p, m) * special.gammainc((m + 1) * p, s)
            for (v, p, m), s in product(grid, (2.0, 6.0))
        ],
        "the joint distribution of a gamma life's share and the sum, by quadrature",
    )

    def conditional(t: float, total: float, p: float, n: int) -> float:
        def density(x: Array) -> Array:
            return gamma_density(x, p) * gamma_density(total - x, (n - 1) * p)

        return integrate_one(density, [t, total]) / float(gamma_density(total, n * p))

    yield identity(
        "Theorem 1",
        "The tail of V's law is the Rao–Blackwell estimate, P(Z ≥ t) given the statistic.",
        [
            conditional(t, 5.0, p, n) - complete.gamma_unbiased(GammaStats(n, p, 5.0), t)
            for t, p, n in product(_TIMES, (1.0, 2.5), (2, 5))
        ],
        "gamma lives, against the conditional density by quadrature",
    )


def _unbiased(item: str, subject: str, gaps: list[float], cases: str, *findings: str) -> Claim:
    return identity(item, f"{subject} is unbiased.", gaps, f"{cases}, by quadrature", *findings)


def _table_1() -> Iterator[Claim]:
    def normal_gaps(estimator: Callable[..., Numeric], sizes: tuple[int, ...]) -> list[float]:
        return [
            risk.expectation(NormalTest(n, 1.0, _SCALE), partial(estimator, t=t), breaks=[t])
            - stats.norm.sf(t, 1.0, _SCALE)
            for n, t in product(sizes, _TIMES)
        ]

    yield _unbiased(
        "Table 1, normal, variance known",
        "The estimator of R(t)",
        normal_gaps(partial(complete.normal_unbiased_known_scale, scale=_SCALE), (2, 3, 10)),
        "n = 2, 3, 10 at four times",
    )
    yield _unbiased(
        "Table 1, normal",
        "The estimator of R(t)",
        normal_gaps(complete.normal_unbiased, (3, 4, 10)),
        "n = 3, 4, 10 at four times",
        "sathe-varde-2",
    )
    yield _unbiased(
        "Table 1, gamma",
        "The estimator of R(t)",
        [
            risk.expectation(GammaTest(n, p, _SCALE), partial(complete.gamma_unbiased, t=t))
            - stats.gamma.sf(t, p, scale=_SCALE)
            for n, p, t in product((2, 3, 10), (0.5, 2.5), _TIMES)
        ],
        "n = 2, 3, 10 and shapes ½, 2½ at four times",
        "sathe-varde-2",
    )
    for name, shapes in [("exponential", (1.0,)), ("Weibull", (0.5, 2.0))]:
        gaps = [
            risk.expectation(
                TotalTimeTest(n, n, _SCALE**p), partial(failure_censored.unbiased_known_loc, t=t**p)
            )
            - stats.weibull_min.sf(t, p, scale=_SCALE)
            for n, p, t in product((1, 2, 10), shapes, _TIMES)
        ]
        cases = f"n = 1, 2, 10{' and shapes ½, 2' * (name == 'Weibull')} at four times"
        yield _unbiased(f"Table 1, {name}", "The estimator of R(t)", gaps, cases)


def _cases(fewest: int) -> list[tuple[int, int, int, float]]:
    plans = [(n, r, k) for n, r in _CENSORED if r >= fewest for k in sorted({1, min(2, n), n})]
    return [(n, r, k, t) for (n, r, k), t in product(plans, _TIMES)]


def _reliability(t: float) -> float:
    return stats.expon.sf(t, _LOC, _SCALE)


def _table_2() -> Iterator[Claim]:
    def grid(fewest: int) -> str:
        return f"r from {fewest} to 10, k = 1, 2, n, and times on both sides of the location"

    yield _unbiased(
        "Table 2, location known",
        "The estimator of R(t)ᵏ",
        [
            risk.expectation(
                TotalTimeTest(n, r, _SCALE),
                partial(failure_censored.unbiased_known_loc, t=max(t - _LOC, 0), power=k),
            )
            - _reliability(t) ** k
            for n, r, k, t in _cases(1)
        ],
        grid(1),
        "sathe-varde-3",
    )

    known_scale = partial(failure_censored.unbiased_known_scale, scale=_SCALE)
    cases: list[tuple[str, Callable[..., Numeric], int]] = [
        ("scale known", known_scale, 1),
        ("neither known", failure_censored.unbiased, 2),
    ]
    for name, estimator, fewest in cases:
        whole, before_first = np.transpose([_gaps(estimator, *case) for case in _cases(fewest)])
        for line, subject, gaps in [
            (1, "The estimator of R(t)ᵏ − (k/n) R(t)ⁿ", whole - before_first),
            (2, "The estimator of (k/n) R(t)ⁿ", before_first),
            (3, "Their sum, the estimator of R(t)ᵏ,", whole),
        ]:
            item = f"Table 2, {name}, line {line}"
            yield _unbiased(item, subject, list(gaps), grid(fewest), "sathe-varde-1")


def _gaps(
    estimator: Callable[..., Numeric], n: int, r: int, k: int, t: float
) -> tuple[float, float]:
    def mean(statistic: Callable[[FailureStats], Numeric]) -> float:
        return risk.expectation(FailureCensoredTest(n, r, 0, _LOC, _SCALE), statistic, breaks=[t])

    return (
        mean(partial(estimator, t=t, power=k)) - _reliability(t) ** k,
        k / n * (mean(lambda s: np.asarray(t <= s.first)) - _reliability(t) ** n),
    )


def _literal_reading(n: int = 10, r: int = 6, t: float = 1.0) -> str:
    def mean(rank: int) -> float:
        law = OrderStatistic(n, rank)

        def integrand(x: Array) -> Array:
            estimate = failure_censored.unbiased_known_scale(FailureStats(n, 0, r, x, 0.0), t, 1.0)
            return estimate * law.density(x)

        return integrate_one(integrand, [t, *law.range()])

    return (
        f"With the scale known to be 1, location 0, n = {n}, r = {r} and t = {t:g}, R(t) is "
        f"{np.exp(-t):.4f}. The estimator averages {mean(1):.4f} on the first failure and "
        f"{mean(r):.4f} on the r-th."
    )
