"""Table 2: the two-parameter exponential life, tested until d of n units have failed."""

from collections.abc import Callable
from functools import cache, partial
from itertools import product
from math import perm
from typing import NamedTuple

import numpy as np

from reliab.checks import Array, Numeric
from reliab.reproduction.claims import Claims
from reliab.reproduction.product_rules import cut_range, failure_rule
from reliab.reproduction.sathe_varde import as_printed

CLAIMS = Claims()

_LOC, _SCALE = 0.5, 1.3
_TIMES = (0.3, 0.7, 2.0)
_PLANS = ((1, 1), (2, 1), (2, 2), (3, 2), (5, 3), (10, 6), (10, 10))


class Case(NamedTuple):
    """A test of n units until d fail, from which R(t) to the power k is estimated."""

    n: int
    d: int
    k: int
    t: float

    @property
    def reliability(self) -> float:
        """The true R(t)."""
        return min(np.exp((_LOC - self.t) / _SCALE), 1)

    def target(self, line: int) -> float:
        """Return what line 1, 2 or 3 of a case estimates."""
        part = self.k / self.n * self.reliability**self.n
        return {1: self.reliability**self.k - part, 2: part, 3: self.reliability**self.k}[line]

    def mean(self, estimator: Callable[[Array, Array], Numeric]) -> float:
        """Average a function of the first failure and the time on test from 0."""
        first, total, weights = _rule(self)
        return float((weights * estimator(first, total)).sum())


@cache
def _rule(case: Case) -> tuple[Array, Array, Array]:
    n, d, k, t = case
    t = (t - _LOC) / _SCALE
    stats, weights = failure_rule(
        n, 0, d, [t, k * t / n], lambda first: k * t - first * np.array([k, n])
    )
    first = _LOC + _SCALE * np.asarray(stats.first)
    return first, n * first + _SCALE * stats.spread, weights


def _cases(fewest: int) -> list[Case]:
    plans = [(n, d, k) for n, d in _PLANS if d >= fewest for k in sorted({1, min(2, n), n})]
    return [Case(*plan, t) for plan, t in product(plans, _TIMES)]


def _grid(fewest: int) -> str:
    return (
        rf"$d$ from {fewest} to 10, $k = 1, 2, n$ and times on both sides of $\mu$, by quadrature"
    )


def _failures(d: int) -> Array:
    return _LOC + np.linspace(0.4, 1.5, d) ** 2


@CLAIMS.identity(
    "Section 3, spacings",
    r"The spacings are independent exponentials of mean $\theta$, the first shifted by $n\mu$.",
    "$d$ from 1 to 10, against the joint density of the failures",
)
def _spacings() -> list[float]:
    def gap(n: int, d: int) -> float:
        x = _failures(d)
        survival = np.exp((_LOC - x) / _SCALE)
        joint = perm(n, d) * np.prod(survival / _SCALE) * survival[-1] ** (n - d)
        jacobian = np.linalg.det([as_printed.spacings(unit, n) for unit in np.eye(d)])
        ys = enumerate(as_printed.spacings(x, n), 1)
        densities = [as_printed.spacing_density(y, i, n, _LOC, _SCALE) for i, y in ys]
        return np.prod(np.array(densities)) * jacobian / joint - 1

    return [gap(*plan) for plan in _PLANS]


@CLAIMS.identity(
    "Table 2, crude estimators",
    r"With each printed $\lambda$ and $Z$, $\lambda P(Z \ge t)$ is the quantity to be estimated.",
    r"three $Z$, $k < n$ and times on both sides of $\mu$, by quadrature over two spacings",
)
def _crude() -> list[float]:
    def gap(line: int, case: Case) -> float:
        n, _, k, t = case
        reach = (t - _LOC) / _SCALE
        e1, weights = cut_range((0, 40), reach * np.array([k, n]))
        e2, given = cut_range((0, 40), k * (reach - e1[:, None] / n))
        y1, y2 = n * _LOC + _SCALE * e1[:, None], _SCALE * e2
        height, z = as_printed.crude(line, y1, y2, n, k, _LOC)
        chance = (weights * np.exp(-e1)) @ (given * np.exp(-e2) * (z >= t)).sum(axis=1)
        return height * chance - case.target(line or 3)

    plans = ((2, 2, 1), (5, 2, 2), (10, 2, 9))
    return [gap(line, Case(*plan, t)) for line, plan, t in product(range(3), plans, _TIMES)]


