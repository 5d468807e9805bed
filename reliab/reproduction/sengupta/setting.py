"""The setting of the examples, and an estimator's moments in it."""

from collections.abc import Callable

import numpy as np
from scipy import special

from reliab import risk
from reliab.checks import Numeric
from reliab.designs import FailureCensoredTest, TimeCensoredTest
from reliab.sufficient import FailureStats

LOC, STOP, TIME = 0.2, 1.0, 0.8
"""The location, the stop time, and the time at which R(t) is wanted."""

Estimator = Callable[..., Numeric]


def reliability(t: float, scale: float = 1.0) -> float:
    """Return the true R(t)."""
    return float(np.exp(-max(t - LOC, 0) / scale))


def mean_of(estimator: Estimator, n: int, t: float, order: int = 1, scale: float = 1.0) -> float:
    """Return a moment of ``estimator(stats, t)``, a function of the sufficient statistic."""
    design = TimeCensoredTest(n, STOP, LOC, scale)
    return risk.expectation(design, lambda s: estimator(s, t) ** order, breaks=[t])


def mean_from_two(
    estimator: Estimator, n: int, t: float, order: int = 1, scale: float = 1.0
) -> float:
    """Return a moment of ``estimator(n, first, second, t)``, a function of two failures."""

    def statistic(two: FailureStats) -> Numeric:
        second = two.first + two.spread / (n - 1)
        return estimator(n, two.first, np.where(second <= STOP, second, np.inf), t) ** order

    return risk.expectation(FailureCensoredTest(n, 2, loc=LOC, scale=scale), statistic, breaks=[t])


def mean_from_count(
    estimator: Estimator, n: int, t: float, order: int = 1, scale: float = 1.0
) -> float:
    """Return a moment of ``estimator(n, failed)``, a function of the number failed by t."""
    failed, alive = np.arange(n + 1), reliability(t, scale)
    weights = special.binom(n, failed) * (1 - alive) ** failed * alive ** (n - failed)
    return float(weights @ np.power(estimator(n, failed), order))
