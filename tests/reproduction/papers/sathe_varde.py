"""The verdicts that we expect of this paper, and what turns each."""

SIZE = {"numbers": 0, "claims": 15, "findings": 3}

# Every verdict that is not `reproduced` or `holds`.
EXCEPTIONS = {}

SPOILERS = {}
