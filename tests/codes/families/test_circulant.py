"""Circulant codes: against their definition, and against codes in print."""

import random

import numpy as np
import pytest

import ctdb
from tests import naive


def ascending(*rows):
    """Polynomials that are printed as digits, with the constant term first."""
    return [[int(digit) for digit in row] for row in rows]


def four_negacirculant(q, first, second):
    """The generators of [I | A B; -B^T A^T]. The transpose of the negacirculant of f(x) is that of f(1/x)."""
    a, b = ascending(first, second)
    a_transposed, b_transposed = ([f[0], *(-c for c in f[:0:-1])] for f in (a, b))
    return q, len(a), [[[1], [0], a, b], [[0], [1], [-c for c in b_transposed], a_transposed]], -1


CHUBENKO_KURZ = [
    ["1", "0", "x^9+x^8+x^7+x^6+x^5+x^3+x^2+x", "x^9+x^3+x^2+x", "x^9+x^6+x^3"],
    ["0", "1", "x^8+x^7+x^6+x+1", "x^6+x^5+x^3+x", "x^9+x^8+x^3"],
]
PUBLISHED = {
    # The manual of GUAVA 3.17, sections 5.5-16 and 5.5-18. Its digits ascend, and its octal numbers descend.
    (28, 7, 12): (2, 7, ["0o001", "0o013", "0o015", "0o077"]),
    (69, 12, 34): (3, 23, ascending("02212201220120211002000", "00221100200120220001110", "22021011202221111020021")),
    (55, 11, 29): (4, 11, ascending("10000000000", "12223201000", "31111220110", "13320333010", "20102211100")),
    (28, 14, 9): four_negacirculant(3, "1200200", "2020221"),
    # GUAVA's table of best known binary codes.
    (45, 14, 16): (2, 15, ascending("000010000000010", "001000110000001", "111011000110111")),
    # V. Chubenko and S. Kurz, "Divisible minimal codes", arXiv:2312.00885.
    (50, 20, 13): (2, 10, CHUBENKO_KURZ),
    # M. Grassl's codetables.de has this constacyclic code. Its even and its odd positions are two twisted blocks.
    (26, 22, 4): (5, 26, ["4*x^25 + 3*x^24 + 2*x^23 + 3*x^22 + 1"], 3),
}


@pytest.mark.parametrize("parameters", PUBLISHED, ids=str)
def test_published_codes(parameters):
    code = ctdb.circulant_code(*PUBLISHED[parameters])
    assert (code.n, code.k, code.minimum_distance()) == parameters


# E. Z. Chen's database of two-weight codes, as SageMath keeps it in `sage.coding.two_weight_db`. Each entry has the
# first two rows of the reduced generator matrix, and the two weights. Digits ascend. Over GF(4), 2 is a and 3 is a^2.
TWO_WEIGHT = [
    (4, 17, 1, "10001223102201322 33322333132101231", "0100221311312200102201322100012231", [24, 28]),
    (
        5, 13, 2,
        "1000432343444 4234221223441 2311304101102 2221414310431",
        "0100302310122033131401312133032331123141114414001300",
        [40, 45],
    ),
    (
        5, 13, 2,
        "1000432343444 4234221223441 1301010344312 3400444114100 3110400203240",
        "01003023101220331314013121123212111200011403221341101031340421204",
        [50, 55],
    ),
]  # fmt: skip


def nonzero_weights(code):
    return [weight for weight, count in enumerate(code.weight_distribution()) if weight and count]


@pytest.mark.parametrize(("q", "m", "constant", "first", "second", "weights"), TWO_WEIGHT)
def test_published_two_weight_codes(q, m, constant, first, second, weights):
    code = ctdb.circulant_code(q, m, ascending(*first.split()), constant)
    assert (code.k, nonzero_weights(code)) == (4, weights)
    assert code.generator_matrix[1].tolist() == ascending(second)[0]


@pytest.mark.parametrize("blocks", [2, 5, 9])
def test_chens_two_generator_codes_twisted_over_gf4(blocks):
    """E. Z. Chen, "New construction of 2-generator quasi-twisted codes", arXiv:0805.4748, builds on simplex codes.

    The [21, 3, 16] simplex code has the primitive check polynomial x^3 + x^2 + x + a, which divides x^21 - a. Since 3
    divides 21, no scaling of x removes the twist.
    """
    _, multiply = naive.tables(4)
    sequence = [0, 0, 1]
    while len(sequence) < 21:
        sequence.append(sequence[-1] ^ sequence[-2] ^ int(multiply[2, sequence[-3]]))
    g = sequence[::-1]  # (x^21 - a) / (x^3 + x^2 + x + a), by long division
    shifts = [[0] * i + g for i in range(blocks - 1)]
    code = ctdb.circulant_code(4, 21, [[g] * blocks, [[0], *shifts]], "a")
    assert (code.n, code.k, nonzero_weights(code)) == (21 * blocks, 6, [16 * (blocks - 1), 16 * blocks])


