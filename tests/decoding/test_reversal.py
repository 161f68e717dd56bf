import numpy as np
import pytest

from ctdb import InputError, LinearCode, build, decode, encode_many, repair

BCH = "bch_code(2, 15, 5)"
# From galois: BCH(15, 7).encode(MESSAGE), and the same with systematic=False.
MESSAGE = [1, 0, 1, 1, 0, 0, 1]
SYSTEMATIC = [1, 0, 1, 1, 0, 0, 1, 0, 0, 0, 1, 1, 1, 1, 0]
MULTIPLE = [1, 1, 0, 0, 1, 1, 0, 0, 0, 0, 0, 1, 0, 0, 1]


def test_encoding_highest_power_first_agrees_with_galois():
    assert encode_many(build(BCH), [MESSAGE], reverse=True)[0].codeword == SYSTEMATIC
    shifts = LinearCode(2, ["0" * i + "100010111" + "0" * (6 - i) for i in range(7)])
    assert encode_many(shifts, [MESSAGE], given=True, reverse=True)[0].codeword == MULTIPLE


def test_positions_and_the_message_follow_the_word_as_it_is_written():
    word = [0, *SYSTEMATIC[1:3], None, *SYSTEMATIC[4:]]
    answer = decode(build(BCH), word, reverse=True)
    assert (answer.codeword, answer.message, answer.errors, answer.erasures) == (SYSTEMATIC, MESSAGE, [0], [3])
    assert (answer.method, answer.note) == ("algebraic", None)
    repaired = repair(build(BCH), [1, *word[1:]], reverse=True)
    assert repaired.codeword == SYSTEMATIC
    assert sum(SYSTEMATIC[j] for j in repaired.read) % 2 == SYSTEMATIC[3]


def test_a_reversed_code_keeps_its_point_at_infinity():
    code = build("extended_reed_solomon_code(7, range(7), 3)")
    sent = encode_many(code, ["123"])[0].codeword[::-1]
    answer = decode(code, [(x + (j in (0, 5))) % 7 for j, x in enumerate(sent)], reverse=True)
    assert (answer.codeword, answer.errors, answer.method) == (sent, [0, 5], "algebraic")


def test_a_word_whose_reverse_is_a_codeword_gets_a_note():
    code = build(BCH)
    assert "pass `reverse=True`" in decode(code, SYSTEMATIC).note
    assert "pass `reverse=True`" in repair(code, [None, *SYSTEMATIC[1:]]).note
    assert "leave out `reverse=True`" in decode(code, SYSTEMATIC[::-1], reverse=True).note
    assert decode(code, [1] * 15).note is None


def test_given_rows_may_be_dependent_and_must_exist():
    rows = np.array([[1, 2, 0], [0, 1, 1], [1, 0, 1]])
    assert encode_many(LinearCode(3, rows), ["121"], given=True)[0].codeword == ([1, 2, 1] @ rows % 3).tolist()
    with pytest.raises(InputError, match="`given=True`"):
        encode_many(LinearCode.from_parity_check(3, rows), ["1"], given=True)
