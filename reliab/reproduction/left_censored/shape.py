"""What is left of Table 2 when the Weibull shape is estimated, and not taken to be ½."""

from functools import cache
from typing import NamedTuple

import numpy as np

from reliab import datasets
from reliab.checks import Array
from reliab.fitting import Interval, fit
from reliab.reproduction.ledger import printed_numbers
from reliab.reproduction.left_censored.example import TIMES

MARGIN = 0.05
"""A printed value survives if estimating the shape gives one this close to it."""


class ShapeStudy(NamedTuple):
    """Table 2 beside the Weibull fit to the same data. Every array has an entry for each time."""

    times: Array
    printed: dict[str, Array]
    """The table's rows, which are estimate, CIB low, CIB high, CIE low and CIE high."""
    shape: Interval
    known: Interval
    """The MLE of R(t) and its exact 95% limits, with the shape taken as ½."""
    estimated: Interval
    """The MLE of R(t) and its default 95% limits, with the shape estimated."""

    def gaps(self, row: str) -> Array:
        """Return how far each value of a printed row is from its like with the shape estimated."""
        return np.abs(self.printed[row] - getattr(self.estimated, row.split()[-1]))

    def survives(self, row: str) -> Array:
        """Say of each value of a printed row whether its gap is within `MARGIN`."""
        return self.gaps(row) <= MARGIN


@cache
def shape_study() -> ShapeStudy:
    """Fit Nelson's fluid with the shape known and estimated, at the times of Table 2."""
    printed: dict[str, list[float]] = {}
    for number in printed_numbers("left-censored"):
        if number.item == "Table 2":
            printed.setdefault(number.row, []).append(float(number.digits))
    sample, times = datasets.insulating_fluid_45kv(), np.array(TIMES)
    free = fit(sample, "weibull")
    return ShapeStudy(
        times,
        {row: np.array(values) for row, values in printed.items()},
        free.parameter_interval("shape"),
        fit(sample, "weibull", shape=0.5).interval(times),
        free.interval(times),
    )


def evidence() -> dict[str, str]:
    """Give the figures behind the finding."""
    study = shape_study()
    later = max(study.gaps(row)[1:].max() for row in ("CIE low", "CIE high"))
    kept = sum(study.survives(row).sum() for row in ("CIB low", "CIB high"))

    def first_pair(interval: Interval) -> str:
        return f"({np.ravel(interval.low)[0]:.2f}, {np.ravel(interval.high)[0]:.2f})"

    return {
        "left-censored-14": (
            f"The MLE of the shape is {study.shape.estimate:.3f}, with the 95% limits "
            f"{first_pair(study.shape)}. With it estimated, the printed estimates are off by at "
            f"most {study.gaps('estimate').max():.3f}, and the exact limits from $t = 2$ on by at "
            f"most {later:.3f}; {kept} of the {2 * study.times.size} bootstrap limits are within "
            f"{MARGIN}. Our limits for $R(0.5)$ widen from {first_pair(study.known)} to "
            f"{first_pair(study.estimated)}."
        )
    }
