"""Which codes a file of source code gives."""

import numpy as np
import pytest

from ctdb import LinearCode
from tests.formats.reading import entries, entry, refusal, seen
from tests.formats.scripts import CHANGED, MG, MH, SCRIPTS
from tests.formats.texts import BINARY, OVER_4, TERNARY, B, T


def test_source_gives_each_code_and_names_what_it_does_not_follow():
    found = entries(
        "G := Matrix(GF(3), [[1,0,2,1],[0,1,1,2]]);\nC := LinearCode(G);\nD := Dual(C);\n"
        "E := ExtendCode(C);\nd := MinimumDistance(C);\n"
    )
    assert [seen(e) for e in found] == [TERNARY, (3, "H", T)]
    assert found[0].notes == ("in.txt: line 4: 'ExtendCode(C)' is not followed.",)


def test_a_list_of_matrices_is_several_codes():
    assert [seen(e) for e in entries(str(np.array([B, B[::-1]])))] == [BINARY, (2, "G", B[::-1])]


@pytest.mark.parametrize(("text", "rows"), SCRIPTS, ids=range(len(SCRIPTS)))
def test_a_script_gives_the_one_code_that_it_is_about(text, rows):
    assert [found.code for found in entries(text, q=2)] == [LinearCode(2, rows)]


@pytest.mark.parametrize("text", CHANGED, ids=range(len(CHANGED)))
def test_a_matrix_that_is_changed_or_computed_is_never_taken_as_written(text):
    assert "cannot follow" in refusal(text, q=2)


def test_generators_and_checks_must_agree_unless_a_flag_picks_one():
    text = f"G = {MG};\nH = [1 1 1 1 1; 1 0 0 0 1];"
    assert "line 2: G and H disagree" in refusal(text, q=2)
    assert "disagree" in refusal(f"G := Matrix(GF(2), {B}); H := Matrix(GF(2), {B}); C := LinearCode(G);")
    assert "disagree" in refusal(f'{{"G": {B}, "H": {B}}}')
    assert seen(entry(text, q=2, generator=True)) == BINARY
    assert entry(text, q=2, parity_check=True).code.dimension == 3


def test_partners_are_found_by_their_names():
    assert [seen(e)[1] for e in entries(f"HX = {MG};\nHZ = {MH};", q=2)] == ["H", "H"]
    found = entries(f"G1 = {MG};\nG2 = {MH};\nH1 = {MH};\nH2 = {MG};", q=2)
    assert [e.code.dimension for e in found] == [2, 3]


def test_a_matrix_that_is_left_out_is_named():
    assert "'leaders'" in entry(f"G = {MG};\nleaders = [0 0; 1 1];", q=2).notes[0]


def test_a_list_of_matrices_keeps_those_that_have_no_role():
    other = [[1, 1, 1, 1, 0, 0], [0, 0, 1, 1, 1, 1]]
    for text in (f"G = {B}\nA = {other}", f"A = {B}\ncodes = {{'a': A, 'b': {other}}}"):
        assert [seen(e)[2] for e in entries(text, name="in.py", q=2)] == [B, other]
    assert seen(entry(f"G = {B}\nreceived = {other}", name="in.py", q=2)) == BINARY


def test_transposed_checks_are_checks_once_they_are_turned():
    text = "Ht = [1 1 0; 1 0 1; 1 0 0; 0 1 0; 0 0 1];"
    assert "`transpose=True`" in entry(text, q=2).notes[-1]
    assert entry(text, q=2, transpose=True).code == entry(f"G = {MG};", q=2).code


def test_oscar_names_the_generator_beside_the_field():
    text = "using Oscar\nK, \u03b1 = finite_field(2, 2, :\u03b1)\nG = K[1 0 \u03b1 \u03b1^2; 0 1 \u03b1 + 1 \u03b1]"
    assert seen(entry(text)) == OVER_4
