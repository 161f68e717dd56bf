import itertools
import random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import ctdb
from ctdb.atlas.best_codes import Atlas
from ctdb.runtime.job import Job
from ctdb.search.context import SearchContext, Target, WantedCells
from ctdb.search.quantum import quasi_cyclic, shapes
from ctdb.search.quasi_twisted.shapes import Shape
from tests.invariants.distance.test_symplectic import commutator


def has_error_without_syndrome(rows, d):
    """Whether a non-zero word lighter than d commutes with the rows. Such a word is the sum of two short errors."""
    columns = [int("".join(map(str, column)), 2) for column in np.asarray(rows).T.tolist()]
    n = len(columns) // 2
    places = [(x, z, x ^ z) for x, z in zip(columns[:n], columns[n:], strict=True)]
    lightest = {}
    for weight in range(d // 2 + 1):
        for chosen in itertools.combinations(places, weight):
            for error in itertools.product(*chosen):
                syndrome = int(np.bitwise_xor.reduce([0, *error]))
                if weight + lightest.get(syndrome, d) < d:
                    return True
                lightest.setdefault(syndrome, weight)
    return False


@pytest.mark.parametrize(
    ("method", "n", "k", "d"),
    [
        ("quasi-cyclic", 12, 4, 4),
        ("quasi-cyclic", 21, 5, 6),
        ("quasi-cyclic", 20, 11, 4),
        ("shortening", 40, 30, 4),
        ("shortening", 46, 26, 6),
        ("added-stabilizers", 37, 20, 5),
    ],
)
def test_a_method_reaches_a_cell_and_what_it_stores_is_true(method, n, k, d):
    with ctdb.Database(":memory:", atlas=False) as db:
        assert db.table(2, n, k, quantum=True)[0].d_built < d
        found = db.search(2, n, k, d, methods=method, time_limit=120, seed=1, threads=1, quantum=True)
        assert db.table(2, n, k, quantum=True)[0].d_built >= d
        assert db.verify(deep=True).ok
        rows = db.code(found[-1].label)._space.basis
    assert not commutator(2, rows, rows).any()
    assert not has_error_without_syndrome(rows, found[-1].d_lower)
    assert found[-1].d_lower < found[-1].d_upper or has_error_without_syndrome(rows, found[-1].d_lower + 1)


@pytest.mark.parametrize(
    "shape",
    [
        Shape(5, 3, 1, 3, 1, 0, 0, 0, 4),
        Shape(7, 2, 3, 0, 2, 2, 0, 0, 5),
        Shape(9, 2, 1, 6, 2, 0, 0, 0, 4),
        Shape(6, 3, 1, 8, 1, 0, 0, 0, 3),
        Shape(9, 2, 1, 7, 1, 3, 0, 0, 4),
    ],
)
@pytest.mark.parametrize("depth", [1, 2])
def test_the_kernel_draws_codes_of_the_shape_and_passes_just_those_without_light_words(shape, depth):
    from ctdb.kernels.stabilizers import draw_stabilizer

    n, k, _ = shape.targets[0]
    outcomes = set()
    for seed in range(60):
        if (family := quasi_cyclic._random_family(shape, random.Random(seed))) is None:
            continue
        seeds, rows = quasi_cyclic._seeds(shape, family, np.random.default_rng(seed))

        def draw(d, rounds, seeds=seeds, rows=rows, seed=seed):
            state, counts = np.array([seed], np.uint64), np.zeros(3, np.int64)
            return draw_stabilizer(seeds, rows, d, 2, depth, rounds, 1, state, counts)

        if len(columns := draw(1, 0)):
            matrix = (columns >> np.arange(n - k)[:, None] & 1).astype(np.uint16)
            code = quasi_cyclic._code(shape, family, matrix[rows[:-1]])
            assert code == ctdb.stabilizer_code(2, matrix)
            for d in (shape.d - 1, shape.d):
                is_bad = has_error_without_syndrome(matrix, d)
                assert (len(draw(d, 500)) == 0) == is_bad
                outcomes.add(is_bad)
    assert outcomes == {False, True}


def test_a_tail_is_made_of_blocks_whose_lengths_divide_m():
    assert [shapes.tail_blocks(15, tail) for tail in (0, 2, 4, 9)] == [[], [1, 1], [3, 1], [5, 3, 1]]


@st.composite
def parameters(draw):
    """An n, k and d >= 2 within the quantum Singleton bound."""
    n = draw(st.integers(2, 12))
    k = draw(st.integers(0, n - 2))
    return n, k, draw(st.integers(2, (n - k) // 2 + 1))


@given(st.lists(parameters(), min_size=1, max_size=8, unique_by=lambda wish: wish[:2]), parameters())
def test_the_value_of_a_pure_code_is_the_priority_of_the_cells_that_it_fills(wishes, code):
    atlas = Atlas(2, length=12, kind="stabilizer")
    atlas.grid.d[:] = 0
    wanted, priorities = np.zeros((2, 13, 13), np.int64)
    for i, (n, k, d) in enumerate(wishes):
        wanted[n, k], priorities[n, k] = d, 2**i
    context = SearchContext(atlas, WantedCells(wanted, priorities, wanted, wanted), None, None, Job(), 0)
    reached = {(code[0] - t, code[1] + t, code[2] - t) for t in range(code[2])}
    reached = {(n, smaller, d) for n, k, d in reached for smaller in range(k + 1)}
    reached |= {(longer, k, d) for n, k, d in reached if k for longer in range(n, 13)}
    filled = [any(one[:2] == wish[:2] and one[2] >= wish[2] for one in reached) for wish in wishes]
    assert context.value(Target(*code)) == sum(2**i for i, is_filled in enumerate(filled) if is_filled)


def test_the_quantum_search_refuses_other_fields_and_the_methods_for_linear_codes():
    with ctdb.Database(":memory:", atlas=False) as db:
        with pytest.raises(ctdb.InputError, match="q must be 2, not 3"):
            db.search(3, 10, 2, quantum=True)
        with pytest.raises(ctdb.InputError, match="orbits"):
            db.search(2, 10, 2, methods="orbits", quantum=True)
