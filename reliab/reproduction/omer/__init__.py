"""Omer and Abdulkhalek's paper. It prints no numbers, so its theorems are tested as claims."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import product
from math import comb, factorial

import numpy as np
from scipy import stats

from reliab import risk
from reliab.checks import Array, Numeric
from reliab.designs import TruncatedTest
from reliab.estimators import truncated as estimators
from reliab.lifetimes import Truncated
from reliab.numerics.quadrature import integrate_one
from reliab.reproduction import textbook
from reliab.reproduction.ledger import Claim, Ledger, assemble, identity, vanishes
from reliab.sufficient import TruncatedStats

UPPER = 2.0
"""The truncation point of the examples, whose rate is 1."""
_LIFE = stats.truncexpon(UPPER)


def reproduce() -> Ledger:
    """Recompute the paper."""
    claims = [*_laws(), *_cases(), *_theorems(), _lemma()]
    return assemble("omer", [], claims, {})


def bias(n: int, r: int, failed: Numeric) -> Numeric:
    """Return the exact bias of the paper's estimate of R(t), which depends only on F(t).

    It is the mean number of failures by t beyond the first r − 1, divided by n.
    """
    ranks = np.arange(r, n + 1)
    return stats.binom.sf(ranks - 1, n, np.asarray(failed)[..., None]).sum(axis=-1) / n


def mean_of(estimator: Callable[..., Numeric], n: int, r: int, t: float) -> float:
    """Return an estimator's mean in the setting of the examples, by quadrature."""
    return risk.expectation(TruncatedTest(n, r, UPPER), lambda s: estimator(s, t), breaks=[t])


