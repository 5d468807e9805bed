"""The two p-values of Example 2, under several ways of filling in the three censored times."""

from functools import cache
from typing import NamedTuple

import numpy as np

from reliab import datasets
from reliab.checks import Array
from reliab.reproduction.ledger import Number, Printed, Value

NULL_SAMPLES = 200_000
FILLS = (1.0, 0.5)
"""The fixed values that are tried for the censored times: the limit, and half of it."""

_SAMPLE = datasets.insulating_fluid_45kv()
_HIDDEN = _SAMPLE.n - _SAMPLE.times.size
_DRAWS = 20_000
_BATCH = 4000


class PValues(NamedTuple):
    """The test of the exponential law, on the times and on their square roots."""

    times: Array
    roots: Array


def statistic(ordered: Array) -> Array:
    """Return A² for sorted values, one sample to a column, against the standard exponential law."""
    n = len(ordered)
    odd = np.arange(1, 2 * n, 2)
    return (odd[::-1] @ ordered - odd @ np.log(-np.expm1(-ordered))) / n - n


@cache
def _null() -> Array:
    """Return sorted draws of A²: a row with the mean known, and a row with it fitted."""
    rng, batches = np.random.default_rng(0), []
    at_risk = np.arange(_SAMPLE.n, 0, -1)[:, None]
    for _ in range(NULL_SAMPLES // _BATCH):
        ordered = np.cumsum(rng.standard_exponential((_SAMPLE.n, _BATCH)) / at_risk, axis=0)
        batches.append([statistic(ordered), statistic(ordered / ordered.mean(axis=0))])
    return np.sort(np.concatenate(batches, axis=1))


def p_values(filled: Array, *, refitted: bool = False) -> PValues:
    """Test the sample once for each column of values, at most 1, put for the censored times.

    Unless `refitted`, the sample mean is treated as the known mean.
    """
    measured = np.tile(np.sort(_SAMPLE.times)[:, None], filled.shape[1])
    times = np.vstack([np.sort(filled, axis=0), measured])
    observed = (statistic(x / x.mean(axis=0)) for x in (times, np.sqrt(times)))
    return PValues(
        *(1 - np.searchsorted(_null()[int(refitted)], x) / NULL_SAMPLES for x in observed)
    )


def fixed(fill: float, *, refitted: bool = False) -> PValues:
    """Return the p-values with every censored time set to `fill`."""
    return p_values(np.full((_HIDDEN, 1), fill), refitted=refitted)


@cache
def imputed(*, refitted: bool = False) -> PValues:
    """Return the p-values for many draws of the censored times, uniform below the limit."""
    filled = np.random.default_rng(1).uniform(0, _SAMPLE.limit, (_HIDDEN, _DRAWS))
    return p_values(filled, refitted=refitted)


def judge(printed: Printed) -> Number:
    """Recompute one p-value. One random filling has the standard error of a single draw."""
    which = int("roots" in printed.row)
    draws = imputed()[which]
    at_limit = Value(float(fixed(_SAMPLE.limit)[which][0]))
    return Number(printed, at_limit, Value(draws.mean(), draws.std()), ("left-censored-6",))


def evidence(numbers: list[Number]) -> dict[str, str]:
    """Give the figures behind the finding."""

    def pairs(refitted: bool) -> str:
        found = (fixed(fill, refitted=refitted) for fill in FILLS)
        return " and ".join(f"({p.times[0]:.3f}, {p.roots[0]:.2f})" for p in found)

    times, roots = imputed()
    rounds = [
        np.abs(draws - float(number.printed.digits)) <= number.printed.tolerance(Value(0.0))
        for draws, number in zip(imputed(), numbers, strict=True)
    ]
    return {
        "left-censored-6": (
            "Each pair is for the times and for their roots. With the censored times set to 1 and "
            f"to 0.5, the pairs are {pairs(False)}; allowing for the fitted mean, {pairs(True)}. "
            f"Random filling gives ({times.mean():.3f}, {roots.mean():.2f}) on average, with the "
            f"standard deviations {times.std():.3f} and {roots.std():.2f}, and "
            f"{np.all(rounds, axis=0).mean():.0%} of {_DRAWS:,} draws round to the printed pair. "
            f"The test's null law comes from {NULL_SAMPLES:,} simulations."
        )
    }
