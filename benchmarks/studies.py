"""The settings in which coverage is measured. `effort` scales the number of samples."""

import math
from functools import partial

import numpy as np

from benchmarks.coverage import (
    Draw,
    Study,
    every_outcome,
    simulated_over_means,
    simulated_over_times,
    table,
)
from benchmarks.peers import Data
from reliab.checks import Array

_HAZARDS = (0.01, 0.1, 0.3, 1.0, 2.3)


def planned(effort: float) -> list[list[str]]:
    """Exponential lives in planned tests."""
    study = partial(simulated_over_means, n=5, size=math.ceil(450 * effort))
    return table(
        {
            "Complete, n = 5, t = 1": study(partial(Data.of, "complete"), t=1.0),
            "Type I, n = 5, T = 1, t = 1": study(partial(Data.of, "time", limit=1.0), t=1.0),
            "Left-censored, n = 5, T = 1, t = 1.33": study(
                partial(Data.of, "left", limit=1.0), t=1.33
            ),
        }
    )


def _fleet(ages: Array, entries: Array, lives: Array) -> Data:
    has_failed = entries + lives <= ages
    paired = np.append(entries[has_failed], entries[~has_failed])
    return Data.of("field", entries + lives, ages)._replace(entries=paired)


def field(effort: float) -> list[list[str]]:
    """Exponential lives in fleets and at inspections."""
    fleet = partial(simulated_over_means, size=math.ceil(450 * effort))
    young, old = np.linspace(0.0003, 0.03, 200), np.linspace(0.2, 0.6, 30)
    return table(
        {
            "Fleet of 200, ages up to 0.03, t = 0.1": fleet(
                partial(Data.of, "field", limit=young), 200, 0.1
            ),
            "Fleet of 30, ages 0.2 to 0.6, each watched for its last quarter, t = 0.1": fleet(
                partial(_fleet, old, 0.75 * old), 30, 0.1
            ),
            "20 units inspected at 0.15, t = 0.15": every_outcome([[0.15]], 20, 0.15),
            "8 inspected at 0.2 and 8 at 1, t = 0.5": every_outcome([[0.2], [1.0]], 8, 0.5),
            "6 units, all inspected at 0.25, 0.5 and 1, t = 0.5": every_outcome(
                [[0.25, 0.5, 1.0]], 6, 0.5
            ),
        }
    )


def threshold(effort: float) -> list[list[str]]:
    """Exponential lives that start at the threshold 1."""
    truths = {1 + hazard: math.exp(-hazard) for hazard in _HAZARDS}

    def study(design: str, n: int, limit: float | Array) -> Study:
        return simulated_over_times(
            lambda rng: Data.of(design, 1 + rng.exponential(size=n), limit, "exponential2"),
            truths,
            1.1,
            math.ceil(120 * effort),
        )

    return table(
        {
            "Complete, n = 10, t = 1.1": study("complete", 10, 0.0),
            "Type I, n = 10, T = 2, t = 1.1": study("time", 10, 2.0),
            "100 withdrawn at 1.01 and 5 at 4, t = 1.1": study(
                "field", 105, np.repeat([1.01, 4], [100, 5])
            ),
        }
    )


def unknown_shape(effort: float) -> list[list[str]]:
    """Weibull lives of scale 1 and shape 2."""
    truths = {math.sqrt(hazard): math.exp(-hazard) for hazard in _HAZARDS}

    def with_two_failures(design: str, n: int, limit: float | Array) -> Draw:
        def draw(rng: np.random.Generator) -> Data:
            while (data := Data.of(design, rng.weibull(2, n), limit, "weibull")).times.size < 2:
                pass
            return data

        return draw

    draws = {
        "Complete, n = 5": with_two_failures("complete", 5, 0.0),
        "Type II, 4 failures of 20": with_two_failures("failure", 20, 4),
        "Fleet of 50, ages up to 0.6": with_two_failures("field", 50, np.linspace(0.012, 0.6, 50)),
    }
    size = math.ceil(270 * effort)
    return table(
        {
            title: simulated_over_times(draw, truths, math.sqrt(0.1), size)
            for title, draw in draws.items()
        }
    )
