"""The setting of the examples, and the means of the paper's estimators."""

from collections.abc import Callable

import numpy as np
from scipy import special

from reliab import risk
from reliab.checks import Numeric
from reliab.designs import TruncatedTest

UPPER = 2.0
"""The truncation point of the examples, whose scale is 1."""


def mean_of(estimator: Callable[..., Numeric], n: int, r: int, t: float) -> float:
    """Return an estimator's mean when the first r failures of n are recorded, by quadrature."""
    return risk.expectation(TruncatedTest(n, r, UPPER), lambda s: estimator(s, t), breaks=[t])


def bias(n: int, r: int, failed: Numeric) -> Numeric:
    """Return the exact bias of the paper's estimate of R(t), which depends only on F(t).

    It is the mean number of failures by t beyond the first r − 1, divided by n.
    """
    has_ended = special.betainc(r, n - r + 1, failed)
    return failed * density_shortfall(n, r, failed) - (r - 1) / n * has_ended


def density_shortfall(n: int, r: int, failed: Numeric) -> Numeric:
    """Return the share of f(t) that the paper's estimate misses: the slope of `bias` in F(t).

    It is the chance that a unit which fails at t is not among the first r − 1.
    """
    return special.betainc(r - 1, n - r + 1, failed) if r > 1 else np.ones_like(failed)
