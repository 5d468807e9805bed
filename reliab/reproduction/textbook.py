"""The alternating sum that several of the papers print, evaluated just as it stands.

It serves to check the papers' formulas on small cases. In floating point it is useless for large
samples; given `fractions.Fraction` arguments it is exact.
"""

from math import comb
from typing import Any


def alternating_sum(total: Any, width: Any, terms: int, degree: int | None = None) -> Any:
    """Return Σ (−1)ʲ C(terms, j) (total − j·width)₊ to the power `degree`, by default terms − 1.

    This is Sengupta's (8) with d − 1 terms.

    Examples
    --------
    >>> alternating_sum(3, 2, terms=3)  # 3² − 3 × 1²
    6
    """
    degree = terms - 1 if degree is None else degree
    rests = ((j, total - j * width) for j in range(terms + 1))
    return sum(
        (-1) ** j * comb(terms, j) * ((rest > 0) * rest) ** degree * (rest > 0) for j, rest in rests
    )
