"""The normal model."""

import math
from collections.abc import Callable

import numpy as np
from scipy import special

from reliab.checks import Numeric
from reliab.errors import NotEstimableError
from reliab.estimators import complete
from reliab.fitting import goodness
from reliab.fitting.analysis import Analysis, Estimator, IntervalMethod, Request, first_power_only
from reliab.intervals import Limits
from reliab.intervals import complete as complete_intervals
from reliab.lifetimes import Life, Normal
from reliab.samples import Complete
from reliab.sufficient import NormalStats


class NormalAnalysis(Analysis):
    """A complete sample of normal lives."""

    parameter_names = ("loc", "scale")
    start = -math.inf

    def __init__(self, sample: Complete, scale: float | None) -> None:
        super().__init__(sample)
        self.known_scale = scale
        # Measuring from one of the values makes the spread of equal values exactly 0.
        shifted = sample.times - sample.times[0]
        mean = float(sample.times[0] + shifted.mean())
        self.stats = NormalStats(sample.n, mean, sample.n * float(shifted.var()))

    def maximise(self) -> Life:
        n, mean, squares = self.stats
        return Normal(mean, self.known_scale or math.sqrt(squares / n))

    def check(self, rng: np.random.Generator) -> goodness.Check:
        return goodness.location_scale(self.sample, self.mle, self.known_scale, rng)

    def estimators(self) -> dict[str, Estimator]:
        return {"unbiased": first_power_only("unbiased", self._unbiased)} | super().estimators()

    def _unbiased(self, t: Numeric) -> Numeric:
        if self.known_scale:
            return complete.normal_unbiased_known_scale(self.stats, t, self.known_scale)
        return complete.normal_unbiased(self.stats, t)

    def lives(self) -> dict[str, Callable[[], Life]]:
        return super().lives() | {"unbiased": self._unbiased_life}

    def _unbiased_life(self) -> Life:
        n, mean, squares = self.stats
        if self.known_scale:
            return self.mle
        if n < 2:
            raise NotEstimableError("one value says nothing about the scale; give scale")
        return Normal(mean, math.sqrt(squares / 2) / special.poch((n - 1) / 2, 0.5))

    def intervals(self) -> dict[str, IntervalMethod]:
        return {"exact": self._exact} | super().intervals()

    def _exact(self, request: Request) -> Limits:
        stats, target, scale = self.stats, request.target, self.known_scale
        if scale:
            locs = complete_intervals.normal_loc(stats, scale, request.tail)
            return target.between(*(Normal(loc, scale) for loc in locs))
        if not stats.squares:
            raise NotEstimableError(
                "the values do not vary, so the scale cannot be bounded; "
                "give scale, or ask for method='binomial'"
            )
        if target.kind == "reliability":
            return complete_intervals.normal_reliability(stats, target.at, request.tail)
        share = target.at if target.kind == "quantile" else 0.5
        return complete_intervals.normal_quantile(stats, share, request.tail)
