import numpy as np
import pytest

from reliab.reproduction.lee import tables


@pytest.mark.parametrize("row", [tables.Row(5, 0, 0), tables.Row(6, 2, 2), tables.Row(9, 3, 1)])
def test_lees_noise_free_values_and_errors_against_simulation(row):
    times = tables.OrderedTest(row.n, row.seen, row.r).draw(np.random.default_rng(1), 400_000)
    for (item, column), values in tables.estimates(times, row).items():
        squares, exact = (values - (item == "Table 3.2")) ** 2, tables.noise_free(item, column, row)
        assert abs(squares.mean() - exact.value) < 4 * squares.std() / np.sqrt(squares.size)
        assert exact.error == pytest.approx(squares.std() / 100, rel=0.05)
