"""The Anderson–Darling distance from the uniform law, and its simulated p-value."""

from collections.abc import Callable

import numpy as np

from reliab.checks import Array
from reliab.fitting.goodness.verdict import RESAMPLES, Check

# The null law of the distance has settled by this size, so larger samples borrow it.
_LARGEST_SIMULATED = 200


def distance(uniforms: Array) -> Array:
    """Return the Anderson–Darling statistic along the last axis."""
    size = uniforms.shape[-1]
    # Rounded data put values on 0 or 1, where one tie would make the distance infinite.
    u = np.clip(np.sort(uniforms), 0.1 / (size + 1), 1 - 0.1 / (size + 1))
    return -size - (np.log(u) + np.log1p(-u[..., ::-1])) @ (np.arange(1, 2 * size, 2) / size)


def simulated(uniforms: Array, draw: Callable[[tuple[int, int]], Array], method: str) -> Check:
    """Rank the distance of `uniforms` among those of the rows that `draw` makes under the model."""
    observed = float(distance(uniforms))
    null = distance(draw((RESAMPLES, min(uniforms.size, _LARGEST_SIMULATED))))
    pvalue = float(1 + (null >= observed).sum()) / (RESAMPLES + 1)
    return Check(observed, pvalue, f"Anderson–Darling {method}")
