"""A few weighted points that stand for many in the sum of any smooth function."""

import numpy as np
from numpy.polynomial import chebyshev

from reliab.checks import Array

_ORDER = 7
_NODES = chebyshev.chebpts1(_ORDER)
_FROM_MOMENTS = np.linalg.inv(np.vander(_NODES, increasing=True))


def condensed(points: Array, weights: Array, cell: float) -> tuple[Array, Array]:
    """Replace the points in each crowded cell of a grid by Chebyshev nodes with new weights.

    The weighted sum of any polynomial of degree 6 in each coordinate is kept. `points` are
    numbers or pairs, in any order. A new weight may be negative.

    Examples
    --------
    >>> x = np.linspace(0, 3, 1001)
    >>> nodes, weights = condensed(x, np.ones(1001), cell=0.5)
    >>> nodes.size < 70, bool(np.isclose(np.exp(nodes) @ weights, np.exp(x).sum(), rtol=1e-9))
    (True, True)
    """
    axes = points.reshape(len(points), -1).T
    keys = np.floor(axes / cell)
    if len(axes) > 1 or (keys[0, 1:] < keys[0, :-1]).any():
        order = np.lexsort(keys)
        axes, keys, weights = axes[:, order], keys[:, order], weights[order]
    starts = np.flatnonzero(np.append(True, (keys[:, 1:] != keys[:, :-1]).any(axis=0)))
    sizes = np.diff(starts, append=len(points))

    low, high = (extreme.reduceat(axes, starts, axis=1) for extreme in (np.minimum, np.maximum))
    middle, half = (low + high) / 2, (high - low) / 2
    inside = axes - np.repeat(middle, sizes, axis=1)
    inside /= np.repeat(np.where(half > 0, half, 1), sizes, axis=1)

    def moments(terms: Array, axis: int) -> Array:
        if axis == len(axes):
            return np.add.reduceat(terms, starts)
        terms, found = terms.astype(float), []
        for _ in range(_ORDER):
            found.append(moments(terms, axis + 1))
            terms *= inside[axis]
        # The cell stays first, and each coordinate's node follows in turn.
        return np.moveaxis(np.stack(found, axis=-1) @ _FROM_MOMENTS, -1, 1)

    new, nodes = moments(weights, 0), middle[..., None] + half[..., None] * _NODES
    if len(axes) > 1:
        nodes = np.array(np.broadcast_arrays(nodes[0, :, :, None], nodes[1, :, None, :]))

    is_crowded = sizes > _ORDER ** len(axes)
    is_kept = np.repeat(~is_crowded, sizes)
    axes = np.hstack([axes[:, is_kept], nodes[:, is_crowded].reshape(len(axes), -1)])
    return axes.T.reshape(-1, *points.shape[1:]), np.append(weights[is_kept], new[is_crowded])
