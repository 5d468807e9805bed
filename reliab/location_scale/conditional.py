"""Lawless's conditional limits: the likelihood, integrated over du db/b, read as a law.

The outer integral, over log k, is by the trapezoid rule. Its error is the integrand's Fourier
transform at the frequency of the grid, so two lower frequencies show whether it is fine enough.
"""

from __future__ import annotations

import math
from functools import cached_property

import numpy as np
from scipy import special

from reliab.checks import Array
from reliab.intervals import Limits
from reliab.location_scale.columns import (
    DEPTH,
    ChebyshevColumns,
    Columns,
    GammaColumns,
)
from reliab.location_scale.maximum import Maximum, has_closed_form, maximise
from reliab.location_scale.placements import AS_OBSERVED, Placements, placements
from reliab.location_scale.quantities import Quantity

LEAST_LOG_K = -DEPTH

_FREQUENCIES = np.array([[0.3], [0.42]])
_MOST_HALVINGS = 7


def why_divergent(maximum: Maximum) -> str | None:
    """Say why the integral is infinite, if it is.

    Towards k = 0 it behaves as ∫ k^(m − 2) dk, where m failures are bounded on both sides. Late
    entry spoils even that, unless a unit was seen working from new.
    """
    if maximum.has_known_spread:
        return None
    times, _, right, intervals, entries = maximum.tallies
    bounded = times.total + intervals.total
    if not bounded:
        return "each unit was seen only once"
    if bounded == 1:
        return "only one failure was measured or lies between two inspections"
    return "no unit was watched from new" if bounded + right.total <= entries.total else None


class Conditional:
    """The law that the integral gives to (k, a), for a sample and each of its placements.

    Examples
    --------
    >>> from reliab import Complete
    >>> from reliab.location_scale import laws, maximum, quantities
    >>> best = maximum.maximise(laws.WEIBULL, Complete([3, 5]).tallies())
    >>> np.round(Conditional(best).limits(quantities.reliability(best, 2), tail=0.025), 5)
    array([0.23165, 0.99951])
    """

    def __init__(
        self,
        maximum: Maximum,
        placed: Placements = AS_OBSERVED,
        coarser: Conditional | None = None,
    ) -> None:
        self.maximum, self._placements = maximum, placed
        self._halvings: int = coarser._halvings + 1 if coarser else 0
        self._step: float
        self._ends: list[float]
        self._step, self._ends = (coarser._step / 2, coarser._ends) if coarser else _grid(maximum)
        kind = GammaColumns if has_closed_form(maximum) else ChebyshevColumns
        while True:
            first, last = (math.ceil(abs(end) / self._step) for end in self._ends)
            self._log_k = self._step * np.arange(-first, last + 1)
            self._k = np.exp(self._log_k)
            self._columns: Columns = kind(maximum, placed, self._k)
            # du db/b is da d(log k) / k.
            logs = self._columns.log_mass - self._log_k[:, None]
            logs -= logs.max(axis=0)
            is_short = [self._k.size > 1 and logs[end].max() > 3 - DEPTH for end in (0, -1)]
            if not any(is_short):
                break
            self._ends = [end * (1 + 0.6 * s) for end, s in zip(self._ends, is_short, strict=True)]
        weights = np.exp(logs)
        self._weights = weights / weights.sum(axis=0)

    @cached_property
    def _finer(self) -> Conditional:
        return Conditional(self.maximum, self._placements, self)

    def _terms(self, quantity: Quantity, x: Array, given: Array) -> Array:
        if quantity.curve is None:
            # The samples of a smooth density determine its integral up to any point.
            phase = np.pi * (x[..., None] - self._log_k) / self._step
            return self._weights * (0.5 + special.sici(phase)[0] / np.pi)[..., None]
        return self._weights * self._columns.below(
            quantity.curve(x[..., None], given[..., None], self._k)
        )

    def distribution(self, quantity: Quantity, x: Array) -> Array:
        """Return the chance that the quantity is at most x, for each sample along a last axis."""
        return self._terms(quantity, np.asarray(x), np.asarray(quantity.given)).sum(axis=-2)

    def limits(self, quantity: Quantity, tail: float) -> Limits:
        """Return the outermost limits of any of the samples."""
        problems = quantity.problems(tail)
        x = self._solve(quantity, problems.reshape(len(problems), -1), min(tail, 1 - tail))
        return quantity.limits(x.reshape(problems.shape[1:]))

    def _solve(self, quantity: Quantity, problems: Array, tail: float) -> Array:
        def probit(x: Array, given: Array, side: Array) -> Array:
            chances = self._terms(quantity, x, given).sum(axis=-2)
            outermost = side * (side[..., None] * chances).min(axis=-1)
            return special.ndtri(np.minimum(np.maximum(outermost, 1e-15), 1 - 1e-15))

        x = quantity.solve(probit, problems)
        if self._k.size > 1:
            tolerance = max(1e-8 * tail, 1e-11, self.maximum.rounding)
            is_rough = self._error(quantity, x, problems[2]) > tolerance
            is_rough &= (quantity.reach[0] < x) & (x < quantity.reach[1])
            if is_rough.any():
                if self._halvings == _MOST_HALVINGS:
                    raise ArithmeticError("the conditional limits did not settle")
                x[is_rough] = self._finer._solve(quantity, problems[:, is_rough], tail)
        return x

    def _error(self, quantity: Quantity, x: Array, given: Array) -> Array:
        """Extrapolate the transform to the frequency at which the rule goes wrong."""
        is_upright = quantity.curve is None
        terms = self._weights if is_upright else self._terms(quantity, x, given)
        waves = np.exp(2j * np.pi * _FREQUENCIES * np.arange(self._k.size))
        lower, higher = np.abs(waves @ terms).swapaxes(0, -2)
        (start,), (end,) = _FREQUENCIES
        power = ((0.5 if is_upright else 1) - end) / (end - start)
        decay = higher / np.maximum(np.maximum(lower, higher), 1e-300)
        return (higher * decay**power).max(axis=-1) * np.ones(x.shape)


def bracket(maximum: Maximum) -> list[Conditional]:
    """Return the laws of the sample and of all its placements. The outermost limits bracket."""
    near, far = placements(maximum)
    life = maximum.life
    spread = life.spread if maximum.has_known_spread else None
    return [
        Conditional(maximum, near),
        *(Conditional(maximise(life.family, each, spread)) for each in far),
    ]


def _grid(maximum: Maximum) -> tuple[float, list[float]]:
    """Return a first step in log k, and first ends, from the curvature and the tail's power."""
    if maximum.has_known_spread:
        return 1.0, [0.0, 0.0]
    error = math.sqrt(maximum.covariance[0, 0])
    normal = math.sqrt(2 * DEPTH) * error
    tail = DEPTH / (maximum.tallies.times.total + maximum.tallies.intervals.total - 1)
    ends = [
        -max(tail + 1.5 * error, normal + tail / 2),
        1.1 * math.log1p(normal + DEPTH * error**2),
    ]
    return min(error / (4.5 if has_closed_form(maximum) else 3.5), 0.15), ends
