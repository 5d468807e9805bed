"""Sections 5 and 6: the approximations, the three asymptotic variances, and the MLE."""

from functools import cache, partial

import numpy as np

from reliab.checks import Array, Numeric
from reliab.estimators import left_censored as estimators
from reliab.numerics.quadrature import integrate_one
from reliab.reproduction.claims import Claims
from reliab.reproduction.left_censored import as_printed
from reliab.reproduction.left_censored.outcomes import Outcomes, outcomes
from reliab.sufficient import LeftStats

CLAIMS = Claims()

_LIMIT, _SCALE, _TIME = 0.8, 1.3, 1.5
_TRUTH = np.exp(-_TIME / _SCALE)
_LARGE = 5000
_ESTIMATORS = {"(5.2)": "unbiased", "(5.4)": "modified", "(6.1)": "mle"}


@cache
def _law(n: int) -> Outcomes:
    return outcomes(n, _LIMIT, _SCALE, [_TIME - _LIMIT, _TIME])


@cache
def _estimates(name: str, n: int) -> Numeric:
    return getattr(estimators, name)(_law(n).stats, _TIME)


def _mse(name: str, n: int) -> float:
    return _law(n).mean((_estimates(name, n) - _TRUTH) ** 2)


@CLAIMS.identity(
    "Section 5, Σ",
    r"One unit's contributions to $d$ and to the total of the measured lives have the printed "
    r"variances and covariance.",
    "by quadrature",
)
def _covariances() -> Array:
    edges = _LIMIT + _SCALE * np.array([0, 2, 10, 50])
    chance, first, second = (
        integrate_one(partial(lambda k, x: x**k * np.exp(-x / _SCALE) / _SCALE, k), edges)
        for k in range(3)
    )
    found = [chance - chance**2, first - chance * first, second - first**2]
    return np.subtract(as_printed.covariances(_LIMIT, _SCALE), found)


def _approximates(name: str) -> tuple[bool, str]:
    def gap_in_errors(n: int) -> float:
        stats = _law(n).stats
        terms = (stats.seen, as_printed.total(stats), _LIMIT, _TIME)
        approximation = (
            as_printed.unbiased_approximation(n, *terms)
            if name == "unbiased"
            else as_printed.modified_approximation(*terms)
        )
        return np.sqrt(_law(n).mean((_estimates(name, n) - approximation) ** 2) / _mse(name, n))

    shares = [gap_in_errors(n) for n in (20, 200, _LARGE)]
    return bool((np.diff(shares) < 0).all() and shares[-1] < 0.02), (
        rf"For $n = 20$, 200 and {_LARGE:,} their root mean square gap is "
        f"{', '.join(f'{share:.3f}' for share in shares)} of the estimator's own error."
    )


def _has_printed_variance(item: str) -> tuple[bool, str]:
    printed = {
        "(5.2)": float(as_printed.unbiased_variance(_TRUTH, _LIMIT, _TIME)),
        "(5.4)": as_printed.modified_variance(_TRUTH, _LIMIT, _TIME),
        "(6.1)": _LARGE * as_printed.mle_variance(_SCALE, _LARGE, _LIMIT, _TIME),
    }[item]
    exact = _LARGE * _mse(_ESTIMATORS[item], _LARGE)
    return bool(abs(exact / printed - 1) < 0.002), (
        rf"At $n$ = {_LARGE:,}, $n$ times the MSE is {exact:.4f}, and the formula gives "
        f"{printed:.4f}."
    )


def _add_variance(item: str, estimator: str) -> None:
    statement = f"The large-sample variance of {estimator} is as printed."
    add = CLAIMS.computed(item, statement, findings=["left-censored-8"])
    add(partial(_has_printed_variance, item))


CLAIMS.computed("(5.1)", r"In large samples $\hat R$ is close to $(d/n) e^{-d(t-T)/S}$.")(
    partial(_approximates, "unbiased")
)
_add_variance("(5.2)", r"$\hat R$")


@CLAIMS.identity(
    "Section 5, t → T",
    r"At $t = T$, (5.2) is the Wald interval for the proportion $d/n$.",
    r"the centre and the variance, for $n = 12$ and every $d > 0$",
)
def _wald_for_a_proportion() -> Array:
    n, d = 12, np.arange(1, 13)
    centre = as_printed.unbiased_approximation(n, d, 2.0 * d, _LIMIT, _LIMIT)
    variance = as_printed.unbiased_variance(centre, _LIMIT, _LIMIT)
    return np.append(centre - d / n, variance - d / n * (1 - d / n))


CLAIMS.computed("(5.3)", r"In large samples $\tilde R$ is close to $e^{-dt/S}$.")(
    partial(_approximates, "modified")
)
_add_variance("(5.4)", r"$\tilde R$")

CLAIMS.proved(
    "Section 6, existence",
    r"The MLE of $\theta$ exists and is unique if $d > 0$, and does not exist if $d = 0$.",
    r"The score changes sign once if $d > 0$, and is always negative if $d = 0$.",
    proof="left-mle-proof",
)


@CLAIMS.identity(
    "Section 6",
    r"For $0 < d < n$ the paper's iteration is a contraction with constant $1 - d/n$, and from "
    r"the start $-T/\log(d/n)$ it reaches the MLE of $\theta$.",
    "the steepest slope on a grid, and the limit against Newton's method, for four samples",
)
def _contraction() -> list[Numeric]:
    gaps, grid = [], np.geomspace(_LIMIT / 500, 500 * _LIMIT, 2000)
    for n, d in [(2, 1), (12, 1), (12, 9), (30, 11)]:
        stats = LeftStats(n, _LIMIT, d, 1.7 * d)
        h = partial(as_printed.fixed_point_map, n=n, d=d, s=as_printed.total(stats), limit=_LIMIT)
        scale: Numeric = -_LIMIT / np.log(d / n)
        for _ in range(400):
            scale = h(scale)
        steepest = np.abs(np.diff(h(grid)) / np.diff(grid)).max()
        gaps += [steepest - (1 - d / n), scale - estimators.mle_scale(stats)]
    return gaps


_add_variance("(6.1)", "the MLE")
