"""Bias, mean squared error and coverage on any design: by quadrature, and by simulation.

An estimator or an interval is any function of the design's sufficient statistic.

Examples
--------
>>> import numpy as np
>>> from reliab.designs import LeftCensoredTest
>>> from reliab.estimators import left_censored
>>> design, truth = LeftCensoredTest(n=5, limit=1.0), np.exp(-2)
>>> exact = exact_risk(design, lambda stats: left_censored.mle(stats, 2.0), truth)
>>> noisy = simulated_risk(design, lambda stats: left_censored.mle(stats, 2.0), truth, rng=1)
>>> bool(abs(noisy.bias.value - exact.bias) < 3 * noisy.bias.error)
True
"""

from reliab.risk.comparison import Comparison, compare
from reliab.risk.exact import (
    Risk,
    exact_coverage,
    exact_risk,
    exact_tails,
    expectation,
    probability,
)
from reliab.risk.fitted import FittedTails, fitted_tails
from reliab.risk.simulated import (
    Mean,
    SimulatedCoverage,
    SimulatedRisk,
    observed_coverage,
    simulate,
    simulated_coverage,
    simulated_risk,
)
from reliab.risk.tails import TailCurves, Tails, tails_over

__all__ = [
    "Comparison",
    "FittedTails",
    "Mean",
    "Risk",
    "SimulatedCoverage",
    "SimulatedRisk",
    "TailCurves",
    "Tails",
    "compare",
    "exact_coverage",
    "exact_risk",
    "exact_tails",
    "expectation",
    "fitted_tails",
    "observed_coverage",
    "probability",
    "simulate",
    "simulated_coverage",
    "simulated_risk",
    "tails_over",
]
