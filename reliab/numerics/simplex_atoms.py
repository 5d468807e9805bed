"""The atoms of the unbiased estimator for a truncated life that was tested to d < n failures.

An atom is a point (u, y) with a whole weight w. With s survivors, the atoms satisfy
Σ w δ(u + m y) = δ(1) for m = 1, …, s + 1, and each lies where 0 ≤ u < (d − 1) y and y ≤ 1.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

MOST_STEPS = 30_000_000
"""The most additions that one set of atoms may take: a few seconds."""


class Atom(NamedTuple):
    """A weighted point. Its coordinates are counted in steps of 1/N."""

    u: int
    y: int
    weight: int


def _degrees(seen: int, survivors: int) -> tuple[int, int]:
    """Return L, the power of q after which the series is cut, and N, the highest that remains."""
    whole = (survivors + 1) * (survivors + 2) // 2
    cut = (survivors + 1) * (whole - 1) // (seen - 1)
    return cut, cut + whole


def steps_needed(seen: int, survivors: int) -> int:
    """Return about how many additions `atoms` makes, without making them."""
    cut, highest = _degrees(seen, survivors)
    return 2 * (survivors + 1) * (cut + survivors + 2) * (highest + 1)


@lru_cache(maxsize=16)
def atoms(seen: int, survivors: int) -> tuple[int, tuple[Atom, ...]]:
    """Return N and the atoms for `seen` ≥ 2 failures, in exact arithmetic.

    Let Π = ∏ (1 − z qᵐ) over m = 1, …, s + 1. Cutting the series 1/Π after q ** L and multiplying
    by Π gives 1 − Σ w zᵏ qˡ, and each term is an atom with u = N − l and y = k.

    Examples
    --------
    >>> atoms(seen=6, survivors=1)
    (3, (Atom(u=2, y=1, weight=1), Atom(u=1, y=1, weight=1), Atom(u=0, y=2, weight=-1)))
    """
    cut, highest = _degrees(seen, survivors)
    # Row k and column l hold the coefficient of zᵏ qˡ. They soon outgrow 64 bits.
    series = np.zeros((cut + survivors + 2, highest + 1), dtype=object)
    series[0, 0] = 1
    for m in range(1, min(survivors + 1, cut) + 1):
        for k in range(1, cut + 1):
            series[k, m : cut + 1] += series[k - 1, : cut + 1 - m]
    for m in range(1, survivors + 2):
        series[1:, m:] = series[1:, m:] - series[:-1, :-m]
    series[0, 0] = 0
    found = np.argwhere(series).tolist()
    return highest, tuple(Atom(highest - power, k, -series[k, power]) for k, power in found)
