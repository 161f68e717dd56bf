"""Entries that are exponents or shifts, short alists, and fields that are named in words."""

import numpy as np
import pytest

from tests.formats.reading import entries, entry, refusal, seen
from tests.formats.texts import BINARY, F4, F8, B

HEXACODE = "3 6 12\n1 1 0\n2 2 0\n3 3 0\n1 4 0\n1 5 1\n1 6 1\n2 4 1\n2 5 0\n2 6 1\n3 4 1\n3 5 1\n3 6 0\n"
BANNER = "%%MatrixMarket matrix coordinate integer general\n"


def test_matrix_market_holds_exponents_under_an_extension_field():
    text = f"{BANNER}% Field: GF(2^2)\n{HEXACODE}"
    assert entry(text).code.minimum_distance() == 4
    assert "`exponents=False`" in entry(text).notes[0]
    assert seen(entry(text, exponents=False))[2][0] == [0, 0, 0, 0, 1, 1]


@pytest.mark.parametrize(
    ("line", "row"),
    [
        ("GF(7)", [2, 6, 1]),
        ("GF(9)", [4, 0, 1]),  # a^2 = a + 1 and a^8 = 1
        ("GF(9) Format: VectorInt", [2, 2, 8]),
        ("GF(9) Format: AdditiveInt", [2, 2, 2]),
    ],
)
def test_matrix_market_may_say_otherwise(line, row):
    assert seen(entry(f"{BANNER}% Field: {line}\n1 3 3\n1 1 2\n1 2 -1\n1 3 8\n"))[2] == [row]


def test_exponents_are_powers_of_the_root_of_the_stated_polynomial():
    text = f"{BANNER}% Field: GF(8) PrimitiveP(x): x^3+x^2+1\n1 3 3\n1 1 0\n1 2 2\n1 3 3\n"
    one, square, cube = seen(entry(text))[2][0]
    assert cube ^ square ^ one == 0


def test_the_flag_for_exponents():
    assert seen(entry("0 1 2 3\n-Inf 4 5 6", q=8, exponents=True)) == (8, "G", F8)
    assert seen(entry("0 1 2 3\n-1 4 5 6", q=8, exponents=True)) == (8, "G", F8)
    assert seen(entry("012", q=4, exponents=True))[2] == [[1, 2, 3]]
    assert "`exponents=True`" in entry("0 1 2 3\n-1 4 5 6", q=8).notes[0]
    assert "Pass `q`" in refusal("0 1\n1 0", exponents=True)
    assert "-1 for zero" in refusal("0 -2", q=4, exponents=True)


@pytest.mark.parametrize("row", ["1, @^6, @, @^3, @^5", "1, x, x + 1, 2x + 1, 2x + 2"])
def test_galois_prints_powers_of_its_primitive_element(row):
    """The rows are what galois prints for [1, 3, 4, 7, 8] on x^2 + 1, whose root is not primitive."""
    printed = f"GF([[{row}]], order=3^2)".replace("@", "\N{GREEK SMALL LETTER ALPHA}")
    assert seen(entry(printed, modulus="x^2 + 1")) == seen(entry("1 3 4 7 8", q=9, modulus="x^2 + 1"))


@pytest.mark.parametrize(
    ("text", "flags"),
    [
        ("3 2 4\n\n0 3 -1\n2 -1 1\n", {}),
        ("3 2 4\n0 3 -1\n2 -1 1\n\n1 1 0\n", {"name": "in.qc"}),
        ("0 3 -1\n2 -1 1\n", {"lift": 4}),
        ("0 3 -\n2 - 1\n", {"lift": 4}),
        ("0 2\n3 -1\n-1 1\n", {"lift": 4, "transpose": True}),
        ("B = np.array([[0, 3, -1], [2, -1, 1]])", {"lift": 4}),
        ("H = ldpcQuasiCyclicMatrix(4, [0 3 -1; 2 -1 1]);", {}),
        ("P = [\n 0 3 -1\n 2 -1 1\n ];\nz = 4;\nH = ldpcQuasiCyclicMatrix(z, P);\ncfg = ldpcEncoderConfig(H);", {}),
    ],
)
def test_a_base_matrix_is_lifted(text, flags):
    blocks = [[np.roll(np.eye(4, dtype=int), s, axis=1) * (s >= 0) for s in row] for row in [[0, 3, -1], [2, -1, 1]]]
    assert seen(entry(text, **flags)) == (2, "H", np.block(blocks).tolist())


def test_a_base_matrix_needs_its_size():
    assert "`lift=...`" in refusal("0 3 -1\n2 -1 1\n")
    assert "`lift=...`" in refusal("0 3 -1\n2 -1 1\n", q=2)
    assert "`lift` is 5" in refusal("3 2 4\n0 3 -1\n2 -1 1\n", name="in.qc", lift=5)


@pytest.mark.parametrize("weights", ["2 3\n", "2 3\n1 1 2 1 1\n3 3\n", "1 1 2 1 1\n3 3\n"])
@pytest.mark.parametrize("halves", ["{columns}", "{rows}", "{columns}{rows}"])
def test_an_alist_may_leave_parts_out(weights, halves):
    text = "5 2\n" + weights + halves.format(columns="1 0\n2 0\n1 2\n1 0\n2 0\n", rows="1 3 4\n2 3 5\n")
    assert seen(entry(text)) == (2, "H", B)


@pytest.mark.parametrize("brackets", ["[ ]", "{ }", "{@ @}", "[* *]", "< >"])
def test_magma_prints_several_matrices(brackets):
    text = "{}\n    [1 0 1 1 0]\n    [0 1 1 0 1],\n\n    [0 1 1 0 1]\n    [1 0 1 1 0]\n{}\n".format(*brackets.split())
    assert [seen(e) for e in entries(text, q=2)] == [BINARY, (2, "G", B[::-1])]


def test_each_matrix_of_a_sequence_may_be_one_row():
    assert [seen(e)[2] for e in entries("[\n  [1 0 1 1 0],\n\n  [0 1 1 0 1]\n]", q=2)] == [B[:1], B[1:]]


def test_words_name_the_field():
    assert entry("A ternary code\n10110\n01101").code.q == 3
    assert entry("# a 5-ary code\n10110\n01101").code.q == 5
    assert seen(entry("Quaternary linear code\n1023\n0132")) == (4, "G", F4)
    assert "`q` is 2" in entry("A ternary code\n10110\n01101", q=2).notes[0]
    assert "Pass `q`" in refusal("The binary image of a quaternary code\n10110\n01101")
    assert "no field" in refusal("A quaternary code over Z_4\n1023\n0132")


def test_an_adjoined_element_makes_a_larger_field():
    matrix = r"\begin{pmatrix} 1 & \alpha^{3} & \alpha^2 + 1 \end{pmatrix}"
    q, _, [[_, cube, total]] = seen(entry(r"Over $\mathbb{F}_2(\alpha)$ with $\alpha^{3} = \alpha^2 + 1$: " + matrix))
    assert (q, cube) == (8, total)
    assert "Pass `q`" in refusal(r"A code over $\mathbb{F}_2(\alpha)$: " + matrix)
    assert seen(entry("# an ideal of GF(2)[x]/(x^5 - 1)\n10110\n01101")) == BINARY
