"""Means and probabilities over all possible samples, by quadrature."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from reliab.checks import Array, Numeric
from reliab.designs import Design, Slices
from reliab.intervals import Limits
from reliab.numerics.quadrature import integrate
from reliab.risk.tails import Tails, misses

Statistic = Callable[[Any], Any]
"""A function of a design's sufficient statistic."""

_SCAN_POINTS = 5
_HALVINGS = 34


class Risk(NamedTuple):
    """An estimator's bias and mean squared error."""

    bias: float
    mse: float


def expectation(
    design: Design,
    statistic: Statistic,
    *,
    given: Statistic | None = None,
    breaks: Sequence[float] = (),
) -> float:
    """Return the mean of a statistic, to about 1e-9, over the samples in which `given` holds.

    `breaks` lists times at which the statistic is known to jump or bend, to save work.
    """
    if given is not None:
        part = expectation(design, lambda s: np.where(given(s), statistic(s), 0), breaks=breaks)
        return part / expectation(design, given, breaks=breaks)

    def on_slices(slices: Slices) -> Array:
        def integrand(x: Array, row: Array) -> Numeric:
            return statistic(slices.statistics(x, row)) * slices.density(x, row)

        return integrate(integrand, slices.edges)

    return float(design.average(on_slices, breaks))


def exact_risk(
    design: Design,
    estimator: Statistic,
    truth: float,
    *,
    given: Statistic | None = None,
    breaks: Sequence[float] = (),
) -> Risk:
    """Return an estimator's bias and mean squared error, free of noise."""

    def moment(order: int) -> float:
        return expectation(
            design, lambda stats: (estimator(stats) - truth) ** order, given=given, breaks=breaks
        )

    return Risk(moment(1), moment(2))


def probability(design: Design, event: Statistic, *, breaks: Sequence[float] = ()) -> float:
    """Return the probability of an event that is costly to evaluate.

    Each slice is scanned at about 30 points, and each change is located by bisection. An event
    that turns on and off again between two of those points is missed.
    """

    def on_slices(slices: Slices) -> Array:
        def holds(x: Array, row: Array) -> Array:
            return np.broadcast_to(event(slices.statistics(x, row)), x.shape)

        count = len(slices.edges)
        grid = np.linspace(slices.edges[:, :-1], slices.edges[:, 1:], _SCAN_POINTS + 1, axis=-1)
        grid = np.column_stack([grid[..., :-1].reshape(count, -1), slices.edges[:, -1]])
        state = holds(grid, np.arange(count)[:, None])
        row, cell = np.nonzero(state[:, :-1] != state[:, 1:])
        # Shrink each cell to the part of it on which the event holds.
        cells = np.stack([grid[:, :-1], grid[:, 1:]], axis=-1)
        near, far, starts_true = grid[row, cell], grid[row, cell + 1], state[row, cell]
        for _ in range(_HALVINGS if row.size else 0):
            middle = (near + far) / 2
            unchanged = holds(middle, row) == starts_true
            near, far = np.where(unchanged, middle, near), np.where(unchanged, far, middle)
        cells[row, cell, starts_true.astype(int)] = near
        row, cell = np.nonzero(state[:, :-1] | state[:, 1:])
        mass = integrate(lambda x, index: slices.density(x, row[index]), cells[row, cell])
        return np.bincount(row, mass, count)

    return float(design.average(on_slices, breaks))


def exact_tails(
    design: Design,
    interval: Callable[[Any], Limits],
    truth: float,
    *,
    breaks: Sequence[float] = (),
) -> Tails[float]:
    """Return the probability that each limit is wrong."""
    return Tails(
        probability(design, lambda stats: misses(interval(stats), truth).low, breaks=breaks),
        probability(design, lambda stats: misses(interval(stats), truth).high, breaks=breaks),
    )


def exact_coverage(
    design: Design,
    interval: Callable[[Any], Limits],
    truth: float,
    *,
    breaks: Sequence[float] = (),
) -> float:
    """Return the probability that an interval holds the truth. No interval counts as a miss."""

    # Each limit is tested alone, since it crosses the truth once where their band may be narrow.
    def too_high(stats: Any) -> Array:
        return ~np.less_equal(interval(stats).low, truth)

    def too_low(stats: Any) -> Array:
        return np.less(interval(stats).high, truth)

    return 1 - sum(probability(design, miss, breaks=breaks) for miss in (too_high, too_low))