def test_published_twisted_codes_with_several_generators():
    assert ctdb.circulant_code(*four_negacirculant(7, "013131000", "425435030")).is_self_dual()
    even, odd = "3*x^12 + 3*x^11 + 1", "4*x^12 + 2*x^11"
    blocks = ctdb.circulant_code(5, 13, [[even, odd], [f"x*({odd})", even]], 3)
    assert blocks == ctdb.circulant_code(*PUBLISHED[26, 22, 4]).permute([*range(0, 26, 2), *range(1, 26, 2)])


@pytest.mark.parametrize("q", [2, 3, 4, 5, 9])
def test_the_rows_are_the_twisted_shifts_block_by_block(q):
    rng = random.Random(q)
    _, multiply = naive.tables(q)
    for _ in range(10):
        m, constant, count = rng.randint(1, 6), rng.randrange(1, q), rng.randint(1, 3)
        generators = [[[rng.randrange(q) for _ in range(m)] for _ in range(count)] for _ in range(rng.randint(1, 2))]
        rows = []
        for blocks in generators:
            for _ in range(m):
                rows.append([symbol for block in blocks for symbol in block])
                blocks = [[int(multiply[constant, block[-1]]), *block[:-1]] for block in blocks]
        assert ctdb.circulant_code(q, m, generators, constant)._given.tolist() == rows
        assert ctdb.circulant_code(q, m, generators[0], constant)._given.tolist() == rows[:m]


def test_inner_lists_are_generators_if_they_cannot_be_coefficients():
    expected = ctdb.circulant_code(2, 7, [["1", "x^3 + x + 1"], ["0", "x + 1"]])
    assert expected.k == 13
    for polynomials in ([[1, 0b1011], [0, 3]], [["1", "0o13"], ["0", "0x3"]], [[[1], [1, 1, 0, 1]], [[0], [1, 1]]]):
        assert ctdb.circulant_code(2, 7, polynomials) == expected
    assert ctdb.circulant_code(4, 3, [["1"], ["a", "1", "a^2"]]) == ctdb.circulant_code(4, 3, ["1", "a + x + a^2*x^2"])


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((2, 12, ["1", "573"]), "0o"),
        ((2, 4, ["0001", "x"]), "which end is the constant term"),
        ((3, 4, ["1021"]), "which end is the constant term"),
        ((4, 3, ["1 a a"]), "which end is the constant term"),
        ((4, 3, ["01a"]), "which end is the constant term"),
        ((4, 2, ["1b"]), "which end is the constant term"),
        ((3, 4, [1021]), "only over GF"),
        ((3, 4, [1, 0, 2, 1]), "one polynomial or 4 constants"),
        ((2, 5, [["1", "0"], ["0", "1"]]), "generators of constants"),
        ((4, 3, ["x + 1", "b^2"]), "primitive element of GF\\(4\\) is a"),
        ((2, 3, [["x", "1"], ["x"]]), "same number of polynomials"),
        ((2, 3, []), "a polynomial for each block"),
        ((2, 3, "x + 1"), "must be a list"),
        ((2, 10**5, ["1", "x"]), "past the limit"),
    ],
)
def test_what_is_ambiguous_or_wrong_is_refused(arguments, cause):
    with pytest.raises(ctdb.InputError, match=cause):
        ctdb.circulant_code(*arguments)


@pytest.mark.parametrize(
    ("recipe", "note"),
    [
        ("circulant_code(2, 4, [1, 1101])", "degree 10, which is above m = 4"),
        ("circulant_code(2, 12, [1, 0573])", "For octal, write 0o573"),
        ('circulant_code(4, 3, ["1", "w^2"])', "w is read as the variable"),
        ("quasi_cyclic_ldpc_code([[0, 7]], 5)", "modulo"),
    ],
)
def test_what_is_suspect_gets_a_note(recipe, note, caplog):
    ctdb.build(recipe)
    assert note in caplog.text


def test_the_constructor_of_interleaved_codes_points_to_this_one():
    assert "circulant_code" in ctdb.quasi_cyclic_code.__doc__
    for rows, index in ((["1", "0o573"], 12), (["101"], 2)):
        with pytest.raises(ctdb.InputError, match="use circulant_code"):
            ctdb.quasi_cyclic_code(2, rows, index)


def test_a_base_matrix_is_lifted_to_identities_shifted_right():
    def block(*shifts):
        return sum((np.roll(np.eye(3, dtype=int), s, axis=1) for s in shifts), np.zeros((3, 3), int))

    code = ctdb.quasi_cyclic_ldpc_code([[0, -1, 1, [0, 2]], "2 1 -1 0"], 3)
    expected = np.block([[block(0), block(), block(1), block(0, 2)], [block(2), block(1), block(), block(0)]])
    assert np.array_equal(code._given_checks, expected)
    assert code._given_checks[0].tolist()[6:9] == [0, 1, 0]
