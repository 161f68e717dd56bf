import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ctdb import LinearCode, build
from ctdb.invariants import registry
from ctdb.invariants.equivalence import labelling
from ctdb.runtime.job import Job
from tests import naive
from tests.invariants.equivalence.scrambling import all_subspaces, generated_order, image, scrambled

HEXACODE = 'linear_code(4, ["100122", "010212", "001221"])'


def class_of(code):
    result = code.compute("class")
    assert result.is_exact, result.reason
    return result.value


def order_of(code):
    return code.compute("automorphisms").value


def check_copy(code, seed=0):
    copy = scrambled(code, seed)
    assert (class_of(copy), order_of(copy)) == (class_of(code), order_of(code))


@pytest.mark.parametrize(("q", "n", "k"), [(2, 6, 2), (2, 5, 3), (3, 4, 2), (4, 4, 2), (3, 3, 3)])
def test_mass_formula(q, n, k):
    """Each class has as many codes as its group has cosets."""
    sizes, orders = {}, {}
    for code in all_subspaces(q, n, k):
        name = class_of(code)
        sizes[name] = sizes.get(name, 0) + 1
        assert orders.setdefault(name, order_of(code)) == order_of(code)
    assert sizes == {name: math.factorial(n) * (q - 1) ** n // order for name, order in orders.items()}
    gaussian = math.prod(q ** (n - i) - 1 for i in range(k)) // math.prod(q ** (i + 1) - 1 for i in range(k))
    assert sum(sizes.values()) == gaussian


@pytest.mark.parametrize(("q", "n", "k"), [(2, 9, 4), (3, 7, 3), (4, 6, 3), (5, 6, 3), (9, 5, 2), (16, 5, 2)])
def test_mass_formula_for_sets_of_points(q, n, k):
    """The same where the search is needed: the classes of spanning sets of n points, a point at a time."""
    points = [p for p in naive.vectors(q, k).tolist() if any(p) and next(filter(None, p)) == 1]
    classes = {"": np.eye(k, dtype=int).tolist()}
    for _ in range(n - k):
        longer = [[*columns, p] for columns in classes.values() for p in points if p not in columns]
        classes = {class_of(LinearCode(q, np.transpose(columns))): columns for columns in longer}
    general_linear = math.prod(q**k - q**i for i in range(k))
    sets = sum(general_linear // order_of(LinearCode(q, np.transpose(each))) for each in classes.values())
    spanning = 0  # by Moebius inversion over the subspaces
    for i in range(k + 1):
        subspaces = math.prod(q ** (k - j) - 1 for j in range(i)) // math.prod(q ** (j + 1) - 1 for j in range(i))
        spanning += (-1) ** i * q ** math.comb(i, 2) * subspaces * math.comb((q ** (k - i) - 1) // (q - 1), n)
    assert sets == spanning


@settings(max_examples=80)
@given(naive.matrices(max_words=10**6), st.integers(0, 99))
def test_a_scrambled_copy_has_the_class_and_the_generators_give_the_order(matrix, seed):
    code = LinearCode(*matrix)
    check_copy(code, seed)
    group = code.compute("automorphisms")
    assert all(image(code, **generator) == code for generator in group.witness)
    if group.value <= 2000:
        assert generated_order(code.q, code.length, group.witness) == group.value


KNOWN_ORDERS = [
    ("golay_code(2, extended=True)", 244_823_040),
    ("golay_code(2)", 10_200_960),
    ("golay_code(3, extended=True)", 190_080),
    (HEXACODE, 1080),
    ("reed_muller_code(2, 5, 2)", 319_979_520),
    ("hamming_code(2, 6)", 20_158_709_760),
    ("hamming_code(4, 3)", 181_440),
    ("simplex_code(9, 2)", 5760),
    ("reed_solomon_code(8, range(8), 4)", 7 * 56),
    ("reed_solomon_code(16, range(16), 5)", 15 * 240),
    ("reed_solomon_code(27, range(1, 27), 23)", 26 * 52),
]


@pytest.mark.parametrize(("recipe", "order"), KNOWN_ORDERS)
def test_known_orders(recipe, order):
    code = build(recipe)
    assert order_of(code) == order
    check_copy(code)


@pytest.mark.parametrize(("recipe", "order"), [KNOWN_ORDERS[i] for i in (2, 3, 6, 7, 8)])
def test_the_graph_of_symbols_gives_the_same_orders(monkeypatch, recipe, order):
    monkeypatch.setattr(labelling, "_least_in_orbit", lambda *arguments: None)
    monkeypatch.setattr(labelling.ProjectiveLine, "of", lambda *arguments: None)
    code = build(recipe)
    assert order_of(code) == order
    check_copy(code)


@pytest.mark.parametrize(
    ("q", "n", "k"),
    [
        (2, 90, 45),
        (2, 400, 200),
        (3, 30, 12),
        (4, 60, 40),
        (5, 20, 10),
        (8, 16, 6),
        (9, 16, 10),
        (65521, 12, 6),
    ],
)
def test_random_codes(q, n, k):
    first, second = (build(f"random_code({q}, {n}, {k}, seed={seed})") for seed in (1, 2))
    check_copy(first)
    assert class_of(first) != class_of(second)


def glued_tetrads(n):
    """The self-dual code d_n^+. Its words of weight 4 do not span it."""
    return LinearCode(2, [*("00" * i + "1111" + "00" * (n // 2 - 2 - i) for i in range(n // 2 - 1)), "10" * (n // 2)])


def test_the_two_doubly_even_codes_of_length_16():
    split, glued = (
        build("direct_sum(reed_muller_code(2, 3, 1), reed_muller_code(2, 3, 1))"),
        glued_tetrads(16),
    )
    assert split.weight_distribution() == glued.weight_distribution()
    assert class_of(split) != class_of(glued)
    assert (order_of(split), order_of(glued)) == (2 * 1344**2, 2**7 * math.factorial(8))


def test_light_words_need_not_span():
    code = glued_tetrads(96)
    assert order_of(code) == 2**47 * math.factorial(48)
    check_copy(code)


def test_field_automorphisms_do_not_count():
    """The sets {0, 1, infinity, x} are equivalent when x and y are among one another's six cross-ratios."""
    classes = [class_of(LinearCode(16, [[1, 0, 1, 1], [0, 1, 1, x]])) for x in range(2, 16)]
    assert sorted(classes.count(name) for name in set(classes)) == [2, 6, 6]
    assert classes[0] != classes[2]  # a and its conjugate a^2


def test_zero_columns_repeated_columns_and_direct_sums():
    golay = build("golay_code(3, extended=True)")._space.basis
    rows = np.pad(np.kron(np.eye(5, dtype=int), np.tile(golay, 4)), ((0, 0), (0, 100)))
    code = LinearCode(3, rows)
    assert order_of(code) == (190_080 * 24**12) ** 5 * 120 * 2**100 * math.factorial(100)
    check_copy(code)


@pytest.mark.parametrize(("name", "units"), [("zero", 300), ("universe", 300), ("repetition", 1), ("zero_sum", 1)])
def test_codes_that_every_permutation_keeps(name, units):
    assert order_of(build(f"{name}_code(5, 300)")) == math.factorial(300) * 4**units


def test_one_search_gives_both_invariants():
    for asked, other in [("class", "automorphisms"), ("automorphisms", "class")]:
        code, reported = build(HEXACODE), {}
        registry.compute(asked, code._space, Job(on_result=reported.__setitem__))
        assert reported[other].value == build(HEXACODE).compute(other).value


@pytest.mark.parametrize("recipe", ["bch_code(2, 63, 11)", "random_code(5, 30, 6, seed=1)", "hamming_code(3, 3)"])
def test_the_class_does_not_depend_on_what_is_known_or_on_the_budget(recipe):
    informed = build(recipe)
    informed.minimum_distance(), informed.dual_distance()
    assert informed.compute("class", threads=1, memory=2**24).value == class_of(scrambled(informed))


def test_out_of_reach_there_is_a_reason():
    result = build("random_code(256, 255, 128, 1)").compute("class")
    assert result.value is None
    assert "too hard to find" in result.reason


def test_verification_finds_wrong_results():
    code = build(HEXACODE)
    name, group = code.compute("class"), code.compute("automorphisms")
    swap = {"permutation": [1, 0, 2, 3, 4, 5], "scalars": [1] * 6}
    for invariant, wrong in [
        ("class", replace(name, lower="0" * 32, upper="0" * 32)),
        ("class", replace(name, witness={**name.witness, "scalars": [0] * 6})),
        ("automorphisms", replace(group, lower=2160, upper=2160)),
        ("automorphisms", replace(group, witness=[swap])),
    ]:
        assert not registry.faults(invariant, code._space, code._known)
        assert registry.faults(invariant, code._space, {invariant: wrong})


@pytest.mark.parametrize(
    ("recipe", "name"),
    [
        ("golay_code(2)", "674bb63770fbc01cf91183ad121c7946"),
        ("random_code(3, 30, 12, seed=1)", "c69361a3533b889cd58c3b03bdd2c982"),
        ("random_code(5, 20, 8, seed=1)", "f2d3429b5e9479ca2be5b5dba2191b54"),
        ("reed_solomon_code(256, range(9), 4)", "a6b948eef1b7c2d8cd65ae65646e2b4d"),
    ],
)
def test_a_scheme_gives_the_same_classes_on_every_machine_and_for_ever(recipe, name):
    """Stored classes rely on this. If a change to ctdb moves one, raise `results.VERSION`.

    The values were taken with igraph 1.0.0. If a later igraph moves one, keep that version out in pyproject.toml.
    """
    result = build(recipe).compute("class")
    assert result.scheme.startswith("ctdb 2, ")
    assert result.value == name
