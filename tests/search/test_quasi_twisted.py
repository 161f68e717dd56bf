import random

import numpy as np
import pytest

import ctdb
from ctdb.algebra.fields import field_of
from ctdb.search.groups import CyclicGroup
from ctdb.search.quasi_twisted.families import Family
from ctdb.search.quasi_twisted.multipliers import multipliers
from ctdb.search.short_recipes import circulant_recipe_code
from ctdb.search.walk import Walk, move_count
from tests import naive


def families(q, m, blocks, k, apart=0):
    """A random family for each multiplier that allows one."""
    rng = random.Random(1)
    every = [one for choices in multipliers(field_of(q), m).values() for one in choices]
    found = list(filter(None, (Family.random(one, blocks, k, apart, False, rng) for one in every)))
    assert found
    return found


@pytest.mark.parametrize(("q", "m", "k"), [(2, 7, 7), (3, 8, 6), (3, 6, 4), (4, 5, 4), (8, 7, 3), (9, 5, 4)])
def test_the_codes_of_a_family_have_the_shift_and_the_multiplier(q, m, k):
    for family in families(q, m, 5, k):
        multiplier = family.multiplier
        generators = family.random_generators(1, np.random.default_rng(0))
        rows = family.matrices(generators)[0]
        code = circulant_recipe_code(field_of(q), generators[0], family.binomial.constant)
        assert code == ctdb.LinearCode(q, rows) == ctdb.build(code.recipe)
        blocks = np.split(multiplier.apply(rows.reshape(k, 5, m)), np.cumsum(family.cycles)[:-1], axis=1)
        images = np.concatenate([np.roll(cycle, 1, axis=1) for cycle in blocks], axis=1).reshape(k, -1)
        assert ctdb.LinearCode(q, images) == code


@pytest.mark.parametrize(
    ("q", "m", "blocks", "rank", "d", "divisor", "is_dual"),
    [(2, 7, 10, 7, 28, 4, False), (3, 4, 4, 6, 6, 3, False), (3, 5, 3, 5, 4, 1, True), (4, 3, 4, 3, 4, 1, False)],
)
def test_a_walk_screened_to_full_depth_stops_only_at_codes_with_the_distance(q, m, blocks, rank, d, divisor, is_dual):
    k = m * blocks - rank if is_dual else rank
    stops = 0
    for family in families(q, m, blocks, rank):
        rng = np.random.default_rng(0)
        moves = family.random_generators(move_count(field_of(q)), rng)
        fixed = np.zeros((rank, m * blocks), np.uint16)
        walk = Walk(field_of(q), family.matrices(moves), fixed, family.degrees, d, divisor, is_dual, k, rng)
        for generators in (walk.run(20_000, moves) for _ in range(3)):
            if generators is not None:
                code = circulant_recipe_code(field_of(q), generators, family.binomial.constant)
                weights = np.count_nonzero(naive.codewords(q, (code.dual() if is_dual else code)._space.basis), axis=1)
                assert len(weights) == q**k
                assert np.sort(weights)[1] >= d
                assert not (weights % divisor).any()
                stops += 1
    assert stops >= 3


def test_the_remainders_vanish_on_the_subcode_alone():
    field = field_of(3)
    for family in families(3, 8, 4, 6, apart=2):
        generators = family.random_generators(1, np.random.default_rng(3))
        words = naive.codewords(3, np.hstack([family.matrices(generators)[0], family.remainders(2)]))
        subcode = circulant_recipe_code(field, family.subcode_generators(generators[0], 2), family.binomial.constant)
        assert ctdb.LinearCode(3, words[~words[:, 32:].any(axis=1), :32]) == subcode


@pytest.mark.parametrize(("q", "m", "k"), [(2, 7, 10), (4, 5, 4), (5, 6, 4), (7, 8, 4)])
def test_a_union_of_full_orbits_is_written_as_a_circulant_code(q, m, k):
    rng = random.Random(0)
    written = 0
    for group in filter(None, (CyclicGroup.random(field_of(q), m, k, 3, rng) for _ in range(20))):
        points = np.array([rng.choices(range(q), k=k) for _ in range(3)], np.uint16)
        code = group.code(points)
        assert code == ctdb.LinearCode(q, group.companion.orbits(points).T)
        written += code.family == "circulant"
    assert written
