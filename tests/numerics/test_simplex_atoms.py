from collections import Counter

import pytest

from reliab.numerics.simplex_atoms import atoms


@pytest.mark.parametrize("seen", [2, 3, 4, 5, 6, 11, 40, 10**9])
@pytest.mark.parametrize("survivors", [0, 1, 2, 3, 5, 7])
def test_the_atoms_lie_inside_and_their_weights_cancel_but_at_one(seen, survivors):
    steps, found = atoms(seen, survivors)
    assert all(0 <= atom.u < (seen - 1) * atom.y and atom.y <= steps for atom in found)
    for m in range(1, survivors + 2):
        weights = Counter()
        for atom in found:
            weights[atom.u + m * atom.y] += atom.weight
        assert {value: weight for value, weight in weights.items() if weight} == {steps: 1}
