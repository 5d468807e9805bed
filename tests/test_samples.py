import pickle
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest
from support import DESIGNS, LIVES

from reliab import Censored, Complete, FailureCensored, LeftCensored, TimeCensored, datasets, read
from reliab.samples import Tally


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: Complete([1, -2.5]), "-2.5"),
        (lambda: Complete([1, np.nan]), "nan"),
        (lambda: Complete([1, np.inf]), "inf"),
        (lambda: Complete([]), "empty"),
        (lambda: Complete(3.0), "flat list"),
        (lambda: Complete([[1, 2]]), "flat list"),
        (lambda: Complete([1, "2"]), "'2'"),
        (lambda: Complete([1, None]), "None"),
        (lambda: Complete([True, False]), "True"),
        (lambda: Complete([1j]), "1j"),
        (lambda: Complete(pd.to_timedelta([1, 2], unit="h")), "one unit"),
        (lambda: Complete(np.ma.array([1, 2], mask=[0, 1])), "masked"),
        (lambda: LeftCensored([0.5, 2], n=3, limit=1), "0.5 is below"),
        (lambda: LeftCensored([2, 3], n=1, limit=1), "n = 1"),
        (lambda: LeftCensored([2], n=2.5, limit=1), "2.5"),
        (lambda: LeftCensored([2], n=2, limit=0), "limit of 0"),
        (lambda: LeftCensored([2], n=2, limit=-1), "-1"),
        (lambda: TimeCensored([4], n=2, stop=3), "4.0 comes after"),
        (lambda: TimeCensored([], n=0, stop=3), "at least 1"),
        (lambda: TimeCensored([], n=2, stop=0), "positive"),
        (lambda: FailureCensored([], n=2), "TimeCensored"),
        (lambda: FailureCensored([1, 2], n=3, missed=2), "n = 3"),
        (lambda: FailureCensored([0, 2], n=3, missed=1), "time 0"),
        (lambda: Censored([]), "empty"),
        (lambda: Censored([1], left=[0]), "below 0"),
        (lambda: Censored([1], right=[-3]), "-3"),
        (lambda: Censored([1], intervals=[(3, 2)]), r"\(3.0, 2.0\)"),
        (lambda: Censored([1], intervals=[(1, np.nan)]), "nan"),
        (lambda: Censored([1], intervals=[1, 2, 3]), "pairs"),
        (lambda: Complete([1, 2]).stopped_after(3), "more than"),
        (lambda: Complete(Tally([1, 2], [3])), "one count for each"),
        (lambda: Complete(Tally([1], [2.5])), "2.5"),
        (lambda: Complete(Tally([1], [-1])), "-1"),
        (lambda: Complete(Tally([1], [np.nan])), "nan"),
        (lambda: Complete(Tally([1], [1e19])), "the most"),
        (lambda: Complete(Tally([1], [0])), "empty"),
        (lambda: TimeCensored(Tally([1], [5]), n=4, stop=2), "the 5 given"),
        (lambda: Censored([3], entries=[4]), "age 4"),
        (lambda: Censored([3], right=[9], entries=[4, 5]), "2 at the age 4"),
        (lambda: Censored(left=[5], entries=[1]), "found failed"),
        (lambda: Censored(intervals=[(2, 5)], entries=[3]), "age 3"),
        (lambda: Censored([3], entries=[0, 1]), "only 1"),
        (lambda: Censored([3], entries=[-1]), "-1"),
        (lambda: Censored([3], entries=[1]).to_scipy(), "entries"),
        (lambda: datasets.insulating_fluid(45), "45"),
    ],
)
def test_bad_input_is_named(build, message):
    with pytest.raises(ValueError, match=message):
        build()


def test_a_sample_keeps_its_own_read_only_copy():
    times = np.array([1.0, 2.0])
    sample = Complete(times)
    times[0] = 9
    assert sample == Complete([Decimal(1), 2])
    with pytest.raises(ValueError, match="read-only"):
        sample.times[0] = 5


def test_open_and_empty_intervals_are_refiled():
    sample = Censored(intervals=[(0, 1), (2, 2), (3, np.inf), (4, 5)])
    assert sample == Censored([2], left=[1], right=[3], intervals=[(4, 5)])


def test_statistics_worked_on_paper():
    assert LeftCensored([1, 4], n=5, limit=1).statistics() == (5, 1, 2, 3)
    assert TimeCensored([4, 1], n=5, stop=6).statistics().exposure == 4 + 1 + 3 * 6
    doubly = FailureCensored([5, 2, 3], n=7, missed=2)
    assert doubly.statistics() == (7, 2, 3, 2, 0 + 1 + 3 + 2 * 3)
    assert doubly.to_censored() == Censored([5, 2, 3], left=[2, 2], right=[5, 5])


@pytest.mark.parametrize("design", DESIGNS)
def test_conversions_keep_every_unit(design):
    sample = DESIGNS[design](LIVES)
    assert len(sample.to_scipy()) == sample.n == 8
    assert sample.to_scipy().num_censored() == 8 - sample.times.size
    assert sample.mapped(lambda t: 2 * t) == DESIGNS[design](LIVES, 2)
    assert pickle.loads(pickle.dumps(sample)) == sample


def test_the_example_file_is_the_data_set_that_it_claims_to_be():
    assert read(datasets.example_file()) == datasets.air_conditioning(7).stopped_at(100)


def test_a_tally_stands_for_its_units_in_the_order_given():
    tallied = Censored(
        Tally([3, 9, 1, 3], [2, 0, 1, 1]),
        intervals=Tally([(4, 6), (0, 1), (4, 5), (2, np.inf)], [1, 2, 2, 1]),
        entries=Tally([2, 0], [2, 3]),
    )
    spelt = Censored([3, 3, 1, 3], [1, 1], [2], [(4, 6), (4, 5), (4, 5)], entries=[2, 2])
    assert tallied == spelt != Censored([3, 1, 3, 3], [1, 1], [2], spelt.intervals, [2, 2])
    assert (tallied.n, tallied.times.tolist()) == (10, [3, 3, 1, 3])
    for sample in (tallied, spelt):
        assert [[part.tolist() for part in tally] for tally in sample.tallies()] == [
            [[1, 3], [1, 3]],
            [[1], [2]],
            [[2], [1]],
            [[[4, 5], [4, 6]], [2, 1]],
            [[2], [2]],
        ]


@pytest.mark.parametrize(
    "cut",
    [
        lambda sample: sample,
        lambda sample: sample.stopped_at(4),
        lambda sample: sample.detected_from(2),
        lambda sample: sample.stopped_after(5, missed=1),
    ],
)
def test_planned_samples_take_tallies_and_never_spell_them_out(cut):
    tallied, spelt = (
        cut(Complete(Tally([4, 1, 7], [2, 2, 3]))),
        cut(Complete([4, 4, 1, 1, 7, 7, 7])),
    )
    assert tallied == spelt
    assert tallied.statistics() == spelt.statistics()
    assert tallied.describe() == spelt.describe()

    # Spelling out these units would take petabytes.
    huge = cut(Complete(Tally([4, 1, 7], [10**15] * 3))).mapped(lambda t: 2 * t)
    assert sum(tally.total for tally in huge.tallies()) == huge.statistics().n == 3 * 10**15
    assert huge.to_censored().longest() == huge.longest()
    assert pickle.loads(pickle.dumps(huge)) == huge
    assert "Tally" in repr(huge)