def cases_as_printed(sample: TruncatedStats, t: float) -> tuple[float, float, float]:
    """Return the three cases of (2.9), or of (3.7), as they stand."""
    _, r, last, total = sample
    k0 = int(total // last)

    def case(terms: int, start: Numeric, end: Numeric) -> float:
        summands = (
            (-1) ** k
            * comb(r - 2, k)
            * ((start - k * last) ** (r - 2) - (end - k * last) ** (r - 2))
            for k in range(terms)
        )
        return float(sum(summands) / textbook.alternating_sum(total, last, r - 1))

    return (
        case(k0 + 1, total, k0 * last),
        case(k0 + 1, total, total - t),
        case(k0, (k0 + 1) * last, total - t),
    )


def _laws() -> Iterator[Claim]:
    yield identity(
        "(1.1) and (1.2)",
        "R(t) is the tail of the truncated density.",
        [
            integrate_one(lambda v: np.exp(-v) / -np.expm1(-UPPER), [t, UPPER])
            - Truncated(1.0, UPPER).survival(t)
            for t in (0.0, 0.5, 1.5)
        ],
        "by quadrature",
    )

    def likelihood(times: list[float], n: int, rate: float, upper: float) -> float:
        law = stats.truncexpon(rate * upper, scale=1 / rate)
        return law.logpdf(times).sum() + (n - len(times)) * law.logsf(times[-1])

    yield identity(
        "(2.1) and (3.1)",
        "The last failure and the sum of the others are sufficient.",
        [
            likelihood([0.1, 0.7, 0.9], *point) - likelihood([0.3, 0.5, 0.9], *point)
            for point in product((3, 6), (0.5, 2.0), (1.0, 4.0))
        ],
        "the log-likelihoods of two samples with the same statistic",
    )

    def earlier_gap(n: int, r: int, v: float) -> float:
        # If (2.2) is right, this is the expected number of the first r − 1 failures before v.
        def expected(s: TruncatedStats) -> Array:
            return (r - 1) * np.minimum(np.expm1(-v) / np.expm1(-s.last), 1)

        counted = stats.binom(n, _LIFE.cdf(v)).expect(lambda k: np.minimum(k, r - 1))
        return risk.expectation(TruncatedTest(n, r, UPPER), expected, breaks=[v]) - counted

    yield identity(
        "(2.2)",
        "Given the last failure, the earlier ones are exponentials truncated there.",
        [earlier_gap(n, r, v) for (n, r), v in product([(3, 3), (5, 3)], (0.5, 1.5))],
        "the expected number before v, against the binomial count",
    )
    yield identity(
        "(2.3), (2.5), (3.3) and (3.5)",
        "These are the densities of the sums, given the last failure.",
        textbook.truncated_sum_gaps(0.0, 1.2, 1.0),
        "1 to 6 terms, against numerical convolution, with each sum ending at k₀",
        "omer-4",
    )

    def joint(v: Array, r: int, total: float, last: float = 1.0) -> Array:
        volume = textbook.alternating_sum(total - v, last, r - 2) / factorial(r - 3)
        return np.exp(-total) * volume / (-np.expm1(-last)) ** (r - 1)

    def marginal(r: int, total: float) -> Array:
        return textbook.truncated_sum_density(total, r - 1, 0.0, 1.0, 1.0)

    grid = [(r, share * (r - 1)) for r, share in product(range(3, 8), (0.17, 0.46, 0.88))]
    yield identity(
        "(2.4) and (3.4)",
        "This is the joint density of one earlier failure and the sum.",
        [
            integrate_one(partial(joint, r=r, total=s), [0, s % 1, 1]) - marginal(r, s)
            for r, s in grid
        ],
        "r = 3 to 7, by integrating out the one failure",
        "omer-4",
    )
    yield identity(
        "(2.6) and (3.6)",
        "Their ratio f₁ is the conditional density of one earlier failure.",
        [
            joint(np.array(v), r, s) / marginal(r, s)
            - estimators.conditional_density(TruncatedStats(r, r, 1.0, s), v)
            for (r, s), v in product(grid, (0.25, 0.8))
        ],
        "r = 3 to 7, against B-splines, with the factor r − 2 in the numerator",
        "omer-4",
    )


def _cases() -> Iterator[Claim]:
    sample, t = TruncatedStats(6, 6, 1.0, 2.3), 0.6
    wanted = integrate_one(partial(estimators.conditional_density, sample), [0, 0.3, t])
    first, _, third = cases_as_printed(sample, t)
    second, wanted_early = (
        cases_as_printed(sample, 0.2)[1],
        integrate_one(partial(estimators.conditional_density, sample), [0, 0.2]),
    )
    yield Claim(
        "(2.9) and (3.7)",
        "The three cases give P(v < t), the integral of f₁.",
        any(vanishes(value - wanted) for value in (first, third, first + third)),
        f"With 6 failures, the last at 1, T = 2.3 and t = {t}, the integral is {wanted:.4f}. The "
        f"first and third cases both apply, and give {first:.4f} and {third:.4f}, or "
        f"{first + third:.4f} together. At t = 0.2 the second case applies, and is "
        f"{'right' if vanishes(second - wanted_early) else 'wrong'}.",
        ("omer-3",),
    )


def _theorems() -> Iterator[Claim]:
    for section, n, r, t, finding in [(2, 5, 5, 1.5, "omer-1"), (3, 10, 6, 1.0, "omer-5")]:
        setting = f"At n = {n}, {f'r = {r}, ' * (r < n)}λ = 1, A = 2"
        failed, density = _LIFE.cdf(t), _LIFE.pdf(t)

        mean = mean_of(estimators.density_as_printed, n, r, t)
        derived = density * stats.binom.cdf(r - 2, n - 1, failed)
        yield Claim(
            f"Section {section}, Theorem 1" + ", (2.7) and (2.8)" * (section == 2),
            "The rescaled f₁ is the MVUE of the density.",
            vanishes(mean - density),
            f"{setting} and v = {t:g}, f(v) is {density:.6f}. The estimator averages {mean:.6f} by "
            f"quadrature, and our formula for its mean gives {derived:.6f}.",
            ("omer-2",) if section == 2 else (finding,),
        )

        mean = mean_of(estimators.distribution_as_printed, n, r, t)
        mended = (
            f" Corrected, it averages {1 - mean_of(estimators.unbiased, n, r, t):.6f}."
            if r == n
            else ""
        )
        yield Claim(
            f"Section {section}, Theorem 2",
            "The rescaled P(v < t) is the MVUE of F(t), and its complement that of R(t).",
            vanishes(mean - failed),
            f"{setting} and t = {t:g}, F(t) is {failed:.6f}. The estimator averages {mean:.6f} by "
            "quadrature, and our formula for its mean gives "
            f"{failed - bias(n, r, failed):.6f}.{mended}",
            (finding,),
        )


def _lemma(n: int = 10, r: int = 6) -> Claim:
    def beyond(s: TruncatedStats) -> Array:
        # y₁ = (r − 1) X₁ exceeds the last failure when all r − 1 earlier ones are late enough.
        late = (np.expm1(-s.last / (r - 1)) - np.expm1(-s.last)) / -np.expm1(-s.last)
        return late ** (r - 1)

    chance = risk.expectation(TruncatedTest(n, r, UPPER), beyond)
    return Claim(
        "Section 3, Lemma, (3.2)",
        "Given the last failure, the scaled spacings are independent exponentials truncated there.",
        vanishes(chance),
        f"At n = {n}, r = {r}, λ = 1 and A = 2, the first scaled spacing exceeds the last failure "
        f"with probability {chance:.4f}, where the lemma makes that impossible.",
        ("omer-6",),
    )
