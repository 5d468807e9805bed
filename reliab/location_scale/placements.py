"""The samples that `bracketing` sets beside the one observed.

In each, one censored unit fails at a known time: the longest survivor, or a hidden failure at an
end of its window.
"""

from typing import NamedTuple

import numpy as np

from reliab.checks import Array
from reliab.location_scale.maximum import Maximum
from reliab.location_scale.rows import Rows, density_slopes, tail_slopes, window_slopes
from reliab.samples import Tally

_MOST_PLACEMENTS = 80
_DIRECTIONS = 64


class Placements(NamedTuple):
    """The units that are made to fail, in standard units, with the time of each failure."""

    survivor: Array
    """None or one."""
    left: Array
    windows: Array
    """Pairs of a start and a width."""
    unit: Array
    """For each placement, the place of its unit in the three lists above, taken as one."""
    at: Array

    def log_likelihoods(self, rows: Rows, k: Array, a: Array) -> Array:
        """Return each sample's log-likelihood along a last axis, the observed one's first."""
        if not self.at.size:
            return rows.log_likelihood(k, a)[..., None]
        law, ks, as_ = rows.law, k[..., None], a[..., None]
        windows = law.log_window(ks * self.windows[:, 0] - as_, ks * self.windows[:, 1])
        # Windows are the dearest terms, so they are not computed twice.
        if len(self.windows) == rows.windows.counts.size:
            others = rows._replace(windows=Tally(self.windows[:0], self.unit[:0]))
            observed = others.log_likelihood(k, a) + windows @ rows.windows.counts
        else:
            observed = rows.log_likelihood(k, a)
        tails = (
            law.log_survival(ks * self.survivor - as_),
            law.log_distribution(ks * self.left - as_),
        )
        logs = np.zeros((*observed.shape, 1 + self.at.size))
        logs[..., 1:] = np.log(ks) + law.log_density(ks * self.at - as_)
        logs[..., 1:] -= np.concatenate([*tails, windows], axis=-1)[..., self.unit]
        return logs + observed[..., None]


AS_OBSERVED = Placements(np.empty(0), np.empty(0), np.empty((0, 2)), np.empty(0, int), np.empty(0))


def placements(maximum: Maximum) -> Placements:
    """Return every placement or, past 80, those that move the MLE furthest in some direction."""
    times, right = maximum.tallies.times, maximum.tallies.right
    last, longest, none = (
        Tally(*(v[end:] for v in kind))
        for kind, end in [(times, -1), (right, -1), (right, len(right.counts))]
    )
    rows = Rows.of(maximum.tallies._replace(times=last, right=longest, entries=none), maximum.life)
    survivor, left, windows = rows.right.values, rows.left.values, rows.windows.values
    start, width = windows.T
    fails_at = survivor
    if not maximum.has_known_spread:
        # An early withdrawal that failed at its own time would be an outlier.
        fails_at = np.maximum(survivor, np.append(rows.times.values, start).max(initial=-np.inf))
    at = np.concatenate([fails_at, left, start, start + width])
    units = at.size - start.size
    every = Placements(survivor, left, windows, np.r_[:units, units - start.size : units], at)
    return every if at.size <= _MOST_PLACEMENTS else _outermost(every, maximum)


def _outermost(every: Placements, maximum: Maximum) -> Placements:
    law, (survivor, left, windows, unit, at) = maximum.rows.law, every
    lost = [tail_slopes(law, survivor, is_left=False), tail_slopes(law, left, is_left=True)]
    lost.append(window_slopes(law, *windows.T))
    pulls = density_slopes(law, at)[0] - np.hstack([first for first, _ in lost])[:, unit]
    variances, axes = np.linalg.eigh(maximum.covariance)
    moves = (axes * np.sqrt(np.abs(variances))).T @ pulls
    angles = np.linspace(0, 2 * np.pi, _DIRECTIONS, endpoint=False)
    kept = np.unique([np.argmax(np.cos(x) * moves[0] + np.sin(x) * moves[1]) for x in angles])
    used, renumbered = np.unique(unit[kept], return_inverse=True)
    is_used = np.isin(np.arange(unit.max() + 1), used)
    masks = np.split(is_used, [survivor.size, survivor.size + left.size])
    return Placements(survivor[masks[0]], left[masks[1]], windows[masks[2]], renumbered, at[kept])
