import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import ctdb
from ctdb.invariants.distance.symmetry import orbit_labels
from ctdb.invariants.equivalence import bliss
from ctdb.invariants.equivalence.maps import MonomialMap
from ctdb.invariants.equivalence.tanner import tanner_automorphisms
from ctdb.runtime.job import Job, OutOfTime
from tests import naive
from tests.invariants.distance import sparse_codes


def assert_maps(q, answer, first, second_checks):
    image = naive.tables(q)[1][np.array(first.generator_matrix)[:, answer.permutation], answer.scalars]
    assert not naive.product(q, image, second_checks.T).any()


def test_quasi_cyclic_codes_whose_shifts_differ_by_a_multiplier():
    shifts = np.array([[16, 30, 34, 65, 115, 120, 126, 145], [7, 24, 53, 97, 99, 110, 124, 155]])
    first, second = (ctdb.quasi_cyclic_ldpc_code([(shifts * factor % 165).tolist()], 165) for factor in (1, 7))
    assert_maps(2, ctdb.equivalent(first, second), first, np.array(second.parity_check_matrix))


@pytest.mark.parametrize("q", [2, 3, 4, 9])
def test_shuffled_and_scaled_checks_are_mapped_back_and_keep_their_group(q):
    rng = np.random.default_rng(q)
    pair = sparse_codes.two_block(rng, q, (7, 11), 3)
    moved = sparse_codes.disguised(rng, q, *pair)[0][rng.permutation(77)]
    first, second = (ctdb.LinearCode.from_parity_check(q, checks) for checks in (pair[0], moved))
    assert_maps(q, ctdb.equivalent(first, second), first, moved)
    maps = tanner_automorphisms(sparse_codes.with_checks(q, moved), None, Job())
    assert len(set(orbit_labels(154, [each.permutation for each in maps]))) <= 2


def test_a_large_field_does_not_make_the_graph_large(monkeypatch):
    sizes, label = [], bliss.label
    monkeypatch.setattr(bliss, "label", lambda graph, *rest: sizes.append(len(graph.edges)) or label(graph, *rest))
    first = np.zeros(31, np.uint16)
    first[[0, 1, 3]] = 5, 600, 7
    blocks = [np.array([np.roll(row, i) for i in range(31)]) for row in (first, first[::-1] // 2)]
    maps = tanner_automorphisms(sparse_codes.with_checks(1024, np.hstack(blocks)), None, Job())
    assert max(sizes) < 1000
    assert len(set(orbit_labels(62, [each.permutation for each in maps]))) <= 2


def test_the_time_limit_holds_while_many_generators_are_checked():
    job = Job()
    maps = iter(tanner_automorphisms(sparse_codes.with_checks(3, np.kron(np.eye(8), [1, 1, 1])), None, job))
    next(maps)
    job.deadline = 0
    with pytest.raises(OutOfTime):
        next(maps)


def test_other_checks_of_an_equivalent_code_do_not_make_the_answer_no():
    rng = np.random.default_rng(0)
    checks = sparse_codes.sparse_checks(rng, 2, 24, 40, 3)
    other = checks[:, rng.permutation(40)]
    other[0] ^= other[1]
    assert ctdb.equivalent(*(ctdb.LinearCode.from_parity_check(2, each) for each in (checks, other)))


@given(st.sampled_from([2, 3, 4]), st.integers(0, 2**32), st.booleans())
def test_checking_a_map_on_sparse_checks_gives_what_checking_the_basis_gives(q, seed, is_spoiled):
    rng = np.random.default_rng(seed)
    checks = sparse_codes.sparse_checks(rng, q, 20, 30, 3)
    source = sparse_codes.with_checks(q, checks)
    map_ = MonomialMap(source.field, rng.permutation(30), rng.integers(1, q, 30).astype(np.uint16))
    image = map_.dual()(checks)
    image[0, np.argmax(image[0])] ^= is_spoiled * (q != 3)
    target = sparse_codes.with_checks(q, image)
    expected = source.k == target.k and not naive.product(q, map_(source.basis), image.T).any()
    assert map_.maps_onto(source, target) == expected
    assert map_.dual().maps_onto(source.dual, target.dual) == expected


def test_stored_codes_are_compared_by_their_checks():
    shifts = np.array([[16, 30, 34, 65, 115, 120, 126, 145], [7, 24, 53, 97, 99, 110, 124, 155]])
    with ctdb.Database(":memory:", atlas=False) as db:
        codes = [ctdb.quasi_cyclic_ldpc_code([(shifts * factor % 165).tolist()], 165) for factor in (1, 7)]
        answer = db.equivalent(*(db.add(code, compute=False) for code in codes))
    assert_maps(2, answer, codes[0], np.array(codes[1].parity_check_matrix))
