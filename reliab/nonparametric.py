"""The estimate of R(t) that assumes no model, for any censoring and for late entry.

It is found as a hazard at each of a few times. In the cumulative hazard the log-likelihood is
concave, and a late entry adds only a linear term.
"""

import warnings
from typing import NamedTuple

import numpy as np

from reliab.checks import Array
from reliab.samples import Sample, Tallies

_MOST_ITERATIONS = 5000
_TOLERANCE = 1e-7
"""The largest relative slope of the log-likelihood that counts as level."""


class Steps(NamedTuple):
    """A step function: R(t) / R(start) is `survival[i]` from `times[i]` on."""

    times: Array
    survival: Array
    start: float = 0.0
    """The age from which the data speak, which is 0 unless units entered late."""


class _Spans(NamedTuple):
    """Each row says that `counts` units failed at one of the steps from `low` to `high` − 1."""

    low: Array
    high: Array
    counts: Array

    def over_steps(self, values: Array, size: int) -> Array:
        """Sum a value for each row over the rows that hold each step."""
        changes = np.bincount(self.low, values, size + 1) - np.bincount(self.high, values, size + 1)
        return np.cumsum(changes)[:-1]

    def within(self, is_kept: Array) -> "_Spans":
        """Renumber the steps, when only some are kept."""
        number = np.append(0, np.cumsum(is_kept))
        return _Spans(number[self.low], number[self.high], self.counts)


def estimate(sample: Sample) -> Steps:
    """Return the Kaplan–Meier estimate or, with left or interval censoring, Turnbull's.

    Where failures are known only to lie in a window, the step is drawn at the window's end.

    Under late entry the curve is conditional on reaching the first entry. If every unit on watch
    fails before the next one enters, the curve falls to 0 and cannot go on. The stretch between
    such falls that has the most failures is then returned.

    Examples
    --------
    >>> from reliab import Censored
    >>> estimate(Censored([1, 3], right=[2, 4])).survival
    array([0.75 , 0.375])
    >>> estimate(Censored([3, 6], right=[7], entries=[1, 2, 4]))
    Steps(times=array([3., 6.]), survival=array([0.5 , 0.25]), start=1.0)
    """
    units = sample.tallies()
    times, survivors, spans = _steps(units)
    hazards = _hazards(survivors, spans)

    falls = np.flatnonzero(np.isinf(hazards[:-1])) + 1
    edges = np.concatenate([[0], falls, [times.size]])
    failed = np.append(0, np.cumsum(np.bincount(spans.low, spans.counts, times.size)))
    best = np.diff(failed[edges]).argmax()
    first, last = edges[best : best + 2]
    entries = units.entries.values
    if first:
        start = entries[min(np.searchsorted(entries, times[first - 1]), entries.size - 1)]
    else:
        start = entries[0] if units.entries.total == sample.n else 0
    is_step = hazards[first:last] > 0
    survival = np.exp(-np.cumsum(hazards[first:last]))
    return Steps(times[first:last][is_step], survival[is_step], float(start))


