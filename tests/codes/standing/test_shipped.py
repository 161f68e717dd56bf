import itertools

import numpy as np
import pytest

from ctdb.codes.standing import shipped


def test_the_table_has_every_cell_of_seven_fields():
    assert sum(np.count_nonzero(shipped.arrays(q)[0]) for q in (2, 3, 4, 5, 7, 8, 9)) == 126_033


@pytest.mark.parametrize("q", shipped.LENGTHS)
def test_the_lower_bounds_obey_the_propagation_rules(q):
    lower, upper = shipped.arrays(q)
    assert (lower <= upper).all()
    table = lower.tolist()
    for n, k in itertools.combinations(range(shipped.LENGTHS[q], 0, -1), 2):
        assert table[n][k + 1] <= table[n - 1][k] <= table[n][k] <= table[n - 1][k] + 1


def test_the_table_has_the_famous_codes():
    cells = [(2, 24, 12), (2, 72, 36), (3, 12, 6), (4, 6, 3), (5, 31, 3), (9, 10, 5)]
    assert [shipped.look_up(*cell) for cell in cells] == [(8, 8), (15, 17), (6, 6), (4, 4), (25, 25), (6, 6)]


@pytest.mark.parametrize("cell", [(3, 244, 1), (7, 101, 1), (11, 5, 2), (2, 5, 0), (2, 5, 6)])
def test_the_table_has_no_other_cell(cell):
    assert shipped.look_up(*cell) is None
