"""The verdicts that we expect of this paper, and what turns each."""

from spoilers import scaled

from reliab.estimators import doubly_censored

SIZE = {"numbers": 174, "claims": 14, "findings": 6}

# Every verdict that is not `reproduced` or `holds`.
EXCEPTIONS = {
    "Table 3.2": "explained",
    "n = 6, r = 2, s = 2; AMLE": "differs",
    "Conclusion (i)": "fails",
    "Conclusion (ii)": "fails",
}

SPOILERS = {}

TABLE_SPOILERS = {"Table 3.1": scaled(doubly_censored, "mre_weight")}
