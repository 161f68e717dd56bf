import numpy as np
import pytest

import ctdb
from ctdb.algebra.subspaces import Subspace
from ctdb.invariants.sparse.light_rows import light_rows
from ctdb.runtime.job import Job
from tests.invariants.distance import sparse_codes
from tests.invariants.distance.helpers import gross_checks, space_of


def test_the_checks_of_the_gross_code_come_back_from_a_dense_basis():
    checks, _ = gross_checks()
    rows = light_rows(space_of(2, checks), 1000, Job())
    assert set(map(bytes, rows.dense())) == set(map(bytes, checks.astype(np.uint16)))


@pytest.mark.parametrize("q", [3, 4])
def test_the_rows_span_the_space_and_are_no_heavier_than_the_hidden_ones(q):
    hidden, _ = sparse_codes.two_block(np.random.default_rng(1), q, (5, 8), 3)
    space = space_of(q, hidden)
    rows = light_rows(space, 1000, Job())
    assert Subspace.spanned_by(space.field, rows.dense()) == space
    assert rows.row_weights.max() <= np.count_nonzero(hidden, axis=1).max()


def test_a_random_code_has_none():
    assert light_rows(space_of(2, np.random.default_rng(0).integers(0, 2, (60, 120))), 1000, Job()) is None


def test_a_surface_code_that_is_given_by_dense_bases_is_proved_by_a_shortest_cycle():
    line = np.eye(14, 15, dtype=int) + np.eye(14, 15, 1, dtype=int)
    x, z = (ctdb.LinearCode(2, space_of(2, rows).basis) for rows in sparse_codes.hypergraph_product(2, line, line))
    result = ctdb.relative_distance(x.dual(), z, threads=1)
    assert (result.value, result.method) == (15, "shortest cycle")
