from math import comb

import pytest

from ctdb.codes.standing import classical_bounds, linear_programming
from ctdb.errors import ContradictionError


def krawtchouk(q, n, j, i):
    return sum((-1) ** h * (q - 1) ** (j - h) * comb(i, h) * comb(n - i, j - h) for h in range(j + 1))


@pytest.mark.parametrize(("q", "n"), [(2, 2), (2, 13), (3, 10), (4, 9), (5, 8)])
def test_the_bound_is_the_value_of_the_primal_program(q, n):
    linprog = pytest.importorskip("scipy.optimize").linprog
    for d, size in enumerate(linear_programming.sizes(q, n), 1):
        weights = range(d, n + 1)
        rows = [[-krawtchouk(q, n, j, i) / krawtchouk(q, n, j, 0) for i in weights] for j in range(1, n + 1)]
        value = 1 - linprog([-1] * len(weights), rows, [1] * n).fun
        assert size <= value * (1 + 1e-8) < size + 1


@pytest.mark.parametrize(("q", "n", "k", "d"), [(2, 24, 12, 8), (3, 12, 6, 6), (4, 21, 18, 3), (31, 32, 10, 23)])
def test_perfect_and_mds_codes_meet_it(q, n, k, d):
    assert linear_programming.sizes(q, n)[d - 1] == q**k


def test_it_is_named_where_it_is_the_best_bound():
    assert "linear-programming bound" in {classical_bounds.upper_bound(11, 30, k)[1] for k in range(1, 31)}


@pytest.mark.parametrize("start", [[1, 0, 0], [0, 1, 0], [1, 4, -1], [5, 9, 0]])
def test_a_solution_that_breaks_a_condition_is_refused(start):
    with pytest.raises(ContradictionError):
        linear_programming.checked_size(2, 8, 4, [*start, *[0] * 6])
