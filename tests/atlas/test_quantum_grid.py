import random

import numpy as np
import pytest

import ctdb
from ctdb.atlas import building
from ctdb.atlas.best_codes import Atlas
from ctdb.atlas.code_files import AtlasCode
from ctdb.atlas.plans import CodePlan
from ctdb.atlas.quantum_grid import QuantumGrid
from ctdb.codes.standing import shipped
from ctdb.kinds import QUBITS, STABILIZER
from ctdb.search.grow_atlas.atlas_folder import AtlasFolder


def closure(sources):
    """Apply the rules one step at a time to (n, k, d, purity), and return the best d in each cell."""
    seen, queue = set(), list(sources)
    while queue:
        n, k, d, p = code = queue.pop()
        if code in seen or d < 1 or not 0 <= k <= n <= 20:
            continue
        seen.add(code)
        queue += [(n, k - 1, d if k > 1 else p, p), (n - 1, k, d - 1, max(1, p - 1)), (n - 1, k + 1, p - 1, p - 1)]
        queue += [(n + 1, k, d, 1)] * (k > 0)
    best = np.zeros((21, 21), int)
    for n, k, d, _ in seen:
        best[n, k] = max(best[n, k], d * (n > 0))
    return best


@pytest.mark.parametrize("seed", range(20))
def test_the_grid_is_the_closure_under_the_rules(seed):
    rng = random.Random(seed)
    sources = []
    for _ in range(4):
        n = rng.randint(4, 20)
        k = rng.randint(0, n // 2)
        d = rng.randint(1, (n - k) // 2 + 1)
        sources.append((n, k, d, rng.choice([d, rng.randint(1, d)]) if k else d))
    grid = QuantumGrid(2, 14)
    for n, k, d, p in sources:
        grid.add([CodePlan.stored(n, k, d, f"q2.{n}.{k}.a", p)])
    expected = closure(sources)
    assert np.array_equal(grid.d.clip(1), expected[:15, :15].clip(1))
    for n, k in np.argwhere(expected > 1).tolist():
        plan = grid.plan(n, k)
        assert (plan.n, plan.k) == (n, k)
        assert plan.d == expected[n, k]


@pytest.mark.parametrize(("q", "length"), [(2, 11), (3, 5)])
def test_every_short_cell_is_built_as_planned(q, length):
    atlas = Atlas(q, kind=STABILIZER, length=length - 1)
    for n in range(1, length + 1):
        for k in range(n + 1):
            code, plan = building.build(atlas.plan(n, k), None)
            bare = ctdb.stabilizer_code(q, code._space.basis if k < n else [[0] * 2 * n])
            assert (code.n, code.k, plan.q) == (n, k, q)
            assert atlas.d_built(n, k) <= bare.minimum_distance() <= code.distance_bounds.upper
            assert ctdb.build(plan.recipe) == code


def test_the_families_stay_within_the_table_and_reach_its_small_distances():
    built = Atlas(2, kind=STABILIZER).grid.d
    lower, upper = shipped.arrays(*QUBITS)
    assert (built <= upper).all()
    assert (built == lower)[lower <= 2].all()
    assert [built[cell] for cell in [(8, 3), (256, 246), (85, 77), (25, 1), (32, 10)]] == [3, 3, 3, 9, 6]


def test_a_folder_keeps_quantum_codes_with_their_purity(tmp_path):
    hexacode = ctdb.hermitian_stabilizer_code(ctdb.quadratic_residue_code(4, 5, extended=True))
    hexacode.minimum_distance()
    run = AtlasFolder(2, tmp_path, STABILIZER)
    run.keep(hexacode)
    run.save()
    again = AtlasFolder(2, tmp_path, STABILIZER)
    (entry,) = again.codes.entries.values()
    assert (entry.n, entry.k, entry.d, entry.d_upper, entry.properties) == (6, 0, 4, 4, ("pure",))
    assert again.codes[entry.label].distance_bounds == hexacode.distance_bounds
    assert not AtlasFolder(2, tmp_path).codes.entries
    assert AtlasCode.of_code(ctdb.surface_code(3)).properties == ("css",)
