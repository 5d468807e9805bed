"""What double precision does to the printed sums."""

import numpy as np

from reliab.estimators import time_censored
from reliab.reproduction.sengupta.formulas import spacing_by_printed_sums
from reliab.reproduction.sengupta.setting import STOP
from reliab.samples import TimeCensored
from reliab.sufficient import TimeStats


def regular_sample(seen: int) -> TimeStats:
    """Return a sample of `seen` evenly spaced failures among twice as many units, with T = 1."""
    return TimeCensored((np.arange(seen) + 0.5) / seen, n=2 * seen, stop=STOP).statistics()


def first_wrong_size() -> int:
    """Return the least number of failures, in tens, at which the printed (19) is 1% out."""

    def is_wrong(sample: TimeStats) -> bool:
        ratio = spacing_by_printed_sums(sample, STOP / 2) / time_censored.spacing(sample, STOP / 2)
        return abs(float(ratio) - 1) > 0.01

    return next(seen for seen in range(10, 150, 10) if is_wrong(regular_sample(seen)))
