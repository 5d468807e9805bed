"""Unbiased estimators and exact intervals for reliability from small, censored samples."""

from reliab import datasets
from reliab.errors import NoMaximumWarning, NotEstimableError, ReadWarning
from reliab.fitting import Check, Fit, Interval, fit
from reliab.plotting import plot, probability_plot
from reliab.reading import read
from reliab.samples import Censored, Complete, FailureCensored, LeftCensored, TimeCensored

__version__ = "0.1.0"

__all__ = [
    "Censored",
    "Check",
    "Complete",
    "FailureCensored",
    "Fit",
    "Interval",
    "LeftCensored",
    "NoMaximumWarning",
    "NotEstimableError",
    "ReadWarning",
    "TimeCensored",
    "datasets",
    "fit",
    "plot",
    "probability_plot",
    "read",
]
