from math import comb

import numpy as np
import pytest

from reliab.estimators.conditioning import all_drawn_from


def test_every_small_draw_against_counting():
    n = 45
    group, draws = np.mgrid[: n + 1, : n + 1]
    expected = np.vectorize(lambda g, k: comb(g, k) / comb(n, k))(group, draws)
    assert all_drawn_from(group, n, draws) == pytest.approx(expected, rel=1e-12, abs=0)


@pytest.mark.parametrize(
    ("n", "others", "draws"),
    [(10**9, 3, 4 * 10**8), (10**9, 4 * 10**7, 150), (10**9, 9000, 9000), (10**15, 2, 10**14)],
)
def test_a_large_draw_keeps_its_digits(n, others, draws):
    # The chance that two sets of units do not meet is symmetric in them.
    few, many = sorted([others, draws])
    expected = comb(n - many, few) / comb(n, few)
    assert all_drawn_from(n - others, n, draws) == pytest.approx(expected, rel=1e-12)
