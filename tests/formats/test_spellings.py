"""Each kind of file in the several ways that people and tools write it."""

import json
import tracemalloc

import numpy as np
import openpyxl
import pytest
import scipy.io
import scipy.sparse

from ctdb import ComputationError, LinearCode, limits
from tests.formats.reading import entries, entry, refusal, saved, seen
from tests.formats.test_binary import mat_73
from tests.formats.texts import F4, B, T

SUPPORTS = [[0, 2, 3], [1, 2, 4]]
CSR = {"indptr": [0, 3, 6], "indices": [0, 2, 3, 1, 2, 4]}
ROWS = "1 0 1 1 0\n0 1 1 0 1\n"
BRACES = "{{1, 0, 1, 1, 0},\n {0, 1, 1, 0, 1},\n}"


@pytest.mark.parametrize(
    ("record", "role"),
    [
        (["10110", "01101"], "G"),
        ({"label": 7, "notes": "ours", "rows": ["1 0 1 1 0", "0 1 1 0 1"]}, "G"),
        ({"codes": [{"field": "GF(2)", "generatorMatrix": np.float64(B).tolist(), "weights": [[0, 1]]}]}, "G"),
        ({"code": {"length": 5, "parityCheckMatrix": {"rows": ["1,0,1,1,0", "0,1,1,0,1"]}}}, "H"),
        ({"n": 5, "H": SUPPORTS}, "H"),
        ({"checks": SUPPORTS}, "H"),
        ({"n": 5, "check_supports": [[1, 3, 4], [2, 3, 5]]}, "H"),
        ({"H": CSR | {"shape": [2, 5], "data": [1] * 6}}, "H"),
        ({"n": 5, "G_csr": CSR}, "G"),
        ({"H": {"format": "csc", "shape": [2, 5], "indptr": [0, 1, 2, 4, 5, 6], "indices": [0, 1, 0, 1, 0, 1]}}, "H"),
        ({"pcm": {"shape": [2, 5], "row": [0, 0, 0, 1, 1, 1], "col": CSR["indices"]}}, "H"),
    ],
)
def test_json(record, role):
    assert seen(entry(json.dumps(record))) == (2, role, B)


def test_json_that_is_no_support_or_no_code():
    assert seen(entry('{"G": [[1, 0, 2], [0, 1, 2]]}', q=3)) == (3, "G", [[1, 0, 2], [0, 1, 2]])
    assert "different positions" in refusal('{"n": 3, "H_supports": [[0, 3]]}')
    assert "needs its rows" in refusal('{"automorphisms": {"generators": [[1, 0, 2]]}, "generator_hex": ["10"]}')
    assert "Pass `q`" in refusal('{"G": [[1, 0, 3], [0, 1, 2]]}')
    assert "must not decrease" in refusal(json.dumps({"n": 5, "H": CSR | {"indptr": [0, 3, 0]}}))
    assert "shape" in refusal(json.dumps({"H": CSR}))


@pytest.mark.parametrize(
    "text",
    [
        f"#include <stdint.h>\n#define M 2\n#define N 5\n/* ours */\nconst uint8_t H[M][N] PROGMEM = {BRACES};",
        f"int main() {{\n  int word[5] = {{1, 0, 0, 0, 1}};\n  int H[][5] = {BRACES};\n  return H[0][0] == 1;\n}}",
        "unsigned char pcm[2][5] = {1u, 0, 1, 1, 0, // first\n 0, 1, 1, 0, 1};",
        f"std::vector<std::vector<int>> parity_check_matrix{BRACES};",
        f"private static final int[][] H = new int[][] {BRACES};",
        f"bit H[2][5] =\n{BRACES};",
    ],
)
def test_c_arrays(text):
    assert seen(entry(text)) == (2, "H", B)


def test_c_arrays_that_are_not_as_written():
    assert "each of its entries" in refusal(f"#define N 6\nint G[2][N] = {BRACES};")
    assert "changes" in refusal(f"int G[2][5] = {BRACES};\nvoid f() {{ G[0][1] ^= 1; }}")


@pytest.mark.parametrize(
    "header", ["q 3\nn 4\nk 2\nd 3\nG", "Q=3 N=4 K=2 D=3", "field 3\nlength: 4\ndimension\t2\ndistance 3\nrows 2"]
)
def test_a_header_of_keywords(header):
    one = entry(f"{header}\n1 0 2 1\n0 1 1 2\nend\n")
    assert (seen(one), one.claim) == ((3, "G", T), 3)


@pytest.mark.parametrize(
    "text",
    [
        ",1,2,\n3,,0,4\n",
        '"";"1";"2";""\n"3";"";"0";"4"\n',
        "\t1\t2\t\n3\t\t0\t4\n",
        ",1.0,2,\n3.0,,0,4.0\n",
        ",1,2,,\n3,,0,4,\n",
        "\\begin{pmatrix} & 1 & 2 & - \\\\ 3 & \\cdot & 0 & 4 \\end{pmatrix}",
    ],
)
def test_empty_cells_are_zero_blocks(text):
    assert entry(text, lift=5).code == entry("-1 1 2 -1\n3 -1 0 4\n", lift=5).code


