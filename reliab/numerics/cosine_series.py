"""Quantiles of smooth densities that are known only up to a constant."""

from collections.abc import Callable

import numpy as np
from scipy import fft

from reliab.checks import Array

_SIZES = [2**power for power in range(6, 17)]
_MOST_NUMBERS = 2**19
_MOST_STEPS = 60


def quantile(
    log_density: Callable[[Array, Array], Array], ends: tuple[Array, Array], p: float, noise: Array
) -> Array:
    """Return the quantile p of each row's density, which must be negligible at both `ends`.

    ``log_density(x, rows)`` takes a line of points for each row named. The grid doubles until the
    density's cosine series has died down to `noise`, its relative rounding error.

    Examples
    --------
    >>> ends, noise = (np.array([-9.0]), np.array([9.0])), np.array([1e-12])
    >>> quantile(lambda x, rows: -x**2 / 2, ends, 0.975, noise).round(6)
    array([1.959964])
    """
    start, length = ends[0], ends[1] - ends[0]
    shares = np.full(start.shape, np.nan)
    for size in _SIZES:
        pending, batch = np.flatnonzero(np.isnan(shares)), _MOST_NUMBERS // size
        if not pending.size:
            break
        grid = (np.arange(size) + 0.5) / size
        for rows in np.split(pending, range(batch, pending.size, batch)):
            logs = log_density(start[rows, None] + length[rows, None] * grid, rows)
            heights = np.exp(logs - logs.max(axis=1, keepdims=True))
            series = fft.dct(heights)
            series /= series[:, :1]
            done = np.abs(series[:, -size // 8 :]).max(axis=1) <= noise[rows]
            shares[rows[done]] = _share_below(p, heights[done], series[done, 1:])
    if np.isnan(shares).any():
        raise ArithmeticError("a density could not be resolved")
    return start + length * shares


def _share_below(p: float, heights: Array, series: Array) -> Array:
    """Solve for the quantile on [0, 1], by Newton's method within the grid cell that holds it."""
    size = heights.shape[1]
    masses = np.cumsum(heights, axis=1)
    cell = (masses < p * masses[:, -1:]).sum(axis=1)
    share, waves = (cell + 0.5) / size, np.pi * np.arange(1, size)
    for _ in range(_MOST_STEPS):
        angles = share[:, None] * waves
        below = share + 2 * (series * np.sin(angles)) @ (1 / waves)
        step = (below - p) / (1 + 2 * (series * np.cos(angles)).sum(axis=1))
        share = share - np.clip(step, -1 / size, 1 / size)
        # The error left after a step is about its square.
        if (np.abs(step) < 1e-5 / size).all():
            return share
    raise ArithmeticError("a quantile was not found")
