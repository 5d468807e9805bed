"""Section 2 and Lemma 3.1: the sufficient statistic, and the laws of its sum.

A printed density is tested by its Laplace transform, which for a sum of independent lives must be
the product of theirs.
"""

from collections.abc import Callable
from functools import partial
from itertools import product

import numpy as np
from scipy import spatial

from reliab.checks import Array
from reliab.numerics.quadrature import integrate_one
from reliab.reproduction.claims import Claims
from reliab.reproduction.left_censored import as_printed

CLAIMS = Claims()

_LIMIT, _LATER, _SCALE = 0.8, 2.0, 1.3
_ARGUMENTS = (0.0, 0.3, 1.0)

CLAIMS.proved(
    "Section 2",
    r"The pair $(d, S)$ is sufficient for $\theta$.",
    "The likelihood depends on the sample only through that pair. We read the paper's "
    "log-likelihood as it was meant.",
    proof="left-sufficient",
    findings=["left-censored-10"],
)


def _one_life(u: float, start: float, end: float) -> float:
    """Return the mean of exp(−uX), for one life that is known to lie within (start, end)."""
    rate = u + 1 / _SCALE
    chance = np.exp(-start / _SCALE) - np.exp(-end / _SCALE)
    return (np.exp(-rate * start) - np.exp(-rate * end)) / (rate * _SCALE * chance)


def _transform(density: Callable[[Array], Array], d: int, u: float) -> float:
    kinks = d * _LIMIT + (_LATER - _LIMIT) * np.arange(d + 1)
    edges = np.concatenate([[0], kinks, kinks[-1] + _SCALE * np.array([4, 10, 20, 45])])
    return integrate_one(lambda s: np.exp(-u * s) * density(s), edges)


def _region_volume(s: float, d: int) -> float:
    """Measure the region of Lemma 2.1 from its inequalities."""
    floors = np.column_stack([-np.eye(d - 1), np.full(d - 1, _LIMIT)])
    roof = np.append(np.ones(d - 1), _LIMIT - s)
    region = spatial.HalfspaceIntersection(np.vstack([floors, roof]), np.full(d - 1, s / d))
    return spatial.ConvexHull(region.intersections).volume


@CLAIMS.identity(
    "Lemmas 2.1 and 2.2",
    r"The $d$ lives beyond $T$ that have a given total fill a region of the printed volume, and "
    r"(2.2) is the density of that total.",
    r"the region measured from its inequalities for $d = 3$ to 6, and the density's Laplace "
    r"transform for $d = 1$ to 6",
)
def _beyond_the_limit() -> list[float]:
    volumes = [
        as_printed.volume(1.7 * d, d, _LIMIT) - _region_volume(1.7 * d, d) for d in (3, 4, 5, 6)
    ]
    return [float(gap) for gap in volumes] + [
        _transform(partial(as_printed.sum_density, d=d, limit=_LIMIT, scale=_SCALE), d, u)
        - _one_life(u, _LIMIT, np.inf) ** d
        for d, u in product(range(1, 7), _ARGUMENTS)
    ]


@CLAIMS.identity(
    "Lemma 2.3",
    r"(2.3) is the density of the total of $d$ lives that lie between two given times.",
    r"its Laplace transform for $d = 1$ to 6",
)
def _within_a_window() -> list[float]:
    density = partial(as_printed.window_sum_density, a=_LIMIT, b=_LATER, scale=_SCALE)
    return [
        _transform(partial(density, d=d), d, u) - _one_life(u, _LIMIT, _LATER) ** d
        for d, u in product(range(1, 7), _ARGUMENTS)
    ]


@CLAIMS.identity(
    "Lemma 3.1",
    r"The total of the measured lives has the printed density, given that $d$ of them pass $T$ "
    r"and $k$ of those pass $t$.",
    r"its Laplace transform for $d = 1$ to 4 and every $k$",
)
def _given_two_counts() -> list[float]:
    density = partial(as_printed.conditional_density, limit=_LIMIT, t=_LATER, scale=_SCALE)
    return [
        _transform(partial(density, d=d, k=k), d, u)
        - _one_life(u, _LIMIT, _LATER) ** (d - k) * _one_life(u, _LATER, np.inf) ** k
        for d, u in product(range(1, 5), _ARGUMENTS)
        for k in range(d + 1)
    ]
