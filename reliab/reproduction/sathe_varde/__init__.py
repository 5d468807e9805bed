"""Sathe and Varde's paper. It prints no numbers, so each row of its tables is tested as a claim."""

from reliab.reproduction.claims import Claims
from reliab.reproduction.ledger import Ledger, assemble
from reliab.reproduction.sathe_varde import censored, complete

CLAIMS = Claims(complete.CLAIMS, censored.CLAIMS)


def reproduce() -> Ledger:
    """Recompute the paper."""
    return assemble("sathe-varde", [], CLAIMS.judged(), censored.evidence())
