"""How often each limit of the paper's 95% intervals, and of ours, is wrong. The limit T is 1."""

from collections.abc import Callable, Sequence
from functools import cache, partial

import numpy as np

from reliab.checks import Array, Numeric
from reliab.estimators import left_censored as estimators
from reliab.intervals import left_censored as intervals
from reliab.reproduction.left_censored.outcomes import chances
from reliab.reproduction.left_censored.simulation import SIZES, TIMES
from reliab.risk import Tails
from reliab.risk.tails import TailCurves, misses
from reliab.sufficient import LeftStats

TAIL = 0.025

Rule = Callable[[LeftStats, Numeric, Array], Tails[Array]]
"""Says of samples whether each limit for R(t) is wrong, given t and the true scale."""


def _by_mle(stats: LeftStats, t: Numeric, scale: Array) -> Tails[Array]:
    # An exact limit is wrong just when the sample is in a tail under the true scale.
    mle = np.where(stats.seen > 0, estimators.mle_scale(stats), 1.0)
    below = intervals.mle_distribution(stats.n, stats.limit, mle, scale)
    nothing_seen = (-np.expm1(-stats.limit / scale)) ** stats.n
    return Tails(
        (stats.seen > 0) & (below > 1 - TAIL), np.where(stats.seen > 0, below, nothing_seen) < TAIL
    )


def _by_estimate(stats: LeftStats, t: Numeric, scale: Array) -> Tails[Array]:
    beyond = partial(
        intervals.estimator_survival, stats.n, stats.limit, t, estimators.unbiased(stats, t), scale
    )
    return Tails(beyond(or_equal=True) < TAIL, beyond() > 1 - TAIL)


def _wald(name: str, stats: LeftStats, t: Numeric, scale: Array) -> Tails[Array]:
    return misses(getattr(intervals, name)(stats, t, TAIL), np.exp(-t / scale))


def _bootstrap(is_basic: bool, stats: LeftStats, t: Numeric, scale: Array) -> Tails[Array]:
    """Judge the bootstrap of (3.1) from the MLE, with unlimited resamples.

    The percentile interval covers if the truth lies between the bootstrap's quantiles, and the
    basic one if the truth's mirror image about the estimate does.
    """
    truth, is_empty = np.exp(-t / scale), stats.seen == 0
    point = 2 * estimators.unbiased(stats, t) - truth if is_basic else truth
    fitted = np.where(is_empty, 1.0, estimators.mle_scale(stats))
    beyond = intervals.estimator_survival(stats.n, stats.limit, t, np.maximum(point, 0), fitted)
    is_above = is_empty | ((beyond < TAIL) & (point >= 0))
    is_below = is_empty | (beyond > 1 - TAIL) | (point < 0)
    return Tails(is_above, is_below) if is_basic else Tails(is_below, is_above)


RULES: dict[str, Rule] = {
    "Exact, by the MLE": _by_mle,
    "Exact, by (3.1)": _by_estimate,
    "Wald (5.2)": partial(_wald, "wald_unbiased"),
    "Wald (5.4)": partial(_wald, "wald_modified"),
    "Wald (6.1)": partial(_wald, "wald_mle"),
    "Bootstrap, basic": partial(_bootstrap, True),
    "Bootstrap, percentile": partial(_bootstrap, False),
}


def wrong_limits(name: str, n: int, t: Numeric, scale: Numeric) -> Array:
    """Return the chances that the lower limit, the upper one, and either is wrong, as three rows.

    A sample with no interval counts against both limits. The Wald intervals (5.4) and (6.1) and
    the exact one by the MLE serve every t; the others need t ≥ 1.
    """
    t, scale = np.broadcast_arrays(np.atleast_1d(t), scale)

    def events(stats: LeftStats, setting: Array) -> tuple[Array, Array, Array]:
        low, high = RULES[name](stats, t[setting], scale[setting])
        return low, high, low & high

    low, high, both = chances(n, 1.0, scale, events)
    return np.array([low, high, low + high - both])


def tails(name: str, n: int, t: float, reliabilities: Sequence[float] | Array) -> TailCurves:
    """Return the miss in each tail at each of several true values of R(t)."""
    low, high, _ = wrong_limits(name, n, t, -t / np.log(reliabilities))
    return TailCurves(tuple(reliabilities), tuple(map(Tails, low, high)))


def coverages(n: int, t: float) -> dict[str, float]:
    """Return each interval's coverage of R(t) at θ = 1, for t > 1."""
    return {name: 1 - float(wrong_limits(name, n, t, 1.0)[2, 0]) for name in RULES}


@cache
def wald_in_table_1(n: int) -> Array:
    """Return `wrong_limits` for each Wald interval at each time of Table 1 that it serves."""
    late = [t for t in TIMES if t >= 1]
    served = {"Wald (5.2)": late, "Wald (5.4)": TIMES, "Wald (6.1)": TIMES}
    return np.hstack([wrong_limits(name, n, np.array(t), 1.0) for name, t in served.items()])


def evidence() -> dict[str, str]:
    """Give the figures behind the finding on the Wald intervals."""

    def at_size(n: int) -> str:
        low, high, either = wald_in_table_1(n)
        return (
            f"At $n = {n}$ they cover {1 - either.max():.3f} to {1 - either.min():.3f}; the lower "
            f"limit is wrong up to {low.max():.1%} of the time, and the upper {high.max():.1%}."
        )

    return {
        "left-censored-8": (
            r"We computed all three 95% intervals at $\theta = T = 1$ and each time of Table 1 "
            "that they serve. A sample with no interval counts against both limits. "
            + " ".join(at_size(n) for n in SIZES[2:])
        )
    }
