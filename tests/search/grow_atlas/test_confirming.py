import numpy as np
import pytest
from hypothesis import given

import ctdb
from ctdb.algebra.fields import field_of
from ctdb.atlas.code_files import AtlasCode, AtlasCodeCache
from ctdb.search.grow_atlas.confirming import ENUMERATION, THEOREM, Confirmer, has_distance
from tests import naive


def decides(code, d):
    return [has_distance(field_of(code.q), code._space.basis, e, 1e9) for e in (d, d + 1)] == [True, False]


@given(naive.matrices(max_length=20))
def test_the_plain_enumeration_agrees_with_a_list_of_all_words(case):
    code = ctdb.LinearCode(case[0], case[1], length=case[1].shape[1])
    if code.dimension:
        assert decides(code, naive.distance(code.q, code._space.basis))


@pytest.mark.parametrize(("q", "m", "blocks", "constant"), [(2, 13, 2, 1), (2, 12, 3, 1), (3, 9, 2, 2), (4, 7, 2, 2)])
def test_the_shifts_of_an_information_set_need_no_search(q, m, blocks, constant):
    for polynomials in np.random.default_rng(0).integers(q, size=(8, blocks, m)).tolist():
        code = ctdb.circulant_code(q, m, polynomials, constant)
        assert decides(code, naive.distance(q, code._space.basis))


@pytest.mark.parametrize(("q", "n", "d"), [(2, 47, 11), (3, 23, 8), (4, 29, 11)])
def test_quadratic_residue_codes_have_their_published_distances(q, n, d):
    assert decides(ctdb.quadratic_residue_code(q, n), d)
    assert decides(ctdb.quadratic_residue_code(q, n, True), d + 1)


def test_a_theorem_is_only_as_good_as_the_parts():
    golay = ctdb.circulant_code(2, 12, ["1", "0o573"])

    def confirm(claimed, most_words):
        entry = AtlasCode(24, 12, claimed, golay.label, "Brouwer-Zimmermann", (), "1" * 24, golay.recipe)
        codes = AtlasCodeCache([entry])
        code = ctdb.build(f'puncture(stored("{golay.label}"), [0])', codes.__getitem__)
        return Confirmer(codes, most_words).confirm(code, claimed - 1)

    assert confirm(8, 1e6) == {ENUMERATION, THEOREM}
    assert confirm(8, 5) is None
    with pytest.raises(ctdb.ContradictionError):
        confirm(9, 1e6)


def test_a_concatenation_is_confirmed_by_its_levels_when_the_whole_is_too_large():
    """The bare matrix of the hexacode does not carry its distance 4. The outer code is MDS, so d = 4 * 21."""
    hexacode = ctdb.linear_code(4, ["100122", "010212", "001221"])
    code = ctdb.generalized_concatenate([ctdb.reed_solomon_code(64, range(30), 10)], [hexacode])
    confirmer = Confirmer(AtlasCodeCache([]), 1e4)
    assert code.distance_bounds.lower < 84
    assert confirmer.confirm(code, 84) == {THEOREM, ENUMERATION}
    assert confirmer.confirm(code, 85) is None
