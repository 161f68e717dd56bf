import numpy as np
from hypothesis import given
from hypothesis import strategies as st

import ctdb
from ctdb.invariants import registry
from ctdb.runtime.job import Job
from ctdb.runtime.result import NOTHING
from tests import naive
from tests.invariants.distance.helpers import space_of


@given(naive.matrices(max_length=6, orders=[2, 3, 4, 5]), st.booleans())
def test_the_dual_distance_agrees_with_exhaustive_search(case, after_weights):
    q, rows = case
    vectors = naive.vectors(q, rows.shape[1])
    found = np.count_nonzero(vectors[~naive.product(q, vectors, rows.T).any(axis=1)], axis=1)
    job, space = Job(), space_of(q, rows)
    for name in ("distance", "weight-distribution") * after_weights:
        registry.compute(name, space, job)
    assert registry.compute("dual-distance", space, job).value == min(found[1:], default=rows.shape[1])
    assert all(registry.faults(name, space, job.known) == [] for name in job.known)


def test_a_result_with_no_bounds_is_a_fault_only_for_the_distance():
    space = ctdb.hamming_code(2, 3)._space
    assert [name for name in registry.NAMES if registry.faults(name, space, {name: NOTHING})] == ["distance"]
