import random

import numpy as np
import pytest

from ctdb import LinearCode
from ctdb.algebra.fields import field_of
from ctdb.search.monomial_groups import FiniteGroup, Representation


def representations(q, count):
    """Random groups, each on its own elements and on the cosets of a cyclic subgroup with a character."""
    rng = random.Random(q)
    while count:
        group = FiniteGroup.random(12, 4, 30, rng)
        value = group and (rng.randrange(len(group.table)), rng.randrange(q - 1))
        if character := group and group.character([value], q - 1):
            parts = [Representation.induced(field_of(q), group, one) for one in ({0: 0}, character)]
            yield group, Representation.direct_sum(parts)
            count -= 1


@pytest.mark.parametrize("q", [2, 4, 7, 9])
def test_the_images_compose_as_the_elements_multiply(q):
    for group, space in representations(q, 6):
        word = np.random.default_rng(0).integers(q, size=space.sources.shape[1], dtype=np.uint16)
        assert np.array_equal(space.images(space.images(word)), space.images(word)[group.table.T])


@pytest.mark.parametrize("q", [2, 3, 4, 7])
def test_a_copy_of_a_module_enlarges_an_invariant_code_to_another(q):
    rng = np.random.default_rng(0)
    for group, space in representations(q, 6):
        n = space.sources.shape[1]
        code = np.zeros((0, n), np.uint16)
        for step in range(3):
            _, module = space.irreducible(group, rng)
            copies = space.copies(module, code)
            assert step or len(copies)
            if len(copies):
                larger = LinearCode(q, np.vstack([code, space.images(copies[0], module.basis)]))
                assert len(code) < larger.dimension <= len(code) + len(module.basis)
                code = larger._space.basis
                assert LinearCode(q, space.images(code).reshape(-1, n)) == larger
