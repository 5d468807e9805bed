"""Goodness-of-fit tests that allow for censoring and for fitted parameters.

All use the Anderson–Darling distance from the uniform law, with a simulated p-value.

Exponential failures, counted along the total time on test, form a Poisson process under any
right censoring. Their positions on that axis are then uniform whatever the scale, so the fitted
scale never enters. The other models have complete samples, and are refitted on every resample.
"""

from reliab.fitting.goodness.on_test import exponential, threshold
from reliab.fitting.goodness.refitted import gamma, location_scale, truncated
from reliab.fitting.goodness.verdict import Check

__all__ = ["Check", "exponential", "gamma", "location_scale", "threshold", "truncated"]
