"""How often each limit of each library's default interval is wrong, and the interval's length."""

import contextlib
import io
import itertools
import math
import warnings
from collections import Counter
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy import special

from benchmarks.peers import PEERS, RELIAB, Data, Library, fit_reliab, reliab_limits
from reliab.checks import Array
from reliab.estimators import mixed

LEVEL = 0.9
MORE_FOR_RELIAB = 8
"""reliab is quick enough to be run on this many times the peers' samples."""

_LIBRARIES = {
    "reliab": RELIAB,
    "reliab, `likelihood`": Library(
        lambda data: (data.model, data.design) == ("exponential", "field"),
        fit_reliab,
        partial(reliab_limits, method="likelihood"),
    ),
} | {name: peer for name, peer in PEERS.items() if peer.limits}
_MEANS = np.geomspace(0.25, 4, 65)
_DRAWN_MEANS = np.geomspace(0.125, 8, 9)
"""These pass both ends of the range, whose tails would otherwise go unsampled."""

Draw = Callable[[np.random.Generator], Data]


class Study(NamedTuple):
    """Samples, and the true values against which their limits are judged."""

    samples: list[Data]
    for_peers: int
    """How many of the samples, from the first, the peers are given."""
    times: Array
    truths: Array
    """R(t), with a row for each true life and a column for each time."""
    weights: Callable[[int], Array]
    """The chance that each of the first so many samples stands for, under each true life."""
    setting: tuple[int, int]
    """The row and column of the one setting that is shown."""
    is_exact: bool = False


def _log_likelihoods(samples: list[Data], means: Array) -> Array:
    terms = (mixed.from_tallies(fit_reliab(data).sample.tallies()) for data in samples)
    return np.column_stack([mixed.log_likelihood(each, means) for each in terms])


def _over_means(
    samples: list[Data], for_peers: int, t: float, weights: Callable[[int], Array]
) -> Study:
    truths = np.exp(-t / _MEANS[:, None])
    return Study(samples, for_peers, np.array([t]), truths, weights, (_MEANS.size // 2, 0))


def simulated_over_means(censor: Callable[[Array], Data], n: int, t: float, size: int) -> Study:
    """Draw exponential lives at nine means, and weigh every sample by its likelihood at each mean.

    One fit of a sample then serves the whole range, which the peers are too slow to cover afresh.
    """
    size = _DRAWN_MEANS.size * math.ceil(size / _DRAWN_MEANS.size)
    means = np.resize(_DRAWN_MEANS, size * MORE_FOR_RELIAB)
    samples = list(
        map(censor, np.random.default_rng(1).exponential(means[:, None], (means.size, n)))
    )
    logs, drawn = np.split(
        _log_likelihoods(samples, np.append(_MEANS, _DRAWN_MEANS)), [_MEANS.size]
    )
    ratios = np.exp(logs - special.logsumexp(drawn, axis=0)) * _DRAWN_MEANS.size
    return _over_means(samples, size, t, lambda count: ratios[:, :count] / count)


def every_outcome(schedules: Sequence[Sequence[float]], units: int, t: float) -> Study:
    """List every outcome of inspecting `units` exponential lives on each schedule."""
    # A life that ends at an inspection, or after the last, stands for all those in its window.
    groups = [
        list(itertools.combinations_with_replacement([*ages, ages[-1] + 1], units))
        for ages in schedules
    ]
    visits, samples, ways = np.repeat(schedules, units, axis=0), [], []
    for outcome in itertools.product(*groups):
        samples.append(Data.inspected(np.ravel(outcome), visits))
        ties = (count for group in outcome for count in Counter(group).values())
        ways.append(math.factorial(units) ** len(groups) / math.prod(map(math.factorial, ties)))
    chances = np.exp(_log_likelihoods(samples, _MEANS)) * ways
    np.testing.assert_allclose(chances.sum(axis=1), 1)
    return _over_means(samples, len(samples), t, lambda count: chances)._replace(is_exact=True)


def simulated_over_times(draw: Draw, truths: dict[float, float], t: float, size: int) -> Study:
    """Draw from one true life, whose R(t) at several times is given."""
    rng = np.random.default_rng(1)
    samples = [draw(rng) for _ in range(size * MORE_FOR_RELIAB)]
    times = sorted(truths)
    return Study(
        samples,
        size,
        np.array(times),
        np.array([[truths[each] for each in times]]),
        lambda count: np.full((1, count), 1 / count),
        (0, times.index(t)),
    )


def _limits(name: str, times: Array, data: Data) -> Array:
    """Return a library's limits at each time, or NaN where it gives none."""
    limits = _LIBRARIES[name].limits
    assert limits is not None
    try:
        with contextlib.redirect_stdout(io.StringIO()), warnings.catch_warnings(action="ignore"):
            found = np.array(limits(data, times, LEVEL), dtype=float).reshape(times.size, 2)
    except Exception:  # Each library refuses in its own way.
        return np.full((times.size, 2), np.nan)
    return np.where(np.isnan(found).any(axis=1, keepdims=True), np.nan, np.sort(found).clip(0, 1))


def _shares(study: Study, events: Array) -> tuple[str, str]:
    """Show the chance of an event at the one setting, and where it is greatest.

    `events` runs over true lives, times and samples.
    """
    count = events.shape[-1]
    parts = study.weights(count)[:, None] * events
    shares, errors = parts.sum(axis=-1), parts.std(axis=-1) * np.sqrt(count)

    def shown(at: tuple[int | np.intp, ...]) -> str:
        error = "" if study.is_exact or not shares[at] else f" ± {100 * errors[at]:.1f}"
        return f"{100 * shares[at]:.1f}{error}"

    return shown(study.setting), shown(np.unravel_index(shares.argmax(), shares.shape))


def table(studies: dict[str, Study]) -> list[list[str]]:
    """Run every library that takes each study's samples."""
    heading = ["Lower limit too high, %", "worst", "Upper limit too low, %", "worst"]
    rows = [["Setting", "Library", *heading, "No limits, %", "worst", "Length"]]
    with ProcessPoolExecutor() as pool:
        for title, study in studies.items():
            found = {}
            for name, library in _LIBRARIES.items():
                samples = study.samples[: study.for_peers if name in PEERS else None]
                if all(map(library.takes, samples)):
                    limits = pool.map(partial(_limits, name, study.times), samples, chunksize=16)
                    found[name] = np.array(list(limits)).T
            life, time = study.setting
            lengths = np.array(
                [np.diff(x[:, time, : study.for_peers], axis=0)[0] for x in found.values()]
            )
            is_shared = ~np.isnan(lengths).any(axis=0)
            weights = study.weights(study.for_peers)[life, is_shared]
            for index, (name, (low, high)) in enumerate(found.items()):
                truths = study.truths[..., None]
                events = (low > truths, high < truths, np.isnan(low + truths))
                cells = [cell for each in events for cell in _shares(study, each)]
                length = np.average(lengths[index, is_shared], weights=weights)
                rows.append(["" if index else title, name, *cells, f"{length:.3f}"])
    return rows
