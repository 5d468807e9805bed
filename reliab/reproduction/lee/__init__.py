"""Lee's paper: two tables of mean squared errors, its formulas and its conclusions."""

from reliab.reproduction.claims import Claims
from reliab.reproduction.ledger import Ledger, assemble, printed_numbers
from reliab.reproduction.lee import amle_excess, tables, theory

CLAIMS = Claims(theory.CLAIMS, tables.CLAIMS)


def reproduce() -> Ledger:
    """Recompute the paper."""
    numbers = [tables.judge(printed) for printed in printed_numbers("lee")]
    evidence = tables.evidence(numbers) | {"lee-2": amle_excess.evidence()}
    return assemble("lee", numbers, CLAIMS.judged(), evidence)
