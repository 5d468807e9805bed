"""The models, the known values that each takes, and the analysis that serves each sample."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from reliab.checks import as_number, as_positive
from reliab.errors import NotEstimableError
from reliab.fitting.analysis import Analysis
from reliab.fitting.models.exponential import (
    FailureAnalysis,
    LeftAnalysis,
    MixedAnalysis,
    TimeAnalysis,
)
from reliab.fitting.models.gamma import GammaAnalysis
from reliab.fitting.models.location_scale import NormalAnalysis
from reliab.fitting.models.threshold import FailureThreshold, ThresholdAnalysis, TimeThreshold
from reliab.fitting.models.truncated import TruncatedAnalysis
from reliab.lifetimes import Clock
from reliab.samples import Censored, Complete, FailureCensored, LeftCensored, Sample, TimeCensored

_REAL_TIME = Clock()
_ON_A_CLOCK: dict[type[Sample], Callable[[Sample, Clock, Any], Analysis]] = {
    Complete: FailureAnalysis,
    FailureCensored: FailureAnalysis,
    TimeCensored: TimeAnalysis,
    LeftCensored: LeftAnalysis,
    Censored: MixedAnalysis,
}


def _on_clock(sample: Sample, clock: Clock) -> Analysis:
    try:
        clocked = sample if clock is _REAL_TIME else sample.mapped(clock.__call__)
    except ValueError as error:
        raise ValueError(
            f"the sample is degenerate once measured from {clock.origin:g} and raised to the "
            f"power {clock.shape:g}: {error}"
        ) from None
    return _ON_A_CLOCK[type(sample)](sample, clock, clocked)


def _exponential(sample: Sample) -> Analysis:
    return _on_clock(sample, _REAL_TIME)


def _weibull(sample: Sample, shape: float) -> Analysis:
    return _on_clock(sample, Clock(shape=shape, unit=sample.longest() or 1.0))


def _exponential2(sample: Sample, loc: float | None = None, scale: float | None = None) -> Analysis:
    if loc is not None and scale is not None:
        raise ValueError("with both loc and scale known there is nothing to fit; give one at most")
    has_windows = isinstance(sample, Censored) and sample.left.size + sample.intervals.size
    if has_windows or isinstance(sample, LeftCensored):
        raise _unserved("exponential2", sample, "complete, right-censored or doubly censored")
    if loc is not None:
        if np.any(sample.times < loc):
            raise ValueError(f"the failure at {sample.times.min()} comes before loc = {loc}")
        analysis = _on_clock(sample, Clock(loc))
        analysis.parameter_names = ("loc", "scale")
        return analysis
    if isinstance(sample, Complete | FailureCensored):
        return FailureThreshold(sample, scale)
    if isinstance(sample, TimeCensored):
        return TimeThreshold(sample, scale)
    return ThresholdAnalysis(sample, scale)


def _truncated(sample: Sample, upper: float | None = None) -> Analysis:
    if isinstance(sample, Complete) or (isinstance(sample, FailureCensored) and not sample.missed):
        return TruncatedAnalysis(sample, upper)
    raise _unserved("truncated", sample, "complete, or failure-censored with none missed")


def _gamma(sample: Sample, shape: float) -> Analysis:
    if not isinstance(sample, Complete):
        raise _unserved("gamma", sample, "complete")
    return GammaAnalysis(sample, shape)


def _normal(sample: Sample, scale: float | None = None) -> Analysis:
    if not isinstance(sample, Complete):
        raise _unserved("normal", sample, "complete")
    return NormalAnalysis(sample, scale)


def _unserved(model: str, sample: Sample, served: str) -> NotEstimableError:
    return NotEstimableError(
        f"the {model} model takes samples that are {served}, and this {type(sample).__name__} "
        f"sample has {sample.describe()}; the exponential and weibull models take any sample"
    )


class Model(NamedTuple):
    """How to analyse a sample under one model, and the known values that it takes."""

    analyse: Callable[..., Analysis]
    required: tuple[str, ...] = ()
    optional: tuple[str, ...] = ()


MODELS = {
    "exponential": Model(_exponential),
    "weibull": Model(_weibull, required=("shape",)),
    "exponential2": Model(_exponential2, optional=("loc", "scale")),
    "truncated": Model(_truncated, optional=("upper",)),
    "gamma": Model(_gamma, required=("shape",)),
    "normal": Model(_normal, optional=("scale",)),
}


def analysis_for(
    sample: Sample, model: str, known: dict[str, float | None]
) -> tuple[Analysis, dict[str, float]]:
    """Check a model and its known values, and return its analysis with those that were given."""
    if type(sample) not in _ON_A_CLOCK:
        raise ValueError(
            f"sample must be one of reliab's samples, not {type(sample).__name__}; "
            "wrap plain failure times in reliab.Complete(times)"
        )
    if model not in MODELS:
        raise ValueError(f"model must be one of {', '.join(MODELS)}; got {model!r}")
    analyse, required, optional = MODELS[model]
    values = {}
    for name, value in known.items():
        if value is None:
            continue
        if name not in required + optional:
            takes = " or ".join(required + optional) or "no known value"
            raise ValueError(f"the {model} model takes {takes}; got {name}={value!r}")
        values[name] = as_number(value, name) if name == "loc" else as_positive(value, name)
    for name in required:
        if name not in values:
            raise ValueError(f"the {model} model needs a known {name}; it is not estimated")
    return analyse(sample, **values), values
