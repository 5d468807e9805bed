"""Omer and Abdulkhalek's paper. It prints no numbers, so its theorems are judged as claims."""

from reliab.reproduction.ledger import Ledger, assemble
from reliab.reproduction.omer.setting import UPPER, bias, mean_of
from reliab.reproduction.omer.theory import CLAIMS

__all__ = ["CLAIMS", "UPPER", "bias", "mean_of", "reproduce"]


def reproduce() -> Ledger:
    """Recompute the paper."""
    return assemble("omer", [], CLAIMS.judged(), {})
