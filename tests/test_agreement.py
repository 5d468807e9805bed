"""The figure of printed against computed puts each mark where its verdict says."""

import matplotlib.pyplot as plt
import numpy as np
import pytest

from reliab.presentation.agreement import agreement, gap
from reliab.reproduction.ledger import Number, Printed, Value


def number(digits, computed, alternative=None, column="a"):
    other = None if alternative is None else Value(alternative)
    return Number(Printed("paper", "Table", "row", column, digits), Value(computed), other)


# With two decimals and no noise, the tolerance is 0.005.
REPRODUCED = number("0.50", 0.504, 0.5)
EXPLAINED = number("0.80", 0.2, 0.799, column="b")
DIFFERS = number("0.30", 0.1, 0.25, column="b")


@pytest.mark.parametrize(("row", "expected"), [(REPRODUCED, -0.8), (EXPLAINED, 0.2), (DIFFERS, 10)])
def test_a_gap_is_measured_from_the_reading_behind_the_verdict(row, expected):
    assert gap(row) == pytest.approx(expected)


def test_every_number_is_drawn_in_view_in_both_panels():
    figure = agreement([REPRODUCED, EXPLAINED, DIFFERS], log=True)
    values, gaps = (np.vstack([c.get_offsets() for c in ax.collections]) for ax in figure.axes)
    np.testing.assert_allclose(values, [[0.504, 0.5], [0.2, 0.8], [0.1, 0.3]])
    np.testing.assert_allclose(gaps[:, 0], [-0.8, 0.2, 10])
    assert gaps[:, 1].round().tolist() == [0, 1, 1]
    assert [label.get_text() for label in figure.axes[1].get_yticklabels()] == ["a", "b"]
    assert figure.axes[1].get_xlim()[1] > 10
    plt.close(figure)


def test_numbers_that_cannot_be_drawn_are_refused():
    with pytest.raises(ValueError, match="no numbers"):
        agreement([])
    with pytest.raises(ValueError, match="positive"):
        agreement([number("0.00", 0.001)], log=True)
