"""Many one-dimensional integrals at once.

SciPy's vector integrators refine every integral in the same places. An estimator has its kinks
and jumps in different places on each slice of the sample space, so here each is refined alone.
"""

from collections.abc import Callable
from functools import cache

import numpy as np
from numpy.polynomial import chebyshev, legendre

from reliab.checks import Array, Numeric

_DEGREE = 16
_MOST_HALVINGS = 60
_MOST_PANELS = 2_000_000

# Chebyshev points include the ends, so a jump next to one is seen. They are pulled in by a hair
# so that a jump exactly on an edge is not.
_POINTS = chebyshev.chebpts2(_DEGREE + 1) * (1 - 1e-12)
_TO_COEFFICIENTS = np.linalg.inv(chebyshev.chebvander(_POINTS, _DEGREE))
_WEIGHTS = chebyshev.chebval(1, chebyshev.chebint(_TO_COEFFICIENTS, lbnd=-1))


def integrate(
    function: Callable[[Array, Array], Numeric], edges: Array, tolerance: float = 1e-11
) -> Array:
    """Integrate ``function(x, row)`` over each row of `edges`, halving panels until all are smooth.

    Each row of `edges` lists, in order, the ends of that integral's first panels. `tolerance`
    bounds each panel's error: absolutely, or relatively where its value exceeds 1. A jump goes
    unseen if it is next to an edge at which the function is 0 anyway, so put another edge there.

    Examples
    --------
    >>> jumps = np.array([0.3, 0.8])
    >>> integrate(lambda x, row: x > jumps[row], np.array([[0.0, 1], [0, 1]])).round(9)
    array([0.7, 0.2])
    """
    row, column = np.nonzero(np.diff(edges) > 0)
    low, high = edges[row, column], edges[row, column + 1]
    totals = np.zeros(len(edges))
    for _ in range(_MOST_HALVINGS):
        if not row.size:
            return totals
        if row.size > _MOST_PANELS:
            break
        middle, half = (low + high) / 2, (high - low) / 2
        points = middle[:, None] + half[:, None] * _POINTS
        values = np.broadcast_to(function(points, row[:, None]), points.shape)
        if not np.isfinite(values).all():
            raise ArithmeticError("the integrand is not finite")
        area = half * (values @ _WEIGHTS)
        error = half * np.abs(values @ _TO_COEFFICIENTS[-3:].T).max(axis=1)
        done = error <= tolerance * np.maximum(np.abs(area), 1)
        totals += np.bincount(row[done], area[done], len(edges))
        row, middle = np.tile(row[~done], 2), middle[~done]
        low, high = np.append(low[~done], middle), np.append(middle, high[~done])
    raise ArithmeticError("the quadrature did not converge")


def integrate_one(
    function: Callable[[Array], Numeric], edges: Array | list[float], tolerance: float = 1e-11
) -> float:
    """Integrate one function between the smallest and largest of `edges`."""
    return float(integrate(lambda x, _: function(x), np.sort(edges)[None, :], tolerance)[0])


@cache
def gauss_rule(size: int) -> tuple[Array, Array]:
    """Return the Gauss–Legendre nodes and weights on [0, 1]."""
    nodes, weights = legendre.leggauss(size)
    return (nodes + 1) / 2, weights / 2


def panel_rule(edges: Array, size: int) -> tuple[Array, Array]:
    """Return Gauss's nodes and weights for the panels between `edges`, along the last axis.

    Examples
    --------
    >>> x, weights = panel_rule(np.array([0.0, 1, 3]), size=4)
    >>> round(float(weights @ abs(x - 1)), 12)
    2.5
    """
    (nodes, weights), edges = gauss_rule(size), np.sort(edges)
    widths, shape = np.diff(edges)[..., None], (*edges.shape[:-1], -1)
    points = edges[..., :-1, None] + widths * nodes
    return points.reshape(shape), (widths * weights).reshape(shape)


@cache
def ordered_rule(dimension: int, size: int) -> tuple[Array, Array]:
    """Return points, one to a row, and weights for a smooth integral over 0 < x₁ < x₂ < … < 1.

    Examples
    --------
    >>> points, weights = ordered_rule(3, size=4)
    >>> (6 * weights @ points).round(12)  # the means of three ordered uniforms
    array([0.25, 0.5 , 0.75])
    """
    nodes, weights = gauss_rule(size)
    index = np.indices([size] * dimension).reshape(dimension, -1).T
    # Each coordinate is a share of the next, which is therefore its Jacobian.
    points = np.cumprod(nodes[index], axis=1)[:, ::-1]
    return points, weights[index].prod(axis=1) * points[:, 1:].prod(axis=1)
