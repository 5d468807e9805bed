"""The verdicts that we expect of this paper, and what turns each."""

from spoilers import scaled

from reliab.estimators import left_censored

SIZE = {"numbers": 145, "claims": 23, "findings": 10}

# Every verdict that is not `reproduced` or `holds`.
EXCEPTIONS = {
    "MSE, n = 1; t = 0.67, modified": "explained",
    "censoring rate (%)": "explained",
    "estimate; t = 0.5": "explained",
    "CIB low; t = 0.5": "explained",
    "least-squares θ": "explained",
    "residual sum of squares": "explained",
    "CIE low; t = 0.5": "differs",
    "CIE high; t = 0.5": "differs",
    "Anderson–Darling p, times": "differs",
    "Anderson–Darling p, square roots": "differs",
    "Section 8, t < T": "fails",
}

SPOILERS = {}

TABLE_SPOILERS = {"Table 1": scaled(left_censored, "unbiased")}
