"""Sengupta's paper. It prints no numbers, so each theorem and formula is tested as a claim."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import product
from math import factorial

import numpy as np
from scipy import stats

from reliab import risk
from reliab.checks import Array, Numeric
from reliab.designs import FailureCensoredTest, TimeCensoredTest
from reliab.estimators import time_censored as estimators
from reliab.numerics.quadrature import integrate_one
from reliab.reproduction import textbook
from reliab.reproduction.ledger import Claim, Ledger, assemble, identity, vanishes
from reliab.samples import TimeCensored
from reliab.sufficient import FailureStats, TimeStats

LOC, STOP, TIME = 0.2, 1.0, 0.8
"""The setting of the examples, with a scale of 1."""
_SIZES, _TIMES = (2, 3, 4), (0.1, TIME, STOP)
_GRID = "n = 2, 3, 4 with t below μ, between μ and T, and at T"


def reproduce() -> Ledger:
    """Recompute the paper."""
    claims = [*_densities(), *_existence(), *_shares(), *_spacings(), *_squares()]
    return assemble("sengupta", [], claims, {"sengupta-4": _floating_point()})


def reliability(t: float) -> float:
    """Return the true R(t) in the setting of the examples."""
    return float(np.exp(-max(t - LOC, 0)))


def mean_of(estimator: Callable[..., Numeric], n: int, t: float, order: int = 1) -> float:
    """Return a moment of an estimator that is a function of the sufficient statistic."""
    design = TimeCensoredTest(n, STOP, LOC)
    return risk.expectation(design, lambda s: estimator(s, t) ** order, breaks=[t])


def mean_from_two(estimator: Callable[..., Numeric], n: int, t: float, order: int = 1) -> float:
    """Return a moment of an estimator that is a function of the first two failures."""

    def statistic(two: FailureStats) -> Numeric:
        second = two.first + two.spread / (n - 1)
        return estimator(n, two.first, np.where(second <= STOP, second, np.inf), t) ** order

    return risk.expectation(FailureCensoredTest(n, 2, loc=LOC), statistic, breaks=[t])


def mean_of_share(n: int, t: float, power: int, order: int = 1) -> float:
    """Return a moment of (11) or (14), by summing over the binomial count."""
    failed = np.arange(n + 1)
    weights = stats.binom.pmf(failed, n, 1 - reliability(t))
    return float(weights @ np.power(estimators.empirical(n, failed, power), order))


def spacing_by_printed_sums(sample: TimeStats, t: Numeric) -> Numeric:
    """Return the third case of (19) from the sums (8): exactly, if given fractions."""
    n, stop, seen, first, excess = sample
    terms, shift = int(seen) - 1, (t - first) / (n - 1)
    above = textbook.alternating_sum(excess - terms * shift, stop - first - shift, terms)
    return (n - 1) * above / (n * textbook.alternating_sum(excess, stop - first, terms))


def _densities() -> Iterator[Claim]:
    def likelihood(times: list[float], loc: float, scale: float, n: int = 5) -> float:
        law = stats.expon(loc, scale)
        return law.logpdf(times).sum() + (n - len(times)) * law.logsf(STOP)

    yield identity(
        "(3) and (4)",
        "V = (D, first failure, S) is sufficient.",
        [
            likelihood([0.3, 0.4, 0.9], *point) - likelihood([0.3, 0.6, 0.7], *point)
            for point in product((-1, 0.2), (0.5, 1, 3))
        ],
        "the log-likelihoods of two samples with the same V",
    )

    q = 1 - reliability(STOP)

    def gap_6(d: int, x: float) -> float:
        def printed(y: Array) -> Array:
            return d / q**d * np.exp(LOC - y) * (np.exp(LOC - y) - reliability(STOP)) ** (d - 1)

        later = stats.truncexpon.sf(x, STOP - LOC, LOC) ** d
        return integrate_one(printed, [x, STOP]) - later

    yield identity(
        "(5) and (6)",
        "D is binomial, and (6) is the density of the first failure given D.",
        [gap_6(d, x) for d, x in product(range(1, 6), (LOC, 0.5, 0.9))],
        "d = 1 to 5, by quadrature",
    )
    yield identity(
        "(7) and (8)",
        "This is the density of S given D and the first failure.",
        textbook.truncated_sum_gaps(0.0, STOP - 0.3, 1.0),
        "d = 2 to 7, against numerical convolution",
        "sengupta-4",
    )


def _existence() -> Iterator[Claim]:
    def none_fail(loc: float, scale: float) -> float:
        return risk.expectation(TimeCensoredTest(3, STOP, loc, scale), lambda s: s.seen == 0)

    points = [(STOP, 1.0), (STOP + 1, 2.0)]
    chances = [none_fail(*point) for point in points]
    are_alike = min(chances) == 1
    alike = (
        f"With T = 1, the chance of no failure is {chances[0]:g} at (μ, λ) = (1, 1) and "
        f"{chances[1]:g} at (2, 2), so every estimator has the same mean at both."
    )
    yield Claim(
        "Theorem 1",
        "Only a function that is constant for μ ≥ T can be estimated without bias.",
        are_alike,
        alike,
    )
    means = [stats.expon.mean(*point) for point in points]
    yield Claim(
        "Theorem 2",
        "μ, λ and the mean life have no unbiased estimator.",
        are_alike and means[0] != means[1],
        f"At the two points of Theorem 1, μ and λ differ, and the mean lives are {means[0]:g} and "
        f"{means[1]:g}.",
    )
    late = [stats.expon.sf(1.5, *point) for point in points]
    share = [mean_of_share(n, t, 1) - reliability(t) for n, t in product((1, *_SIZES), _TIMES)]
    share_claim = identity(
        "(11)", "The share surviving is unbiased for t ≤ T.", share, f"n = 1 and {_GRID}"
    )
    yield share_claim
    yield Claim(
        "Theorem 3",
        "R(t) has an unbiased estimator if and only if t ≤ T.",
        share_claim.holds and are_alike and late[0] != late[1],
        f"Up to T, (11) serves. At the two points of Theorem 1, R(1.5) is {late[0]:.3f} and "
        f"{late[1]:.3f}.",
    )

    def lone_bias(assumed: float, scale: float) -> float:
        def solution(s: TimeStats) -> Array:
            return np.where(s.first >= TIME, 1, -np.exp(-2 * (TIME - s.first) / assumed))

        mean = risk.expectation(TimeCensoredTest(1, STOP, LOC, scale), solution, breaks=[TIME])
        return mean - reliability(TIME) ** (2 / scale)

    is_unbiased = vanishes(*[lone_bias(scale, scale) for scale in (0.5, 1, 2)])
    lone = Claim(
        "Lemma 1",
        "With one unit, R²(t) has no unbiased estimator: the only solution of (13) depends on λ.",
        is_unbiased and abs(lone_bias(1, 2)) > 1e-3,
        f"The solution is {'' if is_unbiased else 'not '}unbiased to 10⁻⁸ at its own λ = ½, 1, 2. "
        f"The one for λ = 1 has the bias {lone_bias(1, 2):.3f} at λ = 2.",
    )
    yield lone
    squares = [mean_of_share(n, t, 2) - reliability(t) ** 2 for n, t in product(_SIZES, _TIMES)]
    square_claim = identity(
        "(14)", "This is unbiased for R²(t) when t ≤ T and n ≥ 2.", squares, _GRID
    )
    yield square_claim
    yield Claim(
        "Theorem 4",
        "R²(t) has an unbiased estimator if and only if t ≤ T and n ≥ 2.",
        square_claim.holds and lone.holds and are_alike,
        "(14) serves where one exists, and Lemma 1 rules out n = 1. At the two points of Theorem "
        f"1, R²(1.5) is {late[0] ** 2:.3f} and {late[1] ** 2:.3f}.",
    )


def _unbiased(item: str, mean: Callable[[int, float], float], power: int, *findings: str) -> Claim:
    gaps = [mean(n, t) - reliability(t) ** power for n, t in product(_SIZES, _TIMES)]
    statement = f"This is unbiased for R{'²' * (power - 1)}(t) when t ≤ T."
    return identity(item, statement, gaps, f"{_GRID}, by quadrature", *findings)


def _improves(item: str, plain_name: str, better: float, plain: float, power: int) -> Claim:
    better, plain = (moment - reliability(TIME) ** (2 * power) for moment in (better, plain))
    return Claim(
        f"{item}, variance",
        f"For n > 2 and t < T this improves on {plain_name}.",
        better < plain,
        f"At n = 4, μ = {LOC}, λ = T = 1 and t = {TIME} the variances are {better:.4f} and "
        f"{plain:.4f}.",
    )


def _shares() -> Iterator[Claim]:
    for item, plain, power in [("(15)", "(11)", 1), ("(22)", "(14)", 2)]:
        estimator = partial(estimators.unbiased, power=power)
        yield _unbiased(item, partial(mean_of, estimator), power, "sengupta-3")
        yield _improves(
            item, plain, mean_of(estimator, 4, TIME, 2), mean_of_share(4, TIME, power, 2), power
        )

    def difference(s: TimeStats, t: float) -> Numeric:
        return estimators.unbiased(s, t) - estimators.spacing(s, t)

    small, three = (mean_of(difference, n, TIME, 2) for n in (2, 3))
    yield Claim(
        "Section 3",
        "An unbiased estimator based on V is unique for n = 2, and not for n > 2.",
        small < 1e-12 < three,
        f"The mean squared difference of (15) and (19) is {small:.8f} at n = 2 and {three:.4f} at "
        "n = 3.",
    )


def _spacings() -> Iterator[Claim]:
    yield _unbiased("Theorem 5, (16)", partial(mean_from_two, estimators.first_gap), 1)

    width = STOP - 0.3

    def gap_17(d: int, cut: float) -> float:
        def meant(y: Array) -> Array:
            rest = (np.exp(-y) - np.exp(-width)) ** (d - 2)
            return (d - 1) * np.exp(-y) * rest / (-np.expm1(-width)) ** (d - 1)

        return integrate_one(meant, [cut, width]) - stats.truncexpon.sf(cut, width) ** (d - 1)

    yield identity(
        "(17) and (18)",
        "(17) is the density of the first gap, and (18) is its tail.",
        [gap_17(d, cut) for d, cut in product(range(2, 6), (0, 0.1, 0.4))],
        "d = 2 to 5, with the exponent d − 2 in the numerator of (17)",
        "sengupta-2",
    )

    def gap_21(terms: int, total: float, cut: float = 0.1) -> Numeric:
        volume = textbook.alternating_sum(total - terms * cut, width - cut, terms)
        mass = factorial(terms - 1) * (-np.expm1(cut - width)) ** terms
        printed = np.exp(terms * cut - total) * volume / mass
        return printed - textbook.truncated_sum_density(total, terms, cut, width, 1.0)

    yield identity(
        "(20) and (21)",
        "Given a long first gap, S is a sum of exponentials truncated to (t*, T − first failure).",
        [gap_21(terms, terms * mean) for terms, mean in product(range(1, 6), (0.2, 0.5))],
        "d = 2 to 6, against the density checked for (7)",
    )
    samples = [
        TimeStats(8, STOP, d, 0.3, (d - 1) * mean) for d, mean in product(range(2, 9), (0.2, 0.5))
    ]
    yield identity(
        "Theorem 6, (19), form",
        "The ratio of sums (8) is the conditional probability of a long first gap.",
        [spacing_by_printed_sums(s, TIME) - estimators.spacing(s, TIME) for s in samples],
        "d = 2 to 8, against B-splines",
        "sengupta-4",
    )
    yield _unbiased("Theorem 6, (19)", partial(mean_of, estimators.spacing), 1)
    plain = mean_from_two(estimators.first_gap, 4, TIME, 2)
    yield _improves("(19)", "(16)", mean_of(estimators.spacing, 4, TIME, 2), plain, 1)


def _squares() -> Iterator[Claim]:
    target = reliability(TIME) ** 2
    cases: list[
        tuple[str, Callable[..., float], Callable[..., Numeric], Callable[..., Numeric]]
    ] = [
        ("(23)", mean_from_two, estimators.first_gap_square_as_printed, estimators.first_gap),
        ("(24)", mean_of, estimators.spacing_square_as_printed, estimators.spacing),
    ]
    for item, mean, printed, corrected in cases:
        average = mean(printed, 4, TIME)
        mended = mean(partial(corrected, power=2), 4, TIME)
        yield Claim(
            item,
            "This is unbiased for R²(t) when t ≤ T.",
            vanishes(average - target),
            f"At n = 4, μ = {LOC}, λ = T = 1 and t = {TIME}, R²(t) is {target:.6f}. By quadrature "
            f"the estimator averages {average:.6f} as printed and {mended:.6f} with (n − 2)/n.",
            ("sengupta-1",),
        )


def regular_sample(seen: int) -> TimeStats:
    """Return a sample of `seen` evenly spaced failures among twice as many units, with T = 1."""
    return TimeCensored((np.arange(seen) + 0.5) / seen, n=2 * seen, stop=STOP).statistics()


def _floating_point() -> str:
    def relative_error(seen: int) -> float:
        sample = regular_sample(seen)
        return abs(
            float(spacing_by_printed_sums(sample, 0.5) / estimators.spacing(sample, 0.5)) - 1
        )

    first_bad = next(seen for seen in range(10, 150, 10) if relative_error(seen) > 0.01)
    return (
        "For evenly spaced failures, counted in tens, (19) by the printed sums in double precision "
        f"is first wrong by more than 1% at {first_bad} failures."
    )
