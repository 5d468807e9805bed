"""Step 4: from `Lives` to the sample, under the plan of the test that produced it."""

import re
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from reliab.checks import Array
from reliab.reading.cells import Mark
from reliab.reading.decisions.layout import Lives
from reliab.reading.doubts import Notes
from reliab.reading.options import ReadError
from reliab.samples import (
    Censored,
    Complete,
    FailureCensored,
    LeftCensored,
    Sample,
    Tally,
    TimeCensored,
)


class _Units(NamedTuple):
    """The general sample, and its exact times in the order of the file."""

    mixed: Censored
    times: Array | Tally


def _units(lives: Lives) -> _Units:
    if not lives.counts.any():
        raise ReadError("every count is 0, so there are no units")
    is_counted = np.any(lives.counts != 1)

    def kept(values: Array, rows: Array) -> Array | Tally:
        return Tally(values[rows], lives.counts[rows]) if is_counted else values[rows]

    # A unit that failed before some time was working when it entered.
    is_left, is_right = lives.marks == Mark.LEFT, lives.marks == Mark.RIGHT
    starts = np.maximum(np.where(is_left, 0, lives.starts), lives.entries)
    is_exact = ~is_right & (starts == lives.times)
    is_left &= starts == 0
    times = kept(lives.times, is_exact)
    mixed = Censored(
        times,
        left=kept(lives.times, is_left),
        right=kept(lives.times, is_right),
        intervals=kept(np.column_stack([starts, lives.times]), ~(is_exact | is_left | is_right)),
        entries=kept(lives.entries, lives.entries > 0),
    )
    return _Units(mixed, times)


def _only(units: _Units, *kinds: str) -> bool:
    """Say whether every unit is exact or of these kinds."""
    tallies = units.mixed.tallies()._asdict()
    return not any(tally.total for kind, tally in tallies.items() if kind not in ("times", *kinds))


def _complete(units: _Units) -> Sample | None:
    return Complete(units.times) if _only(units) else None


def _time(units: _Units) -> Sample | None:
    kinds = units.mixed.tallies()
    stops = kinds.right.values
    if not _only(units, "right") or stops.size != 1 or stops[0] == 0:
        return None
    if np.any(kinds.times.values > stops[0]):
        return None
    return TimeCensored(units.times, n=units.mixed.n, stop=stops[0])


def _failure(units: _Units) -> Sample | None:
    kinds = units.mixed.tallies()
    times = kinds.times.values
    if not times.size or not _only(units, "left", "right"):
        return None
    if np.any(kinds.right.values != times[-1]) or np.any(kinds.left.values != times[0]):
        return None
    return FailureCensored(units.times, n=units.mixed.n, missed=kinds.left.total)


def _left(units: _Units) -> Sample | None:
    kinds = units.mixed.tallies()
    limits = kinds.left.values
    if not _only(units, "left") or limits.size != 1 or np.any(kinds.times.values < limits[0]):
        return None
    return LeftCensored(units.times, n=units.mixed.n, limit=limits[0])


_SCHEMES: dict[str, tuple[Callable[[_Units], Sample | None], str]] = {
    "complete": (_complete, "no censored unit"),
    "time": (_time, "survivors at one stop time, with no failure after it and no other censoring"),
    "failure": (_failure, "any survivors at the last failure, and any missed units at the first"),
    "left": (_left, "one detection limit, with no value below it and no other censoring"),
    "mixed": (lambda units: units.mixed, ""),
}
_ALIASES = {"type1": "time", "typei": "time", "type2": "failure", "typeii": "failure", "": "mixed"}
_DESIGNS = {
    Complete: "a complete sample",
    TimeCensored: "a test stopped at a fixed time (Type I)",
    FailureCensored: "a test stopped at a fixed number of failures (Type II)",
    LeftCensored: "a left-censored sample with one detection limit",
    Censored: "a sample with mixed censoring",
}


def to_sample(lives: Lives, scheme: str | None, notes: Notes) -> Sample:
    """Return the sample under the given scheme, or under the simplest that fits."""
    units = _units(lives)
    if scheme is None:
        stopped_at_failure = _failure(units) if _only(units, "right") else None
        simplest = _complete(units) or stopped_at_failure or _time(units) or _left(units)
        sample = simplest or units.mixed
    else:
        # The names of the sample classes serve too.
        name = re.sub(r"[\W_]|censored", "", scheme.casefold())
        name = _ALIASES.get(name, name)
        if name not in _SCHEMES:
            raise ReadError(f"--scheme must be one of {', '.join(_SCHEMES)}; got {scheme!r}")
        build, needs = _SCHEMES[name]
        if (built := build(units)) is None:
            raise ReadError(
                f"--scheme {scheme} needs {needs}, but there are {units.mixed.describe()}"
            )
        sample = built
    notes.settle(f"Read as {_DESIGNS[type(sample)]}. {sample.describe()}.")
    if scheme is None and isinstance(sample, FailureCensored):
        notes.settle("If that stop time was fixed in advance, give --scheme time.")
    if isinstance(sample, Complete) and (tied := units.mixed.tallies().times.counts[-1]) > 1:
        notes.settle(
            f"{tied} failures share the longest time. If they survived, mark them, as in 200+."
        )
    return sample