@CLAIMS.identity(
    "Table 2, laws of V",
    "Each $V$ is one spacing or its share of several, and so has the stated law, when "
    "read with the first failure.",
    "three $V$ and $d$ from 3 to 10, on samples built from known spacings",
    findings=["sathe-varde-1"],
)
def _ancillaries() -> list[float]:
    def gaps(n: int, d: int) -> Array:
        waits = np.linspace(0.3, 2, d)
        x = _LOC + np.cumsum(waits / np.arange(n, n - d, -1))
        shares = [waits[0] / waits.sum(), waits[1], waits[1] / waits[1:].sum()]
        return as_printed.ancillaries(x, n, 2, _LOC) - shares

    return [gap for n, d in _PLANS if d >= 3 for gap in gaps(n, d)]


@CLAIMS.identity(
    "Table 2, location known",
    "The estimator of $R(t)^k$ is unbiased, once its cases are read as meant.",
    _grid(1),
    findings=["sathe-varde-3"],
)
def _known_location() -> list[float]:
    def bias(case: Case) -> float:
        n, d, k, t = case
        mean = case.mean(lambda _, total: as_printed.known_location(t, n, d, k, total, _LOC))
        return mean - case.target(3)

    return [bias(case) for case in _cases(1)]


def known_scale_bias(case: Case, line: int = 3) -> float:
    """Return the bias of the printed estimator for a known scale."""
    n, _, k, t = case
    mean = case.mean(lambda first, _: as_printed.known_scale(line, t, n, k, first, _SCALE))
    return mean - case.target(line)


def neither_known_bias(case: Case, line: int = 3) -> float:
    """Return the bias of the printed estimator with neither parameter known."""
    n, d, k, t = case
    return case.mean(partial(as_printed.neither_known, line, t, n, d, k)) - case.target(line)


def _biases(bias: Callable[[Case, int], float], line: int, fewest: int) -> list[float]:
    return [bias(case, line) for case in _cases(fewest)]


_READ = "read as meant"
for _name, _bias, _fewest, _finding in [
    ("scale known", known_scale_bias, 1, "sathe-varde-4"),
    ("neither known", neither_known_bias, 2, "sathe-varde-5"),
]:
    for _line, _target in [(1, "R(t)^k - (k/n) R(t)^n"), (3, "R(t)^k")]:
        CLAIMS.identity(
            f"Table 2, {_name}, line {_line}",
            f"The estimator of ${_target}$, {_READ}, is unbiased.",
            _grid(_fewest),
            findings=["sathe-varde-1", _finding],
        )(partial(_biases, _bias, _line, _fewest))


@CLAIMS.identity(
    "Table 2, line 2",
    f"The estimator of $(k/n) R(t)^n$, {_READ}, is unbiased. It is printed twice, for the scale "
    "known and unknown.",
    r"$n$ from 1 to 10 and times on both sides of $\mu$, by quadrature",
    findings=["sathe-varde-1"],
)
def _before_first() -> list[float]:
    def bias(case: Case) -> float:
        n, _, k, t = case
        return case.mean(lambda first, _: as_printed.before_first(t, n, k, first)) - case.target(2)

    return [bias(Case(n, 1, k, t)) for (n, k), t in product(((1, 1), (3, 2), (10, 1)), _TIMES)]


CLAIMS.proved(
    "Table 2, minimum variance",
    "Each estimator is the only MVUE.",
    "Each is an unbiased function of a sufficient statistic. That is complete, by differentiating "
    r"a mean with respect to $\mu$ and by the uniqueness of Laplace transforms.",
    proof="sathe-table-2-proof",
)


def evidence() -> dict[str, str]:
    """Give the figures that show what a literal reading would do."""
    n, d, k, t = case = Case(10, 6, 1, 0.7)
    truth = (
        rf"With $\mu = {_LOC}$, $\theta = {_SCALE}$, $n = {n}$ and $t = {t:g}$, $R(t)$ is "
        f"{case.reliability:.4f}."
    )
    stats, weights = failure_rule(n, d - 1, 1, [(t - _LOC) / _SCALE], lambda last: last)
    on_last = (
        weights * as_printed.known_scale(3, t, n, k, _LOC + _SCALE * stats.first, _SCALE)
    ).sum()
    on_first = case.reliability + known_scale_bias(case)
    zeroed = case.mean(lambda first, _: np.asarray(t <= first))
    lone = case.reliability + neither_known_bias(case._replace(d=1))
    return {
        "sathe-varde-1": (
            f"{truth} For a known scale and $d = {d}$, the estimator averages {on_first:.4f} on "
            f"the first failure and {on_last:.4f} on the last."
        ),
        "sathe-varde-4": (
            f"{truth} The estimator averages {on_first:.4f} as we read it, and {zeroed:.4f} if it "
            "is 0 after the first failure."
        ),
        "sathe-varde-5": (
            f"{truth} With neither parameter known and $d = 1$, the formula averages {lone:.4f}."
        ),
    }
