"""Confidence limits, one module for each sampling design.

Each function returns a lower and an upper limit, and each of the two is wrong with probability
`tail`. Like the estimators, they are pure functions of a sufficient statistic and broadcast.
Where a one-parameter model has limits for its scale, they serve every R(t), the mean life and
every quantile at once. A limit that does not exist is NaN.
"""

from typing import NamedTuple

from reliab.checks import Numeric
from reliab.lazy import on_demand

__getattr__ = on_demand(__name__)


class Limits(NamedTuple):
    """A lower and an upper confidence limit."""

    low: Numeric
    high: Numeric
