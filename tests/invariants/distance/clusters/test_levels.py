import json
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from ctdb.invariants.distance.clusters.levels import ClusterLevels, ClusterPart
from ctdb.invariants.distance.clusters.rules import ClusterRules
from ctdb.invariants.distance.group_search import find_symmetry
from ctdb.invariants.distance.invariant import faults_outside, steps
from ctdb.invariants.distance.strategy import Strategy
from ctdb.invariants.distance.subcode import is_outside
from ctdb.runtime.job import Job, OutOfTime
from tests import naive
from tests.invariants.distance import sparse_codes
from tests.invariants.distance.helpers import LEVELS, Impatient, gross_checks, space_of

BY_CLUSTERS = Strategy(clusters=True, **LEVELS)
SEEDS = st.integers(0, 2**32)
GO = np.zeros(1, np.uint8)


def least(space, subcode, strategy, threads=1):
    *_, result = steps(space, Job(threads=threads), strategy, subcode)
    assert result.is_exact
    assert not list(faults_outside(space, subcode, result))
    return result


def rules_of(space, subcode):
    symmetry = find_symmetry(space, subcode, Job())
    return ClusterRules.of(space.field, space.sparse_checks, subcode, subcode and subcode.space.given_rows, symmetry)


@settings(max_examples=150)
@given(SEEDS, st.booleans())
def test_clusters_agree_with_listing_every_word(seed, symmetry):
    q, space, subcode = sparse_codes.random_case(np.random.default_rng(seed), 16)
    assume(q**space.k <= 2**13)
    expected = sparse_codes.least_weight_outside(q, space, subcode)
    assert least(space, subcode, replace(BY_CLUSTERS, symmetry=symmetry)).value == expected


@given(naive.matrices(max_words=512, max_length=10))
def test_dense_and_degenerate_checks_serve_too(matrix):
    q, rows = matrix
    assert least(space_of(q, rows), None, BY_CLUSTERS).value == naive.distance(q, rows)


@settings(max_examples=100)
@given(SEEDS)
def test_clusters_agree_with_brouwer_zimmermann(seed):
    _, space, subcode = sparse_codes.random_case(np.random.default_rng(seed), 48)
    expected = least(space, subcode, Strategy(clusters=False, symmetry=False, **LEVELS)).value
    assert least(space, subcode, replace(BY_CLUSTERS, symmetry=True)).value == expected


@settings(max_examples=60)
@given(SEEDS, st.integers(1, 4), st.integers(2, 7))
def test_some_part_of_a_level_meets_a_lightest_word_and_no_lower_level_does(seed, split, parts):
    _, space, subcode = sparse_codes.random_case(np.random.default_rng(seed), 40)
    d = least(space, subcode, Strategy(clusters=False, symmetry=False)).value
    rules = rules_of(space, subcode)

    def words(weight):
        return np.vstack([ClusterPart(rules, weight, split, parts, i, 0).run(GO)[0] for i in range(parts)])

    assert d == 1 or not len(words(d - 1))
    met = words(d)
    assert set(np.count_nonzero(met, axis=1)) == {d}
    assert space.contains(met).all()
    assert is_outside(subcode, met).all()


def test_a_code_longer_than_one_vector_of_columns():
    """A hypergraph product has the lesser of its two factors' distances (Tillich and Zémor)."""
    checks = space_of(2, [np.roll([1, 1, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0], i) for i in range(11)]).basis
    repeated = np.eye(23, 24, dtype=int) + np.eye(23, 24, 1, dtype=int)
    pair = sparse_codes.hypergraph_product(2, checks, repeated)
    space, subcode = sparse_codes.css_side(2, *sparse_codes.disguised(np.random.default_rng(0), 2, *pair))
    assert space.n > 512
    assert least(space, subcode, BY_CLUSTERS).value == naive.distance(2, sparse_codes.with_checks(2, checks).basis)


@pytest.mark.parametrize("threads", [1, 2])
def test_the_gross_code_with_its_columns_shuffled(threads):
    space, subcode = sparse_codes.css_side(2, *sparse_codes.disguised(np.random.default_rng(0), 2, *gross_checks()))
    result = least(space, subcode, replace(BY_CLUSTERS, symmetry=True, unit=1e-4), threads)
    assert result.value == 12
    assert result.method.startswith("connected clusters under")


def test_a_search_that_is_stopped_again_and_again_does_no_part_of_a_level_twice(monkeypatch):
    space, subcode = sparse_codes.css_side(2, *gross_checks())
    done = []
    record = ClusterLevels.record
    monkeypatch.setattr(ClusterLevels, "record", lambda *call: done.append(call[1]) or record(*call))
    result, runs = None, 0
    while result is None or not result.is_exact:
        job = Impatient(threads=1)
        job.checks = 3
        runs += 1
        try:
            for step in steps(space, job, replace(BY_CLUSTERS, symmetry=False, unit=5e-5), subcode, result):
                result = replace(step, checkpoint=json.loads(json.dumps(step.checkpoint)))
        except OutOfTime:
            assert result.lower <= 12 <= result.upper
        assert runs < 500
    positions = [(part.weight, part.number) for part in done]
    assert (result.value, len(positions)) == (12, len(set(positions)))
    assert runs > 3


def test_a_position_is_not_used_with_other_rules():
    space, subcode = sparse_codes.css_side(2, *gross_checks())
    levels = ClusterLevels(rules_of(space, subcode))
    levels.record(next(levels.parts(10, 1, 1e-6)), 1)
    saved = levels.checkpoint(None)
    assert next(ClusterLevels(rules_of(space, subcode), saved).parts(10, 1)).number == 1
    assert next(ClusterLevels(rules_of(space, None), saved).parts(10, 1)).number == 0
