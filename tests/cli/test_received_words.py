"""Words as people have them: signs, probabilities, columns and arrays."""

from pathlib import Path

import numpy as np
import pytest
import scipy.io

import ctdb

RATIOS = np.array([2.2, -0.4, 1.5, 2.8, -0.3, 1.2, 3.1])  # any word but 0 costs more than the two weak signs
SIGNS = [-1, 1, 1, -1, 1, 1, -1]


@pytest.fixture
def ham(cli):
    cli.json("build", "hamming_code(2, 3)", "--name", "ham")
    return cli


def test_signs_get_a_note_that_names_soft(ham):
    word = ",".join(map(str, SIGNS))
    assert "--soft" in ham("decode", "ham", word).stderr
    assert "--soft" in ham("repair", "ham", word.replace("1", "?", 2)[1:]).stderr
    assert "--soft" not in ham("decode", "ham", "1111111").stderr


@pytest.mark.parametrize("form", [list, np.array, lambda word: np.array(word, float), str])
def test_signs_get_a_note_over_gf2_alone(form):
    binary, ternary = ctdb.hamming_code(2, 3), ctdb.repetition_code(3, 7)
    assert "soft=True" in ctdb.decode(binary, form(SIGNS)).note
    assert [bool(answer.note) for answer in ctdb.decode_many(binary, [form(SIGNS), form([1] * 7)])] == [True, False]
    assert ctdb.decode(ternary, form(SIGNS)).note is None
    assert ctdb.decode(binary, form(SIGNS), soft=True).note is None


def test_probabilities_get_a_note(ham):
    assert "probabilities" in ham("decode", "ham", "--soft", "0.9,0.1,0.2,0.8,0,0.1,1").stderr
    assert "probabilities" not in ham("decode", "ham", "--soft", "0.9,0.1,0.2,0.8,0,0.1,3").stderr


@pytest.mark.parametrize("shape", [(7,), (7, 1), (1, 7)])
def test_ratios_may_be_a_column_or_an_array(ham, shape):
    np.savetxt("r.txt", RATIOS.reshape(shape))
    np.save("r.npy", RATIOS.reshape(shape))
    scipy.io.savemat("r.mat", {"llr": RATIOS.reshape(shape)})
    for file in ("r.txt", "r.npy", "r.mat"):
        (answer,) = ham.json("decode", "ham", "--soft", "--input", file)
        assert (answer["codeword"], answer["errors"]) == ([0] * 7, [1, 4])
    assert ctdb.decode(ctdb.hamming_code(2, 3), RATIOS.reshape(shape), soft=True).errors == [1, 4]


def test_several_words_are_rows_or_columns(ham):
    for words in (np.array([RATIOS, -RATIOS]), np.array([RATIOS, -RATIOS]).T):
        np.save("r.npy", words)
        assert [a["codeword"] for a in ham.json("decode", "ham", "--soft", "--input", "r.npy")] == [[0] * 7, [1] * 7]
    Path("seven.txt").write_text("1000000\n" * 7)
    assert len(ham.json("decode", "ham", "--input", "seven.txt")) == 7


def test_a_matrix_of_checks_is_not_taken_for_the_words(ham):
    scipy.io.savemat("r.mat", {"H": np.eye(3, 7), "llr": RATIOS})
    assert "one array of words" in ham.refused("decode", "ham", "--soft", "--input", "r.mat")
