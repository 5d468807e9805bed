"""The verdicts that we expect of this paper, and what turns each."""

SIZE = {"numbers": 0, "claims": 12, "findings": 6}

# Every verdict that is not `reproduced` or `holds`.
EXCEPTIONS = {
    "(2.9) and (3.7)": "fails",
    "Section 2, Theorem 1, (2.7) and (2.8)": "fails",
    "Section 2, Theorem 2": "fails",
    "Section 3, Theorem 1": "fails",
    "Section 3, Theorem 2": "fails",
    "Section 3, Lemma, (3.2)": "fails",
}

SPOILERS = {}
