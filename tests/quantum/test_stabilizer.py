import pickle
import random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import ctdb
from ctdb.invariants import registry
from tests import naive
from tests.codes.members import member
from tests.invariants.distance.test_symplectic import commutator, random_stabilizer
from tests.quantum import exhaustive

FIVE = ["XZZXI", "IXZZX", "XIXZZ", "ZXIXZ"]
TANNER = [[1, 2, 4, 8, 16], [5, 10, 20, 9, 18], [25, 19, 7, 14, 28]]


def check_invariants(q, rows, rng):
    true = exhaustive.invariants(q, rows)
    code = pickle.loads(pickle.dumps(ctdb.StabilizerCode(q, rows)))
    for name in rng.permutation(list(true)).tolist():
        assert code.compute(name, threads=1).value == true[name], name
    assert not any(registry.faults(name, code._space, code._known) for name in true)
    assert ("dx" in true) == code.compute("dx").is_exact
    logical, k = code._space.logical_operators(), code.k
    assert not commutator(q, logical, rows).any()
    assert np.array_equal(commutator(q, logical[:k], logical), np.eye(k, 2 * k, k))
    assert not commutator(q, logical[k:], logical[k:]).any()


@pytest.mark.parametrize(("q", "n"), [(2, 7), (3, 5), (4, 4), (5, 4)])
@given(seed=st.integers(0, 2**32), k=st.integers(0, 2), density=st.sampled_from([1.0, 0.5]))
def test_the_invariants_are_those_of_exhaustive_search(q, n, seed, k, density):
    rng = np.random.default_rng(seed)
    check_invariants(q, random_stabilizer(rng, q, n, k, density), rng)


@pytest.mark.parametrize("name", ["css_code", "hypergraph_product_code", "hermitian_stabilizer_code"])
@given(seed=st.integers(0, 2**32))
def test_so_are_those_of_a_structured_code_whose_generators_are_mixed(name, seed):
    code, rng = member(name, random.Random(seed)), np.random.default_rng(seed)
    rows = code._space.generators
    mixing = np.triu(rng.integers(0, code.q, (len(rows), len(rows))), 1) + np.eye(len(rows), dtype=int)
    check_invariants(code.q, naive.product(code.q, mixing, rows), rng)


def test_the_search_finds_a_light_stabilizer_that_no_generator_shows(monkeypatch):
    monkeypatch.setattr("ctdb.invariants.quantum.purity._evident", lambda space, known: None)
    shor = ["XXXXXXIII", "IIIXXXXXX", *("I" * i + "ZZ" + "I" * (7 - i) for i in (0, 1, 3, 4, 6, 7))]
    for letters in ("XZ", "ZX", "YX"):
        rows = [row.translate(str.maketrans("XZ", letters)) for row in shor]
        code = ctdb.StabilizerCode(2, rows)
        assert (code.k, code.is_pure(), code.d, code.is_css()) == (1, False, 3, "Y" not in letters)
        assert registry.faults("purity", code._space, code._known) == []


def test_signs_spellings_and_the_basis_do_not_change_the_code():
    code = ctdb.StabilizerCode(2, FIVE)
    assert ctdb.StabilizerCode(2, ["-XZZX_", "+_XZZX", "1 0 1 0 0 | 0 0 0 1 1", "01010|10001", "IIIII"]) == code
    assert (code.paulis(), code.stabilizer_matrix.shape, code.logical_operators.shape) == (FIVE, (4, 10), (2, 10))
    assert ctdb.build(code.recipe).label == code.label == "q2.5.1.zfunlgnqjw2s"
    assert code != ctdb.LinearCode(2, code._space.basis)


