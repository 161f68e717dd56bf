import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from ctdb.algebra.subspaces import Subspace
from ctdb.invariants.distance.invariant import faults_outside, steps
from ctdb.invariants.distance.subcode import Subcode
from ctdb.runtime.job import Job
from tests import naive
from tests.invariants.distance import sparse_codes


def least(space, subcode):
    *_, result = steps(space, Job(threads=1), None, subcode)
    assert not list(faults_outside(space, subcode, result))
    return result


@settings(max_examples=150)
@given(st.sampled_from([2, 2, 3, 4, 5, 9]), st.integers(0, 2**32), st.booleans())
def test_two_entries_in_each_column_against_listing_every_word(q, seed, is_graph):
    """Unless `is_graph`, the entries are any, and the lightest word need not be a cycle."""
    rng = np.random.default_rng(seed)
    count = rng.integers(2, 14)
    checks = sparse_codes.sparse_checks(rng, q, count + 1, count + rng.integers(1, 9), 2)
    for column in checks.T if is_graph else ():
        first, second = rng.choice(count + 1, 2, replace=False)
        column[:] = 0
        column[first] = rng.integers(1, q)
        column[second] = sparse_codes.negated(q, column[first])
    checks = naive.tables(q)[1][checks, rng.integers(1, q, (count + 1, 1))][rng.integers(2) :]
    space = sparse_codes.with_checks(q, checks)
    assume(space.k > 0 and q**space.k <= 2**13)
    by_weight = space.basis[np.argsort(np.count_nonzero(space.basis, axis=1))]
    inside = by_weight[: rng.integers(space.k)]
    subcode = Subcode.of(space, Subspace.spanned_by(space.field, inside)) if len(inside) else None
    assert least(space, subcode).value == sparse_codes.least_weight_outside(q, space, subcode)


@pytest.mark.parametrize(("q", "rows", "is_toric"), [(2, 11, True), (2, 11, False), (3, 9, True), (4, 9, False)])
def test_surface_and_toric_codes_by_a_shortest_cycle(q, rows, is_toric):
    """The product of two repetition codes of one length has that distance."""
    ring = np.eye(rows, dtype=int) + sparse_codes.negated(q, np.roll(np.eye(rows, dtype=int), 1, axis=1))
    factor = ring if is_toric else ring[:-1]
    pair = sparse_codes.disguised(np.random.default_rng(0), q, *sparse_codes.hypergraph_product(q, factor, factor))
    result = least(*sparse_codes.css_side(q, *pair))
    assert (result.value, result.method) == (rows, "shortest cycle")