@pytest.mark.parametrize(
    "name",
    [
        r"G^\perp",
        r"G^{\bot}",
        r"\mathbf{G}^{\perp}",
        r"G_{\perp}",
        r"G_{\mathcal{C}^\perp}",
        r"G(C^\perp)",
        r"G_1^\perp",
    ],
)
def test_the_generators_of_the_dual_are_checks(name):
    matrix = r"\begin{array}{ccccc}1&0&1&1&0\\0&1&1&0&1\end{array}"
    assert seen(entry(f"The dual has the generator matrix\n\\[ {name} = \\left[{matrix}\\right] \\]")) == (2, "H", B)
    assert seen(entry(f"$H^\\perp = {matrix}$")) == (2, "G", B)
    assert seen(entry(f"G^\u22a5 =\n{ROWS}")) == (2, "H", B)


def test_what_gen2par_prints():
    assert seen(entry(f">> gen2par(G)\n\nans =\n\n{ROWS}")) == (2, "H", B)
    assert seen(entry(f">> gen2par(parmat)\nans =\n{ROWS}")) == (2, "G", B)
    both = f">> G\nG =\n{ROWS}>> gen2par(G)\nans =\n1 1 1 0 0\n1 0 0 1 0\n0 1 0 0 1\n"
    assert entry(both).code == LinearCode(2, B)


@pytest.mark.parametrize(
    "text", ["G := Matrix(K, 2, 4, [%s]);", "G := KMatrixSpace(F, 2, 4) ! [%s];", "G := Matrix(GF(q), 2, 4, [%s]);"]
)
def test_a_field_that_magma_source_does_not_define(text):
    text %= "1, 0, w, w^2, 0, 1, w^2, w"
    assert seen(entry(text, q=4)) == seen(entry(f"// a code over GF(4)\n{text}")) == (4, "G", F4)
    assert "Pass `q`" in refusal(text)


def test_magma_constructors_name_ours():
    assert "cyclic_code(" in refusal("P<x> := PolynomialRing(GF(2));\nC := CyclicCode(7, x^3 + x + 1);")


def sheet_of(rows, number_format, cells="A1:E1"):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for cell in np.ravel(book.active[cells]):
        cell.number_format = number_format
    return saved(book.save)


@pytest.mark.parametrize("number_format", ["yyyy-mm-dd", "d-mmm", "h:mm", "[h]:mm:ss"])
def test_cells_with_a_date_format(number_format):
    assert seen(entry(sheet_of(B, number_format))) == (2, "G", B)


def test_a_first_row_with_a_word_is_not_taken_for_a_title():
    assert "'NaN' is no symbol" in refusal("1,0,,3,NaN,\n,5,2,0,0,0\n", lift=7)


def test_a_keyword_gives_the_role():
    assert seen(entry(f"q 2\ntype parity\n{ROWS}")) == (2, "H", B)


def test_dates_in_csv():
    assert "dates" in refusal("01/01/1900,00/01/1900,01/01/1900\n0,1,1\n")
    assert "dates" in refusal("1-Jan,0-Jan,1-Jan\n0,1,1\n")


def test_an_empty_last_column_is_noted():
    files = [sheet_of(B, "0", "F1:F2"), sheet_of([[*row, None] for row in B], "0"), "1\t0\t1\t\n0\t1\t1\t\n"]
    assert all("empty last column" in entry(data, q=2).notes[0] for data in files)
    assert not entry(sheet_of(B, "0"), q=2).notes


@pytest.mark.parametrize("kind", ["dia", "csr", "mat", "mat 7.3"])
def test_a_sparse_matrix_is_refused_before_it_is_unpacked(monkeypatch, kind):
    band = scipy.sparse.dia_array((np.ones((100, 5000)), range(100)), (5000, 5000))
    if kind == "mat":
        data = saved(scipy.io.savemat, {"H": band.tocsc()}, do_compression=True)
    else:
        data = mat_73(band.tocsc()) if kind == "mat 7.3" else saved(scipy.sparse.save_npz, band.asformat(kind))
    monkeypatch.setattr(limits, "MAX_SPARSE_WEIGHT", 1000)
    monkeypatch.setattr(limits, "MAX_ENTRIES", 10**7)
    refusal(data)  # the first call imports the libraries
    tracemalloc.start()
    message = refusal(data)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert "stored entries" in message
    assert peak < band.data.nbytes / 4 or kind == "mat"  # scipy unpacks a first block to list the variables


def test_running_out_of_memory_is_not_called_damage(monkeypatch):
    def exhausted(*_, **__):
        raise MemoryError

    data = saved(np.savez, B)
    monkeypatch.setattr(np, "load", exhausted)
    with pytest.raises(ComputationError, match="not enough memory"):
        entries(data)
