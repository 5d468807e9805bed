"""Where a function changes sign, for many brackets at once.

SciPy's ``find_root`` is the same method, Chandrupatla's. It evaluates both ends again, and its
overhead on each step is several times the cost of most of our statistics.
"""

from collections.abc import Callable

import numpy as np

from reliab.checks import Array, Numeric


def excess(value: Numeric, over: Numeric) -> Array:
    """Return a finite, smooth measure that is positive unless `value` ≤ `over`."""
    with np.errstate(invalid="ignore", over="ignore"):
        size = np.abs(np.subtract(value, over)) / (np.abs(value) + np.abs(over))
    size = np.where(size > 0, size, 1.0)
    return np.where(np.less_equal(value, over), -size, size)


def sign_change(
    function: Callable[[Array, Array], Array],
    ends: tuple[Array, Array],
    values: tuple[Array, Array],
    share_of_bracket: float = 2.0**-34,
) -> Array:
    """Locate the change of ``function(x, index)``, whose `values` at the `ends` differ in sign.

    A smooth function takes about six steps, and a jump is found by bisection.

    Examples
    --------
    >>> ends, values = (np.zeros(1), np.full(1, 2.0)), (np.full(1, -2.0), np.full(1, 2.0))
    >>> sign_change(lambda x, index: x**2 - 2, ends, values).round(9)
    array([1.41421356])
    """
    (new, other), (f_new, f_other) = ends, values
    found, index = np.array(new, dtype=float), np.arange(new.size)
    rounding = 4 * np.spacing(np.maximum(np.abs(new), np.abs(other)))
    precision = np.maximum(share_of_bracket * np.abs(other - new), rounding)
    share = np.clip(f_new / (f_new - f_other), 0.1, 0.9)
    while index.size:
        x = new + share * (other - new)
        f = function(x, index)
        stays = (f > 0) == (f_new > 0)
        old, f_old = np.where(stays, new, other), np.where(stays, f_new, f_other)
        other, f_other = np.where(stays, other, new), np.where(stays, f_other, f_new)
        with np.errstate(divide="ignore", invalid="ignore"):
            place, height = (x - other) / (old - other), (f - f_other) / (f_old - f_other)
            is_smooth = (height**2 < place) & ((1 - height) ** 2 < 1 - place)
            quadratic = (f / (f_old - f_other)) * (
                (old - x) / (other - x) * f_other / (f_old - f) - f_old / (f_other - f)
            )
            least = precision[index] / np.abs(other - x) / 2
        share = np.clip(np.where(is_smooth, quadratic, 0.5), least, 1 - least)
        found[index] = (x + other) / 2
        index, share, new, other, f_new, f_other = (
            each[least < 0.5] for each in (index, share, x, other, f, f_other)
        )
    return found