@pytest.mark.parametrize(
    ("recipe", "message"),
    [
        ('stabilizer_code(2, ["XXI", "IZZ", "ZZI"])', "generators 0 and 1, counted from 0, do not commute$"),
        ('stabilizer_code(2, ["1000", "0010"])', "x1 z1 x2 z2"),
        ('stabilizer_code(2, ["101"])', "even number"),
        ('stabilizer_code(2, ["101|1"])', "differ in length"),
        ('stabilizer_code(3, ["XZ"])', "q must be 2"),
        ("stabilizer_code(2, [])", "no generators"),
        ('css_code(2, ["100"], ["001", "100"])', "row 0 of HX and row 1 of HZ"),
        ('css_code(2, ["11"])', "or else two codes"),
        ("css_code(simplex_code(2, 3), simplex_code(2, 3))", "not nested"),
        ("hermitian_stabilizer_code(repetition_code(4, 3))", "neither lies"),
        ("shorten(surface_code(2), [0])", "shorten is for linear codes"),
        ("css_code(surface_code(2), surface_code(2))", "css_code is for linear codes"),
        ("generalized_concatenate([surface_code(2)], [surface_code(2)])", "is for linear codes"),
    ],
)
def test_bad_input_is_refused(recipe, message):
    with pytest.raises(ctdb.InputError, match=message):
        ctdb.build(recipe)


def test_functions_for_linear_codes_refuse_a_quantum_code(tmp_path):
    code = ctdb.surface_code(2)
    calls = [
        *((function, [0] * 8) for function in (ctdb.decode, ctdb.repair)),
        *(
            (function, [[0] * 8])
            for function in (ctdb.encode_many, ctdb.decode_many, ctdb.repair_many, ctdb.repair_array)
        ),
        *((function, code) for function in (ctdb.css_distance, ctdb.relative_distance)),
        (ctdb.has_property, "mds"),
        (ctdb.split_file, __file__, tmp_path / "shards"),
    ]
    for function, *arguments in calls:
        with pytest.raises(ctdb.InputError, match="is for linear codes"):
            function(code, *arguments)
    with pytest.raises(ctdb.InputError, match="no invariant covering-radius"):
        code.compute("covering-radius")


@pytest.mark.parametrize(
    ("recipe", "published"),
    [
        ('bivariate_bicycle_code(6, 6, "x^3 + y + y^2", "y^3 + x + x^2")', (72, 12, 6, 6)),
        ('bivariate_bicycle_code(12, 6, "x^3 + y + y^2", "y^3 + x + x^2")', (144, 12, 12, 6)),
        ("hermitian_stabilizer_code(quadratic_residue_code(4, 13))", (13, 1, 5, None)),
        ("hermitian_stabilizer_code(quadratic_residue_code(4, 5, extended=True))", (6, 0, 4, None)),
        (f"lifted_product_code({TANNER}, 31)", (1054, 140, None, 8)),
    ],
)
def test_published_parameters(recipe, published):
    code, (n, k, d, weight) = ctdb.build(recipe), published
    assert (code.n, code.k) == (n, k)
    assert d is None or code.minimum_distance() == d
    assert weight is None or code.compute("check-weight").value == weight


@pytest.mark.parametrize(
    "recipe",
    [
        "surface_code(4)",
        'bivariate_bicycle_code(6, 3, "x^3 + y + y^2", "1 + x + x^2")',
        "lifted_product_code([[0, 1, 3], [2, 2, 0]], 5)",
        'hypergraph_product_code(["110", "011", "101"], ["1100", "0110", "0011", "1001"])',
    ],
)
def test_the_offered_permutations_keep_the_stabilizer(recipe):
    space = ctdb.build(recipe)._space
    offered = list(space.symmetries())
    assert any((permutation != np.arange(space.places)).any() for permutation in offered)
    assert all(space.contains(space.basis[:, [*each, *(each + space.places)]]).all() for each in offered)


def test_the_theorem_on_products_tells_dx_from_dz():
    code = ctdb.hypergraph_product_code(ctdb.repetition_code(3, 3), ctdb.repetition_code(3, 4))
    bare = ctdb.StabilizerCode(3, code._space.basis)
    assert [code._known[name].value for name in ("dx", "dz")] == [bare.compute(x).value for x in ("dx", "dz")] == [4, 3]
