"""How often each limit of an interval is wrong, and the worst of that over a range of truths."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, Generic, NamedTuple, TypeVar

import numpy as np

from reliab.checks import Array, Numeric
from reliab.intervals import Limits

Share = TypeVar("Share")


class Tails(NamedTuple, Generic[Share]):
    """How often each limit is wrong. A limit that does not exist counts as wrong."""

    low: Share
    """The share of samples whose lower limit is above the truth."""
    high: Share
    """The share whose upper limit is below it."""


def misses(limits: Limits, truth: Numeric) -> Tails[Array]:
    """Return whether each lower limit, and each upper limit, is wrong."""
    return Tails(~np.less_equal(limits.low, truth), ~np.greater_equal(limits.high, truth))


@dataclass(frozen=True)
class TailCurves:
    """The miss in each tail at each of several settings."""

    settings: tuple[Any, ...]
    tails: tuple[Tails[Any], ...]

    @property
    def low(self) -> Array:
        """The lower limit's miss at each setting."""
        return np.array([float(tails.low) for tails in self.tails])

    @property
    def high(self) -> Array:
        """The upper limit's miss at each setting."""
        return np.array([float(tails.high) for tails in self.tails])

    @property
    def worst(self) -> Tails[Any]:
        """Each tail's largest miss. If simulated it runs high, being the largest of many."""
        return Tails(self.tails[self.low.argmax()].low, self.tails[self.high.argmax()].high)

    @property
    def worst_at(self) -> Tails[Any]:
        """The setting at which each tail's miss is largest."""
        return Tails(self.settings[self.low.argmax()], self.settings[self.high.argmax()])


def tails_over(settings: Iterable[Any], tails_at: Callable[[Any], Tails[Any]]) -> TailCurves:
    """Measure both tails at each setting, such as each true scale, to find the worst case.

    Examples
    --------
    A lower bound of half the one life seen is too high with probability exp(−2), at any scale.

    >>> from reliab.designs import TotalTimeTest
    >>> from reliab.risk import exact_tails
    >>> def interval(stats):
    ...     return Limits(stats.exposure / 2, 10.0)
    >>> curves = tails_over([1, 5, 20], lambda x: exact_tails(TotalTimeTest(1, 1, x), interval, x))
    >>> round(curves.worst.low, 4), round(curves.worst.high, 4), curves.worst_at.high
    (0.1353, 1.0, 20)
    """
    settings = tuple(settings)
    if not settings:
        raise ValueError("settings is empty, so there is no worst case")
    return TailCurves(settings, tuple(tails_at(setting) for setting in settings))