def _steps(units: Tallies) -> tuple[Array, Array, _Spans]:
    """Return where the curve may step, how many units surely outlive each, and the failures."""
    exact, left, right, intervals, entries = units
    points = np.unique(np.concatenate([[0], *(kind.values.ravel() for kind in units)]))

    def key(times: Array) -> Array:
        # Each time has an even key and the gap after it an odd one. A limit itself is excluded.
        return 2 * np.searchsorted(points, times)

    starts, ends = intervals.values.T
    first = np.concatenate([key(exact.values), key(0 * left.values), key(starts) + 1])
    last = np.concatenate([key(exact.values), key(left.values) - 1, key(ends)])
    counts = np.concatenate([exact.counts, left.counts, intervals.counts]).astype(float)
    size = 2 * points.size
    leaving = np.bincount(first, counts, size)
    leaving = leaving + np.bincount(key(right.values) + 1, right.counts, size)
    entering = np.bincount(key(entries.values) + 1, entries.counts, size)
    survivors = np.append(np.cumsum((leaving - entering)[::-1])[::-1][1:], 0)

    # A step is best placed after a start or an exit, and before the next end or entry.
    closings = np.union1d(last, key(entries.values))
    support = closings[np.diff(np.cumsum(leaving > 0)[closings], prepend=0) > 0]
    spans = _Spans(np.searchsorted(support, first), np.searchsorted(support, last, "right"), counts)
    is_held = spans.over_steps(counts, support.size) > 0
    support = support[is_held]
    return points[(support + 1) // 2], survivors[support], spans.within(is_held)


def _hazards(survivors: Array, spans: _Spans) -> Array:
    """Return what each step adds to the cumulative hazard, at the maximum of the likelihood."""
    size = survivors.size
    # A step that nobody is known to outlive takes all that is left, and settles its windows.
    is_final = survivors <= 0
    finals = spans.within(is_final)
    keys = (spans.low * (size + 1) + spans.high)[finals.low == finals.high]
    keys, row = np.unique(keys, return_inverse=True)
    counts = np.bincount(row, spans.counts[finals.low == finals.high])
    spans = _Spans(keys // (size + 1), keys % (size + 1), counts)

    held = spans.over_steps(counts, size)
    is_open = held > 0
    hazards = np.where(is_final, np.inf, 0)
    if (spans.high - spans.low == 1).all():
        hazards[is_open] = np.log1p(held[is_open] / survivors[is_open])
    else:
        hazards[is_open] = _maximise(survivors[is_open], spans.within(is_open))
    return hazards


def _maximise(survivors: Array, spans: _Spans) -> Array:
    """Alternate an EM step with one of the iterative convex minorant algorithm.

    EM is quick where windows are narrow, and the other where they are wide.
    """
    from scipy.optimize import isotonic_regression

    size, (low, high, counts) = survivors.size, spans

    def exposures(hazards: Array) -> Array:
        cumulative = np.append(0, np.cumsum(hazards))
        return cumulative[high] - cumulative[low]

    def gain(new: Array, old: Array) -> float:
        ratios = np.expm1(-exposures(new)) / np.expm1(-exposures(old))
        with np.errstate(divide="ignore"):
            return float(counts @ np.log(ratios) - survivors @ (new - old))

    def pulls(hazards: Array) -> tuple[Array, Array]:
        """Return the log-likelihood's slope in each window's hazard, and in each step's."""
        exposed = exposures(hazards)
        pull = counts * np.exp(-exposed) / -np.expm1(-exposed)
        return pull, spans.over_steps(pull, size) - survivors

    at_risk = survivors + spans.over_steps(counts, size)
    hazards = spans.over_steps(counts / (high - low), size) / at_risk
    for _ in range(_MOST_ITERATIONS):
        hazards = hazards * (1 + pulls(hazards)[1] / at_risk)
        pull, slope = pulls(hazards)
        relative = slope / survivors
        if max(relative.max(), (-relative * np.minimum(hazards * size, 1)).max()) < _TOLERANCE:
            return hazards

        bend = pull * (1 + pull / counts)
        weights = (np.bincount(low, bend, size + 1) + np.bincount(high, bend, size + 1))[1:] + 1e-9
        target = np.cumsum(hazards) - np.diff(slope, append=0) / weights
        rising = np.maximum(isotonic_regression(target, weights=weights).x, 0)
        for share in 0.5 ** np.arange(20):
            trial = (1 - share) * hazards + share * np.diff(rising, prepend=0)
            # Near the top the gain is lost in rounding.
            if gain(trial, hazards) > -1e-14 * counts.sum():
                hazards = trial
                break
    warnings.warn(
        "the nonparametric estimate has not fully converged", RuntimeWarning, stacklevel=4
    )
    return hazards
