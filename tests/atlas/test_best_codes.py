import functools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ctdb import ContradictionError, build
from ctdb.atlas import building, code_files
from ctdb.atlas.best_codes import Atlas
from ctdb.atlas.plans import CodePlan
from ctdb.codes.standing import shipped
from tests import naive
from tests.atlas.samples import sample_atlas_codes

STORED = code_files.AtlasCodeCache([])


@functools.cache
def atlas_of(q, length=256):
    STORED.entries.update({entry.label: entry for entry in sample_atlas_codes()})
    return Atlas.of_atlas_codes(q, [entry for entry in sample_atlas_codes() if entry.q == q], length)


@given(st.sampled_from(naive.ORDERS), st.sampled_from([8, 256]), st.integers(1, 300), st.data())
def test_a_cell_gives_a_code_of_its_distance(q, grid_length, n, data):
    k = data.draw(st.integers(1, max(k for k in range(1, n + 1) if q**k <= 4096)))
    plan = atlas_of(q, grid_length).plan(n, k)
    code, done = building.build(plan, STORED.__getitem__)
    assert code._space.basis.shape == (k, n)
    d = code.distance_bounds
    assert atlas_of(q, grid_length).d_built(n, k) <= d.lower <= naive.distance(q, code._space.basis) <= d.upper
    assert build(done.recipe, STORED.__getitem__) == code
    unbuilt = build(plan.recipe, STORED.__getitem__)
    assert unbuilt._space.basis.shape == (k, n)
    assert naive.distance(q, unbuilt._space.basis) >= plan.d


@pytest.mark.parametrize(
    ("q", "n", "k"),
    [
        (2, 256, 128),
        (3, 243, 200),
        (4, 100, 99),
        (2, 700, 400),
        (2, 100_000, 3),
        (65536, 300, 7),
        (257, 600, 300),
    ],
)
def test_a_large_cell_gives_a_matrix(q, n, k):
    code, _ = building.build(atlas_of(q).plan(n, k), STORED.__getitem__)
    assert code._space.basis.shape == (k, n)
    assert code.distance_bounds.lower >= atlas_of(q).d_built(n, k) > 1


@pytest.mark.parametrize("q", [2, 3, 4])
def test_no_cell_passes_brouwers_upper_bound(q):
    _, upper = shipped.arrays(q)
    built = atlas_of(q).grid.d[: len(upper), : len(upper)]
    assert (built <= upper).all()
    assert np.array_equal(built > 0, upper > 0)


@pytest.mark.parametrize(("n", "k", "d"), [(48, 24, 12), (46, 22, 12), (45, 23, 10), (48, 22, 12), (21, 10, 7)])
def test_an_atlas_codes_neighbours_have_short_constructions_and_exact_distances(n, k, d):
    code, plan = building.build(atlas_of(2).plan(n, k), STORED.__getitem__)
    assert code.distance_bounds.value == d
    assert plan.size <= 3


def test_one_more_source_improves_its_neighbours():
    atlas = Atlas(2, length=50)
    assert atlas.d_built(46, 23) < 13
    atlas.add(CodePlan.stored(47, 24, 13, "x"))
    assert (atlas.d_built(46, 23), atlas.plan(48, 24).recipe) == (13, 'extend(stored("x"))')


def test_a_plan_that_promises_too_much_is_caught():
    with pytest.raises(ContradictionError, match=r"not a \[7, 4, 4\] code"):
        building.build(CodePlan(7, 4, 4, "hamming_code", (2, 3)), STORED.__getitem__)
