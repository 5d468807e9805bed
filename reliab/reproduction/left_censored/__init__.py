"""The left-censored paper: its simulation table, its real example and its theorems."""

from reliab.reproduction.claims import Claims
from reliab.reproduction.ledger import Ledger, assemble, printed_numbers
from reliab.reproduction.left_censored import (
    anderson_darling,
    coverage,
    densities,
    exact_interval,
    example,
    large_samples,
    shape,
    simulation,
    theory,
)

CLAIMS = Claims(
    densities.CLAIMS,
    theory.CLAIMS,
    large_samples.CLAIMS,
    theory.MINIMUM_CLAIMS,
    simulation.CLAIMS,
    exact_interval.CLAIMS,
)


def reproduce() -> Ledger:
    """Recompute the paper."""
    printed = printed_numbers("left-censored")
    tests = [p for p in printed if p.row.startswith("Anderson")]
    table = [simulation.judge(p) for p in printed if p.item in ("Table 1", "Section 8")]
    nelson = [
        example.judge(p) for p in printed if p.item in ("Table 2", "Example 2") and p not in tests
    ]
    p_values = [anderson_darling.judge(p) for p in tests]
    evidence = (
        theory.evidence()
        | simulation.evidence(table)
        | example.evidence(nelson)
        | anderson_darling.evidence(p_values)
        | coverage.evidence()
        | shape.evidence()
    )
    return assemble("left-censored", table + nelson + p_values, CLAIMS.judged(), evidence)
