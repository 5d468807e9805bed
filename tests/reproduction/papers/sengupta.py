"""The verdicts that we expect of this paper, and what turns each."""

SIZE = {"numbers": 0, "claims": 23, "findings": 4}

# Every verdict that is not `reproduced` or `holds`.
EXCEPTIONS = {"(23)": "fails", "(24)": "fails"}

SPOILERS = {}
