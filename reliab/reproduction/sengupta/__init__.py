"""Sengupta's paper. It prints no numbers, so each theorem and formula is judged as a claim."""

from reliab.reproduction.ledger import Ledger, assemble
from reliab.reproduction.sengupta.formulas import spacing_by_printed_sums
from reliab.reproduction.sengupta.rounding import first_wrong_size, regular_sample
from reliab.reproduction.sengupta.setting import (
    LOC,
    STOP,
    TIME,
    mean_from_two,
    mean_of,
    reliability,
)
from reliab.reproduction.sengupta.theory import CLAIMS

__all__ = [
    "CLAIMS",
    "LOC",
    "STOP",
    "TIME",
    "mean_from_two",
    "mean_of",
    "regular_sample",
    "reliability",
    "reproduce",
    "spacing_by_printed_sums",
]


def reproduce() -> Ledger:
    """Recompute the paper."""
    rounding = (
        "With $d$ evenly spaced failures among $2d$ units, $d$ counted in tens, (19) at $t = T/2$ "
        f"by the printed sums is first wrong by more than 1% at $d = {first_wrong_size()}$."
    )
    return assemble("sengupta", [], CLAIMS.judged(), {"sengupta-4": rounding})
