"""How many units were known to be working and under observation, at each age."""

from typing import NamedTuple

import numpy as np

from reliab.checks import Array
from reliab.samples.tally import Tallies


class AtRisk(NamedTuple):
    """The spans of age in which some unit was known to be at risk, and how many were."""

    starts: Array
    ends: Array
    counts: Array

    @property
    def exposure(self) -> float:
        """The total time at risk. No entry is subtracted from a large sum to find it."""
        return float((self.ends - self.starts) @ self.counts)


def at_risk(tallies: Tallies) -> AtRisk:
    """Count each unit from its entry to the last age that it is known to have reached."""
    times, _, right, intervals, entries = tallies
    ages = np.concatenate([times.values, right.values, intervals.values[:, 0], entries.values])
    changes = np.concatenate([times.counts, right.counts, intervals.counts, -entries.counts])
    order = np.argsort(ages, kind="stable")
    ends, counts = ages[order], np.cumsum(changes[order][::-1])[::-1]
    starts = np.append(0.0, ends)[:-1]
    keep = (counts > 0) & (ends > starts)
    return AtRisk(starts[keep], ends[keep], counts[keep])
