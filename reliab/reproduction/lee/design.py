"""A row of Lee's tables: its test plan, its six estimators and the exact law of their errors."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy import linalg, special

from reliab.checks import Array, Numeric
from reliab.designs import FailureCensoredTest
from reliab.estimators import doubly_censored as estimators
from reliab.reproduction.ledger import Printed, printed_numbers
from reliab.sufficient import FailureStats

LOCATION, SCALE = "Table 3.1", "Table 3.2"
_SHARE_NODES = 60

ScaleEstimator = Callable[[Numeric, FailureStats], Numeric]
"""Takes the lead of the first recorded failure over the MRE, and the sufficient statistic."""


class Row(NamedTuple):
    """A row of either table: n units, with the first r and the last s censored."""

    n: int
    r: int
    s: int

    @property
    def seen(self) -> int:
        """The number of failures recorded: our d, and the paper's A."""
        return self.n - self.r - self.s

    @classmethod
    def of(cls, printed: Printed) -> "Row":
        """Return the row that a printed number stands in."""
        return cls(*map(int, re.findall(r"\d+", printed.row)))


ROWS = tuple(dict.fromkeys(map(Row.of, printed_numbers("lee"))))


@dataclass(frozen=True)
class OrderedTest(FailureCensoredTest):
    """The paper's simulation, which draws the recorded failures themselves."""

    @property
    def numbers_per_draw(self) -> int:
        return self.n

    def draw(self, rng: np.random.Generator, size: int) -> Array:  # type: ignore[override]
        lives = self.loc + rng.exponential(self.scale, (size, self.n))
        return np.sort(lives)[:, self.missed : self.missed + self.seen]


def estimates(times: Array, row: Row) -> dict[tuple[str, str], Numeric]:
    """Apply the six estimators, keyed by their table and column."""
    blue, sle, amle = (
        f(times, row.n, row.r) for f in (estimators.blue, estimators.sle, estimators.amle)
    )
    locs = {"BLUE": blue.loc, "SLE": sle.loc, "MRE": amle.loc}
    scales = {"BLUE": blue.scale, "SLE": sle.scale, "AMLE": amle.scale}
    return {(LOCATION, k): v for k, v in locs.items()} | {(SCALE, k): v for k, v in scales.items()}


class LinearErrors(NamedTuple):
    """The errors of the five linear estimators at μ = 0 and θ = 1."""

    columns: list[tuple[str, str]]
    weights: Array
    """For each, its weights on the independent standard exponential spacings."""
    truths: Array

    def squares(self) -> tuple[Array, Array]:
        """Return the means and the covariance matrix of the squared errors."""
        w, bias = self.weights, self.weights.sum(axis=1) - self.truths
        # An exponential's second, third and fourth cumulants are 1, 2 and 6.
        second, third, fourth = w @ w.T, 2 * bias[:, None] * (w @ w.T**2), 6 * w**2 @ w.T**2
        covariance = fourth + 2 * (second**2 + third + third.T) + 4 * np.outer(bias, bias) * second
        return np.diag(second) + bias**2, covariance


@cache
def linear_errors(row: Row) -> LinearErrors:
    """Read one row's weights off the estimators, by applying them to unit vectors."""
    applied = estimates(np.eye(row.seen), row)
    del applied[SCALE, "AMLE"]
    weights = [estimators.spacing_weights(np.asarray(w), row.n, row.r) for w in applied.values()]
    truths = [float(item == SCALE) for item, _ in applied]
    return LinearErrors(list(applied), np.array(weights), np.array(truths))


class ScaleRule(NamedTuple):
    """A quadrature rule for the law of all that an estimator of scale sees, at θ = 1.

    That is the spread, a gamma variable, and the first spacing's share of it, an independent beta
    variable. Fourth moments are polynomials in the spread, which three nodes integrate exactly.
    """

    row: Row
    spread: Array
    share: Array
    weights: Array

    def squared_errors(self, estimator: ScaleEstimator) -> Array:
        """Return the estimator's squared error at each node."""
        n, r, _ = self.row
        lead = (estimators.mre_weight(n, r) - 1) * self.share * self.spread / (n - r - 1)
        stats = FailureStats(n, r, self.row.seen, 0.0, self.spread)
        return (np.asarray(estimator(lead, stats)) - 1) ** 2

    def mean_squares(self, linear: LinearErrors) -> Array:
        """Return each linear estimator's mean squared error given each node."""
        r = self.row.r
        early, first, later = np.split(linear.weights, [r + 1, r + 2], axis=1)
        # The later spacings cut the rest of the spread at random.
        rest, cuts = self.spread * (1 - self.share), max(later.shape[1], 1)
        level = later.sum(axis=1, keepdims=True) / cuts
        scatter = ((later - level) ** 2).sum(axis=1, keepdims=True) / (cuts * (cuts + 1))
        offset = (early.sum(axis=1) - linear.truths)[:, None]
        mean = offset + first * self.spread * self.share + level * rest
        return mean**2 + (early**2).sum(axis=1, keepdims=True) + scatter * rest**2


@cache
def _nodes(seen: int) -> tuple[Array, Array, Array]:
    # Golub and Welsch's form of the Laguerre rule, since SciPy's weights overflow for a large d.
    beside = np.sqrt([seen - 1, 2 * seen])
    spread, vectors = linalg.eigh_tridiagonal(seen - 1 + np.array([0.0, 2, 4]), beside)
    share, weights = special.roots_sh_jacobi(_SHARE_NODES, seen - 2, 1) if seen > 2 else ([1], [1])
    weights = np.outer(vectors[0] ** 2, weights).ravel()
    return np.repeat(spread, len(share)), np.tile(share, 3), weights / weights.sum()


def scale_rule(row: Row) -> ScaleRule:
    """Return the rule for one row."""
    return ScaleRule(row, *_nodes(row.seen))
