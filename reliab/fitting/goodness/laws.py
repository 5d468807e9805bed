"""The standard laws that a life's score follows when its model is true."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy import special

from reliab.checks import Array


class Law(NamedTuple):
    """A law on the whole line, with a log-concave density."""

    log_below: Callable[[Array], Array]
    log_above: Callable[[Array], Array]
    log_density: Callable[[Array], tuple[Array, Array, Array]]
    """Returns the log of the density, and its first two derivatives."""
    at_hazard: Callable[[Array], Array]
    """Inverts the cumulative hazard."""
    mode: float = 0.0


NORMAL = Law(
    special.log_ndtr,
    lambda z: special.log_ndtr(-z),
    lambda z: (-(z**2 + math.log(2 * math.pi)) / 2, -z, np.full_like(z, -1)),
    lambda hazard: -special.ndtri_exp(-hazard),
)


def log_gamma(shape: float) -> Law:
    """Return the law of the log of a gamma life of scale 1."""

    def log_density(z: Array) -> tuple[Array, Array, Array]:
        x = np.exp(z)
        return shape * z - x - special.gammaln(shape), shape - x, -x

    def tail(chance: Callable[[float, Array], Array]) -> Callable[[Array], Array]:
        def log_chance(z: Array) -> Array:
            found = np.log(chance(shape, np.exp(z)))
            # Where the chance underflows, the density falls off as a plain exponential does.
            value, slope, _ = log_density(z)
            return np.where(np.isinf(found) & np.isfinite(z), value - np.log(abs(slope)), found)

        return log_chance

    return Law(
        tail(special.gammainc),
        tail(special.gammaincc),
        log_density,
        lambda hazard: np.log(special.gammainccinv(shape, np.exp(-hazard))),
        math.log(shape),
    )


EXTREME = log_gamma(1)._replace(
    log_below=lambda z: np.where(z < -40, z, np.log(-np.expm1(-np.exp(z)))),
    log_above=lambda z: -np.exp(z),
    at_hazard=np.log,
)
"""The smallest extreme value: the log of an exponential life."""
